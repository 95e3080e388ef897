using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>Holds the cost of a design at its sample against its cost at fresh points.</summary>
internal sealed class SampleControl(Case plant, DesignOptions options, Run run)
{
    /// <summary>A user who takes a wide gap still wants the cost itself to be right.</summary>
    private const double MostDisagreement = 0.003;

    /// <summary>A difference of fewer standard errors may be the check's own.</summary>
    private const double Significant = 2;

    /// <summary>The check aims at a standard error of this part of what the two may differ by.</summary>
    private const double Resolution = 1.0 / 3;

    /// <summary>A check may take this work, or this part of all work so far.</summary>
    private const double LeastWork = 3, WorkShare = 0.2;

    /// <summary>No sample of so many points is enlarged, and so many rules are tried for the next.</summary>
    private const int MostPoints = 512, RulesTried = 6;

    /// <summary>The part of the run's limit to leave for the shortest check, by what the last one took.</summary>
    public double Reserve { get; private set; }

    /// <summary>Null if the run ends before it has shown anything.</summary>
    /// <param name="until">The <see cref="Run.Progress"/> at which it must end.</param>
    public async Task<OperatingCostCheck?> CheckAsync(CostSample sample, FlexibleDesign design, int seed, double until)
    {
        var check = new CostCheck(plant, design.Design, run, seed);
        var (offset, started) = (0.0, run.Progress);
        await run.TryAsync(async token =>
        {
            // Fresh points are run at least cost. Keeping a cap on CO2 adds to that what it adds at the sample.
            if (plant.Limits.Co2 is not null)
                offset = OperatingCostOf(design) - await CostAtAsync(sample, design, token) ?? 0;
            await check.RunAsync(double.PositiveInfinity, token);
        }, until);
        Reserve = 1.5 * (run.Progress - started);
        await run.TryAsync(
            token => check.RunAsync(Resolution * Allowed(design), token), until,
            Math.Max(LeastWork, WorkShare * run.Work));
        return check.Result?.Shifted(offset);
    }

    public bool Disagrees(FlexibleDesign design) => design.Check is { } check
        && Math.Abs(check.Estimate - OperatingCostOf(design))
            > Math.Max(Allowed(design), Significant * check.StandardError);

    /// <summary>
    /// A sample of twice the size; null if there can be none. Every point makes the bound dearer, so of several rules
    /// it takes the one that comes nearest to the check. The next check is on fresh points again.
    /// </summary>
    public async Task<CostSample?> EnlargedAsync(CostSample sample, FlexibleDesign design, double until)
    {
        var (nearest, leastError) = (default(CostSample), double.PositiveInfinity);
        for (var seed = 0; seed < RulesTried && sample.Points.Length < MostPoints
            && leastError > Resolution * Allowed(design); seed++)
        {
            var (larger, cost) = (CostSample.Of(plant, new(2 * sample.Rule!.Size, seed)), default(double?));
            if (!await run.TryAsync(async token => cost = await CostAtAsync(larger, design, token), until))
                return null;
            var error = Math.Abs(cost - design.Check!.Estimate ?? double.MaxValue);
            (nearest, leastError) = error < leastError ? (larger, error) : (nearest, leastError);
        }
        return nearest;
    }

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

    /// <summary>Of the utilities, with every point run at least cost; null if one cannot be run.</summary>
    private async Task<double?> CostAtAsync(CostSample sample, FlexibleDesign design, CancellationToken cancellation)
    {
        var runs = await new PointRating(plant, design.Design, run) { MayWiden = true }
            .RunAsync(sample.Points, cancellation);
        return runs.Contains(null) ? null : runs.Zip(sample.Weights, (one, weight) => weight * one!.Cost).Sum();
    }
}
