namespace Hen.Tables.Sheets;

internal static class SheetLimits
{
    /// <summary>Stops a reader as soon as it has gone too far.</summary>
    public static void Check(string source, int cells, int column)
    {
        if (cells > Limits.TableCells || column >= Limits.TableColumns)
            throw TooLarge(source);
    }

    /// <summary>Counts a row that has been read.</summary>
    public static Row Count(Row row, ref int cells)
    {
        var sheet = row.First.Sheet;
        sheet.Width = Math.Max(sheet.Width, row.Cells[^1].Column + 1);
        Check(sheet.Source, cells += row.Cells.Length, sheet.Width - 1);
        return row;
    }

    public static InputException TooLarge(string source) => new(source,
        $"The table is past the limit of {Limits.TableCells:N0} cells, {Limits.TableColumns:N0} columns and "
        + $"{Limits.Sheets:N0} sheets. Copy the stream data to a file of its own.");
}
