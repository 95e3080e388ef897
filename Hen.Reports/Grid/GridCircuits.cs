using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>
/// A heat pump or a loop in the grid: a header that takes heat above one that gives it, joined into a circuit. They
/// are broad and have no arrows, since their exchangers are in parallel and not in series.
/// </summary>
internal static class GridCircuits
{
    private const double HeaderThickness = 7, Half = 10;

    public static XElement Draw(ReportData data, GridPiping piping, GridLayout layout, Frames frames, int c)
    {
        var (circuit, x) = (data.Circuits[c], layout.Left);
        var taking = layout.LineOf(piping.HeaderOf(c, Side.Cold));
        var giving = layout.LineOf(piping.HeaderOf(c, Side.Hot));
        var (y, ink) = ((taking + giving) / 2, Palette.Of(circuit.Circuit.Offer));
        XElement Header(double level, Side side) =>
            Svg.Path(Svg.Through((x, level), (layout.Right, level)), Palette.Of(side), HeaderThickness)
                .Set(("stroke-opacity", "0.45"));
        XElement Outlined(XElement shape) => shape.Set(("stroke", ink), ("stroke-width", 1.6));

        return Svg.Group(
            Header(taking, Side.Cold), Header(giving, Side.Hot),
            Svg.Path(
                Svg.Through((x, taking), (x, giving)) + Svg.Through((layout.Right, taking), (layout.Right, giving)),
                ink, 1.6),
            circuit.IsPump ? Compressor() : circuit.HasTank ? Tank() : null)
            .Titled($"{circuit.Name}: {circuit.Description}, {circuit.Temperatures}");

        XElement Compressor() => Svg.Group(
            Outlined(Svg.Circle(x, y, Half, Palette.Paper)),
            Svg.Path(Svg.Through((x - 8, y - 6), (x - 3, y + 9)), ink, 1.6),
            Svg.Path(Svg.Through((x + 8, y - 6), (x + 3, y + 9)), ink, 1.6));

        // It is filled as at the end of the period shown.
        XElement Tank() => Svg.Group(
            Outlined(Svg.Rectangle(x - Half, y - Half, 2 * Half, 2 * Half, Palette.Paper)).Set(("rx", 3)),
            frames.Attribute(Svg.Path("", ink, 2 * Half), "d", point => Svg.Through(
                (x, y + Half),
                (x, y + Half - (2 * Half * Math.Min(1, point.LevelOf(circuit) / circuit.Circuit.Capacity ?? 0))))));
    }
}
