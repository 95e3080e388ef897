namespace Hen.Reports.Grid;

internal enum NodeKind { Exchanger, Parting, Mixing }

/// <summary>A place on a stream: one side of an exchanger, or where branches part or mix.</summary>
/// <param name="lane">0 is the stream's own line, and branches take those below it.</param>
internal sealed class GridNode(int stream, int lane, NodeKind kind, RouteStep step)
{
    public int Stream => stream;

    public int Lane => lane;

    public NodeKind Kind => kind;

    public RouteStep Step => step;

    /// <summary>Of a node of that kind.</summary>
    public int Exchanger => step.Exchangers[0];

    /// <summary>The nodes that must stand to its left.</summary>
    public List<GridNode> Before { get; } = [];

    /// <summary>NaN until it is placed.</summary>
    public double X { get; set; } = double.NaN;
}

/// <summary>A straight pipe between two nodes, in the direction of flow.</summary>
/// <param name="From">Null at the stream's supply.</param>
/// <param name="To">Null at its target.</param>
/// <param name="Place">Where a step put here would stand: step, branch, step and so on, counted from 0.</param>
internal sealed record GridPipe(int Stream, int Lane, GridNode? From, GridNode? To, int[] Place);

/// <summary>
/// A network's paths as the nodes and pipes of a drawing. Each side of a heat pump or a loop is a header, which is
/// numbered like a stream, after them. It has nodes in any order, and no pipes.
/// </summary>
internal sealed class GridPiping
{
    private readonly ReportData data;

    public GridPiping(ReportData data)
    {
        this.data = data;
        (HotNodes, ColdNodes) = (new GridNode?[data.Layout.Sides.Length], new GridNode?[data.Layout.Sides.Length]);
        Lanes =
        [
            .. data.Layout.Routes.Select((route, s) => Follow(s, route, 0, null, null, [])),
            .. Enumerable.Repeat(1, 2 * data.Circuits.Length),
        ];
        foreach (var (e, sides) in data.Layout.Sides.Index())
        {
            HotNodes[e] ??= OnHeader(e, sides.HotCircuit, Side.Hot);
            ColdNodes[e] ??= OnHeader(e, sides.ColdCircuit, Side.Cold);
        }
    }

    public List<GridNode> Nodes { get; } = [];

    public List<GridPipe> Pipes { get; } = [];

    /// <summary>By stream, how many it takes.</summary>
    public int[] Lanes { get; }

    /// <summary>By exchanger; null on the side of a utility.</summary>
    public GridNode?[] HotNodes { get; }

    /// <inheritdoc cref="HotNodes"/>
    public GridNode?[] ColdNodes { get; }

    /// <summary>The upper of an exchanger's nodes, above which its name stands.</summary>
    public GridNode Labelled(int e) =>
        new[] { HotNodes[e], ColdNodes[e] }.OfType<GridNode>().MinBy(node => RankOf(node.Stream))!;

    /// <summary>From the top: hot streams, headers and cold streams, so that heat mostly goes down.</summary>
    public (int, int) RankOf(int stream) => (IsHeader(stream) ? 1 : IsHot(stream) ? 0 : 2, stream);

    /// <summary>The other side of an exchanger that has no utility.</summary>
    public GridNode? PartnerOf(GridNode node) => node.Kind != NodeKind.Exchanger ? null
        : node == HotNodes[node.Exchanger] ? ColdNodes[node.Exchanger]
        : HotNodes[node.Exchanger];

    public bool IsHot(int stream) => KindOf(stream) == Side.Hot;

    public Side KindOf(int stream) => !IsHeader(stream) ? data.Plant.Streams[stream].Kind
        : (stream - data.Plant.Streams.Count) % 2 == 0 ? Side.Cold : Side.Hot;

    public bool IsHeader(int stream) => stream >= data.Plant.Streams.Count;

    public int HeaderOf(int circuit, Side side) =>
        data.Plant.Streams.Count + (2 * circuit) + (side == Side.Hot ? 1 : 0);

    public CircuitFacts CircuitOf(int header) => data.Circuits[(header - data.Plant.Streams.Count) / 2];

    private GridNode? OnHeader(int e, Circuit? circuit, Side side)
    {
        if (circuit is null)
            return null;
        var header = HeaderOf(Array.IndexOf(data.Layout.Circuits, circuit), side);
        Nodes.Add(new(header, 0, NodeKind.Exchanger, new([e], [], 0)));
        return Nodes[^1];
    }

    /// <summary>Lays a path between two nodes, and returns how many lanes it takes.</summary>
    private int Follow(int s, RouteStep[] steps, int lane, GridNode? from, GridNode? to, int[] place)
    {
        var lanes = 1;
        foreach (var (i, step) in steps.Index())
        {
            var node = new GridNode(s, lane, step.IsSplit ? NodeKind.Parting : NodeKind.Exchanger, step);
            Nodes.Add(node);
            Connect(new(s, lane, from, node, [.. place, i]));
            from = node;
            if (!step.IsSplit)
            {
                (IsHot(s) ? HotNodes : ColdNodes)[node.Exchanger] = node;
                continue;
            }
            Nodes.Add(from = new(s, lane, NodeKind.Mixing, step));
            var taken = 0;
            foreach (var (b, branch) in step.Branches.Index())
                taken += Follow(s, branch, lane + taken, node, from, [.. place, i, b]);
            lanes = Math.Max(lanes, taken);
        }
        Connect(new(s, lane, from, to, [.. place, steps.Length]));
        return lanes;
    }

    private void Connect(GridPipe pipe)
    {
        Pipes.Add(pipe);
        if (pipe is { From: { } from, To: { } to })
            (IsHot(pipe.Stream) ? to : from).Before.Add(IsHot(pipe.Stream) ? from : to);
    }
}
