using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The period problems of a round: looks for exchangers that the prices of some groups overpay. It proves nothing.
/// </summary>
/// <param name="Draws">How often it draws new starts for each candidate.</param>
internal sealed record ColumnTask(NodeLimits Limits, GroupState[] Groups, Portion Portion, int Draws, int Seed)
    : SolverTask<ColumnAnswer>
{
    protected override ColumnAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var candidates = Limits.CandidatesIn(context);
        var allowed = Portion.Of(candidates, Inventory.AllowedBy(Limits, candidates));
        var system = Limits.SystemIn(context);
        Relaxation ProblemOf(GroupDuals duals) =>
            new(Grouping.Of(context)[duals.Group], candidates, allowed, system, duals);
        return new([.. Groups.Select(group => Search(ProblemOf(group.Duals), group, cancellation))]);
    }

    private Column[] Search(Relaxation problem, GroupState state, CancellationToken cancellation)
    {
        // By group, so that its answer does not depend on the block that it is in.
        var random = new Random(unchecked((Seed * 1_000_003) + state.Duals.Group));
        var known = state.Columns.OrderByDescending(used => used.Amount).ToLookup(used => used.Column.Candidate);
        var (found, starts) = (new List<Column>(), new List<Column>());
        foreach (var pricing in problem.Undominated())
        {
            cancellation.ThrowIfCancellationRequested();
            if (pricing.MeanPrice(pricing.High) * pricing.MostDuty <= pricing.Charge)
                continue;
            starts.Clear();
            var (best, bestKnown) = (default(Column), double.NegativeInfinity);
            foreach (var (column, amount) in known[pricing.Number])
            {
                Work.Add(Step.ColumnExcess);
                if (pricing.Excess(column) is var excess && excess > bestKnown)
                    (best, bestKnown) = (column, excess);
                if (amount > StartAmount)
                    Start(column);
            }
            if (double.IsFinite(bestKnown))
                Start(best);
            for (var draw = 0; draw < Draws; draw++)
            {
                if (double.IsFinite(ColumnSearch.Sample(pricing, random, out var sampled)))
                    Start(sampled);
                if (double.IsFinite(ColumnSearch.SampleAtKnots(pricing, random, out sampled)))
                    Start(sampled);
            }

            var first = found.Count;
            foreach (var start in starts)
            {
                var column = start;
                var excess = ColumnSearch.Climb(pricing, ref column);
                if (excess > Math.Min(0, bestKnown) && !column.IsNearAny(found, AlikeFound, first))
                    found.Add(column);
            }
        }
        return [.. found];

        void Start(Column column)
        {
            if (!column.IsNearAny(starts, AlikeStarts))
                starts.Add(column);
        }
    }
}

/// <summary>The candidates of every so many pairs. They are independent, so one group can go to many threads.</summary>
/// <param name="Part">From 0 to below <paramref name="Parts"/>.</param>
internal readonly record struct Portion(int Part, int Parts)
{
    public static Portion Whole => new(0, 1);

    public int[] Of(Candidates candidates, int[] numbers)
    {
        var (part, parts) = this;
        return Array.FindAll(numbers, c => candidates.All[c].Pair % parts == part);
    }
}

/// <param name="Found">By group.</param>
internal sealed record ColumnAnswer(Column[][] Found) : SolverAnswer;
