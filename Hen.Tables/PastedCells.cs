using System.Text;
using Hen.Tables.Columns;
using Hen.Tables.Equipment;
using Hen.Tables.Sheets;

namespace Hen.Tables;

/// <summary>Cells from a spreadsheet, as values for one table of the case editor.</summary>
/// <param name="Rows">By field: a number in the case's units, a text, a truth, or null to clear it.</param>
/// <param name="Notes">How headings were read, and what was left out.</param>
/// <param name="TemperatureUnit">That of the rows, unless neither the case nor the cells have one.</param>
public sealed record PastedRows(
    IReadOnlyList<Dictionary<string, object?>> Rows, IReadOnlyList<string> Notes, string? TemperatureUnit);

/// <summary>Reads pasted cells with the headings, units and number formats of any other table.</summary>
/// <param name="fields">The columns of the editor's table, as the case file names them.</param>
/// <param name="first">The column in which cells without headings begin.</param>
/// <param name="scale">The case's, if it has one yet.</param>
public sealed class PastedCells(IReadOnlyList<string> fields, int first, TemperatureUnit? scale)
{
    private const string Source = "pasted cells", Price = "price", PerMWh = "pricePerMWh";
    private const string Power = "electricity.";
    private const string RangesApart = "Enter ranges under Uncertain ranges, or upload the cells as a file.";

    /// <summary>Ways to give the same thing. A row takes one of them, and loses the other.</summary>
    private static readonly string[][] Alternatives =
        [["cp", "duty"], [Price, PerMWh], [Power + Price, Power + PerMWh]];

    private readonly ImportLog log = new(Source);

    /// <summary>How many of the fields are in view. Only a heading puts cells into the others.</summary>
    public int Shown { get; init; } = fields.Count;

    /// <summary>Throws one <see cref="InputException"/>, in whose faults the first cell is A1.</summary>
    /// <param name="decimalMark">As <c>--decimal</c> takes it.</param>
    public PastedRows Read(string text, string? decimalMark = null)
    {
        var sheet = new Sheet(Source, null);
        sheet.Rows.AddRange(CsvSheet.Parse(sheet, Encoding.UTF8.GetBytes(text), '\t', cell =>
            log.Fault(cell, "A double quote in this row opens a cell that is never closed.")));
        if (sheet.Rows.Count == 0)
            throw new InputException(Source, "They are all empty.");

        var (block, top) = LayOut(sheet, text.Split('\n').Max(line => line.Count('\t')) + 1);
        var isHeaded = !block.Header.First.IsEmpty;

        // The case's unit holds for temperatures only where the cells state none of their own.
        var hasScale = block.Columns.Exists(column => column.Role.IsTemperature() && column.Heading.Unit is not null);
        (string Flag, string? Value)[] flags =
            [("--temperature-unit", hasScale ? null : $"{scale ?? TemperatureUnit.C}"), ("--decimal", decimalMark)];
        var options = new TableOptions(flags.Where(flag => flag.Value is not null)!);
        sheet.Decimals = options.Decimals
            ?? TypedNumber.MarkOf(sheet.Rows.SelectMany(row => row.Cells), DecimalMark.Unknown);
        var lines = block.Rows.ConvertAll(entry => entry.Row.Line);
        ColumnRoles.AddUnheaded(block, new(options));
        if (isHeaded)
        {
            ColumnRoles.Settle(block, log);
            new Summaries(block).Remove(new(options), log);
        }
        var columns = block.Columns.FindAll(column => Fits(block, column, isHeaded));
        var values = new CellValues([block], options, log);
        var read = block.Rows.ToDictionary(entry => entry.Row.Line, entry => Read(entry.Row, columns, values));
        log.Faults.ThrowIfAny();

        // Rows without names are told apart by their places alone, so an empty line counts.
        var end = Math.Max(lines.LastOrDefault(), sheet.Rows[^1].Line + Math.Max(0, TrailingBreaks(text) - 1)) + 1;
        var places = read.Values.Any(row => row.ContainsKey("name")) ? read.Keys
            : Enumerable.Range(top, end - top).Except(lines.Except(read.Keys));
        return new(
            [.. places.Select(line => read.GetValueOrDefault(line)
                ?? Read(new([new(sheet, line, 0, "")]), columns, values))],
            [.. block.Columns.Where(_ => isHeaded).Select(column => $"{column.Label}: {values.Describe(column)}."),
                .. log.Assumptions],
            scale?.ToString() ?? (hasScale ? $"{values.CaseUnit}" : null));
    }

    private static int TrailingBreaks(string text) => text.AsSpan(text.TrimEnd().Length).Count('\n');

    private static Role RoleOf(string field) => field switch
    {
        "to" => Role.Target,
        "flow" => Role.Factor,
        "percent" => Role.Soft,
        "type" => Role.ExchangerType,
        "hours" => Role.Weight,
        PerMWh => Role.Price,
        Power + PerMWh => Role.PowerPrice,
        Power + "co2" => Role.PowerCo2,
        "evaporator.min" or "cold.min" => Role.LowMin,
        "evaporator.max" or "cold.max" => Role.LowMax,
        "condenser.min" or "hot.min" => Role.HighMin,
        "condenser.max" or "hot.max" => Role.HighMax,
        "cost.fixed" or "tankCost.fixed" => Role.Fixed,
        "cost.coefficient" or "tankCost.coefficient" => Role.CapacityCost,
        "cost.exponent" or "tankCost.exponent" => Role.Exponent,
        _ => Roles.Named(field) ?? Role.Value,
    };

    /// <summary>What the editor's own heading says. Temperatures are in the case's unit.</summary>
    private static Heading HeadingOf(string field) =>
        RoleOf(field) is var role && role.HasUnit() && !role.IsTemperature()
            ? new(role, field == PerMWh ? "money/MWh" : role.UsualUnit())
            : new(role);

    private string? FieldOf(Role role) => fields.FirstOrDefault(field => RoleOf(field) == role)
        ?? fields.FirstOrDefault(field =>
            (role.IsName() || (role == Role.Period && fields.Contains("weight"))) && RoleOf(field).IsName())
        ?? fields.FirstOrDefault(field => role == Role.Kind && RoleOf(field) == Role.ExchangerType);

    private Heading? HeadingOf(Cell cell)
    {
        var meanings = Enum.GetValues<Scope>().Select(scope => Heading.Of(cell.Text, scope)).ToList();
        return meanings.Find(heading => heading is not null && FieldOf(heading.Role) is not null) ?? meanings[0];
    }

    /// <summary>Headings name the columns wherever they were pasted. Without any, cells go where they fall.</summary>
    private (Block Block, int Top) LayOut(Sheet sheet, int width)
    {
        var above = sheet.Rows.TakeWhile(row => !row.Cells.Any(cell => cell.IsNumeric)).ToList();
        var numeric = sheet.Rows.SelectMany(row => row.Cells).Where(cell => cell.IsNumeric)
            .Select(cell => cell.Column).ToHashSet();

        // A stream may be called H or Source, so a heading of a number must stand over numbers.
        int Headings(Row row) => row.Cells.Count(cell => HeadingOf(cell)?.Role is { } role
            && (numeric.Count > 0 ? numeric.Contains(cell.Column) : role.IsName() && row == above[0]));
        var header = sheet.Rows.Count > 1 && above.MaxBy(Headings) is { } best && Headings(best) > 0 ? best : null;
        Heading? Below(int column) => first + column < Shown ? HeadingOf(fields[first + column]) : null;
        var block = header is null
            ? new Block(BlockKind.Streams, new([new(sheet, 0, 0, "")]), [.. Enumerable.Range(0, width).Select(at =>
                new Column(at, new(sheet, 0, at, ""), Below(at) ?? new(Role.Unknown)) { IsChosen = true })])
            : new Block(BlockKind.Streams, header, [.. header.Cells.Select(cell => new Column(cell.Column, cell,
                HeadingOf(cell) is var heading && heading is { Role: Role.Price, UnitText: null }
                    && Below(cell.Column) is { Role: Role.Price } own ? own
                : heading ?? new(Role.Unknown, Heading.WithoutBrackets(cell.Text).Unit)))]);

        var top = header?.Line + 1 ?? 0;
        foreach (var row in sheet.Rows.SkipWhile(row => row.Line < top))
        {
            if (block.Rows.Count == 0 && above.Contains(row) && Headers.Extends(block, row))
                top = row.Line + 1;
            else
                block.Rows.Add((row, null));
        }
        return block.Rows.Count > 0 ? (block, top) : throw new InputException(Source, "They are only headings.");
    }

    /// <summary>Whether the table has a place for a column. No number is dropped or changed for want of one.</summary>
    private bool Fits(Block block, Column column, bool isHeaded)
    {
        var (role, heading) = (column.Role, column.Heading);
        var hasPlace = FieldOf(role) is not null && (heading.Subject is null || role == Role.MaxDuty);
        if (block.CellsOf(column).FirstOrDefault() is not { } cell || role == Role.Ignore)
            return hasPlace;
        if (!hasPlace && !isHeaded)
            log.Fault(cell, $"From here there is room for {Shown - first} columns.");
        else if (!hasPlace && !fields.Contains("minus")
            && (role.IsRange() || Heading.HasPlusOrMinus(column.Header.Text)))
            log.Fault(column.Header, $"This table has no column for {column.Label}. {RangesApart}");
        else if (!hasPlace && (role != Role.Unknown || block.CellsOf(column).Any(one => one.IsNumeric)))
            log.Fault(column.Header, $"This table has no column for {column.Label} ({role.Meaning()}).");
        else if (heading.UnitText is { } unit && role.IsNumber() && role != Role.Weight
            && (!role.HasUnit() || (role == Role.Coefficient && heading.Unit?.Factor != 1)
                || (role == Role.CapacityCost && heading.Unit?.Factor != role.UnitLike(heading.Unit)?.Factor)))
            log.Fault(column.UnitCell, $"This table cannot take {column.Label} in {Words.Quote(unit)}.");
        else if (heading.UnitText is null && UnitAbove(block, role) is { } above)
            log.Fault(column.Header, $"A title names the unit {Words.Quote(above)}. Give {column.Label} its own.");
        return hasPlace;
    }

    private static string? UnitAbove(Block block, Role role) => block.Sheet.Rows
        .TakeWhile(row => row.Line < block.Header.Line).SelectMany(row => row.Cells)
        .SelectMany(cell => cell.Text.Split([.. " ,[]()"]))
        .Where(word => word is "K" or ({ Length: > 1 } and not ("of" or "OF")))
        .FirstOrDefault(word => role.Accepts(Unit.Parse(word)));

    private Dictionary<string, object?> Read(Row row, List<Column> columns, CellValues values)
    {
        var read = new Dictionary<string, object?>();
        foreach (var column in columns)
        {
            var role = column.Role;
            var field = column.IsChosen ? fields[first + column.Position] : FieldOf(role)!;
            var (number, unit) = role.IsNumber() || role.IsYesOrNo() ? values.Measure(column, row) : default;
            if (number is not null && column.CellIn(row) is { } ranged && ranged.Text.Contains('±') && ranged.IsNumeric)
                log.Fault(ranged, $"{Words.Quote(ranged.Text)} holds a range. {RangesApart}");
            if (role == Role.Price)
                field = (unit ?? column.Heading.Unit)?.Dimension == Dimension.PricePerEnergy ? PerMWh : Price;
            else if (role == Role.PowerPrice && unit?.Dimension.Year == -1)
                field = Power + Price;
            else if (role == Role.Weight && fields.Contains("hours") && Vocabulary.Plain(column.Header.Text) == "hours")
                field = "hours";
            var value = (role, number) switch
            {
                _ when role.IsYesOrNo() => number > 0 ? true : null,
                _ when RoleOf(field) == Role.ExchangerType =>
                    Construction.TypeAt(column, row, log) is { } type ? Words.Of(type) : null,
                (Role.Kind, _) when column.CellIn(row) is { } cell => KindIn(cell),
                (Role.Parameter, _) => column.Take(row) is { } text ? ParameterIn(text) : null,
                (Role.Distribution, _) => column.Take(row) is { } text
                    ? Vocabulary.DistributionIn(text)?.ToString().ToLowerInvariant() ?? text
                    : null,
                (_, null) => column.Take(row),

                // Tables sign a duty by its direction, which the temperatures give already.
                (Role.Duty, { } duty) => Math.Abs(duty),
                (_, { } degrees) when role.IsTemperature() => Math.Round(
                    degrees - values.CaseUnit.AbsoluteZero() + (scale ?? values.CaseUnit).AbsoluteZero(), 9),
                _ => (object)number,
            };
            read[field] = value ?? read.GetValueOrDefault(field);
        }

        double Number(string field) => read.GetValueOrDefault(field) as double? ?? double.NaN;
        if (Math.Abs((Number("cp") * Math.Abs(Number("supply") - Number("target")) / Number("duty")) - 1)
            <= CellValues.Agreement)
            read["duty"] = null;
        foreach (var ways in Alternatives.Where(ways => ways.Any(way => read.GetValueOrDefault(way) is not null)))
            Array.ForEach(ways, way => read.TryAdd(way, null));
        return read;
    }

    /// <summary>A mass flow or a duty stays as written, and so is faulted: its range may not be in kW/K.</summary>
    private static string ParameterIn(string text) =>
        Heading.Of(text) is { Role: Role.Supply or Role.Cp or Role.H, UnitText: null } heading
            ? heading.Role.Word()
            : text;

    private string KindIn(Cell cell)
    {
        var kind = Vocabulary.KindIn(cell.Text);
        if (kind is not { Side: not null, IsSoft: false } || (fields.Contains(Price) ? kind.Value.IsProcess
            : kind.Value.IsUtility))
            log.Fault(cell, $"{Words.Quote(cell.Text)} is not a kind that this table holds: hot or cold.");
        return Words.Of(kind?.Side ?? default);
    }
}
