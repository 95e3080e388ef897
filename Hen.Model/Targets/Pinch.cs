namespace Hen.Model.Targets;

/// <summary>
/// Pinch targets: the least heating and cooling that any network needs at the case's minimum approach. Forbidden
/// matches and the utilities' temperatures can only add to them.
/// </summary>
public static class Pinch
{
    public static TargetsResult Targets(Case plant) => new(
        plant.TemperatureUnit.ToString(), plant.MinApproach,
        [.. plant.Periods.Select(period => Targets(plant, period))])
    { Assumptions = plant.AllAssumptions };

    /// <summary>The targets, weighted over the case's periods.</summary>
    public static MeanTargets MeanTargets(Case plant) => MeanTargets(plant, plant.Periods.Zip(plant.PeriodWeights()));

    internal static MeanTargets MeanTargets(Case plant, IEnumerable<(Period Period, double Weight)> periods)
    {
        var (hot, cold) = (0.0, 0.0);
        foreach (var (period, weight) in periods.Where(entry => entry.Weight > 0))
        {
            var targets = Targets(plant, period);
            hot += weight * targets.MinHotUtility;
            cold += weight * targets.MinColdUtility;
        }
        return new(hot, cold);
    }

    /// <summary>A soft stream helps where it can, and needs no utility of its own.</summary>
    public static PeriodTargets Targets(Case plant, Period period)
    {
        var streams = plant.StreamsIn(period);
        var whole = HeatCascade.Of(plant, streams);
        if (whole.Count == 0)
            return new(period.Name, 0, 0, 0, null);

        var noise = Tolerance.Rounding * streams.Where(stream => !stream.IsOff).Min(stream => stream.Duty)
            + (Tolerance.Sum * streams.Sum(stream => stream.Duty));
        double Clean(double heat) => heat > noise ? heat : 0;
        List<CurvePoint> Venting(Side side) => plant.Streams.Any(stream => stream.Soft && stream.Kind == side)
            ? HeatCascade.Of(plant, streams, side)
            : whole;

        var cascade = Venting(Side.Cold);
        var heating = Clean(Heating(cascade));
        var given = streams.Where((_, s) => plant.Streams[s].Kind == Side.Hot).Sum(stream => stream.Duty);

        // No heat flows past either end of a threshold problem, but that is not a pinch.
        var pinch = cascade.Skip(1).SkipLast(1).Where(point => Clean(heating + point.Heat) == 0).Select(point =>
            new PinchPoint(
                Math.Round(point.Temperature + (plant.MinApproach / 2), 9),
                Math.Round(point.Temperature - (plant.MinApproach / 2), 9)));
        return new(
            period.Name, heating, Clean(Cooling(Venting(Side.Hot))), Clean(given - Clean(Cooling(whole))),
            pinch.FirstOrDefault());
    }

    /// <summary>
    /// Proven: no valid network needs fewer kW, even one that uses every tolerance. For bounds, where
    /// <see cref="Targets(Case, Period)"/> is for people.
    /// </summary>
    /// <param name="streams">In the order of the case.</param>
    public static (double Heating, double Cooling) LeastUtilities(Case plant, StreamState[] streams)
    {
        var slack = 2 * Tolerance.Relative * streams.Sum(stream => stream.Duty);
        return (
            Math.Max(0, Heating(HeatCascade.Lenient(plant, streams, Side.Cold)) - slack),
            Math.Max(0, Cooling(HeatCascade.Lenient(plant, streams, Side.Hot)) - slack));
    }

    private static double Heating(List<CurvePoint> cascade) => -cascade.DefaultIfEmpty().Min(point => point.Heat);

    private static double Cooling(List<CurvePoint> cascade) => Heating(cascade) + cascade.LastOrDefault().Heat;
}
