using System.Globalization;
using System.Text;
using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Reads cells as numbers in the case's units, and says how each column was read.</summary>
internal sealed class CellValues
{
    /// <summary>Relative difference between two ways to the same value that rounding in a table can explain.</summary>
    public const double Agreement = 0.02;

    /// <summary>The same for temperatures, in K.</summary>
    public const double SameTemperature = 0.6;

    private const double LargestFactor = 5;

    private readonly TableOptions options;
    private readonly ImportLog log;
    private readonly Dictionary<Column, Unit?> units = [];
    private readonly HashSet<Column> disputed = [];

    /// <summary>A cell that was read, by whether it is molar. The tables give no molar mass to join the two.</summary>
    private readonly Dictionary<bool, Cell> firstByBasis = [];

    private readonly string? scaleText;
    private readonly bool hasOtherUnits;

    public CellValues(List<Block> blocks, TableOptions options, ImportLog log)
    {
        (this.options, this.log) = (options, log);
        var stated = blocks.Where(block => block.Rows.Count > 0)
            .SelectMany(block => block.Columns.Select(column => (column.Role, Unit: StatedUnit(block, column))))
            .Where(entry => entry.Role.Accepts(entry.Unit)).ToList();
        hasOtherUnits = stated.Any(entry => entry.Role is Role.Cp or Role.Duty or Role.H
            && entry.Unit!.Factor != 1);
        var setting = blocks.SelectMany(block => block.Rows.Take(1).Select(first =>
            block[Role.TemperatureUnit]?.Take(first.Row))).OfType<string>().FirstOrDefault();
        scaleText = options.ScaleText ?? setting;
        var given = Unit.Parse(scaleText ?? "") is { Zero: not null } scale ? scale : null;
        Scale = stated.Find(entry => entry.Role is Role.Supply or Role.Target && entry.Unit!.Zero is not null).Unit
            ?? given ?? Unit.Celsius;
        if (given is not null && given != Scale)
            log.Say("Temperatures are in the unit that the table states. "
                + "--temperature-unit is for columns that state none.");
        foreach (var block in blocks)
            block.Columns.FindAll(column => MayBeSpecificHeat(block, column)).ForEach(SettleBareCp);
    }

    /// <summary>The unit of the tables' temperatures, in which those of flags are given too.</summary>
    public Unit Scale { get; }

    public TemperatureUnit CaseUnit => Scale.Zero == 0 ? TemperatureUnit.K : TemperatureUnit.C;

    /// <summary>Those of the sums of money that have been read.</summary>
    public List<string> Currencies { get; } = [];

    public static bool MayBeSpecificHeat(Block block, Column column) =>
        column is { Role: Role.Cp, Heading.UnitText: null, IsChosen: false }
        && !Vocabulary.Mentions(column.Header.Text, "mcp fcp wcp dotcp ṁcp flow rate")
        && (block[Role.Duty] is null || Spelling.Plain(column.Header.Text) == "cp")
        && !block.CellsOf(column).Any(cell => TypedNumber.Split(cell.Text)?.Unit is [_, ..])
        && block.Columns.FindAll(other => other.Heading.Stream == column.Heading.Stream) is var siblings
        && siblings.Any(other => other.Role is Role.MassFlow or Role.VolumeFlow)
        && !siblings.Any(other => other.Role == Role.SpecificHeat);

    /// <summary>Drops the digits that converting a unit leaves behind.</summary>
    public static double Tidy(double value)
    {
        // Powers of ten up to this are exact, so the quotient is the nearest number to its digits.
        var places = 12 - Math.Floor(Math.Log10(Math.Abs(value)));
        if (places is >= 0 and <= 22 && Math.Pow(10, places) is var scale)
            return Math.Round(value * scale) / scale;
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out var length, "G13", CultureInfo.InvariantCulture);
        return double.Parse(digits[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>Null for an empty cell or a missing column, and NaN for a cell that has been faulted.</summary>
    public double? Read(Column? column, Row row) => Measure(column, row).Value;

    /// <summary>The same with the unit that it was written in, for roles that have several dimensions.</summary>
    public (double? Value, Unit? Unit) Measure(Column? column, Row row)
    {
        if (column is null)
            return default;
        var found = column.CellIn(row) is { } cell ? Quickly(column, cell) ?? Measure(column, cell) : default;
        return column.Twins.Count == 0 ? found : WithTwins(column, row, found);
    }

    private (double? Value, Unit? Unit) WithTwins(Column column, Row row, (double? Value, Unit? Unit) found)
    {
        foreach (var twin in column.Twins)
        {
            var other = Measure(twin, row);
            var allowed = column.Role.IsTemperature() ? SameTemperature : Agreement * Math.Abs(other.Value ?? 0);
            if (Math.Abs(Math.Abs(found.Value ?? double.NaN) - Math.Abs(other.Value ?? double.NaN)) > allowed
                && disputed.Add(twin))
                log.Fault(twin.Header, $"Both {column.Label} and {twin.Label} read as the {column.Role.Meaning()}, "
                    + $"and they differ in {row[twin.Position].Address}. Leave one out, as with {twin.As("ignore")}.",
                    twin.Remedy);
            found = found.Value is null ? other : found;
        }
        return found;
    }

    public double Temperature(double value, Unit unit) =>
        unit.Factor == 1 && unit.Zero == -CaseUnit.AbsoluteZero()
            ? value
            : Math.Round((value * unit.Factor) + (unit.Zero ?? 0) + CaseUnit.AbsoluteZero(), 9);

    /// <summary>A flag only fills in what the table leaves open, as "C or K" does.</summary>
    public string? UnitTextOf(Column column) => column.Heading switch
    {
        { UnitText: null } => column.Role.IsTemperature() ? scaleText : options.Units.GetValueOrDefault(column.Role),
        { Unit: { Zero: null } unit } when column.Role.IsTemperature() && unit.Dimension == Dimension.Degrees =>
            scaleText ?? column.Heading.UnitText,
        _ => column.Heading.UnitText,
    };

    public string Describe(Column column) => column.Role.Meaning()
        + (column.Role != Role.MaxDuty && column.Heading.Subject is { } subject ? $" of the {subject.Meaning()}" : "")
        + (column.Heading.Stream is { } stream ? $" of {Words.Excerpt(stream)}" : "")
        + (units.GetValueOrDefault(column) is null ? "" : $" in {UnitTextOf(column) ?? column.Role.UsualUnit()}")
        + (column.Heading.Period is { } period ? $" in period {Words.Excerpt(period)}" : "");

    /// <summary>The unit in a column's heading, or else after its first value.</summary>
    public static Unit? StatedUnit(Block block, Column column) => column.Heading.UnitText is not null
        ? column.Heading.Unit
        : TypedNumber.Split(block.CellsOf(column).FirstOrDefault()?.Text ?? "") is var (_, unit) ? Unit.Parse(unit)
        : null;

    private void SettleBareCp(Column column)
    {
        if (options.Units.ContainsKey(Role.Cp))
            return;
        if (options.Units.ContainsKey(Role.SpecificHeat))
            column.Heading = column.Heading with { Role = Role.SpecificHeat };
        else
            log.Fault(column.Header, $"Beside a mass flow, {column.Label} may be a specific heat or a heat capacity "
                + "flow. Add its unit, or give --unit specific-heat=kJ/kg/K or --unit cp=kW/K.", new("--unit"));
    }

    /// <summary>A plain number in a column whose unit is settled, as nearly all of a time series are.</summary>
    private (double?, Unit?)? Quickly(Column column, Cell cell)
    {
        if (column.Conversion is not var (unit, usual) || cell.Number is not { } number || cell.HasSuffix)
            return null;
        cell.IsRead = true;
        return (Converted(number, column.Role, unit, usual), unit);
    }

    private double Converted(double value, Role role, Unit unit, Unit usual) => role.IsTemperature()
        ? Temperature(value, unit)
        : unit.Factor == usual.Factor ? value : Tidy(value * unit.Factor / usual.Factor);

    private (double? Value, Unit? Unit) Measure(Column column, Cell cell)
    {
        // A cell may be read again, but is faulted once.
        var (role, complain) = (column.Role, !cell.IsRead);
        cell.IsRead = true;
        (double?, Unit?) Fault(string message, Remedy? remedy = null)
        {
            if (complain)
                log.Fault(cell, message, remedy);
            return (double.NaN, null);
        }

        if ((role == Role.Factor || role.IsYesOrNo()) && Vocabulary.YesOrNo(cell.Text) is { } yes)
            return (yes ? 1 : 0, null);
        var (value, suffix) = (cell.Number, "");
        if (value is null)
        {
            if (!cell.IsNumeric || TypedNumber.Split(cell.Text) is not var (digits, written)
                || (written.Length > 0 && !role.HasUnit() && role != Role.Weight))
                return Fault($"The {role.Meaning()} {Words.Quote(cell.Text)} is not "
                    + $"{(role.IsYesOrNo() ? "yes or no" : "a number")}. Correct the cell.");
            (value, suffix) = (TypedNumber.Value(digits, cell.Sheet.Decimals), written);
        }
        if (value is not { } number)
            return Fault(
                $"{Words.Quote(cell.Text)} may have decimals or thousands. Give --decimal point or --decimal comma.",
                new("--decimal"));
        if (!double.IsFinite(number))
            return Fault($"{Words.Quote(cell.Text)} is too large a number. Correct the cell.");
        if (!role.HasUnit())
            return (suffix == "%" ? number / 100 : number, null);

        // A workbook stores a percentage as its fraction, and a currency by itself leaves the unit to the heading.
        if (cell is { IsStored: true, HasSuffix: true })
            suffix = cell.Text[^1] == '%' ? "fraction" : cell.Text.Split(' ', 2)[1];
        var own = suffix.Length > 0 ? Unit.Parse(suffix) : null;
        var unit = own is null || own.Dimension == new Dimension(Money: 1) ? UnitOf(column) : own;
        if (unit is null)
            return (double.NaN, null);
        // Only its multiple counts, as in "2 M€".
        if (own is not null && own != unit && unit.Factor == 1)
            unit = unit with { Factor = own.Factor };
        if (role.UnitLike(unit) is not { } usual)
            return Fault($"{Words.Quote(suffix)} is not known as a unit of the {role.Meaning()}. Correct the cell.");
        if (unit.Dimension.Money == 1 && (Unit.CurrencyIn(cell.Text) ?? Unit.CurrencyIn(UnitTextOf(column))) is { } sign
            && !Currencies.Contains(sign))
            Currencies.Add(sign);

        if (role.IsStreamValue() && unit.Dimension is { Mass: not 0 } or { Amount: not 0 }
            && firstByBasis.TryAdd(unit.Dimension.Amount != 0, cell) && firstByBasis.Count == 2)
            log.Fault(cell, $"The value at {firstByBasis[true].Address} is by mole and that at "
                + $"{firstByBasis[false].Address} by mass. Write flows and properties in one of the two ways.");
        if (own is null && role != Role.Factor)
            column.Conversion = (unit, usual);
        var converted = Converted(number, role, unit, usual);
        if (role == Role.Factor && converted > LargestFactor && disputed.Add(column))
            return Fault($"{Words.Quote(cell.Text)} is large for a factor on the flow. Add the unit of {column.Label}, "
                + $"or give {column.As("ignore")}.", column.Remedy);
        return (converted, unit);
    }

    private Unit? UnitOf(Column column) => units.TryGetValue(column, out var known)
        ? known
        : units[column] = UnitTextOf(column) is { } text ? Checked(column, text) : Unstated(column);

    private Unit? Checked(Column column, string text)
    {
        var (role, unit) = (column.Role, Unit.Parse(text));
        if (!role.Accepts(unit))
            log.Fault(column.UnitCell, $"{Words.Quote(text)} is not known as a unit of the {role.Meaning()}. Write the "
                + $"column in one that is, such as {role.UsualUnit()}."
                + (Roles.MeasuredBy(unit) is { } other && role.IsStreamValue() && role != Role.Fouling
                    ? $" If it is a {other.Meaning()}, give {column.As(other.Word())}."
                    : "")
                + (unit is null && !Ascii.IsValid(text) ? " If the text looks garbled, give --encoding." : ""));
        else if (role.IsTemperature() && unit!.Zero is null)
            AskForUnit(column, $"{Words.Quote(text)} leaves the temperature unit open. Write one, or");
        else
            return unit;
        return null;
    }

    /// <summary>
    /// The case file's own unit is taken, and said to be, unless the table gives a reason to doubt it.
    /// </summary>
    private Unit? Unstated(Column column)
    {
        var role = column.Role;
        if (role.IsTemperature() && role > Role.Target && !role.IsLimit())
            return Scale;
        var isPlain = role is Role.Start or Role.End or Role.Factor or Role.Efficiency or Role.Fixed
            or Role.MinCorrection or (>= Role.Carnot and <= Role.CapacityCost)
            or (> Role.MinApproach and not Role.PipeCost and < Role.PowerPrice);
        if (!isPlain && (Scale.Factor != 1 || role.IsTemperature()
            || (role.IsStreamValue() && role is not (Role.Cp or Role.Duty or Role.H))
            || role is Role.ShellFouling or Role.TubeFouling or Role.PowerCo2
            || (hasOtherUnits && role is Role.Cp or Role.Duty or Role.H or Role.Price or Role.U or Role.MaxDuty)))
        {
            AskForUnit(column, $"{(column.Header.IsEmpty ? "This column" : column.Label)} has no unit. Add it, or");
            return null;
        }
        if (!isPlain && role is not (Role.MinApproach or Role.Contribution))
            log.Assume($"The {role.Meaning()} has no unit, and is taken to be in {role.UsualUnit()}.",
                $"If not, give --unit {role.Word()}=UNIT.");
        return Unit.Parse(role.UsualUnit());
    }

    private void AskForUnit(Column column, string reason)
    {
        var (role, usual) = (column.Role, column.Role.IsTemperature() ? "" : column.Role.UsualUnit());
        if (role.IsTemperature())
            log.Fault(column.UnitCell, $"{reason} give --temperature-unit K, C or F.", new("--temperature-unit"));
        else
            log.Fault(
                column.UnitCell, $"{reason} give a flag such as --unit {role.Word()}={usual}.",
                    new("--unit", role.Word()));
    }
}
