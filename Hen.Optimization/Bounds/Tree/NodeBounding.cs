using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Bounds.Tree.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Tree.TreeTuning;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// Decides what a node needs next. A node is screened once, with plain shares; once its structure is settled and
/// sized, it is priced in rounds until it is proven too dear or has to be split.
/// </summary>
internal sealed class NodeBounding(DesignSpace space, Ledger ledger, Branching branching, DualMethod dual)
{
    /// <summary>The multipliers of the structure's local optimum are the first shares.</summary>
    public void StartPricing(TreeNode node, SizedStructure sizing)
    {
        var count = (int)UInt128.PopCount(node.Region.Installed);
        var shares = Shares.Normalised(sizing.Shares ?? Shares.AllPlain(space, count), FirstShareFloor);
        node.ShareSearch = new(DualAscent.Start(dual, shares, Ambition), sizing.Cost ?? double.PositiveInfinity);
    }

    /// <summary>The node's next round; null if none of its networks can cost less than the target.</summary>
    public NodeRound? Begin(TreeNode node)
    {
        if (branching.Below(node.Region, ledger.Target) is not { } family)
            return null;
        var (loss, boxes) = Accuracy(node);
        var all = new PeriodBlock(
            family, FirstPeriod: 0, space.Periods, loss, branching.Allowance(family.Installed, ledger.Target), boxes);
        return new(all with { Shares = node.ShareSearch?.Ascent.Current }, branching.Charges(family.Installed));
    }

    /// <summary>
    /// Raises the node's bound by a complete round, and returns the nodes that stay open in its place; null if it can
    /// be neither closed nor split.
    /// </summary>
    public TreeNode[]? Conclude(TreeNode node, NodeRound round)
    {
        node.Bound = Math.Max(node.Bound, round.Bound);
        if (node.Bound >= ledger.Target)
            return [];
        if (node.ShareSearch is not { Ascent: var ascent } pricing)
        {
            node.Use = round.Use;
            return [node];
        }

        ascent.Hear(round.Periods, ledger.Cost + round.All.AllowedLoss - round.Charges);
        if (ascent.Promise > WorthARound * (ledger.Target - node.Bound) && ascent.Rounds < MostRounds)
            return [node];
        var lacking = ledger.Target - round.Charges - ascent.Value;
        if (lacking < WorthTighterProofs * (ascent.Value - ascent.Bound) && pricing.Effort < MostEffort)
        {
            node.ShareSearch = pricing with { Effort = pricing.Effort + 1 };
            return [node];
        }
        return pricing.Depth < DeepestSplit && node.Region.Installed != 0 ? SplitOnArea(node, round.All.Family) : null;
    }

    /// <summary>Decides the exchanger that the relaxation leans on most.</summary>
    public TreeNode[] SplitOnStructure(TreeNode node)
    {
        var use = node.Use!;
        var chosen = Array.IndexOf(use, use.Max());

        // Taking away what no period used changes nothing, so there is nothing to solve again.
        return Array.ConvertAll(branching.OnStructure(node.Region, chosen), region => new TreeNode(region, node.Bound)
        {
            Use = use[chosen] == 0 && region.Installed == node.Region.Installed ? use[1..] : null,
        });
    }

    /// <summary>Splits the range of the area cost on which the periods disagree most.</summary>
    private TreeNode[] SplitOnArea(TreeNode node, NetworkFamily family)
    {
        var (pricing, floors, ceilings) = (node.ShareSearch!, family.Floors, family.Ceilings!);
        var (e, centre, spread) = pricing.Ascent.WidestDisagreement();
        if (!(spread > 1e-9 * centre) || centre <= floors[e] || centre >= ceilings[e])
        {
            e = Enumerable.Range(0, ceilings.Length).MaxBy(i => ceilings[i] - floors[i]);
            centre = (floors[e] + ceilings[e]) / 2;
        }
        return Array.ConvertAll(Branching.OnArea(node.Region, family, e, centre), region =>
        {
            var ascent = DualAscent.Start(dual, pricing.Ascent.Best, Ambition);
            ascent.Inherit(pricing.Ascent, region.Floors!, region.Ceilings!);
            var deeper = pricing with { Ascent = ascent, Depth = pricing.Depth + 1 };
            return new TreeNode(region, node.Bound) { ShareSearch = deeper };
        });
    }

    /// <summary>A structure that looks far too dear needs only a rough proof.</summary>
    private (double AllowedLoss, int Boxes) Accuracy(TreeNode node)
    {
        var single = space.Periods == 1;
        if (node.ShareSearch is not { } pricing)
        {
            var loss = double.IsInfinity(ledger.Target) ? 0 : ScreeningLoss * ledger.Magnitude;
            return (loss, single ? ScreeningBoxes : 1);
        }
        var dearest = ledger.Cost + (DearestGuess * ledger.Magnitude);
        var excess = Math.Clamp(pricing.KnownCost, ledger.Cost, dearest) - ledger.Target;
        return (single ? 0 : excess * PricingLoss / (1 << pricing.Effort), PricingBoxes << pricing.Effort);
    }
}
