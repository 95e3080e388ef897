using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>Costs a rated network's utilities at their expectation over the ranges, on the caller's thread.</summary>
public static class ExpectedRating
{
    /// <summary>Nothing is designed for them, so they can be many more than a design starts with.</summary>
    private const int Points = 256;

    /// <summary>Of the total cost: the standard error that the check aims at.</summary>
    private const double Accuracy = 0.002;

    /// <summary>
    /// A network that cannot run everywhere in the ranges has no expected cost, so its rating stays as it is, and says
    /// so. In a retrofit the baseline is taken at the same points.
    /// </summary>
    /// <param name="rated">For the periods' own values, with its baseline.</param>
    public static DesignResult Of(Case plant, DesignResult rated, CancellationToken cancellation = default)
    {
        if (plant.Uncertainty.Count == 0 || rated.TotalAnnualCost is null)
            return rated;
        var (run, design) = (InlinePool.NewRun(cancellation), DesignResults.DesignOf(plant, rated));
        var sample = CostSample.Of(plant, SampleRule.For(plant, Points));
        var points = new PointRating(plant, design, run).ResultsAsync(sample, cancellation).GetAwaiter().GetResult();
        var result = WhyNot(plant, design, sample, points) is { } reason
            ? rated with
            {
                Messages =
                [
                    .. rated.Messages,
                    $"Utilities are costed at the periods' own values, not over the uncertain ranges: {reason}",
                ],
            }
            : Expected([.. points.OfType<PointResult>()]);
        return result with { Seconds = rated.Seconds + run.Seconds, Work = rated.Work + run.Work };

        DesignResult Expected(PointResult[] samples)
        {
            var check = new CostCheck(plant, design, run, seed: 0);
            check.RunAsync(Accuracy * Costs.Of(plant, design).Magnitude, cancellation).GetAwaiter().GetResult();
            var header = rated with
            {
                Samples = samples,
                OperatingCostCheck = check.Result,
                Messages = [.. rated.Messages, .. check.Result?.Caveats() ?? []],
            };
            var described = Baseline.Compare(plant, DesignResults.Describe(header, plant, design), cancellation);
            return described with { Messages = [.. described.Messages.Distinct()] };
        }
    }

    /// <summary>
    /// Today's network at the points of a design's sample. Heaters and coolers are taken as large enough, and where it
    /// cannot run even so, it is costed as in that point's period. So is the mirror image of such a point, or the
    /// others would lie to one side of the ranges.
    /// </summary>
    internal static Today OfToday(Case plant, Today today, CostSample sample, CancellationToken cancellation)
    {
        if (sample.Points.Length == 0 || today.Rating.TotalAnnualCost is null)
            return today;
        plant = plant.WithoutDesignRules();
        var design = DesignResults.DesignOf(plant, today.Rating);
        var rating = new PointRating(plant, design, InlinePool.NewRun(cancellation)) { MayWiden = true };
        var found = rating.ResultsAsync(sample, cancellation).GetAwaiter().GetResult();
        var periods = plant.Periods.Index().ToDictionary(period => period.Item.Name, period => period.Index);
        PointResult[] samples = [.. found
            .Chunk(2).SelectMany(pair => pair.Contains(null) ? new PointResult?[pair.Length] : pair)
            .Select((point, i) => point ?? InPeriod(periods[sample.Points[i].Period], i))];
        return new(
            DesignResults.Describe(today.Rating with { Samples = samples }, plant, design),
            [
                .. today.Shortfalls,
                .. Failing(sample, found) is { } share
                    ? [$"No way was found to run today's network in {share} of the uncertain ranges. The baseline "
                        + "takes the periods' own values in place of those points and of the ones opposite."]
                    : Array.Empty<string>(),
            ]);

        PointResult InPeriod(int p, int i) => PointResult.Of(
            plant, design.Network, PointRating.OwnValuesOf(plant.Periods[p]), sample.Weights[i], design.Duties[p],
            design.Fractions?[p]);
    }

    private static string? WhyNot(Case plant, Design design, CostSample sample, PointResult?[] points)
    {
        if (Failing(sample, points) is { } share)
            return $"no way was found to run the network in {share} of them. Test it with hen flex.";
        if (plant.Limits.Co2 is not { } cap)
            return null;
        var set = new TwoStage.PointSet(plant, sample, averaged: false, []);
        return Costs.Co2Of(set.Case, set.With(design, points!)) > cap * (1 + Tolerance.Relative)
            ? "run at least cost over them, the network would pass the limit on CO2."
            : null;
    }

    /// <summary>The share of the points that are null, in words; null if there are none.</summary>
    private static string? Failing(CostSample sample, PointResult?[] points) =>
        sample.Weights.Where((_, i) => points[i] is null).Sum() is > 0 and var share
            ? $"about {Math.Max(1, Math.Round(100 * share))} %"
            : null;
}
