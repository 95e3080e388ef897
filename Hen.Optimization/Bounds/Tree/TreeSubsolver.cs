using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// The exact bound: best-first branch and bound over structures and then area costs, with every node bounded by
/// Lagrangean decomposition into periods. Whatever is proven to cost the target or more is dropped.
/// </summary>
internal sealed class TreeSubsolver : Subsolver
{
    /// <summary>Open nodes, and periods of those that have shares. These hold the tree to a few hundred MB.</summary>
    private const int MostOpenNodes = 500_000, MostPricedPeriods = 1_000_000;

    /// <summary>A tree over so few places is expected to close, until it has had so much work.</summary>
    private const int FewPlaces = 20, WorkToClose = 4;

    /// <summary>The work in a task: long against a message, short against the run.</summary>
    private const double TaskWork = 0.01;

    private const int PeriodsSizedInATask = 32;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly Branching branching;
    private readonly NodeBounding bounding;
    private readonly PriorityQueue<TreeNode, double> open = new();
    private readonly HashSet<TreeNode> busy = [];
    private readonly Queue<Part> ready = [];
    private readonly bool isSmall;

    /// <summary>Running estimates of the work that one period takes.</summary>
    private double screeningWork = 1e-3, pricingWork = 1e-3;

    private double bound = double.NegativeInfinity;
    private long pricedNodes;

    public TreeSubsolver(Superstructure plant, Ledger ledger, DualMethod dual)
    {
        Match[] places = [.. plant.Places()];
        (this.plant, this.ledger, branching) = (plant, ledger, new Branching(plant, places, dual));
        (bounding, isSmall) = (new NodeBounding(plant, ledger, branching, dual), places.Length <= FewPlaces);
        Keep([branching.Root()]);
    }

    public override double Standing => bound;

    public override double Estimate => isSmall && Spent < WorkToClose ? ledger.Target : bound;

    /// <summary>Whether no structure is left that could cost less than the target.</summary>
    public bool IsClosed => busy.Count == 0 && !(open.TryPeek(out _, out var least) && least < ledger.Target);

    public static bool Fits(Superstructure plant) => !plant.IsFree && !plant.Places().Skip(Branching.MostPlaces).Any();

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
                Begin(open.Dequeue());
        }
        PublishBound();
        var task = new PeriodTask([.. batch.Select(part => part.Block)]);
        return batch.Count == 0 ? null : Order.Of(task, answer => Hear(batch, answer), expected: work);
    }

    private TreeNode? BestOpenNode() =>
        open.TryPeek(out var node, out var least) && least < ledger.Target
        && open.Count < MostOpenNodes && pricedNodes * plant.Periods < MostPricedPeriods
            ? node
            : null;

    private Order Size()
    {
        var nodes = new List<TreeNode>();
        while (nodes.Count * plant.Periods < PeriodsSizedInATask && BestOpenNode() is { NeedsSizing: true })
            nodes.Add(open.Dequeue());
        busy.UnionWith(nodes);
        Match[][] structures = [.. nodes.Select(node => branching.MatchesOf(node.Installed))];
        return Order.Of(new SizeTask(structures, ledger.Cost, WithShares: true), answer =>
        {
            ledger.Offer(answer);
            foreach (var (node, sizing) in nodes.Zip(answer.Sizings))
                bounding.StartPricing(node, sizing);
            busy.ExceptWith(nodes);
            Keep(nodes);
        });
    }

    /// <summary>Splits a node that is screened but not settled, or else queues a round of its periods.</summary>
    private void Begin(TreeNode node)
    {
        pricedNodes -= node.Pricing is null ? 0 : 1;
        if (node is { Screened: true, Pricing: null })
            Keep(branching.OnStructure(node));
        else if (bounding.Begin(node) is var (round, all))
        {
            var size = (int)Math.Clamp(TaskWork / WorkPerPeriod(node), 1, plant.Periods);
            for (var from = 0; from < all.Count; from += size)
                ready.Enqueue(new Part(round, all.Part(from, Math.Min(size, all.Count - from))));
            busy.Add(node);
        }
    }

    private void Hear(List<Part> batch, PeriodAnswer answer)
    {
        var correction = Math.Pow(Math.Clamp(answer.Work / batch.Sum(ExpectedWork), 0.1, 10), 0.3);
        screeningWork *= batch.Exists(part => part.Round.Node.Pricing is null) ? correction : 1;
        pricingWork *= batch.Exists(part => part.Round.Node.Pricing is not null) ? correction : 1;
        foreach (var ((round, block), bounds) in batch.Zip(answer.Blocks))
        {
            if (!round.Add(block, bounds))
                continue;
            ledger.CountRound();
            busy.Remove(round.Node);
            Keep(bounding.Conclude(round));
        }
        PublishBound();
    }

    private void Keep(IEnumerable<TreeNode> nodes)
    {
        foreach (var node in nodes)
        {
            pricedNodes += node.Pricing is null ? 0 : 1;
            open.Enqueue(node, node.Bound);
        }
    }

    /// <summary>Every network is in a node that is open, busy or stuck, or else costs the target at least.</summary>
    private void PublishBound()
    {
        bound = Math.Min(ledger.Target, bounding.StuckBound);
        if (open.TryPeek(out _, out var least))
            bound = Math.Min(bound, least);
        foreach (var node in busy)
            bound = Math.Min(bound, node.Bound);
        ledger.Prove(bound);
    }

    private double WorkPerPeriod(TreeNode node) => node.Pricing is null ? screeningWork : pricingWork;

    private double ExpectedWork(Part part) => part.Block.Count * WorkPerPeriod(part.Round.Node);

    private readonly record struct Part(NodeRound Round, PeriodBlock Block);
}
