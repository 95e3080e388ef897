using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using Hen.Tables.Columns;

namespace Hen.Tables.Sheets;

/// <summary>
/// Reads the sheets of an xlsx, xlsb or xls workbook. A formula counts as the value that was saved with it.
/// </summary>
internal static partial class WorkbookSheets
{
    /// <summary>The text of a cell whose formula failed.</summary>
    public const string Error = "#ERROR!";

    /// <summary>Rows times columns that are walked through, empty ones included.</summary>
    private const long MostPlaces = 50_000_000;

    public static bool IsWorkbook(ReadOnlySpan<byte> content) =>
        IsZip(content) || content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="reshape">Is handed each sheet's rows as they are read.</param>
    public static List<Sheet> Read(
        TableFile file, TableOptions options, ImportLog log, Func<IEnumerable<Row>, IEnumerable<Row>>? reshape = null)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var archive = IsZip(file.Content) ? new ZipArchive(new MemoryStream(file.Content)) : null;
            if (archive is not null)
                RefuseIfUnpacksTooLarge(archive, file);
            using var reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(file.Content), new() { SinglePassMode = true });
            var sheets = ReadSheets(reader, file.Name, options, log, reshape ?? (rows => rows));
            if (archive is not null)
                HiddenLines.AddTo(sheets, archive);
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The reader has no one exception for a damaged file.
            throw new InputException(file.Name, $"The workbook cannot be read ({Words.Excerpt(error.Message)}). "
                + "Save it again as xlsx or CSV, without a password.");
        }
    }

    private static bool IsZip(ReadOnlySpan<byte> content) => content is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The stated sizes can be trusted: <see cref="ZipArchive"/> unpacks no more than they say.</summary>
    private static void RefuseIfUnpacksTooLarge(ZipArchive archive, TableFile file)
    {
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.WorkbookBytes)
            throw new InputException(file.Name, $"The workbook unpacks to more than the limit of "
                + $"{Limits.WorkbookBytes >> 20} MB. Copy the stream data to a workbook of its own.");
    }

    private static List<Sheet> ReadSheets(
        IExcelDataReader reader, string source, TableOptions options, ImportLog log,
        Func<IEnumerable<Row>, IEnumerable<Row>> reshape)
    {
        if (reader.ResultsCount > Limits.Sheets)
            throw SheetLimits.Past(source, Limits.Sheets, "sheets");
        var sheets = new List<Sheet>();
        var (cells, places) = (0, 0L);
        IEnumerable<Row> RowsOf(Sheet sheet)
        {
            while (reader.Read())
            {
                if ((places += reader.FieldCount) > MostPlaces)
                    throw SheetLimits.Past(source, MostPlaces, "cells with the empty ones");
                if (reader.RowHeight == 0)
                    sheet.Hidden.Add((false, reader.Depth));
                if (ReadRow(reader, sheet) is { Count: > 0 } row)
                    yield return SheetLimits.Count(new([.. row]), ref cells);
            }
        }

        do
        {
            var sheet = new Sheet(source, Cell.Clean(reader.Name ?? ""));
            var asked = options.Sheets.Contains(sheet.Title);
            if (!asked && (options.Sheets.Count > 0 || reader.VisibleState is "hidden" or "veryhidden"))
            {
                if (options.Sheets.Count > 0)
                    log.Say($"{sheet.Label}: left out.");
                else
                    log.Assume($"{sheet.Label} is hidden, and is left out.", "--sheet names the sheets to read.");
                continue;
            }
            sheet.Rows.AddRange(reshape(RowsOf(sheet)));
            sheet.Decimals = options.Decimals
                ?? TypedNumber.MarkOf(sheet.Rows.SelectMany(row => row.Cells), DecimalMark.Unknown);
            sheets.Add(sheet);
        }
        while (reader.NextResult());
        return sheets;
    }

    private static List<Cell> ReadRow(IExcelDataReader reader, Sheet sheet)
    {
        var cells = new List<Cell>();
        for (var column = 0; column < reader.FieldCount; column++)
        {
            var value = reader.GetValue(column);
            var (text, number) = value switch
            {
                null => (reader.GetCellError(column) is null ? "" : Error, null),
                double or int => AsShown(
                    Convert.ToDouble(value, CultureInfo.InvariantCulture), reader.GetNumberFormatString(column) ?? ""),
                TimeSpan span => ($"{(int)span.TotalHours:00}:{span.Minutes:00}", null),

                // A time of day falls on the first day of the calendar, which is in 1900 or in 1904.
                DateTime time => (time.ToString(time.Year < 1905 ? "HH:mm"
                    : time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
                    : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), null),
                _ => (Cell.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""), null),
            };
            if (text.Length == 0)
                continue;
            SheetLimits.Check(sheet.Source, 0, column);
            if (column >= sheet.Width && reader.GetColumnWidth(column) == 0)
                sheet.Hidden.Add((true, column));
            cells.Add(new(sheet, reader.Depth, column, text, number));
        }
        return cells;
    }

    /// <summary>A number with the per cent sign or the unit that its format shows.</summary>
    private static (string Text, double? Number) AsShown(double number, string format)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        if (!format.AsSpan().ContainsAny("%\"\\"))
            return (text, number);
        var code = Literal().Replace(format = format.Split(';')[0], "");
        if (code.Contains('%'))
            return ($"{(100 * number).ToString("G13", CultureInfo.InvariantCulture)}%", number);

        // A comma after the digits shows the number in thousands, and then the unit is not that of the number.
        var unit = string.Concat(Literal().Matches(format).Select(match => match.Groups["shown"].Value)).Trim();
        return unit == "%" ? ($"{text}%", number / 100)
            : (Unit.Parse(unit) is null || code.TrimEnd().EndsWith(',') ? text : $"{text} {unit}", number);
    }

    /// <summary>The parts of a number format that do nothing to the number.</summary>
    [GeneratedRegex("""(?:"(?<shown>[^"]*)"|\\(?<shown>.)|[_*].|\[[^]]*\])""")]
    private static partial Regex Literal();
}
