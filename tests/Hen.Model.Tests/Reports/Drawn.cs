using System.Text;
using System.Xml.Linq;
using Hen.Reports;
using Hen.Tables.Sheets;

namespace Hen.Model.Tests;

/// <summary>Reads what a report has drawn.</summary>
internal static class Drawn
{
    public static Report Of(Case plant, Design design) =>
        new(plant, DesignResults.Describe(Plants.Header, plant, design));

    public static byte[] Bytes(this Report report, Export export, int? period = null)
    {
        using var file = new MemoryStream();
        report.Write(export, file, period);
        return file.ToArray();
    }

    public static string Text(this Report report, Export export, int? period = null) =>
        Encoding.UTF8.GetString(report.Bytes(export, period));

    public static XElement Diagram(this Report report, int? period = null) =>
        XElement.Parse(report.Text(Export.Diagram, period));

    public static IEnumerable<XElement> All(this XElement root, string tag) =>
        root.Descendants().Where(element => element.Name.LocalName == tag);

    public static HashSet<string> Labels(this XElement picture) => [.. picture.All("text").Select(text => text.Value)];

    /// <summary>The text of every row of the workbook, with bars between its cells.</summary>
    public static List<string> WorkbookRows(this Report report) =>
    [
        .. WorkbookSheets.Read(new("result.xlsx", report.Bytes(Export.Workbook)), new(), new("result.xlsx"))
            .SelectMany(sheet => sheet.Rows).Select(row => string.Join('|', row.Cells.Select(cell => cell.Text))),
    ];

    /// <summary>What first stands after a term, such as a figure and its remark.</summary>
    public static string[] After(this XElement root, string term) =>
    [
        .. root.All("dt").First(one => one.Value == term).ElementsAfterSelf().TakeWhile(one => one.Name == "dd")
            .Select(one => one.Value),
    ];

    /// <summary>The cells of the row that starts with a name, by heading.</summary>
    public static Dictionary<string, string> Row(this Report report, string table, string name)
    {
        var region = XElement.Parse(report.Views()).All("div")
            .Single(div => div.Attribute("aria-label")?.Value == table);
        var row = region.All("tr").Single(row => row.Elements().First().Value == name);
        return region.All("th").Zip(row.Elements(), (heading, cell) => (heading.Value, cell.Value)).ToDictionary();
    }
}
