using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>
/// Turns a list of times, tags and values into a time series with a column for each tag. That is done while the rows
/// are read, since a year of them would fill the memory.
/// </summary>
internal sealed class TagList(Block list, ImportLog log)
{
    /// <summary>The text of a reading that the list lacks.</summary>
    private const string Missing = "(no reading)";

    private readonly Column? names = list.Names, parameters = list[Role.Parameter];
    private readonly Column? units = list[Role.Unit], qualities = list[Role.Quality];
    private readonly Column times = list[Role.Period]!, values = list[Role.Value]!;
    private readonly Dictionary<string, int> positions = [];
    private readonly List<Cell> header = [list[Role.Period]!.Header];
    private readonly SortedDictionary<int, Cell> unitCells = [];
    private readonly Dictionary<string, List<List<Cell?>>> linesAt = [];
    private readonly List<List<Cell?>> lines = [];

    /// <summary>The rows of a sheet, with any such list widened.</summary>
    public static IEnumerable<Row> Widen(IEnumerable<Row> rows, Headers headers, ImportLog log)
    {
        TagList? open = null;
        foreach (var row in rows)
        {
            if (open?.TryAdd(row) == true)
                continue;
            foreach (var wide in open?.Close() ?? [])
                yield return wide;
            open = headers.AsTagList(row) is { } list ? new(list, log) : null;
            if (open is null)
                yield return row;
        }
        foreach (var wide in open?.Close() ?? [])
            yield return wide;
    }

    private bool TryAdd(Row row)
    {
        if (times.CellIn(row) is not { } when || !when.Text.AsSpan().ContainsAnyInRange('0', '9')
            && values.CellIn(row) is not { IsNumeric: true })
            return false;
        var position = PositionOf(row);

        // A time that comes again for a tag, as when the clocks go back, is another period.
        var time = list.PeriodOf(row)!;
        if (!linesAt.TryGetValue(time, out var same))
            linesAt[time] = same = [];
        var line = same is [var first, ..] && IsFree(first, position) ? first : same.LastOrDefault();
        if (line is null || !IsFree(line, position))
        {
            if (lines.Count == Limits.Periods)
                throw new InputException(list.Sheet.Source, $"The list has more than the limit of "
                    + $"{Limits.Periods:N0} times. Export all tags at the same times, such as hourly averages.");
            same.Add(line = [when.Holding(time)]);
            lines.Add(line);
        }
        while (line.Count <= position)
            line.Add(null);

        // Historians number their qualities in different ways, so only words are trusted.
        var quality = qualities?.CellIn(row);
        if (quality is { IsNumeric: true })
            qualities!.Heading = new(Role.Unknown);
        line[position] = quality is { IsNumeric: false } && !Vocabulary.IsGood(quality.Text)
            ? quality
            : values.CellIn(row);
        return true;
    }

    private static bool IsFree(List<Cell?> line, int position) => position >= line.Count || line[position] is null;

    private int PositionOf(Row row)
    {
        var (name, parameter) = (names?.Take(row), parameters?.Take(row));
        var tag = name is not null && parameter is not null ? $"{name} {parameter}" : name ?? parameter ?? "";
        if (!positions.TryGetValue(tag, out var position))
        {
            SheetLimits.Check(list.Sheet.Source, 0, header.Count);
            position = positions[tag] = header.Count;
            header.Add(row[(names ?? parameters)!.Position].Holding(tag));
        }
        if (units?.CellIn(row) is { } unit && !unitCells.TryAdd(position, unit)
            && unitCells[position].Text != unit.Text)
            log.Fault(unit, $"{Words.Quote(tag)} has another unit in {unitCells[position].Address}. Export it in one.");
        return position;
    }

    private IEnumerable<Row> Close()
    {
        SheetLimits.Check(list.Sheet.Source, header.Count * lines.Count, 0);
        foreach (var column in list.Columns.Where(column => column.Role == Role.Unknown))
            log.Assume($"{list.Sheet.Label}: {column.Label} is not understood, and is left out.");
        int[] all = [.. Enumerable.Range(0, header.Count)];
        yield return new([.. header], all);
        if (unitCells.Count > 0)
            yield return new([.. unitCells.Values], [.. unitCells.Keys]);
        foreach (var line in lines)
            yield return new(
                Array.ConvertAll(all, at => IsFree(line, at) ? line[0]!.Holding(Missing) : line[at]!), all);
    }
}
