using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>How long the periods last.</summary>
internal sealed class Weights(Import import)
{
    /// <summary>Periods that last no longer than a month together are a cycle, and not a year.</summary>
    private const double MonthHours = 744, LeapYearHours = 8784;

    private double hours;

    public Dictionary<string, (double Weight, Cell Cell)> ByPeriod { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null unless the periods are in hours or days, and could make a year.</summary>
    public double? HoursPerYear => hours is > MonthHours and <= LeapYearHours ? hours : null;

    /// <summary>Takes a row's weight or else the time from its start to its end, if it has either.</summary>
    public void Add(string period, StreamRow row)
    {
        var isTimed = !row.Has(Role.Weight) && Schedule.IsTimed(row)
            && (row.Block.Kind != BlockKind.Series || row.Has(Role.End));
        if ((isTimed ? new Schedule(import, this).HoursOf(row) : row[Role.Weight]) is not { } weight)
            return;
        var column = row.ColumnOf(isTimed ? Role.Start : Role.Weight) ?? row.ColumnOf(Role.Days)!;
        var cell = row.Row[column.Position];
        row.Pass(Role.Start, Role.End);
        if (ByPeriod.TryAdd(period, (weight, cell)))
            hours += weight * (isTimed ? 1 : HoursIn(column));
        else if (Math.Abs(ByPeriod[period].Weight - weight) > 0)
            import.Log.Fault(cell, $"Period {Words.Excerpt(period)} has another weight in "
                + $"{ByPeriod[period].Cell.Address}. Make them agree, or give {column.As("ignore")}.", column.Remedy);
    }

    /// <summary>Streams without periods all run at once, which they cannot if their hours differ.</summary>
    public void AddForAll(List<StreamRow> rows)
    {
        var timed = rows.FindAll(row => row.Has(Role.Weight));
        if (timed is not [var first, ..])
            return;
        var column = first.ColumnOf(Role.Weight)!;
        if (timed.Find(row => Math.Abs(row[Role.Weight]!.Value - first[Role.Weight]!.Value) > 0) is { } other)
            import.Log.Fault(other.CellOf(Role.Weight), $"{Words.Excerpt(other.Name)} runs for another time than "
                + $"{Words.Excerpt(first.Name)}, and the table does not say when they run together. Add the columns "
                + "\"start time\" and \"end time\", or list the streams for each period. To have all run at once, give "
                + string.Join(' ',
                    first.Columns.Where(time => time == column || Heading.Of(time.Header.Text)?.Role == Role.Weight)
                    .Select(time => time.As("ignore"))) + ".", column.Remedy);
        else if (timed.Count < rows.Count)
            import.Log.Assume($"Streams with no {column.Label} run at the same times as those that have.");
        hours = first[Role.Weight]!.Value * HoursIn(column);
    }

    private static double HoursIn(Column column) =>
        column.Heading.Unit is { Dimension.Time: 1 } unit ? unit.Factor / 3600
        : column.Heading.UnitText is not null ? double.NaN
        : Vocabulary.Mentions(column.Header.Text, "hour") ? 1
        : Vocabulary.Mentions(column.Header.Text, "days") ? 24
        : double.NaN;
}
