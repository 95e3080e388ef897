using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>
/// How much of each exchanger's area each period uses: a row for an exchanger, a column for a period.
/// </summary>
internal sealed class AreaMap
{
    private const int MostLabelledColumns = 16;
    private const int MostColumns = 125;
    private const double RowHeight = 22;
    private const double Top = 34;

    /// <summary>
    /// One hue from light to dark, so that it reads in grey too. The last is for the periods that set the size.
    /// </summary>
    private static readonly (double UpTo, string Colour, string Label)[] Shades =
    [
        (0, Palette.Band, "idle"), (0.25, "#dbe9f4", "to 25 %"), (0.5, "#b3d1e8", "to 50 %"),
        (0.75, "#7fb2d8", "to 75 %"),
        (0.995, "#2b76ad", "to 99 %"), (double.PositiveInfinity, "#08365c", "all of it"),
    ];

    private readonly ReportData data;
    private readonly ReportPoint[][] columns;
    private readonly double left;
    private readonly double width;
    private readonly double bottom;

    public AreaMap(ReportData data)
    {
        this.data = data;
        columns = [.. data.Points.Chunk((data.Points.Count + MostColumns - 1) / MostColumns)];
        left = 14 + data.Network.Exchangers.Max(unit => Svg.WidthOf(unit.Name));
        width = Math.Min(110, 1000.0 / columns.Length);
        bottom = Top + (RowHeight * data.Network.Exchangers.Count);
    }

    private bool IsLabelled => columns.Length <= MostLabelledColumns;

    public XElement Draw(Frames frames)
    {
        var right = left + (width * columns.Length);
        var lines = IsLabelled ? data.Points.Max(point => NameOf(point).Length) : 2.3;
        var picture = Svg.Picture(
            Math.Max(right + 24, left + (Shades.Length * 84)), bottom + 14 + (Svg.LineHeight * lines),
            "Share of each exchanger's area in use",
            Shades.Select((shade, i) => Svg.Group(
                Svg.Rectangle(left + (84 * i), 5, 14, 14, shade.Colour),
                Svg.Text(left + (84 * i) + 19, 16, shade.Label, "start"))),
            data.Network.Exchangers.Select(Row),
            IsLabelled ? Names() : Numbers(right),
            frames.Attribute(Svg.Path("", Palette.Hot, 2), "d", point =>
            {
                var x = left + (width * (point.Index / columns[0].Length));
                return Svg.Through((x, Top - 2), (x + width - 1, Top - 2), (x + width - 1, bottom), (x, bottom)) + "Z";
            }));
        return Html.Section(
            "Area in use",
            Html.Wide("Area in use", picture.Set(("class", "map"))),
            Html.Note(
                "The share of the installed area that each duty needs. ",
                columns[0].Length > 1 ? $"Each column shows the most of {columns[0].Length} periods. " : null,
                "The frame marks the period shown."));
    }

    private XElement Row(Exchanger unit, int e)
    {
        var y = Top + (RowHeight * e);
        return Svg.Group(Svg.Text(left - 8, y + 15, unit.Name, "end"), columns.SelectMany((points, column) =>
        {
            var used = points.Max(point => point.Exchangers[e]?.AreaUsed ?? 0);
            var shade = Array.FindIndex(Shades, shade => used <= shade.UpTo);
            var x = left + (width * column);
            return new[]
            {
                Svg.Rectangle(x, y, width - 1, RowHeight - 2, Shades[shade].Colour),
                IsLabelled
                    ? Svg.Text(
                        x + (width / 2), y + 14, Figures.Percent(used),
                        colour: shade >= Shades.Length - 2 ? Palette.Paper : null)
                    : null,
            };
        }));
    }

    private string[] NameOf(ReportPoint point) => Svg.Wrap(point.Name, (int)(width / 7.5));

    private IEnumerable<XElement> Names() => data.Points.SelectMany(point => NameOf(point).Select((line, i) =>
        Svg.Text(left + (width * (point.Index + 0.5)), bottom + 17 + (Svg.LineHeight * i), line)));

    private IEnumerable<XElement> Numbers(double right) => new Axis("", [0, data.Points.Count], leastStep: 1).Ticks
        .Where(tick => tick.Value <= data.Points.Count)
        .Select(tick => Svg.Text(
            left + (width * (Math.Max(1, tick.Value) - 0.5) / columns[0].Length), bottom + 17,
            tick.Value == 0 ? "1" : tick.Label,
            colour: Palette.Muted))
        .Append(Svg.Text((left + right) / 2, bottom + 38, "Period (number)"));
}
