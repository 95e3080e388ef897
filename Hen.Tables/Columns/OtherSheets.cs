namespace Hen.Tables.Columns;

/// <summary>Tells the input from the workings that people keep beside it, whose headings are much the same.</summary>
internal static class OtherSheets
{
    private const string Results = "result ergebnis output cascade composite curve gcc problemtable interval";

    public static void LeaveOut(List<Block> blocks, TableOptions options, ImportLog log)
    {
        if (!blocks.Exists(block => block.IsWhole && !IsCascade(block) && !IsTitledResults(block)))
            return;
        foreach (var block in blocks.FindAll(IsCascade))
        {
            blocks.Remove(block);
            log.Assume(
                $"{block.Sheet.Label}: the table at {block.Header.First.Address} holds results, and is left out.",
                "If it lists streams, give it a column of names.");
        }

        var sheets = blocks
            .Where(block => block.Sheet.IsOfWorkbook && block.Rows.Count > 0 && options.Sheets.Count == 0)
            .GroupBy(block => block.Sheet).ToLookup(sheet => sheet.Any(block => IsTitledResults(block))
                || sheet.All(LacksTemperature));
        var inputs = string.Join(' ', sheets[false].Select(sheet => Remedy.Typed("--sheet", null, sheet.Key.Title)));
        foreach (var sheet in inputs.Length > 0 ? sheets[true] : [])
            log.Fault(sheet.First().Header.First, $"The sheet {Words.Quote(sheet.Key.Title)} may be no input. To "
                + $"leave it out, give {inputs}. To read it, name it as well.", new("--sheet"));
    }

    private static bool IsTitledResults(Block block) =>
        block.Sheet.IsOfWorkbook && Vocabulary.Mentions(block.Sheet.Title, Results);

    private static bool LacksTemperature(Block block) => block is { Kind: BlockKind.Streams, IsWhole: false }
        && (block[Role.Price] ?? block[Role.Period] ?? block[Role.Kind]) is null
        && !Vocabulary.Mentions(block.Sheet.Title + block.Names?.Header.Text, "utilit");

    /// <summary>A table of temperature intervals, where a stream table has names.</summary>
    private static bool IsCascade(Block block) =>
        block is { Kind: BlockKind.Streams, Names: null or { Role: Role.Number } }
        && (block[Role.Period] ?? block[Role.Start]) is null && !block.Columns.Exists(column => column.IsChosen)
        && (block.Header.Cells.Any(cell => Vocabulary.Mentions(cell.Text, "interval cascade"))
            || (IsTitledResults(block) && LacksTemperature(block)));
}
