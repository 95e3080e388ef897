using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>Reads uncertain ranges: in columns beside a stream's values, within their cells, or in a table.</summary>
internal sealed class RangeBuilder(Import import, PeriodBuilder periods)
{
    private readonly ImportLog log = import.Log;
    private readonly Dictionary<(string, StreamParameter), (UncertainParameter Range, Cell Cell)> ranges = [];

    public Cell CellOf(int index) => ranges.Values.ElementAt(index).Cell;

    public Case AddTo(Case plant)
    {
        foreach (var row in periods.Rows.Where(row => !row.IsOff))
        {
            foreach (var column in row.Columns)
            {
                if (column.Heading.Subject is { } subject && column.CellIn(row.Row) is { } cell)
                    Add(plant, row, subject, column.Role.IsRange() ? column.Role : Role.Most, cell,
                        column.Heading.UnitText);
                else if (column.Role.IsNumber() && column.CellIn(row.Row) is { } own
                    && own.Text.Split('±') is [_, var range])
                    Add(plant, row, column.Role, Role.Spread, own.Holding(range), null);
            }
        }
        foreach (var block in import.Of(BlockKind.Ranges))
            block.Rows.ForEach(entry => AddListed(plant, block, entry.Row));
        return plant with { Uncertainty = [.. ranges.Values.Select(entry => entry.Range)] };
    }

    private void AddListed(Case plant, Block block, Row row)
    {
        var (name, parameter) = (block.Names?.Take(row), block[Role.Parameter]?.Take(row));
        var names = plant.Streams.DistinctBy(own => Spelling.Plain(own.Name))
            .ToDictionary(own => Spelling.Plain(own.Name), own => own.Name);
        var heading = name is null ? Heading.OfKnown(parameter ?? "", names) : Heading.Of(parameter ?? "");
        if (!names.TryGetValue(Spelling.Plain(name ??= heading?.Stream ?? parameter ?? ""), out var stream))
        {
            log.Fault(row.First, $"{Words.Quote(name)} is no process stream. {Words.Suggest(name, names.Values)}");
            return;
        }
        var stated = block[Role.Unit]?.Take(row) is { } text
            ? Vocabulary.YesOrNo(text) switch { true => "%", false => null, null => text }
            : null;
        foreach (var column in block.Columns.Where(column => column.Role.IsRange()))
        {
            if (column.CellIn(row) is { } cell)
                Add(plant, periods.RowOf(stream), column.Heading.Subject ?? heading?.Role ?? Role.Unknown, column.Role,
                    cell, stated ?? column.Heading.UnitText ?? heading?.UnitText);
        }
    }

    /// <param name="own">The row around whose value the range lies.</param>
    private void Add(Case plant, StreamRow own, Role subject, Role bound, Cell cell, string? unitText)
    {
        cell.IsRead = true;
        if (subject != Role.Supply && !subject.IsFlow())
        {
            log.Assume($"The range at {cell.Address} is left out: only a supply temperature or a flow can have one.",
                "Describe other extremes as periods of weight 0.");
            return;
        }
        var stream = plant.Streams.First(other => other.Name.Equals(own.Name, StringComparison.OrdinalIgnoreCase));
        var period = plant.Periods.FirstOrDefault(other => other.Name == own.Period);
        var state = stream.With(period?.Streams.GetValueOrDefault(stream.Name)).State();
        var (isSupply, isExtreme) = (subject == Role.Supply, bound is Role.Least or Role.Most);

        var bare = cell.Number is not null && !cell.Text.EndsWith('%')
            ? new(cell.Sheet, cell.Row, cell.Column, cell.Text, cell.Number)
            : cell.Holding(cell.Text.Replace("+/-", "").TrimStart('±'));
        var percent = bare.Text.EndsWith('%') || (unitText == "%" && !bare.Text.Any(char.IsLetter));
        var (role, unit) = percent ? (Role.Interest, "%")
            : (isSupply && !isExtreme ? Role.Contribution : subject,
                unitText ?? (own.ColumnOf(subject) is { } column ? import.Values.UnitTextOf(column) : null));
        var value = import.Values.Read(new(0, cell, new Heading(role).In(unit)), new([bare], [0])) ?? 0;
        var nominal = isSupply ? state.Supply
            : subject == Role.Cp ? 1 / Math.Abs(state.Slope)
            : subject == Role.Duty ? state.Duty
            : percent ? 1 : own[subject] ?? double.NaN;

        // An extreme in per cent is either a deviation, as -20 or +20, or a share, as 80 or 120.
        var size = !isExtreme || (percent && (bound == Role.Least ? value <= 0 : value < 1)) ? Math.Abs(value)
            : (bound == Role.Most ? 1 : -1) * (value - (percent ? 1 : nominal));
        if (size < 0 || (double.IsNaN(nominal) && !double.IsNaN(value)))
        {
            log.Fault(cell, size < 0
                ? $"This {bound.Meaning()} lies on the wrong side of the {subject.Meaning()} of {stream.Name}. "
                    + "Correct it."
                : $"{stream.Name} has no {subject.Meaning()} of its own. Give this range in per cent.");
            return;
        }
        if (!percent && !isSupply && (subject != Role.Cp || stream.Segments is not null))
            (size, percent) = (size / nominal, true);
        size = CellValues.Tidy(Math.Round(percent ? 100 * size : size, 9));
        if (isExtreme)
            log.Assume("Least and largest values are uncertain ranges, all of which a design must be able to run.");
        if (size != 0)
            Merge(new(stream.Name, isSupply ? StreamParameter.Supply : StreamParameter.Cp,
                bound is Role.Plus or Role.Most ? 0 : size, bound is Role.Minus or Role.Least ? 0 : size, percent),
                    cell);
    }

    private void Merge(UncertainParameter range, Cell cell)
    {
        var key = (range.Stream, range.Parameter);
        if (ranges.TryAdd(key, (range, cell)))
            return;
        var (earlier, at) = ranges[key];
        if (earlier.Percent != range.Percent)
            log.Fault(cell, $"Only one of this range and that at {at.Address} is in per cent. Write both in one way.");
        if ((earlier.Minus * range.Minus > 0 && earlier.Minus != range.Minus)
            || (earlier.Plus * range.Plus > 0 && earlier.Plus != range.Plus))
            log.Assume($"Of the ranges of {Words.Excerpt(range.Stream)}, the widest holds in every period.");
        ranges[key] = (
            range with { Minus = Math.Max(range.Minus, earlier.Minus), Plus = Math.Max(range.Plus, earlier.Plus) }, at);
    }
}
