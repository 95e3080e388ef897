using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using ExcelDataReader;
using Hen.Tables.Columns;

namespace Hen.Tables.Sheets;

/// <summary>Reads delimited text, finding its delimiter.</summary>
internal static partial class CsvSheet
{
    private const int SampleLength = 1 << 16, LargeFile = 6 << 20;
    private const int WesternCodePage = 1252;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    public static Sheet Read(TableFile file, TableOptions options, ImportLog log, BlockFinder finder)
    {
        var sample = Decode(file with { Content = [.. file.Content.Take(SampleLength)] }, options);
        var spacing = (Regex?)null;
        var (delimiter, best) = Delimiters.Select(mark => (mark, Fit: Plausibility(file.Name, sample, mark)))
            .MaxBy(candidate => candidate.Fit);

        // A comma may be a decimal mark among spaces. The other delimiters are nothing else.
        if (best.Headings == 0 && (delimiter == ',' || best.Numbers == 0))
        {
            var (gap, fit) = new[] { WideGap(), AnyGap() }
                .Select(gap => (gap, Fit: Plausibility(file.Name, Tabbed(sample, gap), '\t')))
                .MaxBy(candidate => (candidate.Fit.Headings > 0, candidate.Fit.Numbers > best.Numbers));
            if (fit.Numbers > best.Numbers)
                (spacing, delimiter) = (gap, '\t');
        }

        // A first pass over a large file keeps no row, so that one past a limit is refused before it fills the
        // memory. Counting needs no decoding, unless characters are wider than bytes.
        if (file.Content.Length > LargeFile && spacing is null && !file.Content.AsSpan().Contains((byte)0))
        {
            CountCells(file, delimiter);
            _ = finder.Limit(Parse(new(file.Name, null), file.Content, delimiter, _ => { })).Count();
        }
        var content = spacing is null ? Decode(file, options) : Tabbed(Decode(file, options), spacing);
        var sheet = new Sheet(file.Name, null);
        sheet.Rows.AddRange(finder.Reshape(Parse(sheet, content, delimiter, cell => log.Fault(cell,
            "A double quote in this row opens a cell that is never closed. Close it or remove it."))));

        // Where commas part the cells, a point is a decimal point unless the file shows otherwise.
        sheet.Decimals = options.Decimals ?? TypedNumber.MarkOf(
            sheet.Rows.SelectMany(row => row.Cells), delimiter == ',' ? DecimalMark.Point : DecimalMark.Unknown);
        if (sheet.Decimals == DecimalMark.Comma)
            log.Say($"{file.Name}: numbers have decimal commas.");
        return sheet;
    }

    /// <summary>The text as UTF-8. The reader only decodes it: with no delimiter, each line is one field.</summary>
    private static byte[] Decode(TableFile file, TableOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var lines = ExcelReaderFactory.CreateCsvReader(new MemoryStream(file.Content), new()
        {
            FallbackEncoding = options.Encoding ?? Encoding.GetEncoding(WesternCodePage),
            AutodetectSeparators = ['\0'],
            QuoteChar = null,
            TrimWhiteSpace = false,
        });
        if (lines.FieldCount > 1)
            throw new InputException(file.Name, "This is neither text nor a workbook. Save it as CSV or xlsx.");
        using var utf8 = new MemoryStream(file.Content.Length + SampleLength);
        using var writer = new StreamWriter(utf8) { NewLine = "\n" };
        while (lines.Read())
            writer.WriteLine(lines.GetString(0));
        writer.Flush();
        return utf8.ToArray();
    }

    private static void CountCells(TableFile file, char delimiter)
    {
        using var reader = CsvReader.Create(file.Content,
            new CsvReaderOptions { Separator = delimiter, HasHeader = false, OnMalformedRecord = _ => { } });
        for (var cells = 0; reader.Read(); SheetLimits.Check(file.Name, cells, 0))
        {
            for (var column = 0; column < reader.FieldCount; column++)
                cells += reader.IsEmpty(column) ? 0 : 1;
        }
    }

    private static byte[] Tabbed(byte[] content, Regex gap) =>
        Encoding.UTF8.GetBytes(gap.Replace(Indent().Replace(Encoding.UTF8.GetString(content), ""), "${kept}\t"));

    /// <summary>
    /// The right delimiter brings out the most headings and, failing that, the most numbers. A cell that ends in a
    /// comma speaks against it.
    /// </summary>
    private static (int Headings, int Numbers, int Cells) Plausibility(string source, byte[] sample, char delimiter)
    {
        const int rowsTried = 50;
        var rows = Parse(new(source, null), sample, delimiter, _ => { }).Take(rowsTried).ToList();
        var cells = rows.SelectMany(row => row.Cells).ToList();
        var headings = rows.Select(row => row.Cells.Count(cell => !cell.IsNumeric && Heading.Of(cell.Text) is not null))
            .DefaultIfEmpty().Max();
        return (headings > 1 ? headings : 0,
            cells.Sum(cell => cell.Text.EndsWith(',') ? -1 : cell.IsNumeric ? 1 : 0), cells.Count);
    }

    public static IEnumerable<Row> Parse(Sheet sheet, byte[] content, char delimiter, Action<Cell> unclosedQuote)
    {
        var unclosed = false;
        using var reader = CsvReader.Create(content, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            OnMalformedRecord = record => unclosed |= record.Reason == CsvMalformedReason.UnterminatedQuote
                || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && record.RawRecord.Contains('\n')),
        });
        var (total, cells) = (0, new List<Cell>());
        for (var row = 0; reader.Read(); row++)
        {
            cells.Clear();
            for (var column = 0; column < reader.FieldCount; column++)
            {
                if (Cell.Clean(reader.GetString(column)) is not { Length: > 0 } text || IsRule(text))
                    continue;
                SheetLimits.Check(sheet.Source, total, column);
                cells.Add(new(sheet, row, column, text));
            }
            if (cells.Count == 0)
                continue;

            // Such a cell swallows the rows after it, whose streams would go missing unseen.
            if (unclosed)
                unclosedQuote(cells[^1]);
            unclosed = false;
            yield return SheetLimits.Count(
                new([.. cells]) { CommaFields = delimiter == ',' ? reader.FieldCount : 0 }, ref total);
        }
    }

    /// <summary>A line that plain text draws under its headings.</summary>
    private static bool IsRule(string text) => text.Length > 2 && !text.AsSpan().ContainsAnyExcept("-=:+");

    [GeneratedRegex(@"^[ \t]+", RegexOptions.Multiline)]
    private static partial Regex Indent();

    [GeneratedRegex(@"(?<kept>)(?:[ \t]{2,}|\t)")]
    private static partial Regex WideGap();

    /// <summary>Spaces, but not those within quotes or brackets, nor those before a heading's unit.</summary>
    [GeneratedRegex("""(?<kept>(?:"[^"\n]*"|\ ?\[[^]\n]{0,40}\]|\ ?\([^)\n]{0,40}\)|\S)+)[\ \t]*""",
        RegexOptions.NonBacktracking)]
    private static partial Regex AnyGap();
}
