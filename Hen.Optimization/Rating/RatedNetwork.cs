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

    /// <summary>What a period is charged beside its own prices, on behalf of the others.</summary>
    public Incentives? Incentives { get; init; }

    /// <summary>With other usable areas. One of today's that grows so is enlarged.</summary>
    public RatedNetwork With(double[] areas) => this with
    {
        Areas = areas,
        Hardware = [.. Hardware.Select((terms, e) => areas[e] > Areas[e] ? terms.With(terms.Shells) : terms)],
    };

    /// <summary>By exchanger, of a kW of its duty.</summary>
    public Tariff[] TariffsIn(Period period)
    {
        var (space, bought, power) = (Piping.Space, Plant.TariffsIn(period), Plant.PowerIn(period));
        return Array.ConvertAll(Piping.Matches, match => Of(match.Hot) + Of(match.Cold));

        Tariff Of(int side) => space.IsBought(side) ? bought[side - space.Streams] : space.PowerShareOf(side) * power;
    }

    /// <summary>By exchanger, money per kW, with any incentives.</summary>
    public double[] PricesIn(Period period) => [.. TariffsIn(period).Zip(Piping.Matches, (tariff, match) =>
        Incentives is not var (weight, co2Price, values) ? tariff.Price
        : (weight * (tariff.Price + (co2Price * tariff.Co2)))
            - Piping.Space.InUse.Zip(values, (offer, value) => value * offer.GainBy(match)).Sum())];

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
        Piping.Of(
            new(Plant with { Streams = streams, Periods = [Busiest()], Existing = null }), Network, isBuilt: true);

    /// <summary>
    /// Pumps and loops take their sizes from the streams, which may all be off unless a period says so.
    /// </summary>
    private Period Busiest() => Plant.HasOffers && Plant.StreamsIn(Period.Nominal).All(stream => stream.IsOff)
        ? Plant.Periods.MaxBy(period => Plant.StreamsIn(period).Sum(stream => stream.Duty))!
        : Period.Nominal;
}

/// <param name="Weight">The factor on the period's own prices.</param>
/// <param name="Co2Price">Money per tonne.</param>
/// <param name="GainValues">By offer in use, the money that a kW of its gain is worth.</param>
internal sealed record Incentives(double Weight, double Co2Price, double[] GainValues);
