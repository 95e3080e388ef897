using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Bounds.Tree.Proof;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>A region in the branch-and-bound tree, and what is known of it.</summary>
internal sealed class TreeNode(Region region, double bound)
{
    public Region Region => region;

    /// <summary>Proven, for those of its networks that cost less than the target.</summary>
    public double Bound { get; set; } = bound;

    /// <summary>Once the structure is settled and sized.</summary>
    public ShareSearch? ShareSearch { get; set; }

    /// <summary>
    /// What screening gave the undecided exchangers; null until every period is known to have a relaxed solution.
    /// </summary>
    public double[]? Use { get; set; }

    public bool NeedsSizing => Use is not null && ShareSearch is null && region.Undecided == 0;
}

/// <summary>The state of bounding one structure within limits on its area costs.</summary>
/// <param name="KnownCost">The cost of the structure's best known network; infinite without one.</param>
/// <param name="Effort">Rises when the periods' proofs, rather than the shares, hold the bound back.</param>
internal sealed record ShareSearch(DualAscent Ascent, double KnownCost, int Depth = 0, int Effort = 0);
