using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// Decides what a node needs next. A node is screened once, with plain shares; once its structure is settled and
/// sized, it is priced in rounds until it is proven too dear or has to be split.
/// </summary>
internal sealed class NodeBounding(Superstructure plant, Ledger ledger, Branching branching, DualMethod dual)
{
    private const int DeepestSplit = 60, MostRounds = 30, MostEffort = 8;

    /// <summary>The boxes that a period may open: in screening a case of one period, and in pricing at first.</summary>
    private const int ScreeningBoxes = 8, PricingBoxes = 200;

    /// <summary>The tolerance of screening, as a part of the best network's cost.</summary>
    private const double ScreeningTolerance = 0.002;

    /// <summary>The tolerance of pricing, as a part of what the structure seems to cost above the target.</summary>
    private const double PricingTolerance = 0.5;

    /// <summary>No structure is taken to cost more than this part above the best network.</summary>
    private const double DearestGuess = 0.1;

    /// <summary>Shares get another round while they promise this part of what the node lacks.</summary>
    private const double WorthARound = 0.15;

    /// <summary>Proofs are tightened if what the node still lacks is within this part of their looseness.</summary>
    private const double WorthTighterProofs = 0.3;

    /// <summary>The part of the sizer's shares that is spread evenly, so that every period has a say.</summary>
    private const double FirstShareFloor = 0.03;

    private readonly double mostCredit = HeatTargets.MostCredit(plant);

    /// <summary>The least bound of the nodes that can be neither closed nor split.</summary>
    public double StuckBound { get; private set; } = double.PositiveInfinity;

    /// <summary>The multipliers of the structure's local optimum are the first shares.</summary>
    public void StartPricing(TreeNode node, SizedStructure sizing)
    {
        var count = (int)UInt128.PopCount(node.Installed);
        var shares = Shares.Normalised(sizing.Shares ?? Shares.AllPlain(plant, count), FirstShareFloor);
        node.Pricing = new Pricing(
            DualAscent.Start(dual, shares, Branching.Ambition),
            Floors: new double[count],
            Ceilings: [.. Enumerable.Repeat(double.PositiveInfinity, count)],
            KnownCost: sizing.Cost ?? double.PositiveInfinity,
            Depth: 0);
    }

    /// <summary>The node's next round, with all its periods as one block; null if the node is done with.</summary>
    public (NodeRound Round, PeriodBlock Periods)? Begin(TreeNode node)
    {
        var installed = branching.MatchesOf(node.Installed);
        var floors = node.Pricing?.Floors ?? new double[installed.Length];
        var allowed = ledger.Target - branching.Charges(installed) + mostCredit;
        var spare = allowed - floors.Sum();
        if (spare <= 0)
            return null;
        if (node.Pricing is not null && double.IsInfinity(allowed))
        {
            // It runs in the relaxation but could not be sized, and without a network to beat it cannot be priced.
            StuckBound = Math.Min(StuckBound, node.Bound);
            return null;
        }

        double Ceiling(double floor, int e) => Math.Min(floor + spare, node.Pricing?.Ceilings[e] ?? double.MaxValue);
        double[]? ceilings = double.IsInfinity(allowed) ? null : [.. floors.Select(Ceiling)];
        var family = new NetworkFamily(installed, branching.MatchesOf(node.Undecided), floors, ceilings);
        var (tolerance, boxes) = Accuracy(node);
        var round = new NodeRound(node, family, plant.Periods, tolerance);
        var all = new PeriodBlock(family, FirstPeriod: 0, plant.Periods, tolerance, allowed, boxes);
        return (round, all with { Shares = node.Pricing?.Ascent.Current });
    }

    /// <summary>
    /// Raises the node's bound by a complete round, and returns the nodes that stay open in its place.
    /// </summary>
    public IEnumerable<TreeNode> Conclude(NodeRound round)
    {
        var (node, charges) = (round.Node, branching.Charges(round.Family.Installed));
        node.Bound = Math.Max(node.Bound, charges + round.Bound);
        if (node.Bound >= ledger.Target)
            return [];
        if (node.Pricing is not { Ascent: var ascent } pricing)
        {
            (node.Screened, node.Use) = (true, round.Use);
            return [node];
        }

        ascent.Hear(round.Periods, ledger.Cost + round.Tolerance - charges);
        if (ascent.Promise > WorthARound * (ledger.Target - node.Bound) && ascent.Rounds < MostRounds)
            return [node];
        var lacking = ledger.Target - charges - ascent.Value;
        if (lacking < WorthTighterProofs * (ascent.Value - ascent.Bound) && pricing.Effort < MostEffort)
        {
            pricing.Effort++;
            return [node];
        }
        if (pricing.Depth < DeepestSplit && pricing.Floors.Length > 0)
            return branching.OnArea(node, round.Family.Ceilings!);
        StuckBound = Math.Min(StuckBound, node.Bound);
        return [];
    }

    /// <summary>A structure that looks far too dear needs only a rough proof.</summary>
    private (double Tolerance, int Boxes) Accuracy(TreeNode node)
    {
        var single = plant.Periods == 1;
        if (node.Pricing is not { } pricing)
        {
            var tolerance = double.IsInfinity(ledger.Target) ? 0 : ScreeningTolerance * ledger.Magnitude;
            return (tolerance, single ? ScreeningBoxes : 1);
        }
        var dearest = ledger.Cost + (DearestGuess * ledger.Magnitude);
        var excess = Math.Clamp(pricing.KnownCost, ledger.Cost, dearest) - ledger.Target;
        return (single ? 0 : excess * PricingTolerance / (1 << pricing.Effort), PricingBoxes << pricing.Effort);
    }
}
