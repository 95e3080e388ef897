using Hen.Optimization.Bounds.Multipliers;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>Collects one node's periods. They all have the same shares, so their bounds may be added.</summary>
/// <param name="tolerance">Money: how far the periods' bounds together may stay below their optima.</param>
internal sealed class NodeRound(TreeNode node, NetworkFamily family, int periods, double tolerance)
{
    private int answered;

    public TreeNode Node => node;

    public NetworkFamily Family => family;

    public double Tolerance => tolerance;

    /// <summary>Of the periods that have answered.</summary>
    public double Bound { get; private set; }

    /// <summary>Empty while the node is screened.</summary>
    public PeriodBound[] Periods { get; } = new PeriodBound[node.Pricing is null ? 0 : periods];

    /// <summary>For each undecided exchanger, the most that any period has used it.</summary>
    public double[] Use { get; } = new double[family.Undecided.Length];

    /// <summary>True once every period is in.</summary>
    public bool Add(PeriodBlock block, BlockBounds answer)
    {
        Bound += answer.Bound;
        if (block.Shares is not null)
            answer.Periods.CopyTo(Periods, block.FirstPeriod);
        for (var e = 0; e < Use.Length; e++)
            Use[e] = Math.Max(Use[e], answer.Use[e]);
        return (answered += block.Count) == periods;
    }
}
