using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Finds the groups of which a node's solution takes a fractional number of exchangers.</summary>
internal static class CountBranching
{
    public static IEnumerable<Fork> Forks(ColumnNode node, Candidates candidates)
    {
        var tallies = new Dictionary<Group, (double[] Counts, double Cost)>();
        var charged = node.States.SelectMany(state => state!.Solution).Select(used => used.Column.Candidate).Distinct()
            .Select(number => candidates.All[number]).Where(candidate => candidate.Law.Fixed > 0)
            .Select(ChargedLike).Distinct().ToList();
        foreach (var (p, state) in node.States.Index())
        {
            foreach (var (column, amount) in state!.Solution)
            {
                var candidate = candidates.All[column.Candidate];
                var areaCost = candidate.LeastAreaCost + candidate.AreaCost(column.Area);
                var cost = (candidate.Law.Fixed + ((1 - candidate.Law.Exponent) * areaCost)) * amount;
                foreach (var group in GroupsOf(candidate, charged))
                {
                    var (counts, sum) = tallies.GetValueOrDefault(group, (new double[node.States.Length], 0));
                    counts[p] += amount;
                    tallies[group] = (counts, sum + cost);
                }
            }
        }

        foreach (var (group, (counts, cost)) in tallies)
        {
            var count = counts.Max();
            var (below, fraction) = ((int)count, count % 1);
            if (fraction is > LeastFraction and < 1 - LeastFraction)
                yield return new(group, below, fraction * (1 - fraction) * cost / counts.Sum() / (1 + below));
        }
    }

    /// <summary>On one pair, a charge tells how many shells an exchanger has at least.</summary>
    private static Group ChargedLike(Candidate candidate) => new()
    {
        Pair = candidate is { FewestShells: > 1, BuysArea: true } ? candidate.Pair : null,
        Charged = candidate.Law.Fixed,
    };

    /// <summary>Of two forks of one worth the earlier is taken, so those on one existing exchanger come last.</summary>
    private static IEnumerable<Group> GroupsOf(Candidate candidate, List<Group> charged)
    {
        yield return new() { Pair = candidate.Pair };
        yield return new() { Stream = candidate.Match.Hot };
        yield return new() { Stream = candidate.Match.Cold };
        yield return new();
        foreach (var group in charged.Where(group => group.Holds(candidate)))
            yield return group;
        if (candidate.Existing < 0)
            yield return new() { Pair = candidate.Pair, Existing = -1 };
        else if (candidate.IsChange)
            yield return new() { Existing = candidate.Existing, IsChange = true };
        if (candidate is { Existing: >= 0, BuysArea: true })
            yield return new() { Existing = candidate.Existing, BuysArea = true };
    }
}
