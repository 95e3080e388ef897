using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>Picks periods to stand for all: the centres of their clusters.</summary>
internal sealed record SampleTask(int Size) : SolverTask<SampleAnswer>
{
    protected override SampleAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var space = DesignSpace.Of(context);
        var clusters = new PeriodClusters(space);
        int[] weighted = [.. Enumerable.Range(0, space.Periods).Where(p => space.Weights[p] > 0)];
        var members = clusters.Of(weighted, Size, cancellation)
            .Select(cluster => (Period: clusters.Centre(cluster), Weight: cluster.Sum(p => space.Weights[p])))
            .OrderByDescending(member => member.Weight)
            .ToArray();
        return new SampleAnswer(new([.. members.Select(m => m.Period)], [.. members.Select(m => m.Weight)]));
    }
}

internal sealed record SampleAnswer(PeriodSample Sample) : SolverAnswer;
