namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// A way to split a node. A network has at most so many exchangers of a group or it has more, so it is in one of the
/// two children.
/// </summary>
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

    private CountRow[] Rows => [new(Group, AtLeast: false, Count), new(Group, AtLeast: true, Count + 1)];

    public ColumnNode[] Children(ColumnNode node) => Array.ConvertAll(Rows, node.With);
}
