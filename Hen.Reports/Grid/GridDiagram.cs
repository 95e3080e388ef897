using System.Xml.Linq;
using Hen.Reports.Drawing;
using static Hen.Reports.Grid.GridLayout;

namespace Hen.Reports.Grid;

/// <summary>The grid diagram: hot streams run to the right above cold streams that run to the left.</summary>
internal sealed class GridDiagram
{
    private const double StreamThickness = 2.2;
    private const double WidestToShrink = 1900;
    private const string Faded = "0.35";

    private readonly ReportData data;
    private readonly GridLabels labels;

    /// <param name="remarks">On exchangers by name, in place of what a retrofit does to them.</param>
    public GridDiagram(ReportData data, Func<string, string>? remarks = null)
    {
        (this.data, Piping) = (data, new(data));
        labels = new(data, Piping) { Remarks = remarks };
        Layout = new(data, Piping, labels);
    }

    public GridPiping Piping { get; }

    public GridLayout Layout { get; }

    /// <summary>The picture in one period, for good.</summary>
    public XElement Still(int period = 0) => Draw(new(data.Points, period, switchable: false));

    /// <summary>A picture whose one child holds all that is drawn.</summary>
    public XElement Draw(Frames frames) => Svg.Picture(
        Layout.Width, Layout.Height, "Grid diagram of the network",
        Svg.Group(
            Svg.Rectangle(0, 0, Layout.Width, Layout.Height, Palette.Paper),
            Text(frames, Layout.Title, Margin, 20, "start"),
            Layout.Zones.Select(zone => Svg.Group(
                Svg.Rectangle(zone.Left, Top - 20, zone.Right - zone.Left, Layout.Edges[^1] - Top + 20, Palette.Band)
                    .Set(("rx", 4)),
                Svg.Text((zone.Left + zone.Right) / 2, Top - 5, zone.Title, colour: Palette.Muted))),
            Piping.Pipes.GroupBy(pipe => pipe.Stream).Select(pipes => Stream(frames, pipes.Key, [.. pipes])),
            data.Circuits.Select((_, c) => GridCircuits.Draw(data, Piping, Layout, frames, c)),
            Layout.Order.Select(s => Margins(frames, s)),
            data.Units.Select(e => Exchanger(frames, e))))
        .Set(("class", Layout.Width <= WidestToShrink ? "grid fits" : "grid"));

    private static XElement Text(Frames frames, GridLabel label, double x, double y, string anchor = "middle")
    {
        var text = Svg.Text(x, y, label.Text, anchor, label.Colour).Set(("font-weight", label.IsBold ? "bold" : null));
        return label.Varying is null ? text : frames.Text(text, label.Varying);
    }

    /// <summary>The name of a stream or header, and the temperatures at its ends.</summary>
    private XElement Margins(Frames frames, int s)
    {
        var y = Layout.LineOf(s);
        return Svg.Group(
            Layout.Names[s].Reverse().Select((line, i) => Text(frames, line, Margin, y + 12 - (14 * i), "start")),
            Text(frames, Layout.LeftEnds[s], Layout.Left - 7, y + 4, "end"),
            Text(frames, Layout.RightEnds[s], Layout.Right + 7, y + 4, "start"));
    }

    private XElement Stream(Frames frames, int s, GridPipe[] pipes)
    {
        var (y, hot, colour) = (Layout.LineOf(s), Piping.IsHot(s), Palette.Of(data.Plant.Streams[s].Kind));
        var (tip, along, anchor) = hot ? (Layout.Right, 1, "start") : (Layout.Left, -1, "end");
        var back = tip - (11 * along);
        var lines = Svg.Group(
            Svg.Path(string.Concat(pipes.Select(pipe => Course(pipe, back))), colour, StreamThickness),
            Svg.Path(Svg.Through((back, y - 5), (tip, y), (back, y + 5)) + "Z", colour).Set(("fill", colour)));
        return Svg.Group(
            data.IsRun
                ? frames.Attribute(Svg.Path("", Palette.Halo, 12), "d", point => AbovePinch(pipes, point))
                : null,
            frames.Attribute(lines, "opacity", point => point.Streams[s].IsOff ? Faded : "1"),
            pipes.Select(pipe => (pipe.From, Level: Layout.LineOf(s, pipe.Lane)) switch
            {
                (null, _) => [],
                ({ Kind: NodeKind.Parting } node, var level) =>
                    [Text(frames, labels.ShareOf(pipe), node.X + (5 * along), level - 8, anchor)],
                var (node, level) => Layout.Temperatures[node].Select((line, i) =>
                    Text(frames, line, node.X + (LabelOffset * along), level + 19 + (13 * i), anchor)),
            }));
    }

    /// <summary>A pipe, with the bends by which a branch leaves and rejoins the line above it.</summary>
    private string Course(GridPipe pipe, double end)
    {
        var (y, (from, to)) = (Layout.LineOf(pipe.Stream, pipe.Lane), Layout.Ends(pipe));
        return Svg.Through(new[]
        {
            pipe.From is null ? (from, y) : Layout.At(pipe.From), (from, y),
            (pipe.To is null ? end : to, y), pipe.To is null ? (end, y) : Layout.At(pipe.To),
        }.Distinct());
    }

    /// <summary>The pipes above the pinch, and the hotter half of those that are at it.</summary>
    private string AbovePinch(GridPipe[] pipes, ReportPoint point) => string.Concat(pipes.Select(pipe =>
    {
        var above = labels.TemperatureIn(pipe, point) - point.Crossing?.Temperatures[pipe.Stream];
        var (y, (from, to)) = (Layout.LineOf(pipe.Stream, pipe.Lane), Layout.Ends(pipe));
        return above is not >= -PinchCrossing.Resolution ? "" : Svg.Through(
            (Math.Min(from, to), y), (above > PinchCrossing.Resolution ? Math.Max(from, to) : (from + to) / 2, y));
    }));

    private XElement Exchanger(Frames frames, int e)
    {
        var (exchanger, utility) = (data.Network.Exchangers[e], data.Layout.Sides[e].Utility);
        var upper = Piping.Labelled(e);
        var (top, bottom) = (Layout.At(upper), Layout.At(Piping.PartnerOf(upper) ?? upper));
        var (ink, thickness) = labels.RemarkOn(e).Length > 0 ? (Palette.Change, 3) : (Palette.Ink, 1.6);
        XElement Ring((double X, double Y) at, string fill) =>
            Svg.Circle(at.X, at.Y, Radius, fill).Set(("stroke", ink), ("stroke-width", thickness));

        var link = Layout.Detours.TryGetValue(e, out var level)
            ? Svg.Through(top, (top.X, level), (bottom.X, level), bottom)
            : Svg.Through(top, bottom);
        var symbol = utility is null
            ? Svg.Group(Svg.Path(link, ink, thickness), Ring(top, Palette.Paper), Ring(bottom, Palette.Paper))
            : Svg.Group(
                Ring(top, Palette.Of(utility.Kind)),
                Svg.Text(top.X, top.Y + 4, utility.Kind == Side.Hot ? "H" : "C", colour: Palette.Paper).Bold());
        return Svg.Group(
            frames.Attribute(symbol, "opacity", point => point.Running(e) is not null || !data.IsRun ? "1" : Faded),
            Layout.Captions[e].Reverse().Select((line, i) =>
                Text(frames, line, top.X, top.Y - Radius - 5 - (Svg.LineHeight * i))),
            Layout.Echoes[e] is { } echo ? Text(frames, echo, bottom.X + 6, bottom.Y - Radius - 1, "start") : null)
            .Titled($"{exchanger.Name}: {data.MatchOf(e)}, {data.TypeOf(e)}");
    }
}
