using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>Deals with what measurements bring: streams that stand still, gaps, and readings that cannot be.</summary>
internal sealed class SeriesCleaner(Import import)
{
    /// <summary>Below this part of a stream's high flow, a reading is not of the running plant.</summary>
    private const double Idle = 0.1;

    private const double HighQuantile = 0.95;

    private readonly ImportLog log = import.Log;
    private readonly bool skips = import.Options.SkipsBadRows;

    /// <summary>The median while the stream runs, however long it stands still.</summary>
    public static double? Usual(IEnumerable<double> readings, double? nominal)
    {
        var sorted = readings.Order().ToList();
        var high = nominal ?? (sorted.Count > 0 ? sorted[(int)Math.Ceiling(HighQuantile * (sorted.Count - 1))] : 0);
        return sorted.FindAll(reading => reading > Idle * high) is [_, ..] running
            ? running[running.Count / 2]
            : nominal;
    }

    /// <summary>The periods to leave out.</summary>
    /// <param name="rows">Of streams, with and without periods.</param>
    public HashSet<string> BadPeriods(List<StreamRow> rows, List<StreamRow> prices)
    {
        var bad = new Dictionary<string, (Cell Cell, Column Column)>(StringComparer.OrdinalIgnoreCase);
        foreach (var stream in rows.Concat(skips ? prices : [])
            .GroupBy(row => row.Name, StringComparer.OrdinalIgnoreCase))
        {
            var own = stream.FirstOrDefault(row => row.Period is null);
            var measured = stream.Where(row => row.Period is not null).ToList();
            if (import.Options.OffBelow is { } fraction)
                StopLowFlows(measured, own, fraction);
            measured.RemoveAll(row => (!skips && row.Block.Kind != BlockKind.Series) || row.IsStopped);
            var kind = own?.Kind ?? measured.Sum(row =>
                Math.Sign((row.Written(Role.Supply) - row.Written(Role.Target)) ?? 0)) switch
            {
                > 0 => Side.Hot,
                < 0 => Side.Cold,
                _ => (Side?)null,
            };
            foreach (var row in measured)
            {
                if (BadColumn(row, own, kind) is { } column)
                    bad.TryAdd(row.Period!, (row.Row[column.Position], column));
            }
        }
        if (bad.Count == 0)
            return [];

        var (cell, where) = bad.Values.MinBy(entry => entry.Cell.Row);
        var count = rows.Concat(prices).Select(row => row.Period).OfType<string>().Distinct().Count();
        var first = $"{(cell.IsEmpty ? "no value" : Words.Quote(cell.Text))} for {where.Label}";
        if (!skips)
            log.Fault(cell, $"{bad.Count:N0} of {count:N0} rows of the time series cannot be used, first this one with "
                + $"{first}. Correct them, or give --bad-rows skip.", new("--bad-rows"));
        else if (bad.Count == count)
            log.Fault(cell, $"No row of the time series can be used, first this one with {first}. Correct them, or "
                + $"give {where.As("ignore")}.", where.Remedy);
        else
            log.Assume($"{bad.Count:N0} of {count:N0} rows of the time series cannot be used and are left out, first "
                + $"{cell.Address} with {first}. The others stand for the whole year.");
        return new(bad.Keys, StringComparer.OrdinalIgnoreCase);
    }

    private void StopLowFlows(List<StreamRow> rows, StreamRow? own, double fraction)
    {
        var readings = rows.Select(row => (row, role: row.HasFlow ? row.FlowRole : Role.Factor))
            .Where(entry => entry.row.Written(entry.role) is not null)
            .ToLookup(entry => entry.role, entry => entry.row);
        foreach (var same in readings)
        {
            var usual = Usual(same.Select(row => Math.Abs(row[same.Key]!.Value)), own?[same.Key] is > 0 and var given
                ? given
                : null);
            var low = same.Where(row => Math.Abs(row[same.Key]!.Value) < fraction * usual).ToList();
            low.ForEach(row => row.IsStopped = true);
            if (low.Count > 0)
                log.Assume(
                    $"{Words.Excerpt(low[0].Name)} is off in {low.Count:N0} of {rows.Count:N0} periods, where its "
                    + $"{same.Key.Meaning()} is under {Words.Number(fraction * usual!.Value)} {same.Key.UsualUnit()}.");
        }
    }

    private Column? BadColumn(StreamRow row, StreamRow? own, Side? kind)
    {
        // The other instruments of a stream that stands still may show anything.
        if (row.Written(row.FlowRole) == 0 || (row.ColumnOf(Role.Factor)?.CellIn(row.Row) is { } mark
            && (mark.Value == 0 || Vocabulary.YesOrNo(mark.Text) == false)))
            return null;
        foreach (var column in row.Columns)
        {
            var role = column.Role;
            if (!role.IsPeriodValue() || (!skips && role >= Role.H))
                continue;
            if (column.CellIn(row.Row) is { } cell)
            {
                if (cell.IsNumeric ? !IsPossible(row, role, cell) : role != Role.Factor
                    || Vocabulary.YesOrNo(cell.Text) is null)
                    return column;
            }
            else if (row.Block.Kind == BlockKind.Series && row.Factor != 0)
            {
                if (skips)
                    return column;
                log.Assume($"{row.Block.Sheet.Label}: {column.Label} has cells with no value, where the stream's own "
                    + "holds.", "--bad-rows skip leaves such rows out.");
            }
        }
        var (supply, target) = (row[Role.Supply] ?? own?[Role.Supply], row.Target ?? own?.Target);
        return (kind == Side.Hot && supply < target) || (kind == Side.Cold && supply > target)
            ? row.ColumnOf(row.Has(Role.Supply) ? Role.Supply : Role.Target)
            : null;
    }

    private bool IsPossible(StreamRow row, Role role, Cell cell) => role.IsTemperature()
        ? !(row[role] < import.Values.CaseUnit.AbsoluteZero() || row[role] > Limits.Temperature)
        : role is Role.Duty or Role.Price or Role.Co2 or Role.Enthalpy
            || cell.Text[0] is not ('-' or '−') || cell.Value == 0;
}
