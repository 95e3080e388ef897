using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>A stretch of the diagram of a network with stages: the heaters, one stage, or the coolers.</summary>
internal sealed record GridZone(string Title, double Left, double Right);

/// <summary>
/// Where everything stands in the grid diagram, the same in every period. Nodes are packed from the left. Each has a
/// stretch of its stream to itself, as wide as its labels, and so has each link on the streams that it crosses. Each
/// lane is as high as its labels. So no label can meet a line or another label.
/// </summary>
internal sealed class GridLayout
{
    public const double Radius = 9;
    public const double Margin = 16;
    public const double Top = 50;

    /// <summary>From a node to the start of the temperature after it.</summary>
    public const double LabelOffset = 9;

    private const double Clearance = 6;
    private const double LeastHalfWidth = 20;
    private const double ShareRoom = 40;
    private const double DetourPitch = 9;

    private readonly ReportData data;
    private readonly GridPiping piping;
    private readonly double[][] lines;

    /// <summary>By stream, its place from the top.</summary>
    private readonly int[] rows;

    /// <summary>By row, from where on it is free.</summary>
    private readonly double[] free;

    public GridLayout(ReportData data, GridPiping piping, GridLabels labels)
    {
        (this.data, this.piping) = (data, piping);
        int[] streams = [.. Enumerable.Range(0, piping.Lanes.Length)];
        Order = [.. streams.OrderBy(piping.RankOf)];
        rows = Array.ConvertAll(streams, s => Array.IndexOf(Order, s));
        (Title, Names) = (labels.Title(), Array.ConvertAll(streams, labels.OfStream));
        LeftEnds = Array.ConvertAll(streams, s => labels.EndOf(s, supply: piping.IsHot(s)));
        RightEnds = Array.ConvertAll(streams, s => labels.EndOf(s, supply: !piping.IsHot(s)));
        Captions = [.. data.Units.Select(labels.OfExchanger)];
        Echoes = [.. data.Units.Select(labels.AtColdSide)];
        Temperatures = piping.Pipes.Where(pipe => pipe.From is { Kind: not NodeKind.Parting })
            .ToDictionary(pipe => pipe.From!, labels.After);

        NamesWidth = Margin + Widest(Names.SelectMany(name => name)) + Clearance;
        Left = NamesWidth + Widest(LeftEnds) + (2 * Clearance);
        free = Array.ConvertAll(streams, _ => Left + 18);
        foreach (var zone in piping.Nodes.GroupBy(ZoneOf).OrderBy(zone => zone.Key))
            PlaceZone(zone.Key, [.. zone]);
        Right = Math.Max(Left + 360, free.Max() + 18);
        Width = Math.Max(Right + Widest(RightEnds) + Clearance + Margin, Title.Width + (2 * Margin));
        lines = new double[streams.Length][];
        PlaceLanes();
    }

    /// <summary>The streams and headers from the top.</summary>
    public int[] Order { get; }

    public GridLabel Title { get; }

    /// <summary>By stream, as are the labels at its ends.</summary>
    public GridLabel[][] Names { get; }

    public GridLabel[] LeftEnds { get; }

    public GridLabel[] RightEnds { get; }

    /// <summary>By exchanger.</summary>
    public GridLabel[][] Captions { get; }

    /// <summary>By exchanger, beside the link above its cold side.</summary>
    public GridLabel?[] Echoes { get; }

    /// <summary>By the node that they follow.</summary>
    public Dictionary<GridNode, GridLabel[]> Temperatures { get; }

    public double NamesWidth { get; }

    /// <summary>Where the streams' lines begin and end.</summary>
    public double Left { get; }

    public double Right { get; }

    public double Width { get; }

    /// <summary>The top of each row, and the bottom of the last.</summary>
    public List<double> Edges { get; } = [];

    public double Height => Edges[^1] + Clearance;

    public List<GridZone> Zones { get; } = [];

    /// <summary>
    /// Exchangers whose sides cannot stand above one another, as where two streams pass two exchangers in the same
    /// order. The value is the height at which the link goes sideways.
    /// </summary>
    public Dictionary<int, double> Detours { get; } = [];

    public double LineOf(int stream, int lane = 0) => lines[stream][lane];

    public (double X, double Y) At(GridNode node) => (node.X, LineOf(node.Stream, node.Lane));

    public (double From, double To) Ends(GridPipe pipe) => piping.IsHot(pipe.Stream)
        ? (pipe.From?.X ?? Left, pipe.To?.X ?? Right)
        : (pipe.From?.X ?? Right, pipe.To?.X ?? Left);

    private int HotStreams => data.Plant.Streams.Count(stream => stream.Kind == Side.Hot);

    private static double Widest(IEnumerable<GridLabel> labels) =>
        labels.Select(label => label.Width).DefaultIfEmpty().Max();

    /// <summary>Heaters and coolers that end their streams stand outside the stages, or outside all the rest.</summary>
    private int ZoneOf(GridNode node)
    {
        var isLast = !piping.IsHeader(node.Stream) && data.Layout.Routes[node.Stream].Reverse()
            .TakeWhile(step => !step.IsSplit && data.Layout.Sides[step.Exchangers[0]].Utility is not null)
            .Any(step => ReferenceEquals(step, node.Step));
        return isLast ? (piping.IsHot(node.Stream) ? int.MaxValue : 0)
            : data.Layout.IsFree ? 1
            : data.Network.Exchangers[node.Exchanger].Stage!.Value;
    }

    private void PlaceZone(int zone, List<GridNode> waiting)
    {
        var left = free.Max();
        Array.Fill(free, left);
        while (waiting.Count > 0)
        {
            var ready = waiting.FindAll(IsReady);
            var next = ready.Select(ColumnOf).Where(column => Array.TrueForAll(column, IsReady)).MinBy(Earliest);
            if (next is null)
            {
                next = [InCycle(ready[0])];
                Detours[next[0].Exchanger] = 0;
            }
            Place(next);
            waiting.RemoveAll(next.Contains);
        }
        if (data.Layout.IsFree)
            return;
        var title = zone switch { 0 => "Heaters", int.MaxValue => "Coolers", _ => $"Stage {zone}" };
        Array.Fill(free, Math.Max(free.Max(), left + Svg.WidthOf(title)) + Clearance);
        Zones.Add(new(title, left, free[0] - Clearance));
    }

    private static bool IsReady(GridNode node) => node.Before.TrueForAll(other => !double.IsNaN(other.X));

    private GridNode[] ColumnOf(GridNode node) =>
        piping.PartnerOf(node) is { } partner && !Detours.ContainsKey(node.Exchanger) ? [node, partner] : [node];

    /// <summary>Follows which node waits for which, until that comes round.</summary>
    private GridNode InCycle(GridNode node)
    {
        for (var seen = new HashSet<GridNode>(); seen.Add(node);)
        {
            node = piping.PartnerOf(node)!;
            while (node.Before.Find(other => double.IsNaN(other.X)) is { } earlier)
                node = earlier;
        }
        return node;
    }

    private double Earliest(GridNode[] column) => Math.Max(
        column.Max(node => free[rows[node.Stream]] + RoomOf(node).Left),
        Crossed(column).Select(row => free[row] + Clearance).DefaultIfEmpty().Max());

    private void Place(GridNode[] column)
    {
        var x = Earliest(column);
        foreach (var row in Crossed(column))
            free[row] = x + Clearance;
        foreach (var node in column)
            (node.X, free[rows[node.Stream]]) = (x, x + RoomOf(node).Right);
    }

    /// <summary>The rows that a column's link meets. A detour goes as far as the gap between hot and cold.</summary>
    private IEnumerable<int> Crossed(GridNode[] column)
    {
        if (piping.PartnerOf(column[0]) is not { } partner)
            return [];
        var hots = HotStreams;
        var own = rows[column[0].Stream];
        var other = column.Length > 1 ? rows[partner.Stream] : own < hots ? hots - 1 : hots;
        return Enumerable.Range(Math.Min(own, other), Math.Abs(own - other) + 1);
    }

    private (double Left, double Right) RoomOf(GridNode node)
    {
        var half = Math.Max(LeastHalfWidth, Clearance + (Widest(CaptionAt(node)) / 2));
        var upstream = node.Kind == NodeKind.Exchanger ? half : 2 * Clearance;
        var downstream = node.Kind == NodeKind.Parting
            ? ShareRoom
            : Math.Max(upstream, LabelOffset + Widest(Temperatures.GetValueOrDefault(node, [])) + Clearance);
        if (piping.IsHot(node.Stream))
            return (upstream, downstream);
        var echo = node.Kind == NodeKind.Exchanger ? Echoes[node.Exchanger] : null;
        return (downstream, Math.Max(upstream, (2 * Clearance) + echo?.Width ?? 0));
    }

    private GridLabel[] CaptionAt(GridNode node) =>
        node.Kind == NodeKind.Exchanger && piping.Labelled(node.Exchanger) == node ? Captions[node.Exchanger] : [];

    private void PlaceLanes()
    {
        var (y, nodes) = (Top, piping.Nodes.ToLookup(node => (node.Stream, node.Lane)));
        foreach (var s in Order)
        {
            Edges.Add(y);
            if (rows[s] == HotStreams)
            {
                foreach (var e in Detours.Keys.ToList())
                    Detours[e] = y += DetourPitch;
            }
            lines[s] = new double[piping.Lanes[s]];
            for (var lane = 0; lane < lines[s].Length; lane++)
            {
                var above = nodes[(s, lane)].Select(node => CaptionAt(node).Length).DefaultIfEmpty().Max();
                var below = nodes[(s, lane)].Select(node => Temperatures.GetValueOrDefault(node, []).Length).Append(1);
                var name = lane == 0 ? Names[s].Length - 1 : 1;
                lines[s][lane] = y + Clearance + Math.Max(Radius + (Svg.LineHeight * above), Svg.LineHeight * name);
                y = lines[s][lane] + Radius + (Svg.LineHeight * below.Max());
            }
        }
        Edges.Add(y);
    }
}
