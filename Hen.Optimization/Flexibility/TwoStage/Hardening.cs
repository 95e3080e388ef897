namespace Hen.Optimization;

/// <summary>A network that is proven to cover the ranges.</summary>
/// <param name="Design">For the user's periods.</param>
/// <param name="Points">The critical points that shaped it.</param>
public sealed record FlexibleDesign(
    Design Design, IReadOnlyList<CriticalPointResult> Points, FlexibilityResult Flexibility, double Cost);

/// <param name="Flexible">Null if the structure cannot cover the ranges, or not below the cutoff.</param>
/// <param name="Lessons">Points that the next design problem should have, the most telling first.</param>
internal sealed record Hardened(FlexibleDesign? Flexible, OperatingPoint[] Lessons);

/// <summary>
/// The two-stage strategy on one fixed structure: size it for some points, find where it fails, and size it again.
/// Sizing is convex and quick, so this gives a flexible network long before a new structure search would.
/// </summary>
internal sealed class Hardening(Case plant, DesignOptions options, ISolverPool pool, TimeLimit time)
{
    private const int MostSizings = 80, PointsASizing = 6;

    /// <summary>Kelvin. A smaller violation is left to the proof, which accepts an index a hair below 1.</summary>
    private const double LeastViolation = 1e-5;

    /// <summary>A point with a smaller share in the cost of every exchanger has not shaped the network.</summary>
    private const double LeastShare = 0.01;

    /// <summary>The share of the time left that may go to finding how far above 1 an index is.</summary>
    private const double ClosingShare = 0.1;

    /// <summary>Whether a design's cost depends on which points it was made for, so that each must be kept.</summary>
    public bool KeepsAllPoints => options.AverageCriticalPoints || options.Areas == AreaMode.Unlimited;

    /// <param name="cutoff">A network that costs this much is of no use.</param>
    public async Task<Hardened> RunAsync(Network structure, PointSet start, double cutoff, CancellationToken cancellation)
    {
        var points = start;
        OperatingPoint[] lessons = [];
        for (var sizings = 0; sizings < MostSizings; sizings++)
        {
            var matches = Structures.Of(new Superstructure(points.Case), structure);
            var sized = await pool.AskAsync(
                points.Case, new SizeTask([matches], double.PositiveInfinity, WithShares: true), cancellation);
            if (sized is not { Best: { } design, BestCost: { } cost })
                return new(null, points.PointAt(sized.Sizings[0].HardestPeriod) is { } fatal ? [fatal] : lessons);
            lessons = KeepsAllPoints ? points.Points : Shaping(points, sized.Sizings[0].Shares!);
            if (cost >= cutoff)
                return new(null, lessons);

            var index = new IndexBracket(new(plant, design.Network, options.Areas, pool));
            var failing = await FailingPointsAsync(index, cancellation);
            if (index.Lower >= FlexibilityTolerances.Covered)
                return new(await DescribeAsync(index, points.Split(design), lessons, cost), lessons);
            var next = points.With(failing.Select(point => PointWords.Locate(plant, point)));
            if (next == points)
                break;
            points = next;
        }
        return new(null, lessons);
    }

    /// <summary>Searches first, and proves only once the search finds nothing.</summary>
    private async Task<IEnumerable<RangePoint>> FailingPointsAsync(IndexBracket index, CancellationToken cancellation)
    {
        var trial = index.Trial;
        await index.CheckPeriodsAsync(cancellation);
        var size = Math.Min(1, index.Reach.Usable);

        // A network sized to the limit has index 0 in many directions, so the largest violations tell more than it does.
        var found = await trial.ViolationsAsync(size, KeepsAllPoints ? 1 : PointsASizing, cancellation);
        if (found.Exists(point => point.Margin < -LeastViolation))
            return found.Select(point => point.Point);

        await index.SearchAsync(cancellation);
        if (index.Upper > FlexibilityTolerances.Covered)
            await index.ProveAsync(1, cancellation);
        if (index.Lower >= FlexibilityTolerances.Covered || index.Nearest is not { Point: var edge, Size: var reached })
            return [];
        var search = new SearchViolations(trial.Network, trial.Areas, [edge.Period], size, 1, edge.Shifts);
        return (await trial.AskAsync(search, cancellation)).Points.Select(point => point.Point)
            .Append(edge with { Shifts = Ranges.Scaled(edge.Shifts, size / reached) });
    }

    private async Task<FlexibleDesign> DescribeAsync(
        IndexBracket index, (Design Design, CriticalPointResult[] Points) sized, OperatingPoint[] shaping, double cost)
    {
        await time.RunAsync(index.CloseAsync, ClosingShare);
        var flexibility = IndexReport.Of(index, FlexibilityMethod.Global) with { FeasibilityTest = new(0, true, null, []) };
        var points = sized.Points.Where(point => shaping.Contains(new(point.Period, point.Streams), PointSet.Same));
        return new(sized.Design, [.. points], flexibility, cost);
    }

    private static OperatingPoint[] Shaping(PointSet points, double[][] shares) => [.. shares.Index()
        .Where(period => period.Item.Any(share => share > LeastShare))
        .OrderByDescending(period => period.Item.Sum())
        .Select(period => points.PointAt(period.Index)).OfType<OperatingPoint>()];
}
