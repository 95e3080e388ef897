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
        var hasTank = space.HasTank;
        var all = Windows.Suit(space) ? new Windows(space).Typical : [.. Enumerable.Range(0, space.Periods)];

        // Without its period, a point within ranges could empty a tank that it never fills.
        var weighted = Array.FindAll(all, p => hasTank ? HoursOf(p) > 0 : space.Weights[p] > 0);
        var whole = all.Length < space.Periods ? all.Sum(p => space.Weights[p]) : 1;
        var members = clusters.Of(weighted, Size, cancellation)
            .Select(own => (Periods: own, Centre: clusters.Centre(own), Weight: own.Sum(WeightOf) / whole))
            .OrderByDescending(member => member.Weight)
            .ToArray();
        var cycle = from member in members
                    from period in member.Periods
                    orderby period
                    select new CycleStep(member.Centre, HoursOf(period));
        return new(new([.. members.Select(m => m.Centre)], [.. members.Select(m => m.Weight)])
        {
            Cycle = hasTank ? [.. cycle] : null,
        });

        double WeightOf(int period) => hasTank ? space.WeightWithPoints(period) : space.Weights[period];

        double HoursOf(int period) => space.Case.Periods[period].HoursInCycle;
    }
}

internal sealed record SampleAnswer(PeriodSample Sample) : SolverAnswer;
