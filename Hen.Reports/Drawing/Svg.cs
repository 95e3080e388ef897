using System.Globalization;
using System.Xml.Linq;

namespace Hen.Reports.Drawing;

/// <summary>
/// Okabe and Ito's colours, which colour-blind readers can tell apart. No meaning rests on colour alone.
/// </summary>
internal static class Palette
{
    public const string Hot = "#c4500a";
    public const string Cold = "#0072b2";
    public const string Ink = "#1c2630";
    public const string Muted = "#566370";
    public const string Rule = "#dde2e7";
    public const string Band = "#f3f5f7";
    public const string Change = "#00795a";
    public const string Pump = "#a8467f";
    public const string Loop = "#946800";
    public const string Halo = "#fbeeb8";
    public const string Paper = "#ffffff";

    public static string Of(Side side) => side == Side.Hot ? Hot : Cold;

    public static string Of(Offer offer) => offer is HeatPump ? Pump : Loop;
}

/// <summary>
/// SVG elements. They are styled by attributes, which every viewer and word processor follows, and all text is escaped
/// by the XML writer.
/// </summary>
internal static class Svg
{
    public const double FontSize = 12;
    public const double LineHeight = 14;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Picture(double width, double height, string description, params object?[] content) =>
        Element("svg", content).Set(
            ("viewBox", $"0 0 {Number(width)} {Number(height)}"), ("width", width), ("height", height), ("role", "img"),
            ("aria-label", description), ("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif"),
            ("font-size", FontSize), ("fill", Palette.Ink));

    public static XElement Group(params object?[] content) => Element("g", content);

    /// <param name="anchor">"start", "middle" or "end".</param>
    public static XElement Text(
        double x, double y, string text = "", string anchor = "middle", string? colour = null) =>
        Element("text", text).Set(("x", x), ("y", y), ("text-anchor", anchor), ("fill", colour));

    public static XElement Bold(this XElement text) => text.Set(("font-weight", "bold"));

    public static XElement Path(string path, string colour, double width = 1, bool dashed = false) =>
        Element("path").Set(
            ("d", path), ("fill", "none"), ("stroke", colour), ("stroke-width", width), ("stroke-linejoin", "round"),
            ("stroke-dasharray", dashed ? "7 4" : null));

    public static XElement Rectangle(double x, double y, double width, double height, string colour) =>
        Element("rect").Set(("x", x), ("y", y), ("width", width), ("height", height), ("fill", colour));

    public static XElement Circle(double x, double y, double radius, string colour) =>
        Element("circle").Set(("cx", x), ("cy", y), ("r", radius), ("fill", colour));

    /// <summary>Adds the text that shows when the pointer rests on an element.</summary>
    public static XElement Titled(this XElement element, string title)
    {
        element.Add(Element("title", title));
        return element;
    }

    public static string Through(params IEnumerable<(double X, double Y)> points) =>
        string.Concat(points.Select((point, i) => $"{(i == 0 ? 'M' : 'L')}{Number(point.X)} {Number(point.Y)}"));

    public static string Number(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    /// <summary>
    /// An estimate, since no font is at hand to measure with. It allows for DejaVu Sans, which is wider than Arial and
    /// stands in for it on many Linux machines.
    /// </summary>
    public static double WidthOf(string text) => FontSize * text.Sum(c =>
        c is ' ' or '.' or ',' or 'i' or 'l' or 'j' or 'f' or '/' ? 0.36
        : c is 't' or 'r' ? 0.42
        : c is 'W' or 'M' or 'm' or 'w' or '%' or '@' or >= '\u2E80' ? 1
        : c is '&' or '#' || char.IsSymbol(c) ? 0.84
        : char.IsUpper(c) ? 0.79
        : 0.64);

    /// <summary>A long name on several lines, broken at spaces where it has them.</summary>
    public static string[] Wrap(string name, int most = 28)
    {
        var lines = new List<string>();
        while (new StringInfo(name) is var rest && rest.LengthInTextElements > most)
        {
            var line = rest.SubstringByTextElements(0, most);
            var end = line.LastIndexOfAny([' ', '-', '_']) is > 0 and var space ? space + 1 : line.Length;
            lines.Add(name[..end].TrimEnd());
            name = name[end..];
        }
        return [.. lines, name];
    }

    /// <summary>Shows a part of the picture that has this id, at a place in another.</summary>
    public static XElement Crop(string id, double atX, double atY, double x, double y, double width, double height) =>
        Element("svg", Element("use").Set(("href", $"#{id}"))).Set(
            ("x", atX), ("y", atY), ("width", width), ("height", height),
            ("viewBox", $"{Number(x)} {Number(y)} {Number(width)} {Number(height)}"));

    /// <summary>Sets attributes; a null value sets none.</summary>
    public static XElement Set(this XElement element, params (string Name, object? Value)[] attributes)
    {
        foreach (var (name, value) in attributes)
            element.SetAttributeValue(name, value is double number ? Number(number) : value);
        return element;
    }

    private static XElement Element(string name, params object?[] content) => new(Namespace + name, content);
}
