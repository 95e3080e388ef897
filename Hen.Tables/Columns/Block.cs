using System.Text.RegularExpressions;
using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

internal enum BlockKind
{
    /// <summary>A row for each stream or utility, perhaps for each period too.</summary>
    Streams,

    /// <summary>A row for each period, and a column for each value of a stream.</summary>
    Series,

    /// <summary>A row for each reading: its time, its tag and its value.</summary>
    Readings,

    /// <summary>A row for each tag of a time series, with the stream and the value that it measures.</summary>
    Tags,

    /// <summary>A row for each period, with its weight.</summary>
    Weights,

    /// <summary>A row for each uncertain value.</summary>
    Ranges,

    /// <summary>A row for each of today's exchangers, or for each forbidden or required match.</summary>
    Matches,

    /// <summary>A row for each heat pump on offer.</summary>
    HeatPumps,

    /// <summary>A row for each loop on offer, with a tank or without.</summary>
    Loops,

    /// <summary>Cost laws, or settings side by side.</summary>
    Costs,

    /// <summary>One name with its value, such as "ΔTmin, 10".</summary>
    Setting,
}

/// <summary>One table of a sheet, which may hold several.</summary>
internal sealed class Block(BlockKind kind, Row header, List<Column> columns)
{
    private bool? hasOwnApproaches;

    public BlockKind Kind { get; set; } = kind;

    /// <summary>What its headings say that all its rows are, as "Hot supply" does.</summary>
    public RowKind? Stated { get; init; }

    public Row Header => header;

    public Sheet Sheet => header.First.Sheet;

    public List<Column> Columns => columns;

    /// <summary>Each with the last line of text above it that is not part of a table, such as "Utilities".</summary>
    public List<(Row Row, string? Title)> Rows { get; } = [];

    public Column? this[Role role] =>
        columns.Find(column => column.Role == role && column.Heading is { Stream: null, Period: null });

    public Column? Names => columns.Where(column => column.Role.IsName())
        .MinBy(column => (!column.IsChosen, column.Role));

    /// <summary>Whether it is a stream table with both temperatures.</summary>
    public bool IsWhole => Kind == BlockKind.Streams && this[Role.Supply] is not null && this[Role.Target] is not null;

    /// <summary>Whether it gives each stream a minimum approach, and not the same one.</summary>
    public bool HasOwnApproaches => hasOwnApproaches ??= Kind == BlockKind.Streams
        && this[Role.MinApproach] is { } column && CellsOf(column).DistinctBy(cell => cell.Value).Count() > 1;

    /// <summary>The cells of a column that are not empty.</summary>
    public IEnumerable<Cell> CellsOf(Column column) =>
        Rows.Select(entry => column.CellIn(entry.Row)).OfType<Cell>();

    /// <summary>A row's period. A date and a time of day name it together.</summary>
    public string? PeriodOf(Row row)
    {
        string? name = null;
        foreach (var column in columns)
        {
            if (column.Role == Role.Period && column.Take(row) is { } part)
                name = name is null ? part : $"{name} {part}";
        }
        return name;
    }
}

/// <param name="position">Where its cells stand in their rows.</param>
/// <param name="header">Empty for a column that has no heading.</param>
internal sealed partial class Column(int position, Cell header, Heading heading)
{
    public int Position => position;

    public Cell Header { get; } = header;

    public Heading Heading { get; set; } = heading;

    public Role Role => Heading.Role;

    /// <summary>The cell that gives the unit, or should.</summary>
    public Cell UnitCell { get; set; } = header;

    /// <summary>Whether a flag gave the role, so that it is not second-guessed.</summary>
    public bool IsChosen { get; init; }

    /// <summary>Where cells such as "15-25" hold two values, which of them this column is: 0 or 1.</summary>
    public int? Part { get; set; }

    /// <summary>Its unit and the one that its values are converted to, once one has been read.</summary>
    public (Unit From, Unit To)? Conversion { get; set; }

    /// <summary>Other columns of the same role, which must agree with this one.</summary>
    public List<Column> Twins { get; } = [];

    /// <summary>What names this column, and no other, in <c>--column</c>.</summary>
    public string Key { get; set; } = header.Text;

    public string Label => Header.IsEmpty ? $"the column under {Header.Address}" : Words.Quote(Header.Text);

    /// <summary>The flag that gives it another role, as it is typed.</summary>
    public string As(string role) => Remedy.Typed("--column", Key, role);

    public Remedy Remedy => new("--column", Key);

    /// <summary>Its cell in a row, unless that is empty.</summary>
    public Cell? CellIn(Row row)
    {
        var cell = row.Find(position) is { IsEmpty: false } found ? found : null;
        if (cell is null || Part is null)
            return cell;
        var pair = Role is Role.X or Role.Y ? Coordinates() : TwoTemperatures();
        if (pair.Match(cell.Text) is not { Success: true, Groups: var parts })
            return Part == 0 ? cell : null;
        cell.IsRead = true;
        return cell.Holding(parts[1 + Part.Value].Value + parts[3].Value);
    }

    public Column Copy(Heading other) =>
        new(position, Header, other) { Key = Key, UnitCell = UnitCell, IsChosen = IsChosen };

    /// <summary>The text of its cell in a row, which thereby counts as read.</summary>
    public string? Take(Row row)
    {
        foreach (var twin in Twins)
            twin.Take(row);
        if (CellIn(row) is not { } cell)
            return null;
        cell.IsRead = true;
        return cell.Text;
    }

    [GeneratedRegex(@"^([-−]?[0-9]+(?:[.,][0-9]+)?)(?: ?°?[CFK])? ?(?:->|[-–—/→…]|\.{2,3}|to|bis) ?"
        + @"([-−+]?[0-9]+(?:[.,][0-9]+)?)( ?°?[CFK])?$", RegexOptions.IgnoreCase)]
    private static partial Regex TwoTemperatures();

    /// <summary>As in "120, 45" and "(12,5; 4)". A bare "120,45" is one number.</summary>
    [GeneratedRegex(@"^[[(]?([-−]?[0-9]+(?:[.,][0-9]+)?)(?:, | ?[;/] ?|(?<=^[[(][^,]*),)"
        + @"([-−]?[0-9]+(?:[.,][0-9]+)?)[])]?$")]
    public static partial Regex Coordinates();
}
