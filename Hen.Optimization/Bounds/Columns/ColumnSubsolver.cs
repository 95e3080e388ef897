using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>The bound from whole exchangers: best-first branch and price.</summary>
internal sealed class ColumnSubsolver : Subsolver
{
    private readonly DesignSpace space;
    private readonly Ledger ledger;
    private readonly NodeRounds rounds;
    private readonly ColumnNode root;
    private readonly Frontier<ColumnNode> nodes = new(node => node.Bound);
    private readonly Queue<Order> ready = [];
    private double bound = double.NegativeInfinity, rootEstimate = double.NegativeInfinity;

    public ColumnSubsolver(DesignSpace space, Ledger ledger, DualMethod dual)
    {
        var candidates = new Candidates(space);
        (this.space, this.ledger, rounds) = (space, ledger, new NodeRounds(space, candidates, ledger, dual));
        var shares = Shares.AllPlain(space, 2 * candidates.Pairs.Count);
        root = new(candidates, [], shares, new PeriodState?[space.Periods], bound);
        nodes.Replace(null, root);
    }

    public override double Standing => bound;

    public override double Estimate => nodes.Busy.Contains(root) ? Math.Max(bound, rootEstimate) : bound;

    public override double Outlay => RoundsToLead * rounds.RoundWork;

    public override bool HasShortRounds => nodes.Busy.Contains(root) && rounds.Spreads(root);

    public static bool Fits(DesignSpace space) =>
        space.Running.Length is > 0 and <= MostStreams && space.Periods * space.Running.Length <= LargestCase;

    public override Order? Next()
    {
        if (ledger.GapIsReached)
            return null;

        // A node that cannot be split can still gain from a finer accuracy.
        nodes.ReopenIf(rounds.IsCoarse);
        if (ready.Count == 0 && nodes.Busy.Count <= ledger.Width && nodes.Best(ledger.Target) is not null
            && (long)nodes.Waiting * space.Periods * space.Running.Length <= LargestTree)
        {
            var node = nodes.Take();
            Advance(node, (node == root ? rounds.OfRoot(node) : rounds.OfChild(node)).GetEnumerator());
        }
        return ready.TryDequeue(out var work) ? work : null;
    }

    /// <summary>Queues a node's next round, or splits the node after its last.</summary>
    private void Advance(ColumnNode node, IEnumerator<Order[]> course)
    {
        if (course.MoveNext() && !double.IsPositiveInfinity(node.Bound))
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
        else if (double.IsPositiveInfinity(node.Bound))
            nodes.Replace(node);
        else if (Fork.Best(node) is { } fork)
            nodes.Replace(node, fork.Children(node));
        else
            nodes.Park(node);
        ledger.Prove(bound = nodes.Bound);
        if (node == root)
            rootEstimate = Math.Max(rootEstimate, root.Estimate);
        if (node.States[0] is not null)
            ledger.Favoured = PairsUsedBy(node, node.Candidates());
    }

    private static Match[] PairsUsedBy(ColumnNode node, Candidates candidates) =>
    [
        .. node.States.SelectMany(state => state!.Solution).Where(used => used.Column.Duty > 0)
            .Select(used => used.Column.Candidate).Distinct().Select(c => candidates.All[c].Match)
            .Where(pair => !pair.UsesUtility).Distinct(),
    ];
}
