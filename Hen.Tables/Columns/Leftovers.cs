using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Reports whatever the import has neither read nor knows to be harmless.</summary>
internal static class Leftovers
{
    /// <summary>A note with one of these words may say that a stream does not always run.</summary>
    private const string Warnings = "only summer winter batch intermittent standby seasonal";

    /// <summary>Whether a row without numbers, which is no table's, is more than a title or a note.</summary>
    public static bool MayBeData(Row row, Block? tableAbove) => row.Cells is [var only]
        ? only.Text.Split('±') is [_, [>= '0' and <= '9', ..] or [' ', >= '0' and <= '9', ..], ..]
            || (only.Text.Split('=', ':') is [_, var value] && only.Holding(value).IsNumeric)
        : !row.First.Text.StartsWith('#') && Heading.Of(row.First.Text)?.Role != Role.Ignore
            && (tableAbove?.Names?.CellIn(row) is not null || RangeIn(row) is not null);

    /// <summary>A row of no table may be left out, but not with a range, which a design would seem to cover.</summary>
    public static void FaultRanges(List<Row> strays, Choices choices, ImportLog log) => log.ForDesign(() =>
    {
        var rows = strays.FindAll(row => row.Cells.Length > 1 && RangeIn(row) is not null);
        rows.ForEach(row => log.Fault(RangeIn(row), "This range stands in no table that is understood. List it under "
            + $"the headings Stream, Parameter, Minus, Plus and Unit, or give {choices.As(row, "ignore")}.",
            choices.RemedyFor(row)));
        return rows;
    });

    public static void NoteRows(Sheet sheet, List<Row> strays, bool hasTable, ImportLog log)
    {
        if (!hasTable && strays.Count > 0)
            log.Assume($"{sheet.Label} has numbers, but no table that is understood, and is left out.",
                "--column names what its columns hold, such as --column TI-104=Crude.supply.");
        else if (!hasTable && sheet.Rows.Count > 0)
            log.Say($"{sheet.Label}: no table found.");
        else if (strays.Count > 0)
            log.Assume($"{sheet.Label}: these rows are not understood, and are left out: "
                + $"{Words.List(strays.Select(row => row.Label))}.");
    }

    /// <summary>To be called last, when every cell that will be read has been.</summary>
    public static void NoteCells(List<Block> blocks, ImportLog log)
    {
        foreach (var block in blocks)
        {
            var unread = block.Columns.Where(column => column.Role != Role.Ignore || !column.IsChosen)
                .Select(column => (column, cells: block.CellsOf(column).Where(cell => IsLeft(cell)
                    && column.Part is null
                    && (column.Role != Role.Ignore || cell.Text.Contains('±')
                        || Vocabulary.Mentions(cell.Text, Warnings))).ToList()))
                .Where(entry => entry.cells.Count > 0).ToList();
            var unknown = unread.Select(entry => entry.column).Where(column => column.Role == Role.Unknown).ToList();
            if (unknown is [var first, .. var more])
                log.Assume($"{block.Sheet.Label}: {Words.List(unknown.Select(column => column.Label))} "
                    + (more.Count > 0 ? "are not understood, and are left out" : "is not understood, and is left out")
                    + ".", $"If it matters, give {first.As(block.Kind == BlockKind.Series ? "STREAM.ROLE" : "ROLE")}; "
                    + $"if not, {first.As("ignore")}.");
            foreach (var (column, cells) in unread.Where(entry => entry.column.Role != Role.Unknown))
                log.Assume($"{block.Sheet.Label}: {column.Label} is not used in "
                    + $"{Words.List(cells.Select(cell => $"{cell.Address} ({Words.Excerpt(cell.Text)})"))}.");
        }
    }

    public static bool IsLeft(Cell cell) => !cell.IsRead && !cell.IsEmpty && cell.Value != 0;

    private static Cell? RangeIn(Row row) => Array.Find(row.Cells, cell => cell.Text.Contains('±'));
}
