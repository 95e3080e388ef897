using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>
/// Faults whatever in a table looks like a range and was not read as one, since a design would seem to cover it.
/// </summary>
internal sealed class UnusedRanges(Import import, PeriodBuilder periods, RangeBuilder ranges)
{
    private const string RangeWords = "uncertain toleran deviation stddev stdev sigma σ";

    /// <summary>To be called when the values and the ranges have been read.</summary>
    public void Fault()
    {
        // Other rows of the stream tables are switched off or left out, which has been said.
        var counted = periods.Rows.Where(row => !row.IsOff).Concat(periods.Utilities.Where(row => row.Factor != 0))
            .Concat(periods.Power).Where(row => row.Block.Kind == BlockKind.Streams)
            .SelectMany(row => row.WithPieces).Select(row => row.Row).ToHashSet();
        foreach (var block in import.Blocks)
        {
            var rows = block.Rows.Select(entry => entry.Row)
                .Where(row => block.Kind != BlockKind.Streams || counted.Contains(row)).ToList();
            foreach (var column in block.Columns.Where(column => column is not { Role: Role.Ignore, IsChosen: true }))
                Fault(block, column, rows);
        }
    }

    private void Fault(Block block, Column column, List<Row> rows)
    {
        var isHeadedSo = IsHeadedAsRange(block, column);

        // A formula that failed reads as an empty cell, which would make its value certain.
        foreach (var row in isHeadedSo ? rows : [])
        {
            if (row.Find(column.Position) is { Text: WorkbookSheets.Error } error)
                import.Log.Fault(error, RangeBuilder.NoNumber(error));
        }
        var left = rows.Select(column.CellIn).OfType<Cell>().Where(cell => (isHeadedSo
            ? cell.Value != 0 && cell.Text.Any(char.IsDigit)
            : cell is { Number: null, IsRead: true } && cell.Text.Contains('±') && cell.IsNumeric)
            && !ranges.HasRead(cell)).ToList();
        if (left is not [var first, ..])
            return;
        left.ForEach(cell => cell.IsRead = true);
        var rule = block.Kind == BlockKind.Series ? RangeBuilder.InSeries : RangeBuilder.WhatMayVary;
        if (isHeadedSo)
            import.Log.Fault(first, $"The range under {column.Label} cannot be used. {rule} Head it as in "
                + $"\"Supply ± [K]\", remove it, or give {column.As("ignore")}.", column.Remedy);
        else
            import.Log.Fault(first, $"The range in {Words.Quote(first.Text)} cannot be used. {rule} Remove it.");
    }

    /// <summary>A plant's export has statistics of its own beside the readings, and those are no ranges.</summary>
    private static bool IsHeadedAsRange(Block block, Column column) => column.Role switch
    {
        Role.Least or Role.Most => block.Kind is BlockKind.Streams or BlockKind.Ranges,
        Role.Unknown => !Vocabulary.Mentions(column.Header.Text, UnusedColumns.OtherQuantities + " tension")
            && (Heading.HasPlusOrMinus(column.Header.Text)
                || (block.Kind != BlockKind.Series && Vocabulary.Mentions(column.Header.Text, RangeWords))),
        var role => role.IsRange(),
    };
}
