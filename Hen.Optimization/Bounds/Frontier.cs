namespace Hen.Optimization.Bounds;

/// <summary>
/// The nodes of a branch and bound. A node leaves only for successors that hold its networks, so the least of the
/// bounds holds for all.
/// </summary>
internal sealed class Frontier<TNode>(Func<TNode, double> boundOf)
    where TNode : class
{
    private readonly PriorityQueue<TNode, double> open = new(), parked = new();
    private readonly HashSet<TNode> busy = [];

    public int Waiting => open.Count + parked.Count;

    public IReadOnlySet<TNode> Busy => busy;

    public double Bound => busy.Select(boundOf).Append(LeastOf(open)).Append(LeastOf(parked)).Min();

    /// <summary>The open node of least bound, if that is below the target.</summary>
    public TNode? Best(double target) => LeastOf(open) < target ? open.Peek() : null;

    /// <summary>Makes the open node of least bound busy.</summary>
    public TNode Take()
    {
        busy.Add(open.Peek());
        return open.Dequeue();
    }

    /// <param name="node">Null for the root.</param>
    public void Replace(TNode? node, params TNode[] successors)
    {
        busy.Remove(node!);
        foreach (var successor in successors)
            open.Enqueue(successor, boundOf(successor));
    }

    /// <summary>Keeps a busy node that can be neither closed nor split.</summary>
    public void Park(TNode node)
    {
        busy.Remove(node);
        parked.Enqueue(node, boundOf(node));
    }

    /// <summary>Opens the parked node of least bound again, if it may now gain.</summary>
    public void ReopenIf(Func<TNode, bool> mayGain)
    {
        if (parked.Count > 0 && mayGain(parked.Peek()))
            Replace(null, parked.Dequeue());
    }

    private static double LeastOf(PriorityQueue<TNode, double> nodes) =>
        nodes.TryPeek(out _, out var least) ? least : double.PositiveInfinity;
}
