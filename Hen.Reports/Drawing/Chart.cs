using System.Xml.Linq;

namespace Hen.Reports.Drawing;

/// <summary>A line chart with two titled axes and a legend above it.</summary>
/// <param name="leastLeft">Of the plot, so that charts above one another line up.</param>
internal sealed class Chart(
    Axis x, Axis y, double width = 540, double height = 340, bool hasLegend = true, double leastLeft = 0)
{
    private const double Right = 32;
    private const double SampleLength = 26;
    private const string Tint = "0.18";

    private readonly double top = hasLegend ? 34 : 8;
    private readonly double bottom = x.Title.Length > 0 ? 46 : 26;
    private readonly double left = Math.Max(leastLeft, 34 + y.Ticks.Max(tick => Svg.WidthOf(tick.Label)));
    private readonly List<XElement> marks = [];
    private readonly List<(double X, double Y)> badges = [];
    private double legendWidth;

    public string Through(IEnumerable<(double X, double Y)> points) =>
        Svg.Through(points.Select(point => (X(point.X), Y(point.Y))));

    /// <summary>A line from the bottom of the chart to its top.</summary>
    public string Upright(double at) => Through([(at, y.Low), (at, y.High)]);

    /// <summary>Adds a line with its entry in the legend, and returns it.</summary>
    public XElement Line(string label, string colour, bool dashed = false, string path = "", double thickness = 2)
    {
        List(label, (at, level) =>
            Svg.Path(Svg.Through((at, level), (at + SampleLength, level)), colour, thickness, dashed));
        marks.Add(Svg.Path(path, colour, thickness, dashed));
        return marks[^1];
    }

    /// <summary>Tints what lies within an odd number of outlines, with its entry in the legend.</summary>
    public void Area(string label, string colour, IEnumerable<IEnumerable<(double X, double Y)>> outlines)
    {
        List(label, (at, level) => Svg.Rectangle(at, level - 6, SampleLength, 12, colour).Set(("fill-opacity", Tint)));
        marks.Add(Svg.Path(string.Concat(outlines.Select(outline => Through(outline) + "Z")), "none")
            .Set(("fill", colour), ("fill-opacity", Tint), ("fill-rule", "evenodd")));
    }

    /// <summary>Adds one point with its entry in the legend.</summary>
    public void Dot(string label, string colour, (double X, double Y) point)
    {
        List(label, (at, level) => Svg.Circle(at + SampleLength - 4, level, 4, colour));
        marks.Add(Svg.Circle(X(point.X), Y(point.Y), 4, colour));
    }

    /// <summary>Adds a numbered disc at the first of some places that covers no other, if there is one.</summary>
    public void Badge(int number, string colour, IEnumerable<(double X, double Y)> places)
    {
        const double radius = 9;
        var free = places.Select(place => (X: X(place.X), Y: Math.Min(Y(place.Y), height - bottom - 3)))
            .Select(at => at with { X = Math.Max(at.X, left + 3) })
            .Where(at => badges.TrueForAll(other => double.Hypot(at.X - other.X, at.Y - other.Y) > 2 * radius));
        foreach (var at in free.Take(1).ToList())
        {
            badges.Add(at);
            marks.AddRange(
                Svg.Circle(at.X, at.Y, radius, colour),
                Svg.Text(at.X, at.Y + 4, $"{number}", colour: Palette.Paper).Bold());
        }
    }

    /// <summary>A line through points that are each marked.</summary>
    public void Series(string label, string colour, IReadOnlyList<(double X, double Y)> points, bool dashed = false)
    {
        Line(label, colour, dashed, Through(points));
        marks.AddRange(points.Select(point => Svg.Circle(X(point.X), Y(point.Y), 4, colour)));
    }

    /// <summary>Tints the area within an outline.</summary>
    public void Shade(string colour, IEnumerable<(double X, double Y)> outline) =>
        marks.Add(Svg.Path(Through(outline) + "Z", "none").Set(("fill", colour), ("fill-opacity", Tint)));

    /// <summary>Adds a line that has no entry in the legend, and returns it.</summary>
    public XElement Unlisted(string colour, double thickness, bool dashed = false)
    {
        marks.Add(Svg.Path("", colour, thickness, dashed));
        return marks[^1];
    }

    /// <summary>Adds a thin level line with a name at its right end, for <see cref="Levels"/> to place.</summary>
    public (XElement Line, XElement Name) Level(string colour)
    {
        marks.AddRange(Svg.Path("", colour, 0.8, dashed: true), Svg.Text(width - Right - 2, 0, "", "end", colour));
        return (marks[^2], marks[^1]);
    }

    /// <summary>For each value, its level line's path and the y of its name. Names keep apart, in the plot.</summary>
    public (string Path, string Y)[] Levels(IReadOnlyList<double> values)
    {
        var (levels, free) = (new (string, string)[values.Count], double.NegativeInfinity);
        foreach (var (above, (i, at)) in values.Index().OrderByDescending(level => level.Item).Index())
        {
            var lowest = height - bottom - 4 - (Svg.LineHeight * (values.Count - 1 - above));
            var line = Math.Max(free, Math.Min(Y(at) - 4, Math.Max(top, lowest)));
            (levels[i], free) = ((Through([(x.Low, at), (x.High, at)]), $"{line:0.#}"), line + Svg.LineHeight);
        }
        return levels;
    }

    /// <summary>
    /// Thin upright lines, each named at its top, on the right where there is room. Names that would meet take the
    /// next line.
    /// </summary>
    public void Events(IEnumerable<(double At, string Label)> events)
    {
        double[] free = [0, 0, 0];
        foreach (var (at, label) in events.OrderBy(entry => entry.At))
        {
            marks.Add(Svg.Path(Upright(at), Palette.Muted, 0.8));
            var length = Svg.WidthOf(label);
            var (anchor, place, start) = X(at) + 3 + length <= width - Right
                ? ("start", X(at) + 3, X(at) + 3)
                : ("end", X(at) - 3, X(at) - 3 - length);
            if (Array.FindIndex(free, from => from <= start) is not (>= 0 and var row))
                continue;
            marks.Add(Svg.Text(place, top + (Svg.LineHeight * (row + 1)), label, anchor, Palette.Muted));
            free[row] = start + length + 4;
        }
    }

    public XElement Draw(string description) => Svg.Picture(
        width, height, description,
        x.Ticks.Select(tick => Svg.Group(
            Svg.Path(Upright(tick.Value), Palette.Rule),
            Svg.Text(X(tick.Value), height - bottom + 17, tick.Label, colour: Palette.Muted))),
        y.Ticks.Select(tick => Svg.Group(
            Svg.Path(Through([(x.Low, tick.Value), (x.High, tick.Value)]), Palette.Rule),
            Svg.Text(left - 7, Y(tick.Value) + 4, tick.Label, "end", Palette.Muted))),
        Svg.Path(Through([(x.Low, y.High), (x.Low, y.Low), (x.High, y.Low)]), Palette.Muted),
        Svg.Text((left + width - Right) / 2, height - 8, x.Title),
        Svg.Text(-(top + height - bottom) / 2, 14, y.Title).Set(("transform", "rotate(-90)")),
        marks).Set(("class", "chart"));

    /// <param name="sample">Draws it from a left end and a middle height.</param>
    private void List(string label, Func<double, double, XElement> sample)
    {
        var (at, level) = (left + legendWidth, top / 2);
        marks.AddRange(sample(at, level - 4), Svg.Text(at + SampleLength + 6, level, label, "start"));
        legendWidth += SampleLength + 22 + Svg.WidthOf(label);
    }

    private double X(double value) => left + (x.Fraction(value) * (width - left - Right));

    private double Y(double value) => height - bottom - (y.Fraction(value) * (height - top - bottom));
}
