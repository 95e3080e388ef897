using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>
/// The size of the ranges at which a stream of a period first stops flowing or reaches its target unaided.
/// </summary>
internal sealed record Reach(int Period, double Size)
{
    /// <summary>Just short of it, where the stream still is one.</summary>
    public double Usable => UsablePart(Size);

    public static double UsablePart(double size) =>
        size < Precision.LargestIndex ? size * (1 - (Precision.Index / 2)) : size;
}

/// <param name="Failing">The periods that cannot be run even without any deviation.</param>
/// <param name="Convex">Whether the corners of the ranges decide.</param>
internal sealed record PeriodsChecked(int[] Failing, Reach Reach, bool Convex) : SolverAnswer
{
    /// <summary>Whether points are run by local search, so that one which is found to fail may not.</summary>
    public bool IsLocal { get; init; }

    /// <summary>See <see cref="PeriodStudy.Unwatched"/>; at most the largest index.</summary>
    public double Unwatched { get; init; } = Precision.LargestIndex;
}

/// <summary>Runs a network at the nominal point of some periods.</summary>
internal sealed record CheckPeriods(Network Network, AreaMode Areas, int[] Periods) : SolverTask<PeriodsChecked>
{
    protected override PeriodsChecked Solve(SolverContext context, CancellationToken cancellation)
    {
        var network = new RatedNetwork(context.Case, Network, Areas);
        var (failing, reach, convex, local) =
            (new List<int>(), new Reach(Periods[0], Precision.LargestIndex), true, false);
        var unwatched = Precision.LargestIndex;
        foreach (var period in Periods)
        {
            var study = new PeriodStudy(network, period, cancellation);
            if (!study.RunsAtNominal)
                failing.Add(period);
            if (study.Ranges.Reach(study.Ranges.Lightest()).Multiple is var size && size < reach.Size)
                reach = new(period, size);
            (convex, local) = (convex && study.CornersDecide, local || !study.IsConvex);
            unwatched = Math.Min(unwatched, study.Unwatched);
        }
        return new([.. failing], reach, convex) { IsLocal = local, Unwatched = unwatched };
    }
}

/// <param name="Indices">By vertex, the least over the periods.</param>
internal sealed record VerticesFollowed(double[] Indices, Boundary? Nearest) : SolverAnswer;

/// <summary>
/// Finds how far a network gets towards some corners of the ranges, numbered as in <see cref="Ranges.Vertex"/>.
/// </summary>
internal sealed record FollowVertices(Network Network, AreaMode Areas, int[] Periods, int First, int Count)
    : SolverTask<VerticesFollowed>
{
    protected override VerticesFollowed Solve(SolverContext context, CancellationToken cancellation)
    {
        var network = new RatedNetwork(context.Case, Network, Areas);
        var indices = Enumerable.Repeat(Precision.LargestIndex, Count).ToArray();
        Boundary? nearest = null;
        foreach (var period in Periods)
        {
            var study = new PeriodStudy(network, period, cancellation);
            for (var i = 0; i < Count; i++)
            {
                var direction = study.Ranges.Vertex(First + i);
                var reach = study.Ranges.Reach(direction).Multiple;
                var boundary = study.Follow(direction, Math.Min(Reach.UsablePart(reach), indices[i]));
                indices[i] = Math.Min(indices[i], boundary?.Size ?? reach);
                nearest = Boundary.Nearer(nearest, boundary);
            }
        }
        return new(indices, nearest);
    }
}

/// <param name="Settled">Whether the method has shown that no boundary is nearer.</param>
internal sealed record BoundaryFound(Boundary? Nearest, bool Settled) : SolverAnswer;

/// <summary>Searches some periods for a boundary within a size.</summary>
/// <param name="Failing">A point of the one period at which the network is known to fail.</param>
internal sealed record SearchBoundary(
    Network Network, AreaMode Areas, int[] Periods, double Farthest, double[]? Failing = null)
        : SolverTask<BoundaryFound>
{
    protected override BoundaryFound Solve(SolverContext context, CancellationToken cancellation)
    {
        var network = new RatedNetwork(context.Case, Network, Areas);
        Boundary? nearest = null;
        foreach (var period in Periods.TakeWhile(_ => nearest is not { IsAtNominal: true }))
        {
            var search = new WorstPointSearch(new PeriodStudy(network, period, cancellation));
            nearest = Boundary.Nearer(nearest, search.NearestBoundary(nearest?.Size ?? Farthest, Failing));
        }
        return new(nearest, Settled: false);
    }
}

/// <param name="Points">The worst first.</param>
internal sealed record ViolationsFound(RatedPoint[] Points) : SolverAnswer;

/// <summary>Searches some periods for the points within a size at which a network misses its limits by most.</summary>
/// <param name="Hint">A direction to start from as well.</param>
internal sealed record SearchViolations(
    Network Network, AreaMode Areas, int[] Periods, double Size, int Most, double[]? Hint = null)
    : SolverTask<ViolationsFound>
{
    protected override ViolationsFound Solve(SolverContext context, CancellationToken cancellation)
    {
        var network = new RatedNetwork(context.Case, Network, Areas);
        var points = Periods.Select(period => new PeriodStudy(network, period, cancellation))
            .SelectMany(study => new WorstPointSearch(study).WorstPoints(Size, Hint)
                .Where(point => point.Margin < study.LeastMargin));
        return new([.. RatedPoint.Worst(points).Take(Most)]);
    }
}
