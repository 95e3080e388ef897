using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>
/// Reads uncertain ranges: in columns beside the values of a stream or utility, within their cells, or in a table.
/// </summary>
internal sealed class RangeBuilder(Import import, PeriodBuilder periods, UtilityBuilder utilities)
{
    public const string WhatMayVary = "Only a supply temperature, a stream's flow or a film coefficient can have one, "
        + "and a utility's supply moves all of its temperatures. Describe other extremes as periods of weight 0.";

    public const string InSeries =
        "A range holds around every period, so it belongs beside the streams, or in a table of ranges.";

    /// <summary>Where only a sigma is given, the range is so many of it either way.</summary>
    private const double Sigmas = 2;

    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly ImportLog log = import.Log;
    private readonly Dictionary<(string Name, StreamParameter Parameter), Entry> entries = [];
    private readonly HashSet<Cell> read = [];

    /// <param name="field">Of the case file.</param>
    public Cell CellOf(UncertainParameter range, string? field) => entries[(range.Stream, range.Parameter)] is var entry
        && field == "sigma" && entry.SigmaCell is { } cell ? cell : entry.Cell;

    public static string NoNumber(Cell cell) =>
        $"The range {Words.Quote(cell.Text)} is not a number. Correct the cell.";

    public bool HasRead(Cell cell) => read.Contains(cell);

    public Case AddTo(Case plant)
    {
        foreach (var row in periods.Rows)
        {
            if (plant.Streams.FirstOrDefault(one => one.Name.Equals(row.Name, AnyCase)) is { } stream)
                AddBeside(OwnerOf(plant, stream.Name, row.IsOff ? periods.RowOf(stream.Name) : row), row, row.IsOff);
        }
        foreach (var (name, row) in utilities.Rows.Where(one => one.Row.Block.Kind == BlockKind.Streams))
            AddBeside(OwnerOf(plant, name, row), row, isOff: row.Factor == 0);
        foreach (var block in import.Of(BlockKind.Ranges))
            block.Rows.ForEach(entry => AddListed(plant, block, entry.Row));
        return plant with { Uncertainty = [.. entries.Values.Select(Completed).OfType<UncertainParameter>()] };
    }

    private static StreamParameter ParameterOf(Role subject) => subject switch
    {
        Role.Supply => StreamParameter.Supply,
        Role.H => StreamParameter.Film,
        _ => StreamParameter.Cp,
    };

    private static Owner OwnerOf(Case plant, string name, StreamRow? row)
    {
        var period = plant.Periods.FirstOrDefault(other => other.Name == row?.Period) ?? Period.Nominal;
        if (plant.Streams.FirstOrDefault(stream => stream.Name == name) is { } stream)
            return new(stream.With(period.Streams.GetValueOrDefault(name)), row, IsUtility: false);
        var utility = plant.UtilitiesIn(period).First(utility => utility.Name == name);
        return new(utility.AsStream(null), row, IsUtility: true);
    }

    /// <summary>The segments of a stream share its ranges. Only the first has its supply temperature.</summary>
    /// <param name="isOff">Its ranges then hold in the other periods, but its extremes say nothing.</param>
    private void AddBeside(Owner owner, StreamRow head, bool isOff)
    {
        foreach (var (i, row) in head.WithPieces.Index().DistinctBy(part => part.Item.Row))
        {
            var part = isOff ? owner : owner with { Row = row };
            foreach (var column in row.Columns.Where(column => column.Role != Role.Distribution))
            {
                if (column.CellIn(row.Row) is not { } cell)
                    continue;
                var (subject, bound) = (column.Heading.Subject, column.Role.IsRange() ? column.Role : Role.Most);
                if (i > 1 && (subject ?? column.Role) == Role.Supply)
                {
                    read.UnionWith(cell.Text == column.CellIn(head.Row)?.Text ? [cell] : []);
                }
                else if (subject is null && column.Role.MayBeUncertain() && cell.Text.Split('±') is [_, var range])
                {
                    read.Add(cell);
                    Add(part, column.Role, Role.Spread, cell.Holding(range), UnitOf(row, column.Role) ?? "");
                }
                else if (subject is not null && !(isOff && bound is Role.Least or Role.Most)
                    && !(owner.IsUtility && column.Role == Role.MaxDuty))
                {
                    Add(part, subject.Value, bound, cell, column.Heading.UnitText);
                }
            }
            foreach (var column in row.Columns.Where(column => column.Role == Role.Distribution)
                .OrderBy(column => column.Heading.Subject is null))
                Distribute(owner.Name, column.Heading.Subject, column.CellIn(row.Row));
        }
    }

    private void AddListed(Case plant, Block block, Row row)
    {
        var (name, parameter) = (block.Names?.Take(row), block[Role.Parameter]?.Take(row));
        var names = plant.Streams.Select(stream => stream.Name).Concat(plant.Utilities.Select(utility => utility.Name))
            .DistinctBy(Spelling.Plain).ToDictionary(Spelling.Plain);
        var heading = name is null ? Heading.OfKnown(parameter ?? "", names) : Heading.Of(parameter ?? "");
        if (!names.TryGetValue(Spelling.Plain(name ??= heading?.Stream ?? parameter ?? ""), out var known))
        {
            log.Fault(row.First, $"{Words.Quote(name)} is no stream or utility. {Words.Suggest(name, names.Values)}");
            read.UnionWith(row.Cells);
            return;
        }
        var owner = OwnerOf(plant, known, plant.Streams.Any(stream => stream.Name == known)
            ? periods.RowOf(known)
            : utilities.Rows.FirstOrDefault(one => one.Name == known).Row);
        var stated = block[Role.Unit]?.Take(row) is { } text
            ? Vocabulary.YesOrNo(text) switch { true => "%", false => null, null => text }
            : null;
        foreach (var column in block.Columns.Where(column => column.Role.IsRange()))
        {
            if (column.CellIn(row) is { } cell)
                Add(owner, column.Heading.Subject ?? heading?.Role ?? Role.Unknown, column.Role, cell,
                    stated ?? column.Heading.UnitText ?? heading?.UnitText);
        }
        foreach (var column in block.Columns.Where(column => column.Role == Role.Distribution))
            Distribute(known, column.Heading.Subject ?? heading?.Role, column.CellIn(row));
    }

    private string? UnitOf(StreamRow? row, Role role) =>
        row?.ColumnOf(role) is { } column ? import.Values.UnitTextOf(column) : null;

    /// <param name="unitText">Null if nothing states one, and empty for that of the value in the same cell.</param>
    private void Add(Owner owner, Role subject, Role bound, Cell cell, string? unitText)
    {
        cell.IsRead = true;
        read.Add(cell);
        var (isSupply, isExtreme) = (subject == Role.Supply, bound is Role.Least or Role.Most);
        var bare = cell.Number is not null && !cell.Text.EndsWith('%')
            ? new(cell.Sheet, cell.Row, cell.Column, cell.Text, cell.Number)
            : cell.Holding(cell.Text.Replace("+/-", "").TrimStart('±'));
        if (bare.Value == 0 && !isExtreme && bound != Role.Sigma)
            return;
        var hasUnit = unitText is not null || bare.Text.Any(c => c == '%' || char.IsLetter(c));
        if ((bare.IsNumeric ? WhyNot(owner, subject, bound, hasUnit) : NoNumber(cell)) is { } fault)
        {
            log.Fault(cell, fault);
            return;
        }

        var percent = bare.Text.EndsWith('%') || (unitText == "%" && !bare.Text.Any(char.IsLetter));
        var (role, unit) = percent ? (Role.Interest, "%")
            : (isSupply && !isExtreme ? Role.Contribution : subject, unitText ?? UnitOf(owner.Row, subject));
        var value = import.Values.Read(new(0, cell, new Heading(role).In(unit)), new([bare], [0])) ?? 0;
        var nominal = percent && !isSupply ? 1 : owner.ValueOf(subject);

        // An extreme in per cent is either a deviation, as -20 or +20, or a share, as 80 or 120.
        var size = bound == Role.Sigma ? value
            : !isExtreme || (percent && (bound == Role.Least ? value <= 0 : value < 1)) ? Math.Abs(value)
            : (bound == Role.Most ? 1 : -1) * (value - (percent ? 1 : nominal));
        if ((isExtreme && size < 0) || (double.IsNaN(nominal) && !double.IsNaN(value)))
        {
            log.Fault(cell, size < 0
                ? $"This {bound.Meaning()} lies on the wrong side of the {subject.Meaning()} of {owner.Name}. "
                    + "Correct it."
                : $"{owner.Name} has no {subject.Meaning()} of its own. Give this range in per cent.");
            return;
        }
        if (!percent && !isSupply && (subject != Role.Cp || owner.Data.Segments is not null))
            (size, percent) = (size / nominal, true);
        size = CellValues.Tidy(Math.Round(percent ? 100 * size : size, 9));
        if (isExtreme)
            log.Assume("Least and largest values are uncertain ranges, all of which a design must be able to run.");
        var range = new UncertainParameter(owner.Name, ParameterOf(subject), 0, 0, percent);
        if (bound == Role.Sigma)
            Merge(range with { Sigma = size }, cell);
        else if (size != 0)
            Merge(range with
            {
                Minus = bound is Role.Plus or Role.Most ? 0 : size,
                Plus = bound is Role.Minus or Role.Least ? 0 : size,
            }, cell);
    }

    private static string? WhyNot(Owner owner, Role subject, Role bound, bool hasUnit) =>
        !subject.MayBeUncertain() ? $"This range cannot be used. {WhatMayVary} Correct or remove it."
        : owner.IsUtility && subject.IsFlow()
            ? $"The flow of utility {owner.Name} follows its duty, so it can have no range. Remove this one."
        : subject == Role.H && !hasUnit && bound is not (Role.Least or Role.Most)
            ? "This range of a film coefficient may be in per cent or in its own unit. Add the unit, as in \"10 %\"."
        : null;

    private void Merge(UncertainParameter range, Cell cell)
    {
        var key = (range.Stream, range.Parameter);
        var entry = entries.GetValueOrDefault(key) ?? (entries[key] = new(cell) { Range = range });
        var earlier = entry.Range;
        if (earlier.Percent != range.Percent)
            log.Fault(cell, $"Only one of this range and that at {entry.Cell.Address} is in per cent. Write both in "
                + "one way.");
        if (Differ(earlier.Minus, range.Minus) || Differ(earlier.Plus, range.Plus)
            || Differ(earlier.Sigma, range.Sigma))
            log.Assume($"Of the ranges of {Words.Excerpt(range.Stream)}, the widest holds throughout.");
        entry.SigmaCell ??= range.Sigma is null ? null : cell;
        entry.Range = range with
        {
            Minus = Math.Max(range.Minus, earlier.Minus),
            Plus = Math.Max(range.Plus, earlier.Plus),
            Sigma = new[] { range.Sigma, earlier.Sigma }.Max(),
        };

        static bool Differ(double? one, double? other) => one * other > 0 && one != other;
    }

    /// <param name="subject">Null for every range of the stream that has none yet.</param>
    private void Distribute(string name, Role? subject, Cell? cell)
    {
        if (cell is null)
            return;
        cell.IsRead = true;
        if (Vocabulary.DistributionIn(cell.Text) is not { } stated)
        {
            log.Fault(cell, $"The distribution {Words.Quote(cell.Text)} is not known. Write uniform or normal.");
            return;
        }
        foreach (var parameter in subject is { } role ? [ParameterOf(role)] : Enum.GetValues<StreamParameter>())
        {
            if (entries.GetValueOrDefault((name, parameter)) is not { } entry)
                continue;
            entry.Stated ??= (stated, cell);
            if (entry.Stated is var (earlier, at) && earlier != stated && (subject is not null || at.Row != cell.Row))
                log.Fault(cell, $"This distribution differs from that at {at.Address}. Make them agree.");
        }
    }

    /// <summary>A sigma means a normal distribution. Null where one of 0 only says that a value is certain.</summary>
    private UncertainParameter? Completed(Entry entry)
    {
        var range = entry.Range with
        {
            Distribution = entry.Stated?.Kind
                ?? (entry.Range.Sigma is null ? Distribution.Uniform : Distribution.Normal),
        };
        if (range is not { Minus: 0, Plus: 0, Sigma: >= 0 and var sigma })
            return range;
        if (sigma == 0)
            return null;
        log.Assume($"Where only a standard deviation is given, a design covers {Sigmas} of them either way.",
            "A column such as \"Supply ± [K]\" sets another range.");
        return range with { Minus = Sigmas * sigma, Plus = Sigmas * sigma };
    }

    /// <summary>A stream or utility, with the row around whose values a range lies.</summary>
    /// <param name="Data">As it is in that row's period.</param>
    /// <param name="Row">Null for a utility from a flag.</param>
    private sealed record Owner(ProcessStream Data, StreamRow? Row, bool IsUtility)
    {
        public string Name => Data.Name;

        /// <summary>NaN if it has none.</summary>
        public double ValueOf(Role role) => role switch
        {
            Role.Supply => (IsUtility ? Row?[role] : null) ?? Data.Supply,
            Role.H => Row?[role] ?? Data.H ?? double.NaN,
            _ when Data.Segments is not null && Row?[role] is { } own => Math.Abs(own),
            Role.Cp => 1 / Math.Abs(Data.State().Slope),
            Role.Duty => Data.State().Duty,
            _ => Row?[role] ?? double.NaN,
        };
    }

    /// <param name="Cell">The first that speaks of it.</param>
    private sealed record Entry(Cell Cell)
    {
        public required UncertainParameter Range { get; set; }

        public Cell? SigmaCell { get; set; }

        public (Distribution Kind, Cell Cell)? Stated { get; set; }
    }
}
