using Hen.Tables.Columns;

namespace Hen.Tables.Rows;

/// <summary>
/// One time series of a utility or of the power, beside a schedule. Each row holds until the next. Without dates the
/// series repeats every day or, if it is longer, every week.
/// </summary>
internal sealed class PriceTimes
{
    private const double Day = Schedule.Day, Week = Schedule.Week;

    private readonly double[] starts;
    private readonly StreamRow[] rows;
    private readonly double cycle;

    private PriceTimes(List<(double From, StreamRow Row)> all, bool isDated)
    {
        (starts, rows) = ([.. all.Select(one => one.From)], [.. all.Select(one => one.Row)]);
        cycle = isDated ? double.PositiveInfinity : starts[^1] < Day ? Day : Week;
    }

    /// <summary>The hours that it covers, if it has dates. Its last row lasts as long as the one before.</summary>
    public (double From, double To)? Dates => double.IsFinite(cycle)
        ? null
        : (starts[0], starts is [.., var before, var last] ? (2 * last) - before : starts[0] + Day);

    /// <summary>Null after a fault.</summary>
    public static PriceTimes? Of(IEnumerable<StreamRow> series, Import import)
    {
        List<(double From, StreamRow Row)> all =
            [.. series.Select(row => (From: HourOf(row, import.Values), row)).OrderBy(one => one.From)];
        if (all.TrueForAll(one => Schedule.DateHours(TimeOf(one.Row) ?? "") is not null))
        {
            // An hour comes twice when the clocks go back, and the schedule has it once.
            return new([.. all.DistinctBy(one => one.From)], isDated: true);
        }
        if (all[0].From == 1 && all.Count is (int)Day or (int)Week && all[^1].From == all.Count)
        {
            import.Log.Assume($"{all[0].Row.Block.Sheet.Label}: hour 1 is the one that begins at midnight.");
            all = all.ConvertAll(one => (one.From - 1, one.Row));
        }
        if (all.Where((one, at) => one.From is not (>= 0 and < Week) || (at > 0 && one.From == all[at - 1].From))
            .FirstOrDefault().Row is not { } wrong)
            return new(all, isDated: false);
        import.Log.Fault(wrong.Row.First, "Beside a schedule, each row of a time series needs a start of its own. "
            + "Write them all as 06:00, as 2025-03-01 06:00, or as the hour of the day or the week.");
        return null;
    }

    /// <summary>The hours between two others at which another row begins to hold.</summary>
    public IEnumerable<double> ChangesWithin(double first, double last) =>
        Schedule.Repeated(starts, cycle, first, last);

    /// <summary>Before its first row, a series that repeats still has its last.</summary>
    public StreamRow At(double hour) => Array.BinarySearch(starts, hour % cycle) switch
    {
        >= 0 and var found => rows[found],
        -1 => double.IsFinite(cycle) ? rows[^1] : rows[0],
        var next => rows[~next - 1],
    };

    private static string? TimeOf(StreamRow row) =>
        row.Block[Role.Start]?.Take(row.Row) ?? row.Block.PeriodOf(row.Row);

    private static double HourOf(StreamRow row, CellValues values)
    {
        if (TimeOf(row) is not { } text)
            return double.NaN;
        row.Block[Role.End]?.Take(row.Row);
        return Schedule.ClockHours(text) ?? Schedule.DateHours(text)
            ?? values.Read(row.Block[Role.Start], row.Row) ?? row.Row.First.Holding(text).Number ?? double.NaN;
    }
}
