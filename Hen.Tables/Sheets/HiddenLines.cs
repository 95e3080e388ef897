using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Hen.Tables.Sheets;

/// <summary>
/// Finds the rows and columns that LibreOffice hides in an xlsx. It writes hidden="true", and the reader of workbooks
/// knows only Excel's hidden="1".
/// </summary>
internal static class HiddenLines
{
    public static void AddTo(List<Sheet> sheets, ZipArchive book)
    {
        IEnumerable<XElement> Elements(string part) => book.GetEntry(part) is { Length: < 1 << 20 } entry
            ? XDocument.Load(XmlReader.Create(entry.Open())).Descendants()
            : [];
        foreach (var listed in Elements("xl/workbook.xml").Where(element => element.Name.LocalName == "sheet").Join(
            Elements("xl/_rels/workbook.xml.rels"),
            sheet => sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value,
            link => (string?)link.Attribute("Id"),
            (sheet, link) => (Name: (string?)sheet.Attribute("name"), Part: (string?)link.Attribute("Target"))))
        {
            if (sheets.Find(sheet => sheet.Title == Cell.Clean(listed.Name ?? "")) is not { } sheet
                || book.GetEntry($"xl/{listed.Part}") is not { } entry)
                continue;
            using var xml = XmlReader.Create(entry.Open());
            while (xml.Read())
            {
                if (xml.LocalName is not ("row" or "col") || xml["hidden"] != "true"
                    || !int.TryParse(xml["r"] ?? xml["min"], out var first))
                    continue;
                var last = int.TryParse(xml["max"], out var most) ? Math.Min(most, sheet.Width) : first;
                for (var line = first; line <= last; line++)
                    sheet.Hidden.Add((xml.LocalName == "col", line - 1));
            }
        }
    }
}
