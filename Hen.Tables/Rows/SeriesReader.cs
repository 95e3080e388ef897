using Hen.Tables.Columns;
using Hen.Tables.Equipment;

namespace Hen.Tables.Rows;

/// <summary>Cuts time series into a row for each stream and period, to stand on top of the stream tables.</summary>
internal sealed class SeriesReader(Import import, RowReader listed, Weights weights)
{
    /// <summary>Readings within this factor of a stream's own value are in its unit: 3.6 parts kg/s from t/h.</summary>
    private const double SameUnit = 1.5;

    private const int Sample = 500;

    private readonly ImportLog log = import.Log;

    public List<StreamRow> Streams { get; } = [];

    /// <summary>What they say of utilities, and of the power.</summary>
    public List<StreamRow> Utilities { get; } = [];

    public void Read()
    {
        var all = import.Of(BlockKind.Series).Where(block => block.Rows.Count > 0).ToList();
        var given = all.SelectMany(block => block.Columns).Where(column => column.Heading.Stream is not null)
            .ToLookup(column => column.Heading.Stream!, column => column.Role, StringComparer.OrdinalIgnoreCase);
        foreach (var block in all)
        {
            if (block.Rows.Count > Limits.Periods)
                throw PeriodBuilder.TooManyPeriods(block.Sheet.Source, block.Rows.Count);
            foreach (var column in block.Columns.Where(column => column.Heading.Stream is not null))
                Settle(block, column, given[column.Heading.Stream!]);
            Read(block);
        }
    }

    private static StreamRow? Named(List<StreamRow> rows, string name) =>
        rows.Find(row => row.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void Read(Block block)
    {
        var parts = block.Columns.Where(column => column.Heading.Stream is not null && block.CellsOf(column).Any())
            .GroupBy(column => column.Heading.Stream!, StringComparer.OrdinalIgnoreCase)
            .Select(own => (Name: own.Key, Layout: new RowLayout(block, [.. own], import.Values),
                Rows: Named(listed.Streams, own.Key) is null && own.Any(column => column.Role == Role.Price
                        || (column.Role == Role.Co2 && PowerBuilder.IsPower(own.Key)))
                    || Named(listed.Utilities, own.Key) is not null && Named(listed.Streams, own.Key) is null
                    ? Utilities
                    : Streams)).ToList();
        if (parts.Count == 0 && block.Columns.Find(column => column.Role == Role.Unknown) is { } first)
            log.Fault(first.Header, "No heading of this time series names a stream and one of its values. Say what "
                + $"each holds, as with {first.As($"{listed.Streams.FirstOrDefault()?.Name ?? "Feed"}.supply")}.",
                first.Remedy);

        // A time that comes twice in one table, as when the clocks go back, is two periods. Another table adds to them.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var times = new RowLayout(block, block.Columns.FindAll(column => column.Heading.Stream is null), import.Values);
        foreach (var (index, (row, _)) in block.Rows.Index())
        {
            var period = RowReader.Unique(block.PeriodOf(row) ?? $"p{index + 1}", taken);
            weights.Add(period, new(times, row));
            foreach (var (name, layout, rows) in parts)
                rows.Add(new(layout, row) { Name = name, Period = period });
        }
    }

    /// <param name="roles">All that time series give for the column's stream.</param>
    private void Settle(Block block, Column column, IEnumerable<Role> roles)
    {
        var name = column.Heading.Stream!;
        if ((Named(listed.Streams, name) ?? Named(listed.Utilities, name)) is { } own)
        {
            BorrowUnit(block, column, own);
        }
        else if (listed.Streams.Count > 0 && !listed.Streams.Exists(row => row.Name.Length == 0)
            && !(PowerBuilder.IsPower(name) && column.Role is Role.Price or Role.Co2)
            && !(roles.Contains(Role.Supply) && roles.Contains(Role.Target)))
        {
            List<string> names = [.. listed.Streams.Concat(listed.Utilities).Select(row => row.Name).Distinct()];
            if (column.IsChosen)
                log.Fault(column.Header, $"--column names {Words.Quote(name)}, which no table lists. "
                    + Words.Suggest(name, names), column.Remedy);
            else if (Spelling.Nearest(name, names) is { } meant)
                log.Fault(column.Header, $"No table lists {Words.Quote(name)}. Give "
                    + $"{column.As($"{meant}.{column.Role.Word()}")} or {column.As("ignore")}.", column.Remedy);
            column.Heading = new(Role.Unknown, column.Heading.UnitText);
        }
    }

    /// <summary>A tag seldom states its unit, but readings near the stream's own value share that one's.</summary>
    private void BorrowUnit(Block block, Column column, StreamRow own)
    {
        if (import.Values.UnitTextOf(column) is not null)
            return;
        var role = column.Role == Role.MassFlow && !own.Has(Role.MassFlow) ? Role.VolumeFlow : column.Role;
        var readings = block.Rows.Where((_, index) => index % (1 + (block.Rows.Count / Sample)) == 0)
            .Select(entry => column.CellIn(entry.Row)?.Value).OfType<double>();
        if (own.ColumnOf(role) is not { } source || import.Values.UnitTextOf(source) is not { } unit
            || own.Written(role) is not { } value
            || !(SeriesCleaner.Usual(readings, null) / value is > 1 / SameUnit and < SameUnit))
            return;
        column.Heading = column.Heading.In(unit);
        log.Assume($"{block.Sheet.Label}: {role.Meaning()}s that state no unit are in {Words.Excerpt(unit)}, as in "
            + "the stream table, whose values they are near.");
    }
}
