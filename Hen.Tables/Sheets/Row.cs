namespace Hen.Tables.Sheets;

/// <param name="cells">Those that are not empty, in order. Never none.</param>
/// <param name="positions">Where they stand along the row, if that is not their columns.</param>
internal sealed class Row(Cell[] cells, int[]? positions = null)
{
    public Cell[] Cells => cells;

    public Cell First => cells[0];

    /// <summary>Whether its cells stand in their own columns, so that letters name them.</summary>
    public bool IsInPlace => positions is null;

    /// <summary>Whether it is a column of its sheet.</summary>
    public bool IsTurned { get; private init; }

    /// <summary>In text that commas part, the number of fields, empty ones included. Otherwise 0.</summary>
    public int CommaFields { get; init; }

    /// <summary>How flags name it: by its number, or by its letter if it is a column.</summary>
    public string Place => IsTurned ? Sheet.Letters(First.Column) : $"{First.Row + 1}";

    public string Label => $"{Words.Quote(First.Text)} at {First.Address}";

    /// <summary>Which row of its sheet it is, or which column.</summary>
    public int Line => IsTurned ? First.Column : First.Row;

    /// <summary>The cell at a position, which may be empty.</summary>
    public Cell this[int position] => Find(position)
        ?? (IsTurned ? new(First.Sheet, position, First.Column, "") : new(First.Sheet, First.Row, position, ""));

    /// <summary>The columns of some rows as rows, for tables that give each stream a column.</summary>
    public static List<Row> Turned(IEnumerable<Row> rows) =>
    [
        .. rows.SelectMany(row => row.Cells).GroupBy(cell => cell.Column).OrderBy(column => column.Key)
            .Select(column => new Row([.. column], [.. column.Select(cell => cell.Row)]) { IsTurned = true }),
    ];

    public int PositionAt(int index) => positions?[index] ?? cells[index].Column;

    public IEnumerable<(int Position, Cell Cell)> Placed() => cells.Select((cell, index) => (PositionAt(index), cell));

    /// <summary>The cell at a position, if anything is written there.</summary>
    public Cell? Find(int position)
    {
        // A cell stands at or after its index, and in a full row exactly there.
        for (var i = Math.Min(position, cells.Length - 1); i >= 0 && PositionAt(i) >= position; i--)
        {
            if (PositionAt(i) == position)
                return cells[i];
        }
        return null;
    }
}
