using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Finds the tables of the sheets among their titles and notes.</summary>
internal sealed class BlockFinder(Choices choices, TableOptions options, ImportLog log)
{
    private readonly Headers headers = new(choices);

    public IEnumerable<Row> Limit(IEnumerable<Row> rows) => SheetLimits.Hold(rows, headers);

    public IEnumerable<Row> Reshape(IEnumerable<Row> rows) => TagList.Widen(Limit(rows), headers, log);

    public List<Block> Find(List<Sheet> sheets)
    {
        // The headings of a time series are read by the names of the streams, wherever those are listed.
        choices.HasManySheets = sheets.Count > 1;
        var first = sheets.SelectMany(sheet => LayOut(sheet, headless: true).Blocks).ToList();
        first.FindAll(block => block.Kind == BlockKind.Tags).ForEach(tags => choices.AddTags(tags, log));
        var listed = first.FindAll(block => block.Kind == BlockKind.Streams);
        foreach (var cell in listed.SelectMany(block => block.Names is { } names ? block.CellsOf(names) : []))
            headers.Names.TryAdd(Spelling.Plain(cell.Text), cell.Text);

        // Where a workbook has a table with headings, letters are meant for that, and not for its other sheets.
        var headed = listed.Where(block => !block.Header.First.IsEmpty).Select(block => block.Sheet.Source).ToList();
        var blocks = new List<Block>();
        foreach (var sheet in sheets)
        {
            var (found, strays) = LayOut(sheet, headless: !headed.Contains(sheet.Source));
            if (found.Any(block => block.Header.IsTurned))
                log.Say($"{sheet.Label}: each stream has a column.");
            Leftovers.NoteRows(sheet, strays, hasTable: found.Count > 0, log);
            Leftovers.FaultRanges(strays, choices, log);
            blocks.AddRange(found);
        }
        blocks.ForEach(LeaveOutHidden);
        blocks.ForEach(block => ColumnRoles.AddUnheaded(block, choices));
        choices.SetKeys(blocks);
        blocks = [.. blocks.SelectMany(block => SideTables.Unfold(block, headers, options, log))];
        foreach (var block in blocks)
        {
            ColumnRoles.Settle(block, log);
            new Summaries(block).Remove(choices, log);
        }
        return blocks;
    }

    private void LeaveOutHidden(Block block)
    {
        var hidden = block.Rows.Select(entry => entry.Row).Where(row => (row.IsInPlace || row.IsTurned)
            && block.Sheet.Hidden.Contains((row.IsTurned, row.Line)) && choices.Of(row) is null).ToHashSet();
        if (block.Rows.RemoveAll(entry => hidden.Contains(entry.Row)) > 0)
            log.Assume($"{block.Sheet.Label}: these are hidden, and are left out: "
                + $"{Words.List(hidden.Select(row => row.Label))}.",
                $"To read them, show them again, or give flags such as {choices.As(hidden.First(), "keep")}.");
    }

    private Layout LayOut(Sheet sheet, bool headless)
    {
        var rows = sheet.Rows.FindAll(row => choices.Of(row) != "ignore");
        var layout = Scan(SideTables.Part(rows, headers));
        if (layout.HasStreams)
            return layout;
        if (rows.Count <= Limits.TableColumns && rows.TrueForAll(row => row.IsInPlace))
        {
            var settings = layout.Blocks.FindAll(block => block.Kind == BlockKind.Setting);
            var turned = Scan([Row.Turned(rows.Except(settings.Select(setting => setting.Header)))
                .FindAll(row => choices.Of(row) != "ignore")]);
            if (turned.Blocks.Any(block => block.Kind == BlockKind.Streams && block.Rows.Count > 0))
                return turned with { Blocks = [.. turned.Blocks, .. settings] };
        }
        return headless && choices.NamesColumns ? Scan([rows], headless: true) : layout;
    }

    /// <param name="panels">Runs of rows, each with tables below one another.</param>
    private Layout Scan(IEnumerable<List<Row>> panels, bool headless = false)
    {
        var (blocks, strays) = (new List<Block>(), new List<Row>());
        foreach (var rows in panels)
        {
            var (block, title, above, times) = ((Block?)null, (string?)null, (Row?)null, (Column?)null);
            foreach (var (index, row) in rows.Index())
            {
                if (block is not null && row.Cells.Length > 1 && (times?.CellIn(row)?.Text is [>= '0' and <= '9', ..]
                    || (block.Kind == BlockKind.Tags && row.Line == rows[index - 1].Line + 1)))
                {
                    block.Rows.Add((row, title));
                    continue;
                }
                var numbers = row.Cells.Count(cell => cell.IsNumeric);
                if (headless && block is null && numbers > 1 && headers.WithoutHeader(row) is { } unheaded)
                    blocks.Add(block = unheaded);

                var (before, isData) = (above, block is not null && IsData(block, row));
                above = null;
                if (numbers < 2 && Headers.AsSetting(row) is { } setting)
                {
                    blocks.Add(setting);
                }
                else if (numbers == 0 && block is { Rows.Count: 0 } && Headers.Extends(block, row))
                {
                    continue;
                }
                else if (numbers == 0 && headers.AsHeader(row, before) is { } next)
                {
                    blocks.Add(block = next);
                    times = next.Kind == BlockKind.Series ? next[Role.Period] : null;
                }
                else if (isData && numbers == 0 && IsForeign(block!, row, rows[index - 1]))
                {
                    (block, above) = (block!.Rows.Count > 0 ? null : block, row);
                }
                else if (isData)
                {
                    block!.Rows.Add((row, title));
                }
                else
                {
                    above = numbers == 0 ? row : null;
                    title = numbers == 0 && row.Cells.Length == 1 ? row.First.Text : title;
                    if (numbers > 0 || Leftovers.MayBeData(row, block))
                        strays.Add(row);
                }
            }
        }
        return new(blocks, strays);
    }

    private static bool IsData(Block block, Row row) =>
        (!row.First.Text.StartsWith('#') || row.Cells.Any(cell => cell.IsNumeric))
        && (row.Cells.Length > 1 || row.First.IsNumeric)
        && block.Columns.Any(column =>
            (column.Role.IsNumber() || column.Role is Role.Hot or Role.Cold or Role.Parameter)
            && column.CellIn(row) is not null);

    /// <summary>
    /// Whether a row of text describes the tags of a time series, or heads a table of something else. One with the
    /// shape of this table's header, and a unit or a known word, may head more streams, and is not passed over.
    /// </summary>
    private static bool IsForeign(Block block, Row row, Row before) => block.Rows.Count == 0
        ? block.Kind == BlockKind.Series && !row.Cells.Any(cell => Vocabulary.YesOrNo(cell.Text) is not null)
        : row.Line > before.Line + 1 && block.Kind is not (BlockKind.Matches or BlockKind.Tags)
            && !(block.Kind == BlockKind.Streams && row.Cells.Length == block.Header.Cells.Length
                && Array.Exists(row.Cells, cell => Heading.WithoutBrackets(cell.Text).Unit is not null
                    || Heading.Of(cell.Text) is not null));

    /// <param name="Strays">Rows that belong to no table, and may hold data.</param>
    private sealed record Layout(List<Block> Blocks, List<Row> Strays)
    {
        public bool HasStreams =>
            Blocks.Any(block =>
                block is { Kind: BlockKind.Streams or BlockKind.Series or BlockKind.Tags, Rows.Count: > 0 });
    }
}
