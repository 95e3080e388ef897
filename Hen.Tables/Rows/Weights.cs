using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>How long the periods last.</summary>
internal sealed class Weights(Import import)
{
    /// <summary>Periods that last no longer than a month together are a cycle, and not a year.</summary>
    private const double MonthHours = 744, LeapYearHours = 8784;

    /// <summary>The hours of the periods whose weights are lengths of time.</summary>
    private readonly Dictionary<string, double> lengths = new(StringComparer.OrdinalIgnoreCase);

    private double hours;

    public Dictionary<string, (double Weight, Cell Cell)> ByPeriod { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null unless the periods are in hours or days, and could make a year.</summary>
    public double? HoursPerYear => hours is > MonthHours and <= LeapYearHours ? hours : null;

    /// <summary>A period's length; null if the tables give only its share of the year.</summary>
    public double? HoursOf(string period) => lengths.TryGetValue(period, out var length) ? length : null;

    /// <summary>The periods of a schedule, in place of whatever the rows of a time series have said.</summary>
    public void Replace(IEnumerable<(string Period, double Hours)> periods, Cell cell)
    {
        ByPeriod.Clear();
        hours = 0;
        foreach (var (period, length) in periods)
            (ByPeriod[period], lengths[period], hours) = ((length, cell), length, hours + length);
    }

    /// <summary>
    /// Where periods are named by times at even steps, each lasts one. A few gaps and a change of the clocks may be.
    /// </summary>
    public double? TakeStepOf(List<string> periods)
    {
        const double mostly = 0.9;
        var times = periods.ConvertAll(name => Schedule.ClockHours(name) ?? Schedule.DateHours(name) ?? double.NaN);
        var (seconds, count) = times.Zip(times.Skip(1), (from, to) => Math.Round(3600 * (to - from)))
            .CountBy(step => step).MaxBy(step => step.Value);
        if (!(seconds > 0) || count < mostly * (periods.Count - 1))
            return null;
        var length = CellValues.Tidy(seconds / 3600);
        periods.ForEach(period => lengths[period] = length);
        return length;
    }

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
        {
            var length = weight * (isTimed ? 1 : HoursIn(column));
            hours += length;
            if (length > 0 && column.Heading.Unit?.Dimension.Year is null or 0
                && !Vocabulary.Mentions(column.Header.Text, "year annual"))
                lengths[period] = CellValues.Tidy(length);
        }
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
