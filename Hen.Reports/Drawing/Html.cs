using System.Xml.Linq;

namespace Hen.Reports.Drawing;

/// <summary>HTML elements, built as XML so that all text is escaped.</summary>
internal static class Html
{
    /// <param name="tag">A name with optional classes, such as "p.note".</param>
    public static XElement Tag(string tag, params object?[] content)
    {
        var parts = tag.Split('.');

        // The empty text gives it a closing tag, which HTML needs.
        return new XElement(parts[0], "", content).Set(
            ("class", parts.Length > 1 ? string.Join(' ', parts[1..]) : null));
    }

    public static XElement Section(string title, params object?[] content) =>
        Tag("section.card", Tag("h2", title), content);

    /// <summary>A section that the reader can fold away. It prints only if it is open.</summary>
    public static XElement Folded(string title, bool open, params object?[] content) =>
        Tag("details.card", Tag("summary", Tag("h2", title)), content).Set(("open", open ? "" : null));

    public static XElement Note(params object?[] content) => Tag("p.note", content);

    public static XElement? List(IReadOnlyCollection<string> items) =>
        items.Count == 0 ? null : Tag("ul", items.Select(item => Tag("li", Words.Plain(item))));

    /// <summary>Numbers under their labels, each perhaps with a remark. One without a value is left out.</summary>
    public static XElement Keys(params IEnumerable<(string Label, string? Value, string? Remark)> figures) => Tag(
        "dl.figures",
        figures.Where(figure => figure.Value is not null).Select(figure => Tag(
            "div", Tag("dt", figure.Label), Tag("dd", figure.Value),
            figure.Remark is null ? null : Tag("dd.note", figure.Remark))));

    public static XElement Terms(IEnumerable<(string Term, string Words)> terms) =>
        Tag("dl.terms", terms.Select(term => new[] { Tag("dt", term.Term), Tag("dd", term.Words) }));

    public static string Markup(XElement element) => element.ToString(SaveOptions.DisableFormatting);

    /// <summary>A region that scrolls sideways where it must, and that the keyboard can reach.</summary>
    public static XElement Wide(string label, XElement content) =>
        Tag("div.wide", content).Set(("tabindex", 0), ("role", "region"), ("aria-label", label));

    /// <param name="textColumns">How many columns, from the left, hold text. The others hold numbers.</param>
    /// <param name="rows">Cells are text, or elements that are or go into a cell.</param>
    public static XElement Table(string label, int textColumns, string[] headings, IEnumerable<object?[]> rows)
    {
        XElement Cell(string tag, object? content, int column) =>
            (content is XElement { Name.LocalName: "td" } cell ? cell : Tag(tag, content))
            .Set(("class", column < textColumns ? "text" : null));

        return Wide(label, Tag(
            "table",
            Tag("thead",
                Tag("tr", headings.Select((heading, column) => Cell("th", heading, column).Set(("scope", "col"))))),
            Tag("tbody", rows.Select(row => Tag("tr", row.Select((content, column) => Cell("td", content, column)))))));
    }

    /// <summary>A table from its columns. One whose heading is null is left out.</summary>
    public static XElement Table<T>(
        string label, int textColumns, IEnumerable<T> rows, params (string? Heading, Func<T, object?> Cell)[] columns)
    {
        var sheet = Worksheet.Of(label, rows, columns);
        return Table(
            label, columns.Take(textColumns).Count(column => column.Heading is not null), sheet.Headings, sheet.Rows);
    }

    /// <summary>A bar for a table's cell, whose number stands beside it.</summary>
    /// <param name="from">Where it begins, if it is a range. One without a length is then still seen.</param>
    public static XElement Bar(double fraction, string colour, double? from = null)
    {
        const double width = 110, height = 10, mark = 2;
        var length = Math.Max(from is null ? 0 : mark, width * Math.Clamp(fraction - (from ?? 0), 0, 1));
        return Svg.Picture(
            width, height, "",
            Svg.Rectangle(0, 0, width, height, Palette.Band),
            Svg.Rectangle(Math.Min(width * (from ?? 0), width - length), 0, length, height, colour))
            .Set(("role", null), ("aria-label", null), ("aria-hidden", "true"));
    }
}
