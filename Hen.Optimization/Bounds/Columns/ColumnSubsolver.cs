using Hen.Optimization.Synthesis;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The bound from whole exchangers: best-first branch and price. Every network is in a node that is open, busy or
/// cannot be split, so the least of their bounds holds for all.
/// </summary>
internal sealed class ColumnSubsolver : Subsolver
{
    /// <summary>Periods × streams, of the case and of all open nodes. These hold it to a few hundred MB.</summary>
    private const int LargestCase = 150_000, LargestTree = 300_000;

    private const int MostStreams = 100;

    /// <summary>It takes about so many rounds to pass the bounds whose rounds are cheaper.</summary>
    private const int FirstRounds = 4;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly NodeRounds rounds;
    private readonly ColumnNode root;
    private readonly PriorityQueue<ColumnNode, double> open = new(), unsplit = new();
    private readonly HashSet<ColumnNode> busy = [];
    private readonly Queue<Order> ready = [];
    private double bound = double.NegativeInfinity, rootEstimate = double.NegativeInfinity;

    public ColumnSubsolver(Superstructure plant, Ledger ledger, DualMethod dual)
    {
        var candidates = new Candidates(plant);
        (this.plant, this.ledger, rounds) = (plant, ledger, new NodeRounds(plant, candidates, ledger, dual));
        root = new(candidates, [], Relaxation.PlainShares(plant, candidates), new PeriodState?[plant.Periods], bound);
        open.Enqueue(root, bound);
    }

    public override double Standing => bound;

    public override double Estimate => busy.Contains(root) ? Math.Max(bound, rootEstimate) : bound;

    public override double Outlay => FirstRounds * rounds.RoundWork;

    public override bool HasShortRounds => busy.Contains(root) && rounds.Spreads(root);

    public static bool Fits(Superstructure plant) =>
        plant.Running.Length is > 0 and <= MostStreams && plant.Periods * plant.Running.Length <= LargestCase;

    public override Order? Next()
    {
        if (ledger.GapIsReached)
            return null;

        // A node that cannot be split can still gain from a finer accuracy.
        if (unsplit.TryPeek(out var weakest, out _) && rounds.IsCoarse(weakest))
            open.Enqueue(unsplit.Dequeue(), weakest.Bound);
        if (ready.Count == 0 && busy.Count <= ledger.Width && open.TryPeek(out var node, out var least)
            && least < ledger.Target
            && (long)(open.Count + unsplit.Count) * plant.Periods * plant.Running.Length <= LargestTree)
        {
            busy.Add(open.Dequeue());
            Advance(node, (node == root ? rounds.OfRoot(node) : rounds.OfChild(node)).GetEnumerator());
        }
        return ready.TryDequeue(out var work) ? work : null;
    }

    /// <summary>Queues a node's next round, or splits the node after its last.</summary>
    private void Advance(ColumnNode node, IEnumerator<Order[]> course)
    {
        if (course.MoveNext() && node.Bound < double.PositiveInfinity)
        {
            var waiting = course.Current.Length;
            foreach (var order in course.Current)
            {
                ready.Enqueue(order.Then(_ =>
                {
                    if (--waiting == 0)
                        Advance(node, course);
                }));
            }
        }
        else
        {
            busy.Remove(node);
            var children = node.Bound < double.PositiveInfinity ? Fork.Best(node)?.Children(node) ?? [] : [];
            open.EnqueueRange(children, node.Bound);
            if (children.Length == 0)
                unsplit.Enqueue(node, node.Bound);
        }
        bound = busy.Select(other => other.Bound).Append(LeastOf(open)).Append(LeastOf(unsplit)).Min();
        ledger.Prove(bound);
        if (node == root)
            rootEstimate = Math.Max(rootEstimate, root.Estimate);
        if (node.States[0] is not null)
            ledger.Favoured = PairsUsedBy(node, node.Candidates());
    }

    private static double LeastOf(PriorityQueue<ColumnNode, double> nodes) =>
        nodes.TryPeek(out _, out var least) ? least : double.PositiveInfinity;

    private static Match[] PairsUsedBy(ColumnNode node, Candidates candidates) =>
    [
        .. node.States.SelectMany(state => state!.Solution).Where(used => used.Column.Duty > 0)
            .Select(used => used.Column.Candidate).Distinct().Select(c => candidates.All[c].Match)
            .Where(pair => !pair.UsesUtility).Distinct(),
    ];
}
