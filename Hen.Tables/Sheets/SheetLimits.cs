using Hen.Tables.Columns;

namespace Hen.Tables.Sheets;

internal static class SheetLimits
{
    /// <summary>Rows in a run under headings that are not understood.</summary>
    private const int ForeignRows = 100_000;

    /// <summary>What the streams and utilities of one period can fill, with a total for each.</summary>
    private const int StreamRows = (Limits.Streams + Limits.Utilities) * (Limits.Segments + 1);

    /// <summary>Rows of text in a run among which a header is looked for.</summary>
    private const int HeadingsTried = 1_000;

    /// <summary>Stops a reader as soon as it has gone too far.</summary>
    public static void Check(string source, int cells, int column)
    {
        if (cells > Limits.TableCells)
            throw Past(source, Limits.TableCells, "cells");
        if (column >= Limits.TableColumns)
            throw Past(source, Limits.TableColumns, "columns");
    }

    /// <summary>The same rows, up to the first that makes a table longer than any case could be.</summary>
    public static IEnumerable<Row> Hold(IEnumerable<Row> rows, Headers headers)
    {
        var (block, times, periods, run) = ((Block?)null, new List<Column>(), new HashSet<string>(), 0);
        var (last, texts) = ("", 0);
        foreach (var row in rows)
        {
            var isText = !Array.Exists(row.Cells, cell => cell.IsNumeric);
            texts = isText ? texts + 1 : 0;
            if (texts is > 0 and <= HeadingsTried && (headers.AsTagList(row) ?? headers.AsHeader(row)) is { } next)
                (block, times, periods, run) = (next, next.Columns.FindAll(one => one.Role == Role.Period), [], 0);
            var time = isText ? "" : string.Concat(times.Select(column => column.CellIn(row)?.Text));
            var isNew = time.Any(char.IsDigit) ? periods.Add(time) : time.Length > 0 && time != last;
            last = time;
            run = isNew || (isText && row.Cells.Length == 1 && block is not null) ? 0 : run + 1;
            if (periods.Count > Limits.Periods || (block?.Kind == BlockKind.Series && run > StreamRows))
                throw Past(row.First.Sheet.Source, Limits.Periods, "periods");
            if (block?.Kind == BlockKind.Streams && run > StreamRows)
                throw Past(row.First.Sheet.Source, Limits.Streams, "streams");
            if (run > ForeignRows && block?.Kind != BlockKind.Readings)
                throw Past(row.First.Sheet.Source, ForeignRows, "rows that are no streams or periods");
            yield return row;
        }
    }

    /// <summary>Counts a row that has been read.</summary>
    public static Row Count(Row row, ref int cells)
    {
        var sheet = row.First.Sheet;
        sheet.Width = Math.Max(sheet.Width, row.Cells[^1].Column + 1);
        Check(sheet.Source, cells += row.Cells.Length, sheet.Width - 1);
        return row;
    }

    public static InputException Past(string source, long limit, string things) => new(source,
        $"The table is past the limit of {limit:N0} {things}. Use fewer, or give the streams a file of their own.");
}
