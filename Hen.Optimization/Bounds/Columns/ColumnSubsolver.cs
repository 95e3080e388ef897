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

    /// <summary>It takes more rounds than this to pass a rival, which therefore leads for as long.</summary>
    private const int RivalsRounds = 3;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly NodeRounds rounds;
    private readonly ColumnNode root;
    private readonly PriorityQueue<ColumnNode, double> open = new(), unsplit = new();
    private readonly HashSet<ColumnNode> busy = [];
    private readonly Queue<Work> ready = [];
    private readonly Headway headway = new();
    private double bound = double.NegativeInfinity;

    public ColumnSubsolver(Superstructure plant, Ledger ledger, DualMethod dual)
    {
        var candidates = new Candidates(plant);
        (this.plant, this.ledger, rounds) = (plant, ledger, new NodeRounds(plant, candidates, ledger, dual));
        root = new(candidates, [], Relaxation.PlainShares(plant, candidates), new PeriodState?[plant.Periods], bound);
        open.Enqueue(root, bound);
    }

    /// <summary>It leads until its root is done, and then for as long as its bound leads and rises.</summary>
    public override double Priority => HasQuickerRival && ledger.Seconds < RivalsRounds * rounds.RoundSeconds ? 0.1
        : busy.Contains(root) ? 2
        : bound >= ledger.Bound && !headway.IsStalled ? 1
        : 0.1;

    /// <summary>Whether a weaker bound with cheaper rounds runs beside it, and should have the first seconds.</summary>
    public bool HasQuickerRival { get; init; }

    public override bool HasShortRounds => busy.Contains(root) && rounds.Spreads(root);

    public static bool Fits(Superstructure plant) =>
        plant.Running.Length is > 0 and <= MostStreams && plant.Periods * plant.Running.Length <= LargestCase;

    public override Work? Next()
    {
        if (ledger.GapIsReached)
            return null;

        // A node that cannot be split can still gain from a finer accuracy.
        if (unsplit.TryPeek(out var weakest, out _) && rounds.IsCoarse(weakest))
            open.Enqueue(unsplit.Dequeue(), weakest.Bound);
        if (ready.Count == 0 && open.TryPeek(out var node, out var least) && least < ledger.Target
            && (long)(open.Count + unsplit.Count) * plant.Periods * plant.Running.Length <= LargestTree)
        {
            busy.Add(open.Dequeue());
            Advance(node, (node == root ? rounds.OfRoot(node) : rounds.OfChild(node)).GetEnumerator());
        }
        return ready.TryDequeue(out var work) ? work : null;
    }

    /// <summary>Queues a node's next round, or splits the node after its last.</summary>
    private void Advance(ColumnNode node, IEnumerator<Work[]> course)
    {
        if (course.MoveNext())
        {
            var waiting = course.Current.Length;
            foreach (var work in course.Current)
            {
                ready.Enqueue(new Work(work.Task, answer =>
                {
                    work.Accept(answer);
                    if (--waiting == 0)
                        Advance(node, course);
                }));
            }
        }
        else
        {
            busy.Remove(node);
            var children = Fork.Best(node)?.Children(node) ?? [];
            open.EnqueueRange(children, node.Bound);
            if (children.Length == 0)
                unsplit.Enqueue(node, node.Bound);
        }
        bound = busy.Select(other => other.Bound).Append(LeastOf(open)).Append(LeastOf(unsplit)).Min();
        ledger.Prove(bound);
        if (!busy.Contains(root))
            headway.Note(Spent, bound, ledger.Cost);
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
