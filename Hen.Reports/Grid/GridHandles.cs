using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>
/// What the dashboard's editor takes hold of: each side of an exchanger, and each place where one could stand.
/// </summary>
internal static class GridHandles
{
    public static XElement Draw(ReportData data, GridDiagram grid) => Svg.Group(
        from s in grid.Layout.Order
        let isHeader = grid.Piping.IsHeader(s)
        from handle in isHeader
            ? OnHeader(data, grid, s)
            : grid.Piping.Pipes.Where(pipe => pipe.Stream == s).SelectMany(pipe => OnPipe(data, grid, pipe))
        select handle.Set(
            ("data-stream", isHeader ? grid.Piping.CircuitOf(s).Name : data.Plant.Streams[s].Name),
            ("data-kind", Words.Of(grid.Piping.KindOf(s)))));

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

    private static IEnumerable<XElement> OnPipe(ReportData data, GridDiagram grid, GridPipe pipe)
    {
        var where = pipe.From switch
        {
            null => "at its supply",
            { Kind: NodeKind.Parting } => $"at the start of branch {pipe.Place[^2] + 1}",
            { Kind: NodeKind.Mixing } => "after its branches mix",
            _ => $"after {data.Network.Exchangers[pipe.From.Exchanger].Name}",
        };
        var (name, y) = (data.Plant.Streams[pipe.Stream].Name, grid.Layout.LineOf(pipe.Stream, pipe.Lane));
        yield return Plus(ClearPlace(grid, pipe, y), y, $"{name} {where}", pipe.Place);
        if (pipe.To is { Kind: NodeKind.Exchanger } node)
            yield return Ring(data, grid, node, name);
    }

    /// <summary>Its exchangers have no order, so it has one place, before any link crosses it.</summary>
    private static IEnumerable<XElement> OnHeader(ReportData data, GridDiagram grid, int header)
    {
        var name = Words.SideOf(data.Plant, grid.Piping.CircuitOf(header).Name, grid.Piping.KindOf(header));
        return grid.Piping.Nodes.Where(node => node.Stream == header).Select(node => Ring(data, grid, node, name))
            .Prepend(Plus(grid.Layout.Left + 13, grid.Layout.LineOf(header), name, [0]));
    }

    private static XElement Plus(double x, double y, string label, int[] place)
    {
        var plus = Svg.Through((x - 3.5, y), (x + 3.5, y)) + Svg.Through((x, y - 3.5), (x, y + 3.5));
        return Handle(Svg.Group(Svg.Circle(x, y, 7, Palette.Paper), Svg.Path(plus, Palette.Muted, 1.5)), label)
            .Set(("class", "handle place"), ("data-place", string.Join('.', place)));
    }

    private static XElement Ring(ReportData data, GridDiagram grid, GridNode node, string on)
    {
        var (name, (x, y)) = (data.Network.Exchangers[node.Exchanger].Name, grid.Layout.At(node));
        return Handle(Svg.Group(Svg.Circle(x, y, GridLayout.Radius + 4, "transparent")), $"{name} on {on}")
            .Set(("class", "handle side"), ("data-exchanger", name));
    }

    private static XElement Handle(XElement shape, string label) =>
        shape.Titled(label).Set(("tabindex", -1), ("role", "button"), ("aria-label", label));
}
