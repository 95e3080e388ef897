using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using Hen.Tables.Columns;

namespace Hen.Tables.Sheets;

/// <summary>Reads delimited text, finding its encoding and its delimiter.</summary>
internal static partial class CsvSheet
{
    private const int SampleLength = 1 << 16;
    private const int WesternCodePage = 1252;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    /// <param name="reshape">Is handed the rows as they are read.</param>
    public static Sheet Read(
        TableFile file, TableOptions options, ImportLog log, Func<IEnumerable<Row>, IEnumerable<Row>> reshape)
    {
        var (content, isGuessed) = Decode(file, options, log);
        var sample = content[..Math.Min(content.Length, SampleLength)];
        var (delimiter, best) = Delimiters.Select(mark => (mark, Fit: Plausibility(file.Name, sample, mark)))
            .MaxBy(candidate => (candidate.Fit.Headings, candidate.Fit.Cells));
        if (best.Headings < 2)
        {
            var (gap, fit) = new[] { WideGap(), AnyGap() }
                .Select(gap => (gap, Fit: Plausibility(file.Name, Tabbed(sample, gap), '\t')))
                .MaxBy(candidate => (candidate.Fit.Headings > 1, candidate.Fit.Numbers > best.Numbers));
            if (fit.Numbers > best.Numbers)
                (content, delimiter) = (Tabbed(content, gap), '\t');
        }

        var sheet = new Sheet(file.Name, null) { IsEncodingGuessed = isGuessed };
        sheet.Rows.AddRange(reshape(Parse(sheet, content, delimiter, cell => log.Fault(cell,
            "A double quote in this row opens a cell that is never closed. Close it or remove it."))));

        // Where commas part the cells, a point is a decimal point unless the file shows otherwise.
        sheet.Decimals = options.Decimals ?? TypedNumber.MarkOf(
            sheet.Rows.SelectMany(row => row.Cells), delimiter == ',' ? DecimalMark.Point : DecimalMark.Unknown);
        if (sheet.Decimals == DecimalMark.Comma)
            log.Say($"{file.Name}: numbers have decimal commas.");
        return sheet;
    }

    private static (byte[] Utf8, bool IsGuessed) Decode(TableFile file, TableOptions options, ImportLog log)
    {
        var content = InputFile.ToUtf8(file.Content);
        if (content.AsSpan().Contains((byte)0))
            throw new InputException(file.Name, "This is neither text nor a workbook. Save it as CSV or xlsx.");
        if (Utf8.IsValid(content))
            return (content, false);
        if (options.Encoding is null)
            log.Assume(
                $"{file.Name} is not Unicode, and was read as Windows-1252. If names look wrong, give --encoding.");
        var encoding = options.Encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
        return (Encoding.Convert(encoding, Encoding.UTF8, content), options.Encoding is null);
    }

    private static byte[] Tabbed(byte[] content, Regex gap) =>
        Encoding.UTF8.GetBytes(gap.Replace(Indent().Replace(Encoding.UTF8.GetString(content), ""), "${kept}\t"));

    /// <summary>The right delimiter brings out the most headings and, failing that, the most cells.</summary>
    private static (int Headings, int Cells, int Numbers) Plausibility(string source, byte[] sample, char delimiter)
    {
        const int rowsTried = 50;
        try
        {
            var rows = Parse(new(source, null), sample, delimiter, _ => { }).Take(rowsTried).ToList();
            return (
                rows.Select(row => row.Cells.Count(cell => !cell.IsNumeric && Heading.Of(cell.Text) is not null))
                    .DefaultIfEmpty().Max(),
                rows.Sum(row => row.Cells.Length), rows.Sum(row => row.Cells.Count(cell => cell.IsNumeric)));
        }
        catch (InputException)
        {
            return default;
        }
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
