using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>
/// What the dashboard's editor takes hold of: each side of an exchanger, and each pipe where one could stand.
/// </summary>
internal static class GridHandles
{
    public static XElement Draw(ReportData data, GridDiagram grid) => Svg.Group(grid.Piping.Pipes
        .OrderBy(pipe => Array.IndexOf(grid.Layout.Order, pipe.Stream))
        .SelectMany(pipe => Handles(data, grid, pipe)));

    /// <summary>The middle of the longest stretch that no link crosses: on a link it would pass for a ring.</summary>
    private static double ClearPlace(GridDiagram grid, GridPipe pipe, double y)
    {
        var (from, to) = grid.Layout.Ends(pipe);
        double[] stops = [.. grid.Piping.Nodes
            .Where(node => (node.X - from) * (node.X - to) < 0 && grid.Piping.PartnerOf(node) is { } partner
                && (grid.Layout.At(node).Y - y) * (grid.Layout.At(partner).Y - y) < 0)
            .Select(node => node.X).Append(from).Append(to).Order()];
        var (left, right) = stops.Zip(stops.Skip(1)).MaxBy(stretch => stretch.Second - stretch.First);
        return (left + right) / 2;
    }

    private static IEnumerable<XElement> Handles(ReportData data, GridDiagram grid, GridPipe pipe)
    {
        var stream = data.Plant.Streams[pipe.Stream].Name;
        string NameOf(GridNode node) => data.Network.Exchangers[node.Exchanger].Name;
        XElement Handle(XElement shape, string label) => shape.Titled(label)
            .Set(("data-stream", stream), ("data-kind", Words.Of(data.Plant.Streams[pipe.Stream].Kind)))
            .Set(("tabindex", -1), ("role", "button"), ("aria-label", label));

        var y = grid.Layout.LineOf(pipe.Stream, pipe.Lane);
        var x = ClearPlace(grid, pipe, y);
        var place = pipe.From switch
        {
            null => "at its supply",
            { Kind: NodeKind.Parting } => $"at the start of branch {pipe.Place[^2] + 1}",
            { Kind: NodeKind.Mixing } => "after its branches mix",
            _ => $"after {NameOf(pipe.From)}",
        };
        var plus = Svg.Through((x - 3.5, y), (x + 3.5, y)) + Svg.Through((x, y - 3.5), (x, y + 3.5));
        yield return Handle(
            Svg.Group(Svg.Circle(x, y, 7, Palette.Paper), Svg.Path(plus, Palette.Muted, 1.5)), $"{stream} {place}")
            .Set(("class", "handle place"), ("data-place", string.Join('.', pipe.Place)));
        if (pipe.To is { Kind: NodeKind.Exchanger } node)
        {
            yield return Handle(
                Svg.Group(Svg.Circle(node.X, y, GridLayout.Radius + 4, "transparent")), $"{NameOf(node)} on {stream}")
                .Set(("class", "handle side"), ("data-exchanger", NameOf(node)));
        }
    }
}
