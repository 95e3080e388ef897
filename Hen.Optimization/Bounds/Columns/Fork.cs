using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>A way to split a node: at most so many exchangers of a group, or more.</summary>
/// <param name="Worth">Money: about what the node's solution saves by doing neither.</param>
internal sealed record Fork(Group Group, int Count, double Worth)
{
    /// <summary>Null if none would change the node's solution.</summary>
    public static Fork? Best(ColumnNode node)
    {
        var candidates = node.Candidates();
        return CountBranching.Forks(node, candidates).Concat(SizeBranching.Forks(node, candidates))
            .Where(fork => fork.Worth > 0 && !fork.Rows.Any(node.Branchings.Contains))
            .MaxBy(fork => fork.Worth);
    }

    private CountRow[] Rows => CountRow.Either(Group, Count);

    public ColumnNode[] Children(ColumnNode node)
    {
        var children = Array.ConvertAll(Rows, node.With);
        if (Group is { Charged: not null, Pair: null })
            children[1].Shares = WithCommonCharges(node);
        ProofStep.Referee?.Invoke(new NodeForked(node, children));
        return children;
    }

    /// <summary>
    /// Each period would meet "at least" on the pair where its own share is least. So all pairs start with the same
    /// shares of their fixed charges: the mean of those that the node's solution pays.
    /// </summary>
    private double[][] WithCommonCharges(ColumnNode node)
    {
        var candidates = node.Candidates();
        var pairs = candidates.Pairs.Count;
        var used = node.States.SelectMany(state => state!.Solution)
            .Select(used => (used.Amount, Candidate: candidates.All[used.Column.Candidate]))
            .Where(used => Group.Holds(used.Candidate)).ToArray();
        return Array.ConvertAll<double[], double[]>(node.Shares, own =>
        {
            var mean = used.Sum(one => one.Amount * own[pairs + one.Candidate.Pair]) / used.Sum(one => one.Amount);
            return [.. own[..pairs], .. Enumerable.Repeat(mean, pairs)];
        });
    }
}

internal sealed record NodeForked(ColumnNode Node, ColumnNode[] Children) : ProofStep;
