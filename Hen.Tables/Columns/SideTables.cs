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
                if (NoteBesideHeadings(panel, r) is [_, ..] note)
                {
                    panels.Add([new(note)]);
                    panel[r] = new([.. panel[r].Cells.Except(note)]);
                }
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

    /// <summary>
    /// Headings such as "Hot supply" and "Cold supply" read like those of a time series. With no times, and no table
    /// that lists such streams, they head a stream table each.
    /// </summary>
    public static List<Block> Unfold(Block block, Headers headers, TableOptions options, ImportLog log)
    {
        var groups = block.Columns.Where(column => column.Heading.Stream is not null)
            .GroupBy(column => Spelling.Plain(column.Heading.Stream!)).ToList();
        if (block.Kind != BlockKind.Series || groups.Count == 0 || options.SheetsArePeriods == true
            || block.Columns.Exists(column => column.Role is Role.Period or Role.Weight)
            || block.Rows.Exists(entry => Summaries.IsDate(entry.Row.First.Text))
            || groups.Exists(group => headers.Names.ContainsKey(group.Key) || group.First().IsChosen))
            return [block];
        var areSides = groups.TrueForAll(group => group.Key.Length > 1 && Vocabulary.KindIn(group.Key) is not null
            && !Vocabulary.Mentions(group.Key, "condenser reboiler"));
        if (!areSides && options.SheetsArePeriods is null)
        {
            if (block.Rows.Count > 1)
                log.Fault(block.Header.First, "This table has no times, so its rows may be more streams or periods of "
                    + "the same ones. Give --sheets-are parts or --sheets-are periods.", new("--sheets-are"));
            return [block];
        }

        // Of the other columns, names go with the values after them and the rest with those before, or with all.
        foreach (var column in block.Columns.Where(column => column is { Role: Role.Unknown, IsChosen: false }
            && Heading.RolesIn(column.Header.Text).Any(role => role.IsName())))
            column.Heading = new(Role.Name);
        bool Serves(Column column, IGrouping<string, Column> group) =>
            (column.Role != Role.Unknown && block.Columns.Count(other => other.Heading.Role == column.Role) == 1)
            || group == (column.Role.IsName()
                ? groups.Find(next => next.First().Position > column.Position) ?? groups[^1]
                : groups.FindLast(last => last.First().Position < column.Position) ?? groups[0]);
        return groups.ConvertAll(group =>
        {
            var part = new Block(BlockKind.Streams, block.Header, [.. block.Columns
                .Where(column => column.Heading.Stream is null ? Serves(column, group) : group.Contains(column))
                .Select(column => column.Copy(column.Heading with { Stream = null }))])
            {
                Stated = areSides ? Vocabulary.KindIn(group.Key) : null,
            };
            part.Rows.AddRange(block.Rows.Where(entry => group.Any(column => column.CellIn(entry.Row) is not null)));
            return part;
        });
    }

    /// <summary>The numbers in a row of headings or units, with their labels. They are no part of the table.</summary>
    private static Cell[] NoteBesideHeadings(List<Row> rows, int index)
    {
        var cells = rows[index].Cells;
        bool HeadsNumbers(Cell cell) => !cell.IsNumeric && rows[(index + 1)..Math.Min(index + 3, rows.Count)]
            .Exists(below => below.Find(cell.Column)?.IsNumeric == true);
        static bool IsHeading(Cell cell) => Vocabulary.YesOrNo(cell.Text) is null && (Unit.Parse(cell.Text) is not null
            || (Heading.Of(cell.Text) ?? Heading.OfSeries(cell.Text))?.Role.IsPeriodValue() == true);
        if (cells.Count(cell => cell.IsNumeric) is var numbers && (numbers == 0 || cells.Length <= 2 * numbers)
            || !rows[index].IsInPlace || cells.Count(cell => HeadsNumbers(cell) && IsHeading(cell)) < 2)
            return [];
        return [.. cells.Where((cell, at) => cell.IsNumeric || (at + 1 < cells.Length && cells[at + 1].IsNumeric
            && !FollowsGap(rows[index], at + 1) && !HeadsNumbers(cell)))];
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

    private static bool IsWhole(Block? block) => block is { Kind: not BlockKind.Streams } or { IsWhole: true };

    private static bool FollowsGap(Row row, int index) => row.Cells[index].Column > row.Cells[index - 1].Column + 1;
}
