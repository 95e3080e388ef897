using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables.Rows;

/// <summary>
/// Faults the columns of numbers that were not used and could matter, by their unit or by their words. Those that
/// follow from what was read cannot.
/// </summary>
internal sealed class UnusedColumns(Import import, PeriodBuilder periods)
{
    /// <summary>Words for what changes no answer, though its unit is that of something that does.</summary>
    private const string Harmless = "ambient outdoor outside weather humidity shifted lmtd";

    public const string OtherQuantities = "pressure viscos conductiv molecular velocity diameter level";

    /// <summary>Further rows repeat what the first ones show.</summary>
    private const int RowsTried = 500;

    private readonly ILookup<(Block, Row), StreamRow> streams = periods.Rows
        .SelectMany(row => row.WithPieces).GroupBy(row => row.Block)
        .SelectMany(rows => rows.Take(RowsTried)).ToLookup(row => (row.Block, row.Row));

    private readonly Dictionary<string, string> names = periods.Streams.Select(stream => stream.Name)
        .Concat(periods.Utilities.Select(row => row.Name)).DistinctBy(Spelling.Plain).ToDictionary(Spelling.Plain);

    /// <summary>To be called when every cell that will be read has been.</summary>
    public void Fault()
    {
        // After a fault, the columns of known roles may not have been asked for.
        var faults = import.Log.Faults.All.ToList();
        var utilities = periods.Utilities.Where(row => row.Block.Kind == BlockKind.Streams)
            .SelectMany(row => row.WithPieces).Select(row => row.Row).ToHashSet();
        foreach (var block in import.Blocks)
        {
            foreach (var column in block.Columns.Where(column => !column.IsChosen
                && !faults.Exists(fault => fault.FlagKey == column.Key || fault.Message.Contains(column.As("ignore")))
                && (column.Role == Role.Unknown || (faults.Count == 0 && WasPassedOver(block, column)))))
            {
                var rows = block.Rows.Select(entry => entry.Row).Where(row => column.CellIn(row) is { } cell
                    && Leftovers.IsLeft(cell) && (cell.IsNumeric || column.Role != Role.Unknown)).ToList();
                var isOfDesign = block.Kind == BlockKind.Matches || rows.TrueForAll(utilities.Contains);
                var unit = CellValues.StatedUnit(block, column);
                if (rows.Count == 0 || (isOfDesign && column.Role != Role.Unknown) || !CouldMatter(block, column, unit))
                    continue;
                if (Follows(block, column, unit))
                    rows.ForEach(row => column.Take(row));
                else if (isOfDesign)
                    import.Log.ForDesign(() => Ask(block, column, unit));
                else
                    Ask(block, column, unit);
            }
        }
    }

    private static bool WasPassedOver(Block block, Column column) => block.Kind != BlockKind.Matches
        && column.Role is Role.Weight or Role.Start or Role.End or Role.Saturation or Role.Energy or Role.Supply
            or Role.Target or Role.Cp or Role.Duty && column.Part is null
        && !block.CellsOf(column).Any(cell => cell.IsRead);

    private bool CouldMatter(Block block, Column column, Unit? unit)
    {
        var (words, isSeries) = (Heading.WithoutBrackets(column.Header.Text).Name, block.Kind == BlockKind.Series);
        if (block.Kind == BlockKind.Matches)
            return (Role.Fouling.Accepts(unit) && block[Role.Fouling] is null)
                || (((Role[])[Role.Area, Role.U, Role.Ua]).Any(role => role.Accepts(unit)) && block[Role.Area] is null
                    && Heading.OfSeries(column.Header.Text)?.Role != Role.Cp);
        if (block.Kind is not (BlockKind.Streams or BlockKind.Series or BlockKind.Weights)
            || Vocabulary.Mentions(words, Harmless) || (isSeries && Vocabulary.Mentions(words, "total")))
            return false;
        var isRead = Enum.GetValues<Role>().Any(role => role is > Role.Weight and <= Role.Contribution
            or Role.HoursPerYear && role.Accepts(unit));
        if (!isRead && Vocabulary.Mentions(words, OtherQuantities))
            return false;

        // Who has said what some tags of an export measure has passed over the others.
        return column.Role != Role.Unknown || (isSeries && StreamOf(column) is not null)
            || (!block.Columns.Exists(other => other is { IsChosen: true, Heading.Stream: not null })
                && (isRead || RoleOf(column) is not null));
    }

    private string? StreamOf(Column column) =>
        Heading.NamesIn(Heading.WithoutBrackets(column.Header.Text).Name, names).FirstOrDefault().Stream;

    private static Role? RoleOf(Column column) => Heading.RolesIn(Heading.WithoutBrackets(column.Header.Text).Name)
        .Cast<Role?>().FirstOrDefault(role => role is Role.Weight or (>= Role.Supply and <= Role.Contribution));

    private bool Ask(Block block, Column column, Unit? unit)
    {
        var role = Roles.MeasuredBy(unit) is { } measured && block.Kind != BlockKind.Matches
            ? measured == Role.Enthalpy && block[Role.SpecificHeat] is not null ? Role.Latent : measured
            : RoleOf(column);
        var meaning = (block.Kind == BlockKind.Series ? $"{StreamOf(column) ?? "STREAM"}." : "")
            + (role?.Word() ?? "ROLE");
        import.Log.Fault(column.Header, $"The numbers of {column.Label} are not used, and could change the answer. "
            + column.Role switch
            {
                Role.Unknown => $"Say what they are, as with {column.As(meaning)}",
                Role.Saturation => "Add a column of latent heats",
                Role.Weight or Role.Energy => "Say when each stream runs, with times and days such as Mon-Fri",
                _ => "Name their stream in the heading",
            }
            + $" or, if they do not matter, give {column.As("ignore")}.", column.Remedy);
        return true;
    }

    /// <summary>Whether it only says again what the streams' rows have said, or adds that up.</summary>
    private bool Follows(Block block, Column column, Unit? unit)
    {
        List<(StreamRow Row, double Value)> cells = [.. block.Rows.SelectMany(entry =>
            column.CellIn(entry.Row)?.Value is { } value and not 0
                ? streams[(block, entry.Row)].Take(1).Select(row => (row, value))
                : [])];
        if (cells.Count == 0)
            return false;
        if (cells.Exists(cell => double.IsNaN(Span(cell.Row) + Duty(cell.Row) ?? double.NaN))
            && import.Log.Faults.All.Count > 0)
            return true;

        static bool Near(double value, double? other) =>
            Math.Abs(Math.Abs(value) - Math.Abs(other ?? double.NaN)) <= CellValues.Agreement * Math.Abs(value);
        bool Is(Role role, Func<StreamRow, double?> of) => (unit is null ? [1, 1e3, 1e-3]
            : role.Accepts(unit) ? new[] { unit.Factor } : []).Any(factor =>
                cells.TrueForAll(cell => Near(factor * cell.Value, of(cell.Row))));
        var all = streams.Where(rows => rows.Key.Item1 == block).Select(rows => rows.First()).ToList();

        // A few cells are in proportion to anything, so this takes one in every row.
        bool GoesWith(Func<StreamRow, double?> of) => cells.Count == all.Count
            && cells.TrueForAll(cell => Near(cell.Value, cells[0].Value * of(cell.Row) / of(cells[0].Row)));

        if (column.Role == Role.Weight || Role.Start.Accepts(unit) || Role.HoursPerYear.Accepts(unit))
            return GoesWith(_ => 1) || GoesWith(row => row.Hours);
        if (Role.Energy.Accepts(unit) || Role.Factor.Accepts(unit))
            return GoesWith(Duty) || GoesWith(row => Duty(row) * row.Hours) || Is(Role.Factor, _ => 1);

        double? Sum(IEnumerable<StreamRow> rows, int hot, int cold) =>
            rows.Sum(row => Duty(row) * (row.Kind == Side.Hot ? hot : cold));
        (int Hot, int Cold)[] signs = [(1, 0), (0, 1), (1, 1), (1, -1)];
        return Is(Role.Duty, Duty) || Is(Role.Cp, row => Duty(row) / Span(row)) || Is(Role.Contribution, Span)
            || Is(Role.Enthalpy, row => Duty(row) / Known(row, Role.MassFlow))
            || Is(Role.MassFlow, row => Known(row, Role.MassFlow))
            || Is(Role.SpecificHeat, row => Duty(row) / Span(row) / Known(row, Role.MassFlow))
            || Is(Role.Duty, row => Sum(all.Where(other => other.Kind == row.Kind), 1, 1))
            || signs.Any(sign => Is(Role.Duty, _ => Sum(all, sign.Hot, sign.Cold))
                || Is(Role.Duty, row => Sum(all.Take(all.IndexOf(row) + 1), sign.Hot, sign.Cold)))
            || ((unit ?? import.Values.Scale) is { Zero: not null } scale && FollowsTemperatures(column,
                cells.ConvertAll(cell => (cell.Row, import.Values.Temperature(cell.Value, scale)))));
    }

    /// <summary>An end or the mean, perhaps shifted for the problem table. Or a saturation that is never met.</summary>
    private static bool FollowsTemperatures(Column column, List<(StreamRow Row, double At)> cells) =>
        column.Role == Role.Saturation
            ? cells.TrueForAll(cell => !((cell.At - cell.Row[Role.Supply]) * (cell.At - cell.Row.Target) < 0))
            : ((double[])[0, 0.5, 1]).Any(part => Repeats.AreShifts([.. cells.Select(cell => (cell.Row,
                cell.At - (part * cell.Row.Target) - ((1 - part) * cell.Row[Role.Supply])))],
                column.Header.Text.AsSpan().ContainsAny("*'′")));

    private static double? Known(StreamRow row, Role role) =>
        row.ColumnOf(role)?.CellIn(row.Row) is { IsRead: true } && row.ColumnOf(role)!.Conversion is not null
            ? row[role]
            : null;

    private static double? Span(StreamRow row) => Math.Abs((row[Role.Supply] - row.Target) ?? double.NaN);

    /// <summary>That of the row itself or, where it has a latent heat or an enthalpy, of its stream.</summary>
    private double? Duty(StreamRow row) => row.Heat is var heat && !double.IsNaN(heat) && !row.Has(Role.Latent)
        ? heat
        : periods.Streams.Find(stream => stream.Name == row.Name)?.State().Duty;
}
