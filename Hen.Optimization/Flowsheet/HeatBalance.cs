using System.Runtime.CompilerServices;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// Solves the streams' heat balances. Streams are nodes, all utilities together are one more, and exchangers are edges.
/// The duties off a spanning tree are the degrees of freedom, and those on it follow. After the exchangers comes one
/// more edge for each stream, its remainder: what a soft stream vents, or the imbalance of a group that has no utility.
/// </summary>
internal sealed partial class HeatBalance
{
    /// <summary>The part of the verifier's tolerance that an imbalance may take.</summary>
    private const double Imbalance = 0.99 * Tolerance.Relative;

    private Piping piping = null!;
    private SideCurve[] states = [];
    private double[] keys = [], exchanged = [];
    private int[] edges = [];
    private bool[] onTree = [];

    /// <summary>Each running stream with the edge that closes its balance, parents first.</summary>
    public List<(int Stream, int Edge)> Tree { get; } = [];

    /// <summary>The edges whose duties are free.</summary>
    public List<int> Chords { get; } = [];

    /// <summary>Whether every group without a utility balances within the tolerance.</summary>
    public bool Balances { get; private set; }

    public int Edges => piping.Count + piping.Space.Streams;

    public int RemainderOf(int stream) => piping.Count + stream;

    /// <summary>The duty of an edge's smaller side.</summary>
    public double SizeOf(int edge) => edge < piping.Count
        ? Math.Min(states[piping.Matches[edge].Hot].Size, states[piping.Matches[edge].Cold].Size)
        : states[edge - piping.Count].Duty;

    /// <summary>A stream's duty, with its share of a tolerable imbalance of its group.</summary>
    public double Exchanged(int stream) => exchanged[stream];

    /// <param name="carries">By exchanger, whether it may have a duty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow(Piping paths, SideCurve[] streams, ReadOnlySpan<bool> carries, Period period)
    {
        (piping, states) = (paths, streams);
        var (space, count) = (paths.Space, 0);
        Vectors.Reserve(ref keys, Edges);
        Vectors.Reserve(ref edges, Edges);
        Vectors.Reserve(ref onTree, Edges);
        Vectors.Reserve(ref exchanged, space.Streams);
        onTree.AsSpan(0, Edges).Clear();
        for (var edge = 0; edge < Edges; edge++)
        {
            var stream = edge - paths.Count;
            if (stream < 0 ? carries[edge] : space.IsSoft(stream) && !streams[stream].IsOff)
                (keys[count], edges[count++]) = (-SizeOf(edge), edge);
        }

        // The largest edges go on the tree, so that a duty of watts is never a difference of gigawatts.
        keys.AsSpan(0, count).Sort(edges.AsSpan(0, count));
        var groups = new Groups(stackalloc int[space.Streams + 1]);
        Chords.Clear();
        foreach (var edge in edges.AsSpan(0, count))
        {
            var (one, other) = EndsOf(edge);
            if (groups.Of(one) == groups.Of(other))
                Chords.Add(edge);
            else
                onTree[edge] = true;
            groups.Join(one, other);
        }
        CloseLooseGroups(groups);
        OrderTree();
        TieOffers(period);
    }

    /// <summary>Works out the duties of the other edges, from the leaves inwards.</summary>
    /// <param name="duties">
    /// By edge. On entry a chord holds its duty, an edge of the tree the duty of its stream, and any other 0.
    /// </param>
    public void Close(Forms duties)
    {
        CloseTree(duties);
        CloseOffers(duties);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseTree(Forms duties)
    {
        for (var i = Tree.Count - 1; i >= 0; i--)
        {
            var (stream, closing) = Tree[i];
            foreach (var other in piping.Along(stream))
            {
                if (other != closing)
                    duties.Add(closing, -1, duties, other);
            }
            if (RemainderOf(stream) != closing && piping.Space.IsSoft(stream))
                duties.Add(closing, -1, duties, RemainderOf(stream));
        }
    }

    private (int, int) EndsOf(int edge)
    {
        var outside = piping.Space.Streams;
        return edge < piping.Count
            ? (Math.Min(piping.Matches[edge].Hot, outside), Math.Min(piping.Matches[edge].Cold, outside))
            : (edge - piping.Count, outside);
    }

    /// <summary>A group without a utility hangs from the remainder of its largest stream.</summary>
    private void CloseLooseGroups(Groups groups)
    {
        var (sides, outside) = (piping.Space.Sides, piping.Space.Streams);
        Balances = true;
        for (var stream = 0; stream < outside; stream++)
            exchanged[stream] = states[stream].Duty;
        for (var stream = 0; stream < outside; stream++)
        {
            if (groups.Of(stream) != stream || states[stream].IsOff)
                continue;
            var (largest, surplus, total) = (stream, 0.0, 0.0);
            for (var member = 0; member <= stream; member++)
            {
                if (groups.Of(member) != stream)
                    continue;
                var duty = states[member].Duty;
                (surplus, total) = (surplus + (sides[member] == Side.Hot ? duty : -duty), total + duty);
                largest = duty > states[largest].Duty ? member : largest;
            }
            onTree[RemainderOf(largest)] = true;
            Balances &= Math.Abs(surplus) <= Imbalance * total;
            for (var member = 0; member <= stream && Balances; member++)
            {
                if (groups.Of(member) == stream)
                    exchanged[member] *= 1 - ((sides[member] == Side.Hot ? surplus : -surplus) / total);
            }
        }
    }

    private void OrderTree()
    {
        Tree.Clear();
        for (var edge = 0; edge < Edges; edge++)
        {
            if (onTree[edge] && EndsOf(edge) is var (one, other) && Math.Max(one, other) == piping.Space.Streams)
                Tree.Add((Math.Min(one, other), edge));
        }
        for (var i = 0; i < Tree.Count; i++)
        {
            var (stream, closing) = Tree[i];
            foreach (var e in piping.Along(stream))
            {
                if (onTree[e] && e != closing)
                    Tree.Add((piping.Matches[e].Hot + piping.Matches[e].Cold - stream, e));
            }
        }
    }
}
