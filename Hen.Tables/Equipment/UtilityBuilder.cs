using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables.Equipment;

/// <summary>Puts together the utilities and their prices, from tables and flags.</summary>
internal sealed class UtilityBuilder(Import import, PeriodBuilder periods)
{
    private readonly ImportLog log = import.Log;
    private readonly HashSet<string> taken = [];
    private readonly List<Entry> entries = [];

    /// <summary>Null for a utility from a flag.</summary>
    public StreamRow? RowOf(int index) => entries[index].Row;

    /// <summary>The case with its utilities, their prices in each period, and the hours that those need.</summary>
    public Case AddTo(Case plant)
    {
        taken.UnionWith(plant.Streams.Select(stream => stream.Name));
        foreach (var row in periods.Utilities.OrderBy(row => !IsWhole(row)))
        {
            if (row.Factor == 0)
                row.PassAll();
            else if (IsWhole(row))
                Add(row);
            else
                AddPrice(row);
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
        return Priced(plant);
    }

    private static bool IsWhole(StreamRow row) =>
        row.Block.Kind == BlockKind.Streams && (row.Has(Role.Supply) || row.Has(Role.Target));

    private void Add(StreamRow row)
    {
        var subject = row.Name.Length > 0 ? $"Utility {Words.Excerpt(row.Name)}" : "This utility";
        var (supply, target) = (row[Role.Supply], row[Role.Target]);
        if (supply is null || target is null)
            log.Assume($"{subject} has one temperature, at which it stays.");
        var (from, to) = ((supply ?? target)!.Value, (target ?? supply)!.Value);

        // "15-25" may be a course or a range, and a range does not say which way it runs.
        var isRange = row.ColumnOf(Role.Target)?.Part is not null && from < to;
        if ((row.Stated.IsBoth ? Side.Hot : (isRange ? row.Stated.Side : row.Kind) ?? SideOf(row, from, to))
            is not { } kind)
        {
            if (!double.IsNaN(from - to))
                log.Fault(
                    row.CellOf(Role.Kind), $"{subject} may heat or cool. Mark it HU (hot) or CU (cold) in a column "
                    + $"\"type\", or give {import.As(row, "hot-utility")} or {import.As(row, "cold-utility")}.",
                    import.RemedyFor(row));
            return;
        }
        if (isRange && kind == Side.Hot)
            (from, to) = (to, from);

        // An emission has no usual unit, so one without any is left to be reported.
        var co2 = row.ColumnOf(Role.Co2) is { } column
            && (import.Values.UnitTextOf(column) is not null || row.CellOf(Role.Co2).Text.Contains('/'))
            ? row[Role.Co2]
            : null;
        var utility = new Utility(row.Name, kind, from, to, row[Role.H] ?? import.Options.Film ?? double.NaN, 0)
        {
            Co2 = co2,
            Contribution = row.Contribution,
        };
        row.Pass(Role.Weight, Role.Latent);
        if (!row.Stated.IsBoth)
        {
            Merge(utility, row, isCredit: false);
            return;
        }
        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        Merge(utility with { Supply = high, Target = low }, row, isCredit: false);
        var raisedName = $"{row.Name} raised".Trim();
        var raised = Merge(
            utility with { Name = raisedName, Kind = Side.Cold, Supply = low, Target = high, Co2 = -co2 },
            row, isCredit: true);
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

    /// <summary>The tables of several periods each list the same utilities, perhaps at other prices.</summary>
    private Entry Merge(Utility utility, StreamRow row, bool isCredit)
    {
        var named = entries.FindAll(entry => (entry.Utility.Name, entry.Utility.Kind) == (utility.Name, utility.Kind));
        var entry = named.Find(earlier => earlier.Utility == utility
            && (earlier.Row!.Period != row.Period || earlier.Row.Written(Role.Price) == row.Written(Role.Price)));
        if (entry is null && row.Name.Length > 0
            && named.Find(earlier => earlier.Row!.Group != row.Group || earlier.Row.Period != row.Period) is { } other)
        {
            log.Fault(row.Row.First, $"Utility {Words.Excerpt(row.Name)} differs from the one at "
                + $"{other.Row!.Row.First.Address}. Only its price may change from period to period: make them agree, "
                + "or give them different names.");
            return other;
        }
        entry ??= Add(utility, row, isCredit);
        SetPrice(entry, row);
        return entry;
    }

    private Entry Add(Utility utility, StreamRow? row, bool isCredit = false)
    {
        var name = RowReader.Unique(
            utility.Name.Length > 0 ? utility.Name : utility.Kind == Side.Hot ? "HU" : "CU", taken);
        if (row is not null && name != utility.Name)
            log.Say(
                $"The utility at {row.Row.First.Address} has no name of its own, and is called {Words.Quote(name)}.");
        entries.Add(new(name, utility, row, isCredit));
        return entries[^1];
    }

    private void AddPrice(StreamRow row)
    {
        var named = entries.FindAll(entry => row.Name.Equals(entry.Row?.Name, StringComparison.OrdinalIgnoreCase));
        named.ForEach(entry => SetPrice(entry, row));
        if (named.Count == 0)
            log.Fault(row.ColumnOf(Role.Price) is { Heading.Stream: not null } column ? column.Header : row.Row.First,
                $"No table gives the temperatures of utility {Words.Quote(row.Name)}. Add them. "
                + (entries.Count > 0 ? Words.Suggest(row.Name, entries.ConvertAll(entry => entry.Name)) : ""));
    }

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
        if (hours is null && (perEnergy is not null || entries.Exists(entry => entry.Utility.Co2 is not null))
            && (hours = periods.Weights.HoursPerYear) is { } sum)
            log.Assume($"The plant runs {Words.Number(sum)} hours a year, as its periods or streams do.",
                "If not, give --hours-per-year.");
        if (hours is null && perEnergy is not null)
            log.Gap(perEnergy.Row?.CellOf(Role.Price), "A price per unit of energy needs the hours that the plant "
                + "runs. Add a row \"Hours per year\", or give --hours-per-year.", new("--hours-per-year"));

        // With the flag, a case file has a price per kW and year, as scripts expect of it.
        UtilityPrice Final(UtilityPrice price) =>
            price is (var perMWh, IsPerMWh: true) && import.Options.Settings.ContainsKey(Role.HoursPerYear)
                ? new(CellValues.Tidy(perMWh * hours!.Value / 1000))
                : price;
        var prices = entries.ConvertAll(entry => OwnPrice(entry, plant));
        return plant with
        {
            Economics = plant.Economics with { HoursPerYear = hours },
            Utilities = [.. entries.Zip(prices.Select(Final), (entry, price) => entry.Utility with
            {
                Name = entry.Name, Price = price,
            })],
            Periods = [.. plant.Periods.Select(period => entries.Zip(prices, (entry, own) =>
                    (entry.Name, own, now: entry.ByPeriod.GetValueOrDefault(period.Name).Price ?? own))
                .Where(entry => entry.now != entry.own).ToList() is [_, ..] changed
                    ? period with { Utilities = changed.ToDictionary(entry => entry.Name, entry => Final(entry.now)) }
                    : period)],
        };
    }

    private UtilityPrice OwnPrice(Entry entry, Case plant)
    {
        if (import.Options.Prices.TryGetValue(entry.Name, out var given))
            return new(given);
        var (remedy, typed) = (new Remedy("--price", entry.Name), Remedy.Typed("--price", entry.Name, "PRICE"));
        var price = entry.Price ?? entry.ByPeriod.Values.FirstOrDefault().Price;
        var known = plant.Periods.Select(period => period.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (entry.ByPeriod.Where(own => !known.Contains(own.Key) && own.Value.Price != price)
            .ToList() is [var stray, ..])
            log.Fault(
                stray.Value.Row.Row.First, $"This price is for period {Words.Quote(stray.Key)}, which the streams "
                + $"do not have. {Words.Suggest(stray.Key, known)}");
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

    /// <param name="Utility">As it is written, without its price.</param>
    /// <param name="IsCredit">Whether it is the raising of a utility whose row gives the price of using it.</param>
    private sealed record Entry(string Name, Utility Utility, StreamRow? Row, bool IsCredit)
    {
        public UtilityPrice? Price { get; set; }

        public Dictionary<string, (UtilityPrice Price, StreamRow Row)> ByPeriod { get; } =
            new(StringComparer.OrdinalIgnoreCase);
    }
}
