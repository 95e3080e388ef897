using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>
/// What one row of a table, or one stream's part of a row in a time series, says of a stream or utility. A value is
/// read only when it is asked for, so that the others are reported as unused.
/// </summary>
internal sealed class StreamRow(RowLayout layout, Row row)
{
    public Block Block => layout.Block;

    public Row Row => row;

    /// <summary>Empty until one is made up, where the table has none.</summary>
    public string Name { get; set; } = "";

    public RowKind Stated { get; init; }

    /// <summary>The line of text that it stands under.</summary>
    public string? Title { get; init; }

    /// <summary>The rows of one sheet that stand under one title are a group.</summary>
    public (Sheet Sheet, string? Title) Group => (Block.Sheet, Title);

    /// <summary>Null for a row that holds in every period.</summary>
    public string? Period { get; set; }

    /// <summary>The rows of its segments. It is either the first of them, or their total.</summary>
    public List<StreamRow>? Pieces { get; set; }

    public IEnumerable<StreamRow> WithPieces => (Pieces ?? []).Prepend(this);

    /// <summary>Whether the stream is off, whatever the row's values are.</summary>
    public bool IsStopped { get; set; }

    /// <summary>The hours from its start to its end, where it has such.</summary>
    public double? Hours { get; set; }

    public List<Column> Columns => layout.Columns;

    public bool HasFlow => Has(Role.Cp) || Has(Role.Duty) || Has(Role.MassFlow) || Has(Role.VolumeFlow);

    /// <summary>The first role in which the row says how much flows.</summary>
    public Role FlowRole => Has(Role.Cp) ? Role.Cp
        : Has(Role.MassFlow) ? Role.MassFlow
        : Has(Role.VolumeFlow) ? Role.VolumeFlow
        : Role.Duty;

    public bool IsOff => IsStopped || Factor == 0
        || (Pieces is null && Written(FlowRole) == 0 && Written(Role.Duty) is null or 0 && !IsLatentDuty);

    /// <summary>Where a column only ticks the rows that count, an empty cell means no.</summary>
    public double? Factor => this[Role.Factor] ?? (layout.HasTicks ? 0 : null);

    public double? Target => (Pieces?[^1] ?? this)[Role.Target];

    /// <summary>Null for a stream at one temperature whose kind is not stated.</summary>
    public Side? Kind => Stated.Side
        ?? (this[Role.Supply] > Target ? Side.Hot : this[Role.Supply] < Target ? Side.Cold : null);

    /// <summary>Its sensible heat in kW, where the row gives that plainly. Otherwise NaN.</summary>
    public double Heat => Pieces is not null ? double.NaN : Math.Abs(this[Role.Duty]
        ?? ((this[Role.Cp] ?? (Has(Role.SpecificHeat) ? this[Role.MassFlow] * this[Role.SpecificHeat] : null))
            * (this[Role.Supply] - this[Role.Target])) ?? double.NaN);

    public double? Contribution =>
        this[Role.Contribution] ?? (Block.HasOwnApproaches ? this[Role.MinApproach] / 2 : null);

    private bool IsLatentDuty => Written(Role.Latent) > 0 && Measure(Role.Latent).Unit?.Dimension == Dimension.Power;

    public double? this[Role role] => Measure(role).Value;

    public (double? Value, Unit? Unit) Measure(Role role) => layout.Values.Measure(layout[role], row);

    public Column? ColumnOf(Role role) => layout[role];

    public bool Has(Role role) => layout[role] is { } column
        && (column.CellIn(row) is not null || (column.Twins.Count > 0 && HasTwin(column)));

    /// <summary>The number as it stands there, in whatever unit. It does not thereby count as read.</summary>
    public double? Written(Role role) => layout[role]?.CellIn(row)?.Value;

    /// <summary>Marks values as known to change nothing.</summary>
    public void Pass(params ReadOnlySpan<Role> roles)
    {
        foreach (var role in roles)
            layout[role]?.Take(row);
    }

    public void PassAll()
    {
        foreach (var cell in Pieces?.SelectMany(piece => piece.Row.Cells) ?? [])
            cell.IsRead = true;
        foreach (var column in layout.Columns.Where(column => column.Role != Role.Unknown))
            column.Take(row);
    }

    /// <summary>The cell that holds a value, or the row's first if it has no such column.</summary>
    public Cell CellOf(Role role) =>
        (role.IsName() ? Block.Names : layout[role]) is { } found ? row[found.Position] : row.First;

    public StreamRow Copy() => (StreamRow)MemberwiseClone();

    private bool HasTwin(Column column) => column.Twins.Exists(twin => twin.CellIn(row) is not null);
}

/// <summary>The columns that many rows share.</summary>
internal sealed class RowLayout
{
    private readonly Column?[] byRole = new Column?[Roles.Count];

    public RowLayout(Block block, List<Column> columns, CellValues values)
    {
        (Block, Columns, Values) = (block, columns, values);
        foreach (var column in columns)
            byRole[(int)column.Role] ??= column;
        HasTicks = this[Role.Factor] is { } factor && block.CellsOf(factor).Any()
            && block.CellsOf(factor).All(cell => Vocabulary.YesOrNo(cell.Text) == true);
    }

    public Block Block { get; }

    public List<Column> Columns { get; }

    public CellValues Values { get; }

    public bool HasTicks { get; }

    public Column? this[Role role] => byRole[(int)role];
}
