using System.Globalization;
using System.Text.RegularExpressions;
using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>Makes consecutive periods of start and end times: a new one begins whenever anything changes.</summary>
internal sealed partial class Schedule(Import import, Weights weights)
{
    public const double Day = 24, Week = 7 * Day;

    private const string DateForm = "yyyy-MM-dd HH:mm";
    private const double LongestUndated = 1e6;

    /// <summary>Some stretches are idle, or like their neighbours, and make no period.</summary>
    private const int MostMoments = 4 * Limits.Periods;

    /// <summary>Dates are counted in hours from a Monday, so that they keep their place in the week.</summary>
    private static readonly DateTime Monday = DateTime.MinValue;

    private readonly ImportLog log = import.Log;

    /// <summary>How each moment, in hours, is written.</summary>
    private readonly SortedDictionary<double, string> moments = [];

    private bool isDaily;

    public static bool IsTimed(StreamRow row) => row.Has(Role.Start) || row.Has(Role.End)
        || (row.ColumnOf(Role.Days) is not null && TimesOf(row).Length > 0);

    /// <summary>A row's times and days as they are written.</summary>
    public static string TimesOf(StreamRow row) => string.Concat(row.Columns
        .Where(column => column.Role is Role.Start or Role.End or Role.Days && column.CellIn(row.Row) is not null)
        .Select(column => $"{column.Position} {column.CellIn(row.Row)!.Text};"));

    /// <summary>How long a row runs, on all its days together. Null after a fault.</summary>
    public double? HoursOf(StreamRow row) =>
        StartsOf(row, row.ColumnOf(Role.Days) is not null) is { } starts ? starts.Count * row.Hours : null;

    /// <summary>The hours of a text such as 14:30; null for any other.</summary>
    public static double? ClockHours(string text) => !Clock().IsMatch(text) ? null : text.Split(':')
        .Select((part, place) => int.Parse(part, CultureInfo.InvariantCulture) / Math.Pow(60, place)).Sum();

    /// <summary>The same of 2025-03-01 14:30, by the clock on the wall.</summary>
    public static double? DateHours(string text) => text is [_, _, _, _, '-', ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? (double)(time.DateTime - Monday).Ticks / TimeSpan.TicksPerHour
            : null;

    /// <summary>Some hours of a cycle, as often as they come between two others. It may never repeat.</summary>
    public static IEnumerable<double> Repeated(IReadOnlyList<double> hours, double cycle, double first, double last)
    {
        for (var start = first - (first % cycle); start < last; start += cycle)
        {
            foreach (var at in hours.Select(hour => start + hour).Where(at => at > first && at < last))
                yield return at;
        }
    }

    /// <summary>The rows once for each period; null if they all run at once.</summary>
    /// <param name="prices">The rows of time series beside it, which become one for each period too.</param>
    /// <param name="name">Gives names to rows that run together.</param>
    public List<StreamRow>? Spread(List<StreamRow> rows, List<StreamRow> prices, Action<List<StreamRow>> name)
    {
        var isWeekly = rows.Exists(row => row.ColumnOf(Role.Days) is not null);
        var windows = rows.Where(IsTimed).ToDictionary(row => row, row => StartsOf(row, isWeekly));
        var series = prices.GroupBy(row => (row.Block, row.Name), (_, own) => PriceTimes.Of(own, import)).ToList();
        if (windows.Values.Any(starts => starts is null) || series.Contains(null))
            return null;
        var cycle = SetMoments(windows, isWeekly, series!);
        bool Runs(StreamRow row, double at) => !windows.TryGetValue(row, out var starts) || starts!.Exists(start =>
            (at < start ? at + cycle : at) - start < row.Hours);
        var slices = new List<Slice>();
        foreach (var (from, to) in moments.Keys.Zip(moments.Keys.Skip(1)))
        {
            var at = (from + to) / 2;
            var slice = new Slice(
                from, to, rows.FindAll(row => Runs(row, at % cycle)), series.ConvertAll(one => one!.At(at)));
            if (slices is [.., var before] && before.IsLike(slice))
                slices[^1] = before with { To = to };
            else
                slices.Add(slice);
        }
        var periods = slices.FindAll(slice => slice.Running.Count > 0);
        if (periods.TrueForAll(period => period.IsLike(periods[0])))
            return null;

        // Rows of one name that never run together are one stream.
        var streams = new List<List<StreamRow>>();
        foreach (var row in rows)
        {
            var same =
                streams.Find(stream => row.Name.Length > 0 && (stream[0].Name, stream[0].Kind) == (row.Name, row.Kind)
                && !slices.Exists(slice => slice.Running.Contains(row) && stream.Exists(slice.Running.Contains)));
            if (same is null)
                streams.Add(same = []);
            same.Add(row);
        }
        name(streams.ConvertAll(stream => stream[0]));

        var isWeek = isWeekly && series.TrueForAll(one => one!.Dates is null);
        var (spread, taken) = (new List<StreamRow>(), new HashSet<string>());
        var labels = periods.ConvertAll(period =>
            RowReader.Unique(Words.Excerpt($"{moments[period.From]} to {moments[period.To]}"), taken));
        weights.Replace(
            labels.Zip(periods, (label, period) => (label, Math.Round(period.To - period.From, 6))),
            rows[0].CellOf(Role.Start));

        // A price for a time when nothing runs is known to change nothing.
        prices.Except(periods.SelectMany(period => period.Prices)).ToList().ForEach(row => row.PassAll());
        prices.Clear();
        foreach (var (period, label) in periods.Zip(labels))
        {
            foreach (var stream in streams)
            {
                var running = stream.Find(period.Running.Contains);
                var copy = (running ?? stream[0]).Copy();
                (copy.Name, copy.Period, copy.IsStopped) = (stream[0].Name, label, running is null);
                spread.Add(copy);
            }
            foreach (var copy in period.Prices.Select(row => row.Copy()))
            {
                copy.Period = label;
                prices.Add(copy);
            }
        }
        log.Assume($"The start and end times make {periods.Count:N0} periods{(isWeek ? " of a week" : "")}, which "
            + "follow one another and repeat."
            + (slices.Exists(slice => slice.Running.Count == 0)
                ? " Times when nothing runs are left out, so prices and the hours of a year count running time only."
                : "")
            + (windows.Count < rows.Count ? " Streams without times always run." : ""));
        return spread;
    }

    /// <summary>Sets all at which anything changes, and returns the hours after which the streams repeat.</summary>
    private double SetMoments(Dictionary<StreamRow, List<double>?> windows, bool isWeekly, List<PriceTimes> series)
    {
        var dates = series.Select(one => one.Dates).OfType<(double From, double To)>().ToList();
        var (first, last) = (moments.Keys.FirstOrDefault(), moments.Keys.LastOrDefault());

        // Beside dated prices, plain hours can only be those of a day or a week.
        var cycle = isWeekly ? Week : isDaily || (dates.Count > 0 && last <= Day) ? Day
            : dates.Count > 0 && last <= Week ? Week : double.PositiveInfinity;
        string Written(double at) =>
            at > LongestUndated && at < (DateTime.MaxValue - Monday).TotalHours
                ? Monday.AddMinutes(Math.Round(60 * at)).ToString(DateForm, CultureInfo.InvariantCulture)
            : double.IsInfinity(cycle) ? $"{Words.Number(at)} h"
            : at == cycle ? isWeekly ? "Sun 24:00" : "24:00"
            : (isWeekly ? $"{Weekdays.Name((int)(at / Day))} " : "") + TimeOfDay(at % Day);
        var changes = new List<double>();
        if (double.IsFinite(cycle))
        {
            moments.Clear();
            (first, last) = dates.Count > 0 ? (dates.Min(span => span.From), dates.Max(span => span.To)) : (0, cycle);
            double[] own = [.. windows.SelectMany(window => window.Value!.SelectMany(start =>
                new[] { start % cycle, (start + window.Key.Hours!.Value) % cycle })).Distinct()];
            changes.AddRange([first, last, .. Repeated(own, cycle, first, last).Take(MostMoments)]);
        }
        changes.AddRange(series.SelectMany(one => one.ChangesWithin(first, last).Take(MostMoments)));
        foreach (var at in changes.Select(at => Math.Round(at, 6)))
            moments.TryAdd(at, Written(at));
        return moments.Count < MostMoments
            ? cycle
            : throw PeriodBuilder.TooManyPeriods(import.Blocks[0].Sheet.Source, moments.Count);
    }

    private static string TimeOfDay(double hours) =>
        TimeSpan.FromMinutes(Math.Round(60 * hours)).ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    /// <summary>The hours at which a row starts to run, from Monday on in a week. Null after a fault.</summary>
    private List<double>? StartsOf(StreamRow row, bool isWeekly)
    {
        isDaily |= isWeekly;
        var hasTimes = row.Has(Role.Start) || row.Has(Role.End);
        if (!hasTimes)
            row.Hours = Day;
        if ((hasTimes ? StartOf(row) : 0) is not { } start)
            return null;
        if (isWeekly && (start > Day || row.Hours > Day))
            log.Fault(row.CellOf(Role.Start), "Beside days of the week, times are times of day. Correct this row's.");

        var days = (HashSet<int>?)null;
        foreach (var column in row.Columns.Where(one => one.Role == Role.Days && one.Take(row.Row) is not null))
        {
            if (Weekdays.In(column, row.Row[column.Position]) is { } some)
                (days ??= []).UnionWith(some);
            else
                log.Fault(row.Row[column.Position], "These days are not understood. Name them, as in Mon-Thu, Sat.");
        }
        return isWeekly ? [.. (days?.ToList() ?? Weekdays.All).Select(day => start + (day * Day))] : [start];
    }

    /// <summary>Also sets the hours for which the row runs from then on.</summary>
    private double? StartOf(StreamRow row)
    {
        var (opens, closes) = (row.ColumnOf(Role.Start)?.CellIn(row.Row), row.ColumnOf(Role.End)?.CellIn(row.Row));
        if (closes is null && opens is not null
            && Span().Match(opens.Text) is { Success: true, Groups: [_, var a, var b] })
            (opens.IsRead, opens, closes) = (true, opens.Holding(a.Value), opens.Holding(b.Value));
        var start = MomentOf(opens, row.ColumnOf(Role.Start));
        var end = MomentOf(closes, row.ColumnOf(Role.End) ?? row.ColumnOf(Role.Start));
        if (row.ColumnOf(Role.Weight) is { } lasting && end is null)
        {
            var unit = Role.Start.Accepts(lasting.Heading.Unit) ? lasting.Heading.UnitText : null;
            end = start + import.Values.Read(new(lasting.Position, lasting.Header, new(Role.End,
                unit ?? row.ColumnOf(Role.Start)?.Heading.UnitText)), row.Row);
            end = isDaily && end > Day ? end - Day : end;
            if (end is { } moment and not double.NaN)
                moments.TryAdd(moment, $"{Words.Number(moment)} h");
        }
        if (start is not { } from || end is not { } to)
            log.Fault(row.CellOf(start is null ? Role.Start : Role.End),
                "A stream needs both a start and an end time, or neither. Fill it in.");
        else if (to <= from && !isDaily)
            log.Fault(row.CellOf(Role.End), "This time is not after the start. Correct it or, for a stream that runs "
                + "past midnight, write times of day such as 22:00 and 06:00.");
        else if ((row.Hours = to > from ? to - from : to + Day - from) > 0)
            return from;
        return null;
    }

    private double? MomentOf(Cell? cell, Column? column)
    {
        if (cell is null)
            return null;
        var (hours, text) = cell.IsNumeric
            ? (import.Values.Read(column, new([cell], [column!.Position]))!.Value, null)
            : (HoursIn(cell), cell.Text);
        cell.IsRead = true;
        if (!double.IsNaN(hours))
            moments.TryAdd(hours, text ?? $"{Words.Number(hours)} h");
        return hours;
    }

    private double HoursIn(Cell cell)
    {
        if (ClockHours(cell.Text) is { } hours)
        {
            isDaily = hours <= Day && moments.Keys.All(moment => moment <= Day);
            return hours;
        }
        if (DateHours(cell.Text) is { } dated)
            return dated;
        log.Fault(cell, $"{Words.Quote(cell.Text)} is not a time. Write 2.5, 14:30 or 2025-03-01 14:30.");
        return double.NaN;
    }

    /// <summary>A stretch of time in which nothing changes.</summary>
    private sealed record Slice(double From, double To, List<StreamRow> Running, List<StreamRow> Prices)
    {
        public bool IsLike(Slice other) => Running.SequenceEqual(other.Running) && Prices.SequenceEqual(other.Prices);
    }

    /// <summary>A start and an end in one cell.</summary>
    [GeneratedRegex("^([0-9:.]+) ?(?:-|–|to) ?([0-9:.]+)$")]
    private static partial Regex Span();

    [GeneratedRegex("^[0-9]{1,4}(:[0-5][0-9]){1,2}$")]
    private static partial Regex Clock();
}
