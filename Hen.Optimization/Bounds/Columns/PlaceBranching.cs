using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// Finds the whole exchangers that a node's solution blends from several places along a stream, such as half before a
/// neighbour and half after it.
/// </summary>
internal static class PlaceBranching
{
    public static IEnumerable<Fork> Forks(SolverContext context, Candidates candidates, NodeState state) =>
        from own in state.Groups
        let periods = Grouping.Of(context)[own.Duals.Group]
        where periods.Periods.Length == 1
        from blend in own.Columns.Where(used => used.Amount > NextToNone).GroupBy(used => used.Column.Candidate)
        where own.Installed[blend.Key] > 1 - LeastFraction
        from fork in ForksOf([.. blend], periods, candidates, own)
        select fork;

    private static IEnumerable<Fork> ForksOf(
        UsedColumn[] blend, PeriodGroup group, Candidates candidates, GroupState state)
    {
        var c = blend[0].Column.Candidate;
        var (candidate, charge, share) = (candidates.All[c], state.Duals.Charges[c], state.Duals.AreaShares[c]);
        var paid = blend.Sum(used => used.Amount * (charge + (share * candidate.AreaCost(used.Column.Area))));
        for (var end = 0; end < Ends.Count; end++)
        {
            var curve = group.Curves[candidate.Match.On(Ends.SideOf(end))]!;
            var mean = ByHeat(ends => ends.At(end));
            var spread = ByHeat(ends => Math.Abs(ends.At(end) - mean)) / curve.Duty;
            if (curve.IsPinned || curve.IsUtility || !(spread > LeastSpread))
                continue;
            var cut = new ClassCut(candidate.Pair, candidate.Existing, mean) { Nozzle = new(end, group.Periods[0]) };
            var beyond = state.Columns
                .Where(used => candidates.All[used.Column.Candidate].IsOf(cut) && used.Column.Ends.At(end) > mean)
                .Sum(used => used.Amount);
            var (count, fraction) = ((int)beyond, beyond % 1);
            if (fraction is > LeastFraction and < 1 - LeastFraction)
                yield return new(new() { Beyond = cut }, count, PlaceDiscount * paid * spread) { Fraction = fraction };
        }

        double ByHeat(Func<Ends, double> value) =>
            blend.Sum(used => used.Amount * used.Column.Duty * value(used.Column.Ends))
            / blend.Sum(used => used.Amount * used.Column.Duty);
    }
}
