using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// Finds the exchangers that a node's solution blends from several sizes, within a period or across the periods. Under
/// a concave law a blend, such as half an idle exchanger and half a large one, costs less than its mean size.
/// </summary>
internal static class SizeBranching
{
    public static IEnumerable<Fork> Forks(Candidates candidates, NodeState state)
    {
        foreach (var ((pair, existing, rank), blend) in Blends(candidates, state))
        {
            var total = blend.Sum(part => part.Weight);
            var mean = blend.Sum(part => part.Weight * part.Area) / total;
            if (!(blend.Sum(part => part.Weight * Math.Abs(part.Area - mean)) > LeastSpread * total * mean))
                continue;
            var law = blend[0].Candidate.Law;
            var savings = blend.ConvertAll(part => part.Weight * (law.AreaCost(mean) - law.AreaCost(part.Area)));
            yield return new(
                new() { Beyond = new(pair, existing, mean) }, rank,
                SizeDiscount * (savings.Sum() + (SpreadWeight * savings.Sum(Math.Abs))));
        }
    }

    /// <summary>
    /// Size classes that tie the periods closer. All periods share a class's exchangers and their total area, and may
    /// still divide that among them each in its own way. So the classes whose blends are widest are cut in two.
    /// </summary>
    public static ClassCut[] Ties(Candidates candidates, NodeState state) =>
    [
        .. Blends(candidates, state).SelectMany(entry => entry.Value)
            .GroupBy(part => part.Candidate, (candidate, parts) =>
            {
                var total = parts.Sum(part => part.Weight);
                var mean = parts.Sum(part => part.Weight * candidate.Law.AreaCost(part.Area)) / total;
                var spread = parts.Sum(part => part.Weight * Math.Abs(candidate.Law.AreaCost(part.Area) - mean));
                return (Cut: new ClassCut(candidate.Pair, candidate.Existing, candidate.Law.AreaAt(mean)),
                    Spread: spread);
            })
            .Where(one => one.Spread > 0).OrderByDescending(one => one.Spread).Select(one => one.Cut)
            .Take((int)Math.Ceiling(TiesByUnit * state.Groups[0].Installed.Sum())),
    ];

    /// <summary>
    /// What makes up each pair's largest exchanger, its second largest and so on, by the area that is bought for it.
    /// The weights are the amounts times the groups' shares.
    /// </summary>
    private static Dictionary<(int Pair, int Existing, int Rank), List<Part>> Blends(
        Candidates candidates, NodeState state)
    {
        var blends = new Dictionary<(int Pair, int Existing, int Rank), List<Part>>();
        foreach (var (duals, columns, installed, _) in state.Groups)
        {
            var (parts, idle) = (new List<(int Candidate, double Area, double Amount)>(), installed.ToArray());
            foreach (var ((c, _, _, area), amount) in columns)
            {
                idle[c] -= amount;
                parts.Add((c, area, amount));
            }
            parts.AddRange(idle.Select((amount, c) => (c, 0.0, amount)));
            var taken = new Dictionary<(int, int), double>();
            foreach (var (c, candidate, area, amount) in
                from part in parts
                where part.Amount > NextToNone && installed[part.Candidate] > InUse
                let candidate = candidates.All[part.Candidate]
                let area = Math.Max(candidate.LeastArea, part.Area - candidate.FreeArea)
                where candidate.BuysArea
                orderby area descending
                select (part.Candidate, candidate, area, part.Amount))
            {
                var start = taken.GetValueOrDefault((candidate.Pair, candidate.Existing));
                var end = taken[(candidate.Pair, candidate.Existing)] = start + amount;
                for (var rank = (int)start; rank < Math.Min(end, MostRanks); rank++)
                {
                    var key = (candidate.Pair, candidate.Existing, rank);
                    blends.TryAdd(key, []);
                    blends[key].Add(
                        new(candidate, area, (Math.Min(end, rank + 1) - Math.Max(start, rank)) * duals.AreaShares[c]));
                }
            }
        }
        return blends;
    }

    private readonly record struct Part(Candidate Candidate, double Area, double Weight);
}
