using Hen.Optimization.Exchangers;

namespace Hen.Optimization.Targets;

/// <summary>
/// Targets that know the case's utilities and forbidden matches, which a heat cascade alone does not.
/// </summary>
public static class UtilityTargets
{
    /// <summary>Of the dearest price: among utilities of one price, the mildest is used first.</summary>
    private const double MildnessWeight = 1e-4;

    public static TargetsResult Of(Case plant, CancellationToken cancellation = default)
    {
        var (targets, mean) = (Pinch.Targets(plant), TimeAverage.CaseOf(plant));
        var stored = WithForbiddenMatches(
            mean, SideCurve.AllOf(mean, Period.Nominal), Pinch.Targets(mean, Period.Nominal));
        return targets with
        {
            Periods = [.. targets.Periods.Zip(plant.Periods, Of)],
            TimeAverage = new(Math.Round(stored.MinHotUtility, 9), Math.Round(stored.MinColdUtility, 9)),
            HeatPumps = PumpTargets.Of(mean),
        };

        PeriodTargets Of(PeriodTargets pinch, Period period)
        {
            cancellation.ThrowIfCancellationRequested();
            var sides = SideCurve.AllOf(plant, period);
            var own = plant.Utilities.Count == 0
                ? null
                : new Transshipment(plant, sides, CostsOf(plant, period)).Duties();
            pinch = pinch with
            {
                Utilities = own is null
                    ? null
                    : plant.Utilities.Zip(own, (one, duty) => (one.Name, duty)).ToDictionary(),
            };
            return WithForbiddenMatches(plant, sides, pinch);
        }
    }

    /// <summary>With a hot and a cold utility that reach everything. A pinch is that of the cascade or none.</summary>
    private static PeriodTargets WithForbiddenMatches(Case plant, SideCurve[] own, PeriodTargets pinch)
    {
        if (plant.Forbidden.Count == 0)
            return pinch;
        var streams = own[..plant.Streams.Count];
        var ends = streams.SelectMany(stream => new[] { stream.Supply, stream.Target }).ToList();
        var reach = plant.MinApproach + plant.Streams.Max(plant.ContributionOf) + 1;
        Utility[] ideal =
        [
            new("", Side.Hot, ends.Max() + reach, ends.Max() + reach, 1, 0),
            new("", Side.Cold, ends.Min() - reach, ends.Min() - reach, 1, 0),
        ];
        SideCurve[] sides = [.. streams, .. ideal.Select(utility => new SideCurve(utility, plant.TemperatureUnit))];
        double Least(int utility) =>
            new Transshipment(plant with { Utilities = ideal }, sides, [1 - utility, utility]).Duties()![utility];
        var (heating, cooling) = (Math.Max(pinch.MinHotUtility, Least(0)), Math.Max(pinch.MinColdUtility, Least(1)));
        var lost = Math.Max(heating - pinch.MinHotUtility, cooling - pinch.MinColdUtility);
        return lost <= Tolerance.PossibleBalance * streams.Sum(stream => stream.Duty) ? pinch : pinch with
        {
            MinHotUtility = heating,
            MinColdUtility = cooling,
            HeatRecovery = Math.Max(0, pinch.HeatRecovery - lost),
            Pinch = null,
        };
    }

    private static double[] CostsOf(Case plant, Period period)
    {
        var (prices, utilities) = (plant.PricesIn(period), plant.UtilitiesIn(period));
        var dearest = prices.Max(Math.Abs) is > 0 and var most ? most : 1;
        return [.. utilities.Select((utility, u) => (prices[u] / dearest) + (MildnessWeight * (1 + Milder(utility))))];

        int Milder(Utility utility) => utilities.Count(other => other.Kind == utility.Kind
            && (utility.Kind == Side.Hot ? other.Supply < utility.Supply : other.Supply > utility.Supply));
    }
}
