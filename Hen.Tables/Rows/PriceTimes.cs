using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>
/// One time series of a utility or of the power, beside a schedule. Each row holds until the next, and the series
/// repeats every day or, if it is longer, every week.
/// </summary>
internal sealed class PriceTimes
{
    private const double Day = 24, Week = 7 * Day;

    private readonly List<(double From, StreamRow Row)> rows;
    private readonly double cycle;

    private PriceTimes(List<(double From, StreamRow Row)> rows) =>
        (this.rows, cycle) = (rows, rows[^1].From < Day ? Day : Week);

    /// <summary>Null after a fault.</summary>
    public static PriceTimes? Of(IEnumerable<StreamRow> series, Import import)
    {
        var rows = series.Select(row => (From: HourOf(row, import.Values), Row: row)).OrderBy(one => one.From).ToList();
        var first = rows[0].Row;
        if (rows[0].From == 1 && rows.Count is (int)Day or (int)Week && rows[^1].From == rows.Count)
        {
            import.Log.Assume($"{first.Block.Sheet.Label}: hour 1 is the one that begins at midnight.");
            rows = rows.ConvertAll(one => (one.From - 1, one.Row));
        }
        if (rows.Where((one, at) => one.From is not (>= 0 and < Week) || (at > 0 && one.From == rows[at - 1].From))
            .FirstOrDefault().Row is not { } wrong)
            return new(rows);
        import.Log.Fault(wrong.Row.First, "Beside a schedule, each row of a time series needs a start of its own: a "
            + "time of day such as 06:00, or the hour of the week from 0 on. For longer series, give the streams in "
            + "the series too.");
        return null;
    }

    /// <summary>The hours between two others at which another row begins to hold.</summary>
    public IEnumerable<double> ChangesWithin(double first, double last)
    {
        for (var start = Math.Floor(first / cycle) * cycle; start < last; start += cycle)
        {
            foreach (var at in rows.Select(one => start + one.From).Where(at => at > first && at < last))
                yield return at;
        }
    }

    public StreamRow At(double hour) => rows.FindLast(one => one.From <= hour % cycle).Row ?? rows[^1].Row;

    private static double HourOf(StreamRow row, CellValues values)
    {
        if ((row.Block[Role.Start] ?? row.Block[Role.Period]) is not { } column || column.Take(row.Row) is not { } text)
            return double.NaN;
        row.Block[Role.End]?.Take(row.Row);
        return Schedule.ClockHours(text)
            ?? (column.Role == Role.Start ? values.Read(column, row.Row) : column.CellIn(row.Row)!.Number)
            ?? double.NaN;
    }
}
