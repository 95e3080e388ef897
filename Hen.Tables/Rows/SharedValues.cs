using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>Reads what a stream or utility has only once, from whichever of its rows give it.</summary>
/// <param name="rows">Of all its periods and segments.</param>
internal sealed class SharedValues(List<StreamRow> rows, ImportLog log)
{
    public double? this[Role role]
    {
        get
        {
            var given = rows.Where(row => row.Has(role)).DistinctBy(row => row[role]).ToList();
            if (given is [var first, var second, ..] && !double.IsNaN(first[role]!.Value + second[role]!.Value))
                log.Fault(second.CellOf(role), $"{Words.Excerpt(rows[0].Name)} has another {role.Meaning()} at "
                    + $"{first.CellOf(role).Address}, and can have only one. Make them agree.");
            return given.FirstOrDefault()?[role];
        }
    }

    /// <summary>A highest temperature limits only what warms, and a lowest only what cools.</summary>
    public double? Limit(Side side)
    {
        double?[] limits = [this[Role.Limit], this[side == Side.Cold ? Role.MaxTemperature : Role.MinTemperature]];
        return side == Side.Cold ? limits.Min() : limits.Max();
    }

    public Location? Location()
    {
        var (x, y) = (this[Role.X], this[Role.Y]);
        if (x is null != y is null && rows.Find(row => row.Has(x is null ? Role.Y : Role.X)) is { } row)
            log.Fault(row.CellOf(x is null ? Role.X : Role.Y), "A location needs both x and y. Fill in the other.");
        return double.IsFinite(x + y ?? double.NaN) ? new(x!.Value, y!.Value) : null;
    }
}
