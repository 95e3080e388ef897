using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// Finds the new exchangers that a node's solution blends from several sizes, within a period or across the periods.
/// Under a concave law a blend, such as half an idle exchanger and half a large one, costs less than its mean size.
/// </summary>
internal static class SizeBranching
{
    public static IEnumerable<Fork> Forks(ColumnNode node, Candidates candidates)
    {
        foreach (var ((pair, rank), blend) in Blends(node, candidates))
        {
            var total = blend.Sum(part => part.Weight);
            var mean = blend.Sum(part => part.Weight * part.Area) / total;
            if (!(blend.Sum(part => part.Weight * Math.Abs(part.Area - mean)) > LeastSpread * total * mean))
                continue;

            // A pair's smallest class has the pair's number, and its law holds for any size.
            var cost = candidates.All[pair].AreaCost;
            var savings = blend.ConvertAll(part => part.Weight * (cost(mean) - cost(part.Area)));
            yield return new(
                new() { Pair = pair, Existing = -1, LargerThan = mean }, rank,
                SizeDiscount * (savings.Sum() + (SpreadWeight * savings.Sum(Math.Abs))));
        }
    }

    /// <summary>
    /// What makes up each pair's largest exchanger, its second largest and so on. The weights are the amounts times the
    /// periods' shares.
    /// </summary>
    private static Dictionary<(int Pair, int Rank), List<(double Area, double Weight)>> Blends(
        ColumnNode node, Candidates candidates)
    {
        var blends = new Dictionary<(int Pair, int Rank), List<(double Area, double Weight)>>();
        foreach (var (p, state) in node.States.Index())
        {
            var taken = new double[candidates.Pairs.Count];
            foreach (var (pair, area, amount) in
                from used in state!.Solution
                let candidate = candidates.All[used.Column.Candidate]
                let area = Math.Max(candidate.LeastArea, used.Column.Area)
                where candidate.Existing < 0
                orderby area descending
                select (candidate.Pair, area, used.Amount))
            {
                var (start, end) = (taken[pair], taken[pair] += amount);
                for (var rank = (int)start; rank < Math.Min(end, MostRanks); rank++)
                {
                    blends.TryAdd((pair, rank), []);
                    var part = Math.Min(end, rank + 1) - Math.Max(start, rank);
                    blends[(pair, rank)].Add((area, part * node.Shares[p][pair]));
                }
            }
        }
        return blends;
    }
}
