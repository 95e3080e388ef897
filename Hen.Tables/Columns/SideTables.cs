using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Takes apart tables and settings that stand side by side.</summary>
internal static class SideTables
{
    private const int MostPanels = 50;

    /// <summary>The rows without what stands beside them, and then each such thing as rows of its own.</summary>
    public static List<List<Row>> Part(List<Row> rows, Headers headers)
    {
        List<List<Row>> panels = [[.. rows]];
        for (var p = 0; p < panels.Count; p++)
        {
            var panel = panels[p];
            for (var r = 0; r < panel.Count && panels.Count < MostPanels; r++)
            {
                if (SettingAt(panel[r]) is { } start)
                    panels.Add(Cut(panel, start, r, r + 1));
                if (HeaderAt(panel[r], headers) is not { } edge)
                    continue;

                // A title may stand over the second table, which ends where its side of the sheet is empty.
                var first = r > 0 && !panel[r - 1].Cells.Any(cell => cell.IsNumeric) ? r - 1 : r;
                var end = r + 1;
                while (end < panel.Count && panel[end].Line == panel[end - 1].Line + 1
                    && panel[end].Cells[^1].Column >= edge)
                    end++;
                panels.Add(Cut(panel, edge, first, end));
            }
        }
        return panels;
    }

    private static List<Row> Cut(List<Row> rows, int edge, int first, int end)
    {
        List<Row> Side(bool right) => [.. rows[first..end]
            .Select(row => Array.FindAll(row.Cells, cell => (cell.Column >= edge) == right))
            .Where(cells => cells.Length > 0).Select(cells => new Row(cells))];
        var (left, right) = (Side(false), Side(true));
        rows.RemoveRange(first, end - first);
        rows.InsertRange(first, left);
        return right;
    }

    private static int? SettingAt(Row row)
    {
        for (var i = Math.Max(1, row.Cells.Length - 3); i < row.Cells.Length; i++)
        {
            if (FollowsGap(row, i) && Headers.AsSetting(new(row.Cells[i..])) is not null)
                return row.Cells[i].Column;
        }
        return null;
    }

    /// <summary>A second table begins after an empty column, or where the first heading comes again.</summary>
    private static int? HeaderAt(Row row, Headers headers)
    {
        if (row.Cells.Length < 4 || Array.Exists(row.Cells, cell => cell.IsNumeric) || char.IsDigit(row.First.Text[0]))
            return null;
        var opensWithName = Heading.Of(row.First.Text)?.Role.IsName() == true;
        for (var i = 2; i < row.Cells.Length - 1; i++)
        {
            if ((FollowsGap(row, i) || (opensWithName && Heading.Of(row.Cells[i].Text)?.Role.IsName() == true))
                && IsWhole(headers.AsHeader(new(row.Cells[..i]))) && IsWhole(headers.AsHeader(new(row.Cells[i..])))
                && headers.AsHeader(row) is not { Kind: BlockKind.Series or BlockKind.Matches })
                return row.Cells[i].Column;
        }
        return null;
    }

    private static bool IsWhole(Block? block) => block is not null
        && (block.Kind != BlockKind.Streams || (block[Role.Supply] is not null && block[Role.Target] is not null));

    private static bool FollowsGap(Row row, int index) => row.Cells[index].Column > row.Cells[index - 1].Column + 1;
}
