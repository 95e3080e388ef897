using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables;

/// <summary>What every step of one import works with.</summary>
internal sealed record Import(
    List<Block> Blocks, CellValues Values, Choices Choices, TableOptions Options, ImportLog Log)
{
    public IEnumerable<Block> Of(BlockKind kind) => Blocks.Where(block => block.Kind == kind);

    /// <summary>The flag's value for the whole case or else the tables', which must agree on it.</summary>
    public Setting? Setting(Role role)
    {
        var places = Blocks.Where(block => block[role] is not null && !block.HasOwnApproaches)
            .SelectMany(block => block.Rows.Select(entry => (Column: block[role]!, entry.Row)))
            .Where(place => place.Column.CellIn(place.Row) is not null).ToList();
        if (Options.Settings.TryGetValue(role, out var given))
        {
            places.ForEach(place => place.Column.Take(place.Row));
            return new(given, null, null, null);
        }
        var settings = places.Select(place =>
        {
            var (value, unit) = Values.Measure(place.Column, place.Row);
            return new Setting(value!.Value, unit, place.Column, place.Row[place.Column.Position]);
        }).DistinctBy(setting => setting.Value).ToList();
        if (settings is [var first, var second, ..] && !double.IsNaN(first.Value + second.Value))
        {
            var flag = TableOptions.Flags.FirstOrDefault(flag => flag.Name == $"--{role.Word()}")?.Name;
            Log.Fault(second.Cell, $"This {role.Meaning()} differs from the one at {first.Cell!.Address}. "
                + (flag is null ? "Keep one." : $"Keep one, or give {flag}."), flag is null ? null : new(flag));
        }
        return settings.FirstOrDefault();
    }

    /// <summary>Names a row by its stream where that has a row in each period, so that one flag serves all.</summary>
    public Remedy RemedyFor(StreamRow row) =>
        row.Period is not null && row.Block.Names?.CellIn(row.Row) is { IsNumeric: false } name
            ? new("--row", name.Text)
            : Choices.RemedyFor(row.Row);

    /// <summary>The flag that says what a row is, as it is typed.</summary>
    public string As(StreamRow row, string kind) => Remedy.Typed("--row", RemedyFor(row).Key, kind);

    public string AsUtility(StreamRow row) => As(row, row.Kind == Side.Cold ? "cold-utility" : "hot-utility");

    public string? Text(Role role) => Blocks
        .SelectMany(block => block[role] is { } column ? block.Rows.Select(entry => column.Take(entry.Row)) : [])
        .FirstOrDefault(text => text is not null);
}

/// <summary>A value for the whole case. One from a flag has no unit and no place.</summary>
internal sealed record Setting(double Value, Unit? Unit, Column? Column, Sheets.Cell? Cell);
