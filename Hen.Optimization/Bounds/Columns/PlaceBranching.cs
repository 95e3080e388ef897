using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// Finds the exchangers that a node's solution blends from several places along a stream, such as half of one before its
/// neighbour and half of one after it.
/// </summary>
internal static class PlaceBranching
{
    public static IEnumerable<Fork> Forks(SolverContext context, Candidates candidates, NodeState state)
    {
        foreach (var (duals, columns, installed, _) in state.Groups)
        {
            var group = Grouping.Of(context)[duals.Group];
            if (group.Periods is not [var period])
                continue;
            foreach (var blend in columns.Where(used => used.Amount > NextToNone && installed[used.Column.Candidate] > 1 - LeastFraction)
                .GroupBy(used => used.Column.Candidate))
            {
                var (candidate, all) = (candidates.All[blend.Key], blend.ToArray());
                var heat = all.Sum(used => used.Amount * used.Column.Duty);
                var paid = all.Sum(used => used.Amount
                    * (duals.Charges[blend.Key] + (duals.AreaShares[blend.Key] * candidate.AreaCost(used.Column.Area))));
                for (var end = 0; end < Ends.Count; end++)
                {
                    var curve = group.Curves[candidate.Match.On(Ends.SideOf(end))]!;
                    var mean = all.Sum(used => used.Amount * used.Column.Duty * used.Column.Ends.At(end)) / heat;
                    var spread = all.Sum(used => used.Amount * used.Column.Duty * Math.Abs(used.Column.Ends.At(end) - mean)) / heat;
                    if (curve.IsPinned || !(spread > LeastSpread * curve.Duty))
                        continue;
                    var cut = new ClassCut(candidate.Pair, candidate.Existing, mean) { Nozzle = new(end, period) };
                    var beyond = columns.Where(used => candidates.All[used.Column.Candidate] is var other
                        && (other.Pair, other.Existing) == (cut.Pair, cut.Existing) && used.Column.Ends.At(end) > mean).Sum(used => used.Amount);
                    if (beyond % 1 is > LeastFraction and < 1 - LeastFraction)
                        yield return new(new() { Beyond = cut }, (int)beyond, PlaceDiscount * paid * spread / curve.Duty) { Fraction = beyond % 1 };
                }
            }
        }
    }
}
