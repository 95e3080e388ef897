using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>The bound from whole exchangers: best-first branch and price.</summary>
internal sealed class ColumnSubsolver : Subsolver
{
    private readonly SolverContext context;
    private readonly Ledger ledger;
    private readonly NodeRounds rounds;
    private readonly ColumnNode root = new();
    private readonly Frontier<ColumnNode> nodes = new(node => node.Bound);
    private readonly Queue<Order> ready = [];
    private readonly ForkRecord record = new();

    /// <summary>Of the nodes that are yet to be solved: their forks, and their parents' estimates.</summary>
    private readonly Dictionary<ColumnNode, (Fork Fork, bool IsUp, double Estimate)> births = [];

    private double bound = double.NegativeInfinity, rootEstimate = double.NegativeInfinity;

    /// <summary>
    /// Of the networks that have left the tree. The target never rises, so no more is needed of them.
    /// </summary>
    private double boundOfClosed = double.PositiveInfinity;

    /// <summary>What a node in one task has lately taken; null if the last was in rounds.</summary>
    private double? nodeWork;

    private int roundsCounted, nodesSent;

    public ColumnSubsolver(SolverContext context, Ledger ledger, DualMethod dual)
    {
        (this.context, this.ledger) = (context, ledger);
        rounds = new(context, () => ledger.Width, seed: 0)
        {
            // Shares cannot carry what a tank, a pump or a cap ties.
            UsesSubgradient = dual == DualMethod.Subgradient && context.Case is { HasOffers: false, TiesPeriods: false },
        };
        nodes.Replace(null, root);
    }

    public override double Standing => bound;

    public override double Estimate => nodes.Busy.Contains(root) ? Math.Max(bound, rootEstimate) : bound;

    /// <summary>The root's next stage may well have several times the groups.</summary>
    public override double Outlay => NodeWork * (nodes.Busy.Contains(root) ? StageGrowth : 1);

    public override bool HasShortRounds => nodes.Busy.Contains(root);

    private double NodeWork => nodeWork ?? ((RoundsOfNode * rounds.RoundWork(root)) + rounds.ProofWork(root));

    /// <summary>A node is one task if that is short, or if there are many threads and nodes for all of them.</summary>
    private bool SendsWholeNodes =>
        NodeWork <= NodeTaskWork || (ledger.Width >= ManyThreads && nodes.Waiting >= ledger.Width);

    public static bool Fits(DesignSpace space) =>
        space.Running.Length is > 0 and <= MostStreams && Grouping.Fits(space) && UtilitySystem.HasLimits(space);

    /// <summary>Whether its first rounds are so cheap that no other bound would have anything to show sooner.</summary>
    public static bool Suffices(DesignSpace space) => Fits(space) && Grouping.Kinds(space) <= AllPeriodsUpTo;

    public override Order? Next()
    {
        if (ledger.GapIsReached)
            return null;

        // A node that cannot be split can still gain from a finer accuracy.
        nodes.ReopenIf(node => AimOf(node).Loss < node.AllowedLoss / 2);
        var stored = (long)nodes.Waiting * (root.State?.Groups.Sum(group => group.Columns.Length) ?? 0);
        var mostBusy = SendsWholeNodes ? ledger.Width + 1 : Math.Max(2, ledger.Width / 2);
        if (ready.Count == 0 && nodes.Busy.Count < mostBusy && nodes.Best(ledger.Target) is not null
            && stored <= LargestTree)
        {
            var node = nodes.Take();
            var course = node.State is null ? new RootCourse(context, ledger, rounds, root).Rounds() : RoundsOf(node);
            Advance(node, course.GetEnumerator());
        }
        return ready.TryDequeue(out var work) ? work : null;
    }

    /// <summary>Each stands among them by the root of how much of it is installed.</summary>
    private Match[] PairsUsedBy(NodeState state, Candidates candidates) =>
    [
        .. state.Groups[0].Installed.Index()
            .AggregateBy(entry => candidates.All[entry.Index].Match, 0.0, (sum, entry) => sum + entry.Item)
            .Where(entry => !DesignSpace.Of(context).IsBought(entry.Key.Partner))
            .SelectMany(entry =>
                Enumerable.Repeat(entry.Key, (int)Math.Round(MostFavoured * Math.Sqrt(Math.Min(1, entry.Value))))),
    ];

    private Aim AimOf(ColumnNode node) => new(RootCourse.AllowedLoss(ledger, node.Bound, LateFineness), ledger.Target);

    private IEnumerable<Order[]> RoundsOf(ColumnNode node)
    {
        var expected = NodeWork;
        if (!SendsWholeNodes)
        {
            nodeWork = null;
            return NodeTask.Rounds(rounds, node, AimOf(node), bound);
        }
        var task = new NodeTask(node.Within(node.Limits), AimOf(node), bound, Seed: ++nodesSent * MostRounds);
        return [[Order.Of(task, Take, expected)]];

        void Take(NodeAnswer answer)
        {
            var solved = answer.Node;
            (node.Limits, node.State, node.Bound) = (solved.Limits, solved.State, solved.Bound);
            (node.BoundOfExcluded, node.AllowedLoss) = (solved.BoundOfExcluded, solved.AllowedLoss);
            nodeWork = double.Lerp(expected, answer.Work, 0.3);
            ledger.CountRounds(answer.Rounds);
        }
    }

    /// <summary>Queues a node's next round, or splits the node after its last.</summary>
    private void Advance(ColumnNode node, IEnumerator<Order[]> course)
    {
        var goesOn = course.MoveNext() && !double.IsPositiveInfinity(node.Bound);
        var waiting = goesOn ? course.Current.Length : 0;
        foreach (var order in goesOn ? course.Current : [])
        {
            ready.Enqueue(order.Then(_ =>
            {
                if (--waiting == 0)
                    Advance(node, course);
            }));
        }
        if (node == root)
            rootEstimate = Math.Max(rootEstimate, root.Estimate);
        if (node.State is { } state && (node == root || !goesOn) && node.Estimate < ledger.Cost)
            ledger.Favoured = PairsUsedBy(state, node.Limits.CandidatesIn(context));
        if (!goesOn)
            Finish(node);
        ledger.CountRounds(rounds.Count - roundsCounted);
        (roundsCounted, boundOfClosed) = (rounds.Count, Math.Min(boundOfClosed, node.BoundOfExcluded));
        ledger.Prove(bound = Math.Min(nodes.Bound, boundOfClosed));
    }

    private void Finish(ColumnNode node)
    {
        if (births.Remove(node, out var birth))
            record.Add(birth.Fork, birth.IsUp, Math.Min(node.Estimate, ledger.Cost) - birth.Estimate);
        var enough = Math.Max(0, ledger.Target - node.Estimate) + node.AllowedLoss;
        if (node.Bound >= ledger.Target)
        {
            boundOfClosed = Math.Min(boundOfClosed, node.Bound);
            nodes.Replace(node);
        }
        else if (Fork.Of(context, node).MaxBy(fork => (record.Promise(fork, enough), fork.Worth)) is { } fork)
        {
            var children = fork.Children(context, node);
            (births[children[0]], births[children[1]]) = ((fork, false, node.Estimate), (fork, true, node.Estimate));
            nodes.Replace(node, children);
        }
        else
            nodes.Park(node);
    }
}
