using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables.Equipment;

/// <summary>Puts together the utilities and their prices, from tables and flags.</summary>
internal sealed class UtilityBuilder(Import import, PeriodBuilder periods)
{
    /// <summary>An efficiency below this is a fraction under a heading in per cent.</summary>
    private const double LeastEfficiency = 0.02;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;
    private static readonly UtilityOverride Unchanged = new();

    private readonly ImportLog log = import.Log;
    private readonly UtilityReader reader = new(import);
    private readonly HashSet<string> taken = [];
    private readonly List<Entry> entries = [];

    /// <summary>Every row that speaks of a utility, with that one's name in the case.</summary>
    public IEnumerable<(string Name, StreamRow Row)> Rows =>
        entries.SelectMany(entry => entry.Rows.Values.SelectMany(rows => rows), (entry, row) => (entry.Name, row));

    /// <summary>Null for a utility from a flag.</summary>
    public StreamRow? RowOf(int index) => entries[index].Row;

    public StreamRow? RowOf(string name, string period) => entries.Find(entry => entry.Name == name) is { } entry
        ? entry.Rows.GetValueOrDefault(period)?[^1] ?? entry.Row
        : null;

    /// <summary>The case with its utilities, what each period changes in them, and the hours that those need.</summary>
    public Case AddTo(Case plant)
    {
        taken.UnionWith(plant.Streams.Select(stream => stream.Name));
        foreach (var row in periods.Utilities.OrderBy(row => !IsWhole(row)))
        {
            if (IsWhole(row) && (row.Period is null || row.Has(Role.Supply) == row.Has(Role.Target)
                || NamedLike(row).Count == 0))
                Add(row);
            else
                AddToListed(row);
            if (entries.Count <= Limits.Utilities)
                continue;
            log.Fault(row.Row.First, $"With this one, the tables are past the limit of {Limits.Utilities} utilities.");
            return plant;
        }
        foreach (var given in import.Options.Utilities)
        {
            Add(given with
            {
                Supply = import.Values.Temperature(given.Supply, import.Values.Scale),
                Target = import.Values.Temperature(given.Target, import.Values.Scale),
                H = double.IsNaN(given.H) ? import.Options.Film ?? double.NaN : given.H,
            }, null).Price = given.Price;
        }

        List<string> names = [.. entries.Select(entry => entry.Name)];
        foreach (var name in import.Options.Prices.Keys.Except(names, StringComparer.OrdinalIgnoreCase))
            log.Fault(null, $"--price names {Words.Quote(name)}, which is no utility. {Words.Suggest(name, names)}");
        if (entries.Count == 0)
            log.Assume("There are no utilities, so the streams must serve each other.",
                "--hot-utility and --cold-utility add some.");
        entries.ForEach(Complete);
        return Priced(plant);
    }

    private static bool IsWhole(StreamRow row) => row.Block.Kind == BlockKind.Streams && row.Factor != 0
        && (row.Has(Role.Supply) || row.Has(Role.Target));

    private List<Entry> NamedLike(StreamRow row) =>
        entries.FindAll(entry => row.Name.Length > 0 && AnyCase.Equals(row.Name, entry.Row?.Name));

    private void Add(StreamRow row)
    {
        var (subject, supply, target) = (UtilityReader.Subject(row), row[Role.Supply], row.Target);
        if (supply is null || target is null)
            log.Assume($"{subject} has one temperature, at which it stays.");
        var (from, to) = ((supply ?? target)!.Value, (target ?? supply)!.Value);

        var side = row.Stated.IsBoth ? Side.Hot : UtilityReader.IsRange(row) ? row.Stated.Side : row.Kind;
        if ((side ?? NamedLike(row).FirstOrDefault()?.Utility.Kind ?? SideOf(row, from, to)) is not { } kind)
        {
            if (!double.IsNaN(from - to))
                log.Fault(
                    row.CellOf(Role.Kind), $"{subject} may heat or cool. Mark it HU (hot) or CU (cold) in a column "
                    + $"\"type\", or give {import.As(row, "hot-utility")} or {import.As(row, "cold-utility")}.",
                    import.RemedyFor(row));
            return;
        }
        Merge(reader.Of(row, row.Name, kind, row.Stated.IsBoth), row, isCredit: false);
        if (!row.Stated.IsBoth)
            return;
        var raised = Merge(reader.Of(row, $"{row.Name} raised".Trim(), Side.Cold, isBoth: true), row, isCredit: true);
        log.Assume($"{subject} may be used or raised, and raising it earns what using it costs.",
            $"If not, give {Remedy.Typed("--price", raised.Name, "PRICE")}, negative for a credit.");
    }

    /// <summary>Above all streams a utility can only heat, and below them only cool. Else its name tells.</summary>
    private Side? SideOf(StreamRow row, double low, double high)
    {
        var ends = periods.Streams.SelectMany(stream => new[] { stream.Supply, stream.Target }).ToList();
        return ends.TrueForAll(end => end <= high) ? Side.Hot
            : ends.TrueForAll(end => end >= low) ? Side.Cold
            : row.Written(Role.Price) < 0 ? null
            : RowReader.SideByName(row.Name);
    }

    /// <summary>The tables of several periods each list the same utilities, perhaps with other values.</summary>
    private Entry Merge(Utility utility, StreamRow row, bool isCredit)
    {
        var named = entries.FindAll(entry =>
            AnyCase.Equals(entry.Utility.Name, utility.Name) && entry.Utility.Kind == utility.Kind);
        StreamRow? Rival(Entry entry) => entry.Rows.GetValueOrDefault(row.Period ?? "")?[0];
        var entry = named.Find(earlier => UtilityReader.Difference(earlier.Utility, utility) == Unchanged
                && (Rival(earlier) is not { } rival || rival.Written(Role.Price) == row.Written(Role.Price)))
            ?? named.Find(earlier => row.Name.Length > 0 && Rival(earlier) is null);
        if (entry is null && row.Name.Length > 0
            && named.Find(earlier => Rival(earlier)!.Group != row.Group) is { } other)
        {
            log.Fault(row.Row.First, $"Utility {Words.Excerpt(row.Name)} differs from the one at "
                + $"{Rival(other)!.Row.First.Address}. Make them agree, name their periods, or give them different "
                + "names.");
            return other;
        }
        entry ??= Add(utility, row, isCredit);
        if (row.Period is null)
            (entry.Utility, entry.Row) = (utility, row);
        List(entry, row);
        return entry;
    }

    private Entry Add(Utility utility, StreamRow? row, bool isCredit = false)
    {
        var name = RowReader.Unique(
            utility.Name.Length > 0 ? utility.Name : utility.Kind == Side.Hot ? "HU" : "CU", taken);
        if (row is not null && name != utility.Name)
            log.Say(
                $"The utility at {row.Row.First.Address} has no name of its own, and is called {Words.Quote(name)}.");
        entries.Add(new(name, isCredit) { Utility = utility, Row = row });
        return entries[^1];
    }

    /// <summary>A row with some values of a utility that is listed elsewhere.</summary>
    private void AddToListed(StreamRow row)
    {
        var named = NamedLike(row);
        if (row.Factor == 0 && (row.Period is null || named.Count == 0))
            row.PassAll();
        else if (named.Count > 0)
            named.ForEach(entry => List(entry, row));
        else
            log.Fault(row.ColumnOf(Role.Price) is { Heading.Stream: not null } column ? column.Header : row.Row.First,
                $"No table gives the temperatures of utility {Words.Quote(row.Name)}. Add them. "
                + (entries.Count > 0 ? Words.Suggest(row.Name, entries.ConvertAll(entry => entry.Name)) : ""));
    }

    private void List(Entry entry, StreamRow row)
    {
        if (!entry.Rows.TryAdd(row.Period ?? "", [row]))
            entry.Rows[row.Period ?? ""].Add(row);
        if (row.Factor != 0)
            SetPrice(entry, row);
    }

    /// <summary>Adds what holds in every period, from whichever row gives it.</summary>
    private void Complete(Entry entry)
    {
        if (entry.Row is not { } first)
            return;
        var rows = entry.Rows.Values.SelectMany(same => same).Where(row => row.Factor != 0).ToList();
        var always = rows.FindAll(row => row.Period is null);
        var utility = always.Aggregate(entry.Utility, (known, row) => reader.With(known, row, first.Stated.IsBoth));
        List<StreamRow> parts = [.. rows.SelectMany(row => row.WithPieces)];
        var shared = new SharedValues(parts, log);
        entry.Utility = utility with
        {
            H = new SharedValues(rows, log)[Role.H] ?? utility.H,
            MaxDuty = new SharedValues(always, log)[Role.MaxDuty] ?? utility.MaxDuty,
            Contribution = parts.Max(part => part.Contribution),
            Efficiency = Efficiency(shared[Role.Efficiency], parts) ?? 1,
            Limit = shared.Limit(utility.Kind),
            Location = shared.Location(),
        };
        if (always.Count == 0 && first.Has(Role.MaxDuty) && rows.Exists(row => IsWhole(row) && !row.Has(Role.MaxDuty)))
            log.Assume($"In periods that give it no maximum duty, utility {entry.Name} has that of its first.");
    }

    private double? Efficiency(double? value, List<StreamRow> rows)
    {
        if (rows.Find(row => row.Has(Role.Efficiency)) is not { } row)
            return null;
        var cell = row.CellOf(Role.Efficiency);
        if (value is > 0 and < LeastEfficiency)
            log.Fault(cell, $"This is an efficiency of {Words.Number(100 * value.Value)} %. Under a heading in per "
                + "cent, write 85 for 85 %.");
        if (!(value > MoneyRules.LargestEfficiency) || cell.HasSuffix
            || import.Values.UnitTextOf(row.ColumnOf(Role.Efficiency)!) is not null)
            return value;
        log.Assume($"The efficiency at {cell.Address} is in per cent.");
        return CellValues.Tidy(value.Value / 100);
    }

    /// <summary>By period, what its rows change in a utility, apart from the price.</summary>
    private Dictionary<string, UtilityOverride> Changes(Entry entry, HashSet<string> known)
    {
        var changes = new Dictionary<string, UtilityOverride>(AnyCase);
        foreach (var (period, rows) in entry.Rows.Where(own => own.Key.Length > 0))
        {
            var now = rows.Aggregate(entry.Utility, (usual, row) => reader.With(usual, row, entry.Row!.Stated.IsBoth));
            if (UtilityReader.Difference(entry.Utility, now) is var change && change == Unchanged)
                continue;
            changes[period] = change;
            if (!known.Contains(period))
                FaultStray(rows[0], known);
        }
        if (entry.Row is not { Period: not null } first
            || known.Except(entry.Rows.Keys, AnyCase).ToList() is not [_, ..] lacking)
            return changes;

        // A list of utilities on one period's sheet is meant for all, but a period in the row may be its only one.
        var isOff = first.Has(Role.Period) && known.Contains(first.Period)
            ? import.Options.MissingStreamsAreOff
            : false;
        if (isOff is null)
            log.Fault(first.Row.First, $"Utility {entry.Name} is not listed in period {Words.Excerpt(lacking[0])}. Add "
                + "it there, or give --missing-streams off or --missing-streams unchanged.", new("--missing-streams"));
        else if (isOff.Value)
            lacking.ForEach(period => changes[period] = new() { MaxDuty = 0 });
        else if (changes.Count > 0)
            log.Assume($"In periods that do not list it, utility {entry.Name} is as in its first.");
        return changes;
    }

    private void FaultStray(StreamRow row, HashSet<string> known) => log.Fault(row.Row.First, "This row is for period "
        + $"{Words.Quote(row.Period!)}, which the streams do not have. {Words.Suggest(row.Period!, known)}");

    private void SetPrice(Entry entry, StreamRow row)
    {
        if (import.Options.Prices.ContainsKey(entry.Name))
        {
            row.Pass(Role.Price);
            return;
        }
        if (row.Measure(Role.Price) is not ({ } value, var unit))
            return;
        value = entry.IsCredit ? 0 - value : value;
        var price = new UtilityPrice(value, IsPerMWh: unit?.Dimension == Dimension.PricePerEnergy);
        if (unit?.Dimension is { Year: 0 } && !price.IsPerMWh)
            log.Assume("A price per kW is taken to be for one year.");
        if (row.Period is not null)
            entry.ByPeriod[row.Period] = (price, row);
        else if ((entry.Price ??= price) != price)
            log.Fault(row.CellOf(Role.Price), $"Utility {entry.Name} has another price already. Keep one, or give "
                + $"{Remedy.Typed("--price", entry.Name, "PRICE")}.", new("--price", entry.Name));
    }

    private Case Priced(Case plant)
    {
        var perEnergy = entries.Find(entry => entry.Price is { IsPerMWh: true }
            || entry.ByPeriod.Values.Any(own => own.Price.IsPerMWh));
        var hours = import.Setting(Role.HoursPerYear)?.Value;
        var needsHours = perEnergy is not null || plant.Electricity.Price is { IsPerMWh: true }
            || (import.Setting(Role.Co2Price) ?? import.Setting(Role.Co2Cap)) is not null;
        if (hours is null && (needsHours || entries.Exists(entry => entry.Utility.Co2 is not null))
            && (hours = periods.Weights.HoursPerYear) is { } sum)
            log.Assume($"The plant runs {Words.Number(sum)} hours a year, as its periods or streams do.",
                "If not, give --hours-per-year.");
        if (hours is null && needsHours)
            log.Gap(perEnergy?.Row?.CellOf(Role.Price), "A price per unit of energy, like CO2, needs the hours that "
                + "the plant runs. Add a row \"Hours per year\", or give --hours-per-year.", new("--hours-per-year"));

        // With the flag, a case file has a price per kW and year, as scripts expect of it.
        UtilityPrice Final(UtilityPrice price) =>
            price is (var perMWh, IsPerMWh: true) && import.Options.Settings.ContainsKey(Role.HoursPerYear)
                ? new(CellValues.Tidy(perMWh * hours!.Value / 1000))
                : price;
        var known = plant.Periods.Select(period => period.Name).ToHashSet(AnyCase);
        var prices = entries.ConvertAll(entry => OwnPrice(entry, known));
        var changes = entries.ConvertAll(entry => Changes(entry, known));
        Period Changed(Period period)
        {
            var own = new Dictionary<string, UtilityOverride>();
            foreach (var (entry, usual, byPeriod) in entries.Zip(prices, changes))
            {
                var change = byPeriod.GetValueOrDefault(period.Name, Unchanged);
                if (entry.ByPeriod.GetValueOrDefault(period.Name).Price is { } price && price != usual)
                    change = change with { Price = Final(price) };
                if (change != Unchanged)
                    own[entry.Name] = change;
            }
            return own.Count > 0 ? period with { Utilities = own } : period;
        }
        return plant with
        {
            Economics = plant.Economics with { HoursPerYear = hours },
            Utilities = [.. entries.Zip(prices.Select(Final), (entry, price) => entry.Utility with
            {
                Name = entry.Name, Price = price,
            })],
            Periods = [.. plant.Periods.Select(Changed)],
        };
    }

    private UtilityPrice OwnPrice(Entry entry, HashSet<string> known)
    {
        if (import.Options.Prices.TryGetValue(entry.Name, out var given))
            return new(given);
        var (remedy, typed) = (new Remedy("--price", entry.Name), Remedy.Typed("--price", entry.Name, "PRICE"));
        var price = entry.Price ?? entry.ByPeriod.Values.FirstOrDefault().Price;
        if (entry.ByPeriod.FirstOrDefault(own => !known.Contains(own.Key) && own.Value.Price != price).Value.Row
            is { } stray)
            FaultStray(stray, known);
        else if (entry.Price is null && entry.ByPeriod.Count > 0 && !known.All(entry.ByPeriod.ContainsKey))
            log.Assume($"In periods that give it no price, utility {entry.Name} has that of its first.");

        if (price is null)
            log.Gap(entry.Row?.CellOf(Role.Price),
                $"Utility {entry.Name} has no price. Fill it in, or give {typed}.", remedy);
        else if (price.Amount == 0 && entry is { Row: { } row, IsCredit: false })
            log.Assume(
                $"Utility {entry.Name} is free, as {row.CellOf(Role.Price).Address} says.", $"If not, give {typed}.");
        return price ?? double.NaN;
    }

    /// <param name="IsCredit">Whether it is the raising of a utility whose row gives the price of using it.</param>
    private sealed record Entry(string Name, bool IsCredit)
    {
        /// <summary>With the name that is written, and without its price.</summary>
        public required Utility Utility { get; set; }

        /// <summary>The row that holds in every period or, failing that, its first.</summary>
        public StreamRow? Row { get; set; }

        /// <summary>By period, with no name for those that hold in all.</summary>
        public Dictionary<string, List<StreamRow>> Rows { get; } = new(AnyCase);

        public UtilityPrice? Price { get; set; }

        public Dictionary<string, (UtilityPrice Price, StreamRow Row)> ByPeriod { get; } = new(AnyCase);
    }
}
