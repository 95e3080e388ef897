using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>What a table says of how the exchangers of a cost law are built. Null is what it leaves open.</summary>
internal readonly record struct Construction(ExchangerType? Type, double? MaxArea, double? MinCorrection)
{
    /// <param name="label">What the row is called, which may name its type too.</param>
    public static Construction In(Import import, Block block, Row row, string? label = null) => new(
        TypeAt(block[Role.ExchangerType], row, import.Log) ?? Vocabulary.TypeIn(label),
        import.Values.Read(block[Role.MaxArea], row), import.Values.Read(block[Role.MinCorrection], row));

    /// <summary>Null for an empty cell, for one that names only a service, and after a fault.</summary>
    public static ExchangerType? TypeAt(Column? column, Row row, ImportLog log)
    {
        if (column?.CellIn(row) is not { } cell)
            return null;
        var type = Vocabulary.TypeIn(cell.Text);
        if (type is null && Vocabulary.IsService(cell.Text))
            return null;
        cell.IsRead = true;
        if (type is null)
            log.Fault(cell, $"The type {Words.Quote(cell.Text)} is not known. Write \"shell-and-tube\" for 1-2 shells "
                + "in series, or \"counter-current\".");
        return type;
    }

    /// <summary>This, with whatever it leaves open taken from another.</summary>
    public Construction Or(Construction other) =>
        new(Type ?? other.Type, MaxArea ?? other.MaxArea, MinCorrection ?? other.MinCorrection);

    public CostLaw Of(CostLaw law) => law with
    {
        Type = Type ?? law.Type,
        MaxArea = MaxArea,
        MinCorrection = MinCorrection ?? law.MinCorrection,
    };
}
