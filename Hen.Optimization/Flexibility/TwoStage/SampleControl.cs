using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>Holds the cost of a design at its sample against its cost at fresh points.</summary>
internal sealed class SampleControl(Case plant, DesignOptions options, Run run)
{
    /// <summary>A user who takes a wide gap still wants the cost itself to be right.</summary>
    private const double MostDisagreement = 0.005;

    /// <summary>A difference of fewer standard errors may be the check's own.</summary>
    private const double Significant = 2;

    /// <summary>The check aims at a standard error of this part of what the two may differ by.</summary>
    private const double Resolution = 1.0 / 3;

    /// <summary>A check may take this work, or this part of all work so far.</summary>
    private const double LeastWork = 3, WorkShare = 0.2;

    /// <summary>Null if the run ends before it has shown anything.</summary>
    /// <param name="until">The <see cref="Run.Progress"/> at which it must end.</param>
    public async Task<OperatingCostCheck?> CheckAsync(FlexibleDesign design, int seed, double until)
    {
        var check = new CostCheck(plant, design.Design, run, seed);
        var offset = 0.0;
        await run.TryAsync(async token =>
        {
            offset = plant.Limits.Co2 is null ? 0 : await CostOfCapAsync(design, token);
            await check.RunAsync(double.PositiveInfinity, token);
        }, until);
        await run.TryAsync(
            token => check.RunAsync(Resolution * Allowed(design), token), until,
            Math.Max(LeastWork, WorkShare * run.Work));
        return check.Result?.Shifted(offset);
    }

    public bool Disagrees(FlexibleDesign design) => design.Check is { } check
        && Math.Abs(check.Estimate - OperatingCostOf(design))
            > Math.Max(Allowed(design), Significant * check.StandardError);

    /// <summary>What the reader must know of a design's expected cost.</summary>
    public IEnumerable<string> Caveats(FlexibleDesign design)
    {
        if (design.Samples.Count == 0)
            return [];
        if (design.Check is not { } check)
            return ["The run ended before the expected cost was checked on fresh points. Rate the network to do that."];
        var more = check.Estimate - OperatingCostOf(design);
        return !Disagrees(design) ? check.Caveats() : check.Caveats().Append(
            $"On fresh points the utilities cost {Math.Abs(more):N0} a year {(more > 0 ? "more" : "less")} than at the "
            + $"{design.Samples.Count} points of the sample, which is {Math.Abs(more) / design.Magnitude * 100:0.##} % "
            + "of the total. The fresh estimate is the better one.");
    }

    private double Allowed(FlexibleDesign design) => Math.Min(options.Gap / 2, MostDisagreement) * design.Magnitude;

    private double OperatingCostOf(FlexibleDesign design) => design.Cost - Costs.Of(plant, design.Design).Capital;

    /// <summary>Fresh points are run at least cost. Keeping a cap on CO2 adds to that what it adds at the sample.</summary>
    private async Task<double> CostOfCapAsync(FlexibleDesign design, CancellationToken cancellation)
    {
        var rating = new PointRating(plant, design.Design, run) { MayWiden = true };
        var runs = await rating.RunAsync([.. design.Samples.Select(sample => sample.Point)], cancellation);
        var least = runs.Contains(null) ? null : runs.Zip(design.Samples, (one, at) => at.Weight * one?.Cost).Sum();
        return OperatingCostOf(design) - least ?? 0;
    }
}
