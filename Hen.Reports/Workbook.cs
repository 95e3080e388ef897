using CsvHelper;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Hen.Reports;

/// <param name="Rows">Cells are text, numbers or null.</param>
internal sealed record Worksheet(string Name, string[] Headings, IEnumerable<object?[]> Rows)
{
    /// <summary>A sheet from its columns. One whose heading is null is left out.</summary>
    public static Worksheet Of<T>(
        string name, IEnumerable<T> rows, params (string? Heading, Func<T, object?> Cell)[] columns)
    {
        var shown = Array.FindAll(columns, column => column.Heading is not null);
        return new(
            name, Array.ConvertAll(shown, column => Words.Plain(column.Heading!)),
            rows.Select(row => Array.ConvertAll(shown, column => column.Cell(row))));
    }
}

/// <summary>Writes tables for spreadsheets. Text stays text, whatever it begins with.</summary>
internal static class Workbook
{
    private const int LeastWidth = 14;

    /// <summary>A sheet of Excel's holds 2^20 rows, and longer tables go on in another.</summary>
    private const int RowsPerSheet = 1_000_000;

    public static void Write(Stream stream, params Worksheet[] sheets) =>
        WriteAsync(stream, sheets).GetAwaiter().GetResult();

    public static void WriteCsv(Stream stream, Worksheet sheet)
    {
        // The byte-order mark is how Excel knows UTF-8.
        using var csv = CsvWriter.Create(stream, new CsvWriterOptions { WriteByteOrderMark = true }, leaveOpen: true);
        foreach (var row in sheet.Rows.Prepend(sheet.Headings))
        {
            // CSV has no types, so a name that would be run as a formula is marked as text the way Excel does it.
            foreach (var cell in row)
                csv.WriteField(
                    cell is string name && name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{name}" : $"{cell}");
            csv.EndRecord();
        }
    }

    private static async Task WriteAsync(Stream stream, Worksheet[] sheets)
    {
        // A cell's address is optional in the format, but some readers fail without it.
        await using var book = await Spreadsheet.CreateNewAsync(
            stream, new SpreadCheetahOptions { WriteCellReferenceAttributes = true });
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var sheet in sheets)
        {
            var layout = new WorksheetOptions { FrozenRows = 1 };
            foreach (var (column, heading) in sheet.Headings.Index())
                layout.Column(column + 1).Width = Math.Max(
                    column == 0 ? 2 * LeastWidth : LeastWidth, heading.Length + 3);
            foreach (var (part, rows) in sheet.Rows.Chunk(RowsPerSheet).DefaultIfEmpty([]).Index())
            {
                await book.StartWorksheetAsync(part == 0 ? sheet.Name : $"{sheet.Name} {part + 1}", layout);
                await book.AddHeaderRowAsync(sheet.Headings, bold);
                foreach (var row in rows)
                    await book.AddRowAsync(Array.ConvertAll(row, CellOf));
            }
        }
        await book.FinishAsync();
    }

    private static DataCell CellOf(object? value) => value switch
    {
        double number => new(number),
        int number => new(number),
        _ => new(value as string),
    };
}
