using System.Globalization;
using System.Text;
using Hen.Tables.Columns;
using Hen.Tables.Sheets;

namespace Hen.Tables;

/// <summary>A flag that supplies what a table lacks. The command line and the dashboard offer the same ones.</summary>
/// <param name="Value">The form of its value, such as "K|C|F".</param>
public sealed record TableFlag(string Name, string Value, string Description, bool Repeats = false);

/// <summary>What the user has said about some tables.</summary>
public sealed class TableOptions
{
    private const string CostForm = "FIXED,COEFFICIENT,EXPONENT";
    private const string UtilityForm = "SUPPLY,TARGET,PRICE[,H]";

    private static readonly string[] RowKinds = ["ignore", "keep", "hot", "cold", "hot-utility", "cold-utility"];

    /// <summary>Reads flags and their values, throwing <see cref="InputException"/> for all that are wrong.</summary>
    public TableOptions(params IEnumerable<(string Flag, string Value)> given)
    {
        var faults = new List<InputFault>();
        foreach (var (name, value) in given)
        {
            var flag = Flags.FirstOrDefault(flag => flag.Name == name);
            if (flag is null)
                faults.Add(new(Words.Excerpt(name), "",
                    $"There is no such flag. {Words.Suggest(name, [.. Flags.Select(f => f.Name)])}"));
            else if (!Apply(name, value.Trim()))
                faults.Add(new(name, "", $"{Words.Quote(value)} will not do. Give {flag.Value}. {flag.Description}"));
        }
        if (faults.Count > 0)
            throw new InputException(faults);
    }

    public static IReadOnlyList<TableFlag> Flags { get; } =
    [
        new("--min-approach", "D", "The minimum approach in K, 0 or more."),
        new("--temperature-unit", "K|C|F", "The unit of temperatures that state none."),
        new("--film-coefficient", "H", "kW/(m² K) for streams and utilities that have none."),
        new("--exchanger-cost", CostForm,
            "An exchanger costs FIXED + COEFFICIENT × area^EXPONENT a year, or installed with --years."),
        new("--heater-cost", CostForm, "The same for heaters, where they differ."),
        new("--cooler-cost", CostForm, "The same for coolers, where they differ."),
        new("--exchanger-type", "counter-current|shell-and-tube", "How exchangers are built, in every cost law."),
        new("--hot-utility", UtilityForm, "Adds a hot utility, priced per kW and year.", Repeats: true),
        new("--cold-utility", UtilityForm, "Adds a cold utility, priced per kW and year.", Repeats: true),
        new("--price", "UTILITY=PRICE", "A utility's price per kW and year; negative for a credit.", Repeats: true),
        new("--heat-pump", CostForm,
            "Offers a heat pump at temperatures from the curves, with its cost on the kW delivered.", Repeats: true),
        new("--tank", CostForm,
            "Offers a tank at temperatures from the curves, with its cost on the kWh held.", Repeats: true),
        new("--power-price", "PRICE", "The price of a MWh of electricity, for heat pumps."),
        new("--hours-per-year", "HOURS", "Running hours, for prices per kWh, GJ and the like."),
        new("--years", "N", "The lifetime, which makes the costs of exchangers installed ones."),
        new("--interest", "RATE", "The interest on installed costs, such as 0.08 or 8%."),
        new("--currency", "LABEL", "What money is called in results."),
        new("--stages", "N", "Makes the case stage-wise, with so many stages."),
        new("--unit", "ROLE=UNIT", "The unit of columns that state none, such as cp=MW/K.", Repeats: true),
        new("--column", "HEADING=ROLE",
            "What a column holds, by heading or letter, such as Vorlauf=supply, G=ignore or TI-104=Crude.supply.",
            Repeats: true),
        new("--row", "ROW=KIND",
            $"What a row is, by number or name: {Words.List(RowKinds, "or")}.", Repeats: true),
        new("--bad-rows", "skip|stop", "Whether to leave out the rows of a time series that cannot be used."),
        new("--off-below", "F", "A stream is off where its flow is under this fraction of its usual one."),
        new("--sheet", "NAME", "Reads only this sheet of a workbook.", Repeats: true),
        new("--sheets-are", "periods|parts", "Whether tables or rows that are alike are periods or parts of a plant."),
        new("--missing-streams", "off|unchanged",
            "What it means when a period does not list a stream or utility."),
        new("--decimal", "point|comma", "The decimal mark, where numbers such as 1,234 leave it open."),
        new("--encoding", "NAME", "The code page of text that is not Unicode, such as windows-1250."),
    ];

    /// <summary>Values for the whole case, which override the tables'.</summary>
    internal Dictionary<Role, double> Settings { get; } = [];

    internal string? ScaleText { get; private set; }

    internal double? Film { get; private set; }

    internal string? Currency { get; private set; }

    internal ExchangerType? ExchangerType { get; private set; }

    internal bool SkipsBadRows { get; private set; }

    internal double? OffBelow { get; private set; }

    internal Dictionary<string, Heading> Columns { get; } = [];

    internal Dictionary<string, string> Rows { get; } = [];

    /// <summary>By the case file's field, such as "heaterCost".</summary>
    internal Dictionary<string, CostLaw> Costs { get; } = [];

    /// <summary>Not yet named, with temperatures in the tables' unit and NaN for a missing film coefficient.</summary>
    internal List<Utility> Utilities { get; } = [];

    /// <summary>The cost of each that is offered, as for the tanks.</summary>
    internal List<CostLaw> HeatPumps { get; } = [];

    internal List<CostLaw> Tanks { get; } = [];

    internal Dictionary<string, double> Prices { get; } = new(StringComparer.OrdinalIgnoreCase);

    internal Dictionary<Role, string> Units { get; } = [];

    internal HashSet<string> Sheets { get; } = new(StringComparer.OrdinalIgnoreCase);

    internal bool? SheetsArePeriods { get; private set; }

    internal bool? MissingStreamsAreOff { get; private set; }

    internal DecimalMark? Decimals { get; private set; }

    internal Encoding? Encoding { get; private set; }

    private bool Apply(string flag, string value)
    {
        var split = value.LastIndexOf('=');
        var (key, setting) = (value[..Math.Max(split, 0)].Trim(), value[(split + 1)..].Trim());
        var number = Number(value.TrimEnd('%', ' ')) / (value.EndsWith('%') ? 100 : 1);
        return flag switch
        {
            "--min-approach" => Setting(Role.MinApproach, number, number >= 0),
            "--temperature-unit" => Unit.Parse(ScaleText = value) is { Zero: not null },
            "--film-coefficient" => (Film = Number(value)) > 0,
            "--hours-per-year" => Setting(Role.HoursPerYear, number, number is > 0 and <= 366 * 24),
            "--years" => Setting(Role.Years, number, number > 0),
            "--interest" => Setting(Role.Interest, number, number is >= 0 and < 1),
            "--currency" => (Currency = value).Length > 0,
            "--stages" => Setting(Role.Stages, number, number > 0 && number % 1 == 0),
            "--exchanger-cost" or "--heater-cost" or "--cooler-cost" => Numbers(value) is [var a, var b, var c]
                && Set(Costs, flag[2..].Replace("-cost", "Cost"), new(a, b, c)),
            "--exchanger-type" => (ExchangerType = Vocabulary.TypeIn(value)) is not null,
            "--hot-utility" => AddUtility(Side.Hot, Numbers(value)),
            "--cold-utility" => AddUtility(Side.Cold, Numbers(value)),
            "--heat-pump" => AddOffer(HeatPumps, Numbers(value)),
            "--tank" => AddOffer(Tanks, Numbers(value)),
            "--power-price" => Setting(Role.PowerPrice, Number(value), isValid: true),
            "--price" => key.Length > 0 && Number(setting) is { } price && Set(Prices, key, price),
            "--unit" => Roles.Named(key) is { } role && !role.IsTemperature()
                && role.Accepts(Unit.Parse(setting)) && Set(Units, role, setting),
            "--column" => key.Length > 0 && Heading.OfChoice(setting) is { } heading && Set(Columns, key, heading),
            "--row" => key.Length > 0 && RowKinds.Contains(setting) && Set(Rows, key, setting),
            "--bad-rows" => (SkipsBadRows = value == "skip") || value == "stop",
            "--off-below" => (OffBelow = number) is >= 0 and < 1,
            "--sheet" => Sheets.Add(value) || value.Length > 0,
            "--sheets-are" => (SheetsArePeriods = Either(value, "periods", "parts")) is not null,
            "--missing-streams" => (MissingStreamsAreOff = Either(value, "off", "unchanged")) is not null,
            "--decimal" => Either(value, "point", "comma") is { } point
                && (Decimals = point ? DecimalMark.Point : DecimalMark.Comma) is not null,
            _ => (Encoding = EncodingNamed(value)) is not null,
        };
    }

    private bool AddUtility(Side kind, double[] numbers)
    {
        if (numbers.Length is 3 or 4)
            Utilities.Add(
                new("", kind, numbers[0], numbers[1], numbers.Length == 4 ? numbers[3] : double.NaN, numbers[2]));
        return numbers.Length is 3 or 4;
    }

    private static bool AddOffer(List<CostLaw> offers, double[] numbers)
    {
        if (numbers is [var charge, var coefficient, var exponent])
            offers.Add(new(charge, coefficient, exponent));
        return numbers.Length == 3;
    }

    private static bool Set<TKey, T>(Dictionary<TKey, T> values, TKey key, T value)
        where TKey : notnull
    {
        values[key] = value;
        return true;
    }

    private static bool? Either(string value, string yes, string no) =>
        value == yes ? true : value == no ? false : null;

    private bool Setting(Role role, double? value, bool isValid) =>
        isValid && value is { } number && Set(Settings, role, number);

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static double[] Numbers(string text) =>
        text.Split(',').Select(Number).ToList() is var numbers && !numbers.Contains(null)
            ? [.. numbers.OfType<double>()]
            : [];

    private static Encoding? EncodingNamed(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
