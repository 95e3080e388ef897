using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Rating;

/// <summary>A given network in the form that rating reads, for all periods.</summary>
internal sealed record RatedNetwork
{
    public RatedNetwork(Case plant, Network network, AreaMode areas = AreaMode.Installed)
    {
        (Plant, Network, Hardware, Mode) = (plant, network, Model.Networks.Hardware.Of(plant, network), areas);
        Piping = PipingOf(plant.Streams);
        Splits = Split.AllOf(Piping);
        Areas = [.. network.Exchangers.Zip(Hardware, (exchanger, terms) =>
            terms.UsableArea(areas == AreaMode.Installed ? exchanger.Area ?? terms.MostArea : null))];
    }

    public Case Plant { get; }

    public Network Network { get; }

    public Hardware[] Hardware { get; private init; }

    public AreaMode Mode { get; }

    /// <summary>Whether shells keep their least F in a period. Without that, more problems are convex.</summary>
    public bool KeepsCorrection { get; init; } = true;

    public Piping Piping { get; private init; }

    public Split[] Splits { get; private init; }

    /// <summary>By exchanger, the m² that count for heat transfer; infinite where they are unlimited.</summary>
    public double[] Areas { get; private init; }

    /// <summary>Whether any stream may stop short, and that is all that costs anything.</summary>
    public bool PricesShortfalls { get; private init; }

    /// <summary>With other usable areas. One of today's that grows so is enlarged.</summary>
    public RatedNetwork With(double[] areas) => this with
    {
        Areas = areas,
        Hardware = [.. Hardware.Select((terms, e) => areas[e] > Areas[e] ? terms.With(terms.Shells) : terms)],
    };

    /// <summary>Where areas are ignored, so are shells.</summary>
    public Surface SurfaceOf(int exchanger) => Mode == AreaMode.Installed
        ? Surface.Of(Plant, Hardware[exchanger])
        : Surface.Of(Plant, Hardware[exchanger]) with { Shells = 0 };

    /// <summary>Whether an exchanger has an area of its own, and does not just get what it needs.</summary>
    public bool HasArea(int exchanger) =>
        Network.Exchangers[exchanger].Area is not null && double.IsFinite(Areas[exchanger]);

    /// <summary>The same network, to be run as near to its targets as it can get.</summary>
    public RatedNetwork WithShortfalls()
    {
        var piping = PipingOf([.. Plant.Streams.Select(stream => stream with { Soft = true })]);
        return this with { Piping = piping, Splits = Split.AllOf(piping), PricesShortfalls = true };
    }

    /// <summary>
    /// Whether shutting an exchanger off can lift a limit. With paths it can, unless the approach holds at no duty
    /// whatever the others do. In a stage only the least difference that passes heat is lifted.
    /// </summary>
    public bool GainsByShutting(int exchanger, SideCurve[] states)
    {
        var approach = Math.Max(Hardware[exchanger].Approach, Allowance.SafeApproach);
        return Piping.IsFree
            ? Worst(Side.Hot) - Worst(Side.Cold) < approach
            : Hardware[exchanger].Approach < Allowance.PassingApproach;

        double Worst(Side side)
        {
            var number = Piping.Matches[exchanger].On(side);
            var mayPassTarget = Splits.Any(split => split.Stream == number
                && split.Exchangers.Any(branch => branch.Length > 1 && branch.Contains(exchanger)));
            return mayPassTarget ? states[number].TemperatureAt(states[number].Reach) : states[number].Target;
        }
    }

    private Piping PipingOf(IReadOnlyList<ProcessStream> streams) =>
        Piping.Of(new(Plant with { Streams = streams, Periods = [Period.Nominal], Existing = null }), Network);
}
