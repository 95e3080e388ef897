using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Grid;

/// <summary>
/// A grid diagram for paper: on one sheet if it stays legible there, and else on several, cut between streams. Each
/// repeats the title and the streams' names.
/// </summary>
internal static class GridSheets
{
    /// <summary>What an A4 page holds, lying and upright, when the diagram's letters are 6 points high.</summary>
    private static readonly (double Width, double Height)[] Pages = [(1540, 980), (1050, 1460)];

    /// <summary>As the style sheet prints them.</summary>
    private const double PageHeight = 820, RowHeight = 23, LeastScale = 0.7;

    /// <summary>Neighbouring sheets share this much, so that a label at the cut is whole on one of them.</summary>
    private const double Overlap = 110;

    /// <param name="id">Of the drawing, which stands elsewhere in the page.</param>
    /// <param name="tableRows">Of a table that follows. A small diagram shrinks a little to share its page.</param>
    public static IEnumerable<XElement> Draw(GridLayout grid, string id, string title, int tableRows = 0)
    {
        var room = (PageHeight - (RowHeight * (tableRows + 5))) / grid.Height;
        var scale = room is >= LeastScale and < 1 ? room : 1;
        var (names, top) = (grid.NamesWidth, GridLayout.Top);
        var (across, bands, isUpright) = Pages
            .Select(page => (Across: Across(grid, page.Width), Bands: Bands(grid.Edges, page.Height - top),
                IsUpright: page.Width < page.Height))
            .MinBy(cut => cut.Across * cut.Bands.Count);
        var width = Overlap + ((grid.Width - names - Overlap) / across);
        var count = bands.Count * across;
        var sheets = bands.SelectMany(_ => Enumerable.Range(0, across), (band, column) => (band, column));
        return sheets.Select((sheet, number) =>
        {
            var (y, height, x) = (sheet.band.Top, sheet.band.Height, names + (sheet.column * (width - Overlap)));
            const double heading = 28;
            return Html.Tag(
                isUpright ? "section.sheet.upright" : "section.sheet",
                Html.Tag("h2", title, count > 1 ? $", sheet {number + 1} of {count}" : ""),
                Svg.Picture(
                    names + width, top + height, title,
                    Svg.Crop(id, 0, 0, 0, 0, names + width, heading),
                    Svg.Crop(id, names, heading, x, heading, width, top - heading),
                    Svg.Crop(id, 0, top, 0, y, names, height),
                    Svg.Crop(id, names, top, x, y, width, height))
                    .Set(("width", scale * (names + width)), ("height", scale * (top + height))));
        });
    }

    private static int Across(GridLayout grid, double most) =>
        (int)Math.Ceiling((grid.Width - grid.NamesWidth - Overlap) / (most - grid.NamesWidth - Overlap));

    /// <summary>As few as will do, and about equally high.</summary>
    private static List<(double Top, double Height)> Bands(List<double> edges, double most)
    {
        var even = (edges[^1] - edges[0]) / Math.Ceiling((edges[^1] - edges[0]) / most);
        var bands = new List<(double Top, double Height)> { (edges[0], 0) };
        foreach (var (from, to) in edges.Zip(edges.Skip(1)))
        {
            if (bands[^1].Height > 0 && (bands[^1].Height >= even || to - bands[^1].Top > most))
                bands.Add((from, 0));
            bands[^1] = (bands[^1].Top, to - bands[^1].Top);
        }
        return bands;
    }
}
