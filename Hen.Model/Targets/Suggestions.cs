namespace Hen.Model.Targets;

/// <summary>The temperatures at which a heat pump or a loop is worth offering, with a usual film coefficient.</summary>
/// <param name="Low">Of the evaporator, or of the loop's cold end.</param>
/// <param name="High">Of the condenser, or of the loop's hot end.</param>
/// <param name="Duty">The mean kW that the curves let it give.</param>
public sealed record SuggestedOffer(TemperatureRange Low, TemperatureRange High, double H, double Duty);

/// <summary>Heat pumps and tanks to begin with, the most promising first. Either list may be empty.</summary>
public sealed record Suggestions(IReadOnlyList<SuggestedOffer> HeatPumps, IReadOnlyList<SuggestedOffer> Loops)
{
    /// <summary>kW/(m² K) of a refrigerant that boils or condenses, and of water.</summary>
    public const double PumpFilm = 4, LoopFilm = 3;

    /// <summary>K. Targets keep the least approach, and a design may be cheaper with a wider one.</summary>
    private const double Leeway = 5;

    /// <summary>The periods whose own curves are searched for pumps.</summary>
    private const int ModesTried = 12;

    /// <summary>The temperatures tried for each end of a loop.</summary>
    private const int Steps = 120;

    /// <summary>A tank's ranges hold all temperatures that carry this part of what the best ones do.</summary>
    private const double NearlyBest = 0.8;

    /// <summary>Of the mean heating: a tank that saves less is not suggested.</summary>
    private const double LeastSaving = 0.01;

    /// <summary>From the case's streams, and elsewhere than what it has on offer already.</summary>
    public static Suggestions For(Case plant)
    {
        var modes = TimeAverage.ModesOf(plant).Where(mode => mode.Streams.Any(stream => !stream.IsOff))
            .Select(mode => (new GrandComposite(plant, mode.Streams), mode.Share)).ToList();
        return modes.Count == 0 ? new([], []) : new(
            Apart(Pumps(plant with { HeatPumps = [] }, modes), plant.HeatPumps),
            Apart(Tanks(plant, modes), plant.Loops));
    }

    /// <summary>Without those that lie where an offer or a better one does.</summary>
    private static List<SuggestedOffer> Apart(IEnumerable<SuggestedOffer> all, IEnumerable<Offer> offers)
    {
        static bool Meet(TemperatureRange one, TemperatureRange other) => one.Min <= other.Max && other.Min <= one.Max;
        var (kept, taken) = (new List<SuggestedOffer>(), offers.Select(offer => (offer.Low, offer.High)).ToList());
        foreach (var one in all)
        {
            if (taken.Exists(other => Meet(other.Low, one.Low) && Meet(other.High, one.High)))
                continue;
            kept.Add(one);
            taken.Add((one.Low, one.High));
        }
        return kept;
    }

    /// <summary>
    /// Across the time-average pinch and those of single periods, by the heat that a pump would save beyond what its
    /// power is worth.
    /// </summary>
    private static IEnumerable<SuggestedOffer> Pumps(Case plant, List<(GrandComposite Curve, double Share)> modes)
    {
        // Targets are rounded, and one at a phase change must still reach it.
        var shift = (plant.MinApproach / 2) - PumpTargets.Rounding;
        double MeanDuty(PumpTarget pump) => modes.Sum(mode => mode.Share * Math.Min(
            mode.Curve.Demand(pump.Condenser - shift),
            mode.Curve.Surplus(pump.Evaporator + shift) / (1 - (1 / pump.Cop))));

        return modes.OrderByDescending(mode => mode.Share * mode.Curve.Top.Heat).Take(ModesTried)
            .Select(mode => PumpTargets.On(mode.Curve, plant).ConvertAll(size => size with { Duty = MeanDuty(size) }))
            .Prepend(PumpTargets.Of(plant)).Where(sizes => sizes.Count > 0)
            .OrderByDescending(sizes => sizes.Max(size => size.Duty * (1 - (PumpTargets.LeastCop / size.Cop))))
            .Select(sizes => new SuggestedOffer(
                new(Math.Floor(sizes[^1].Evaporator - Leeway), Math.Ceiling(sizes[0].Evaporator)),
                new(Math.Floor(sizes[0].Condenser), Math.Ceiling(sizes[^1].Condenser + Leeway)),
                PumpFilm, sizes.Max(size => size.Duty)));
    }

    /// <summary>
    /// A loop is a straight line that must pass under the periods' mean surplus as it warms, and under their mean
    /// demand as it cools. Each further tank has what the earlier ones leave.
    /// </summary>
    private static List<SuggestedOffer> Tanks(Case plant, List<(GrandComposite Curve, double Share)> modes)
    {
        var (bottom, top) = (
            Math.Floor(modes.Min(mode => mode.Curve.Bottom.Temperature)),
            modes.Max(mode => mode.Curve.Top.Temperature));
        var (step, shift) = (Math.Max(1, Math.Ceiling((top - bottom) / Steps)), plant.MinApproach / 2);
        double[] grid = [.. Enumerable.Range(0, Steps + 1).Select(i => bottom + (i * step))];
        var surplus = Array.ConvertAll(grid, at => modes.Sum(mode => mode.Share * mode.Curve.Surplus(at + shift)));
        var demand = Array.ConvertAll(grid, at => modes.Sum(mode => mode.Share * mode.Curve.Demand(at - shift)));
        var least = LeastSaving * modes.Sum(mode => mode.Share * mode.Curve.Top.Heat);

        static double PartBelow(int at, int cold, int hot) => Math.Clamp((double)(at - cold) / (hot - cold), 0, 1);
        double Carried(int cold, int hot)
        {
            var duty = double.PositiveInfinity;
            for (var at = 0; at <= Steps; at++)
            {
                var part = PartBelow(at, cold, hot);
                duty = Math.Min(duty, Math.Min(
                    part < 1 ? surplus[at] / (1 - part) : duty, part > 0 ? demand[at] / part : duty));
            }
            // Between two temperatures of the grid, the line must not overshoot the last source or sink.
            return surplus[hot] > 0 && demand[cold] > 0 ? duty : 0;
        }

        var tanks = new List<SuggestedOffer>();
        while (tanks.Count < Limits.Loops && modes.Count > 1)
        {
            var lines = Enumerable.Range(1, Steps).SelectMany(hot =>
                Enumerable.Range(0, hot).Select(cold => (Cold: cold, Hot: hot, Duty: Carried(cold, hot)))).ToList();
            var best = lines.MaxBy(line => (line.Duty, line.Hot - line.Cold));
            if (!(best.Duty > least && least > 0))
                break;

            // The two ranges are kept apart, so that every choice from them is a loop. The outer ends reach the step
            // within which the last source or sink ends.
            var middle = (best.Cold + best.Hot) / 2;
            var near = lines.FindAll(line =>
                line.Duty >= NearlyBest * best.Duty && line.Cold <= middle && line.Hot > middle);
            tanks.Add(new(
                new(grid[near.Min(line => line.Cold)] - step, grid[near.Max(line => line.Cold)]),
                new(grid[near.Min(line => line.Hot)], grid[near.Max(line => line.Hot)] + step),
                LoopFilm, best.Duty));
            for (var at = 0; at <= Steps; at++)
            {
                var given = best.Duty * PartBelow(at, best.Cold, best.Hot);
                (surplus[at], demand[at]) = (surplus[at] - (best.Duty - given), demand[at] - given);
            }
        }
        return tanks;
    }
}
