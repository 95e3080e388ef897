using Hen.Optimization.Bounds.Tree.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Tree.TreeTuning;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// The exact bound: best-first branch and bound over structures and then area costs, with every node bounded by
/// Lagrangean decomposition into periods. Whatever is proven to cost the target or more is dropped.
/// </summary>
internal sealed class TreeSubsolver : Subsolver
{
    private readonly DesignSpace space;
    private readonly Ledger ledger;
    private readonly Branching branching;
    private readonly NodeBounding bounding;
    private readonly Frontier<TreeNode> nodes = new(node => node.Bound);
    private readonly Queue<Part> ready = [];
    private readonly bool isSmall;

    /// <summary>Running estimates of the work that one period takes.</summary>
    private double screeningWork = 1e-3, pricingWork = 1e-3;

    private double bound = double.NegativeInfinity;
    private long pricedNodes;

    public TreeSubsolver(DesignSpace space, Ledger ledger, DualMethod dual)
    {
        Match[] places = [.. space.Places()];
        (this.space, this.ledger, branching) = (space, ledger, new Branching(space, places));
        (bounding, isSmall) = (new NodeBounding(space, ledger, branching, dual), places.Length <= FewPlaces);
        nodes.Replace(null, new TreeNode(branching.Root, bound));
    }

    public override double Standing => bound;

    public override double Estimate => isSmall && Spent < WorkToClose ? ledger.Target : bound;

    /// <summary>Whether no structure is left that could cost less than the target.</summary>
    public bool IsClosed => nodes.Busy.Count == 0 && nodes.Best(ledger.Target) is null;

    /// <summary>It knows single counter-current units between straight sides.</summary>
    public static bool Fits(DesignSpace space) => space is { IsFree: false, HasShells: false, HasKinkedUtility: false }
        && !space.Places().Skip(Branching.MostPlaces).Any();

    public override Order? Next()
    {
        // Small enough at first that the nodes at hand are spread over the threads.
        var budget = Math.Min(TaskWork, Math.Max(screeningWork, Spent / 50));
        var (batch, work) = (new List<Part>(), 0.0);
        while (work < budget)
        {
            if (ready.TryDequeue(out var part))
            {
                batch.Add(part);
                work += ExpectedWork(part);
            }
            else if (BestOpenNode() is not { } node || (node.NeedsSizing && batch.Count > 0))
                break;
            else if (node.NeedsSizing)
                return Size();
            else
                Begin(nodes.Take());
        }
        PublishBound();
        var task = new PeriodTask([.. batch.Select(part => part.Block)]);
        return batch.Count == 0 ? null : Order.Of(task, answer => Hear(batch, answer), expected: work);
    }

    private TreeNode? BestOpenNode() =>
        nodes.Waiting < MostOpenNodes && pricedNodes * space.Periods < MostPricedPeriods
            ? nodes.Best(ledger.Target)
            : null;

    private Order Size()
    {
        var settled = new List<TreeNode>();
        while (settled.Count * space.Periods < PeriodsSizedInATask && BestOpenNode() is { NeedsSizing: true })
            settled.Add(nodes.Take());
        Match[][] structures = [.. settled.Select(node => branching.MatchesOf(node.Region.Installed))];
        return Order.Of(new SizeTask(structures, ledger.Cost, WithShares: true), answer =>
        {
            ledger.Offer(answer);
            foreach (var (node, sizing) in settled.Zip(answer.Sizings))
            {
                bounding.StartPricing(node, sizing);
                Replace(node, [node]);
            }
        });
    }

    /// <summary>Splits a node that is screened but not settled, or else queues a round of its periods.</summary>
    private void Begin(TreeNode node)
    {
        pricedNodes -= node.ShareSearch is null ? 0 : 1;
        if (node is { Use: not null, ShareSearch: null })
            Replace(node, bounding.SplitOnStructure(node));
        else if (node.ShareSearch is not null && ledger.Incumbent is null)
            Replace(node, null); // It could not be sized, and without a network to beat it cannot be priced.
        else if (bounding.Begin(node) is not { All: var all } round)
            Replace(node, []);
        else
        {
            var size = (int)Math.Clamp(TaskWork / WorkPerPeriod(node), 1, space.Periods);
            for (var from = 0; from < all.Count; from += size)
                ready.Enqueue(new Part(node, round, all.Part(from, Math.Min(size, all.Count - from))));
        }
    }

    private void Hear(List<Part> batch, PeriodAnswer answer)
    {
        var correction = Math.Pow(Math.Clamp(answer.Work / batch.Sum(ExpectedWork), 0.1, 10), 0.3);
        screeningWork *= batch.Exists(part => part.Node.ShareSearch is null) ? correction : 1;
        pricingWork *= batch.Exists(part => part.Node.ShareSearch is not null) ? correction : 1;
        foreach (var ((node, round, block), bounds) in batch.Zip(answer.Blocks))
        {
            round.Add(block, bounds);
            if (!round.IsComplete)
                continue;
            ledger.CountRounds(1);
            Replace(node, bounding.Conclude(node, round));
        }
        PublishBound();
    }

    /// <param name="successors">Null if it is stuck.</param>
    private void Replace(TreeNode node, TreeNode[]? successors)
    {
        pricedNodes += successors?.Count(next => next.ShareSearch is not null) ?? 0;
        if (successors is not null)
            nodes.Replace(node, successors);
        else
        {
            node.ShareSearch = null;
            nodes.Park(node);
        }
    }

    /// <summary>Every network is in a node, or else costs the target at least.</summary>
    private void PublishBound() => ledger.Prove(bound = Math.Min(ledger.Target, nodes.Bound));

    private double WorkPerPeriod(TreeNode node) => node.ShareSearch is null ? screeningWork : pricingWork;

    private double ExpectedWork(Part part) => part.Block.Count * WorkPerPeriod(part.Node);

    private readonly record struct Part(TreeNode Node, NodeRound Round, PeriodBlock Block);
}
