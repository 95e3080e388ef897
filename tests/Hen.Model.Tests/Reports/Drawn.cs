using System.Text;
using System.Xml.Linq;
using Hen.Reports;

namespace Hen.Model.Tests;

/// <summary>Reads what a report has drawn.</summary>
internal static class Drawn
{
    public static Report Of(Case plant, Design design) =>
        new(plant, DesignResults.Describe(Plants.Header, plant, design));

    public static byte[] Bytes(this Report report, Export export, int period = 0)
    {
        using var file = new MemoryStream();
        report.Write(export, file, period);
        return file.ToArray();
    }

    public static string Text(this Report report, Export export, int period = 0) =>
        Encoding.UTF8.GetString(report.Bytes(export, period));

    public static XElement Diagram(this Report report, int period = 0) =>
        XElement.Parse(report.Text(Export.Diagram, period));

    public static IEnumerable<XElement> All(this XElement root, string tag) =>
        root.Descendants().Where(element => element.Name.LocalName == tag);

    public static HashSet<string> Labels(this XElement picture) => [.. picture.All("text").Select(text => text.Value)];

    /// <summary>The cells of the row that starts with a name, by heading.</summary>
    public static Dictionary<string, string> Row(this Report report, string table, string name)
    {
        var region = XElement.Parse(report.Views()).All("div")
            .Single(div => div.Attribute("aria-label")?.Value == table);
        var row = region.All("tr").Single(row => row.Elements().First().Value == name);
        return region.All("th").Zip(row.Elements(), (heading, cell) => (heading.Value, cell.Value)).ToDictionary();
    }
}
