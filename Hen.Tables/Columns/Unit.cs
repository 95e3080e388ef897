using System.Text;
using System.Text.RegularExpressions;

namespace Hen.Tables.Columns;

/// <summary>
/// The powers of the base units kJ, s, K, m, kg, kmol, money and year. A year is no fixed number of running hours.
/// </summary>
internal readonly record struct Dimension(
    int Energy = 0, int Time = 0, int Temperature = 0, int Length = 0, int Mass = 0, int Money = 0, int Year = 0,
    int Amount = 0)
{
    public static readonly Dimension Power = new(Energy: 1, Time: -1);
    public static readonly Dimension Degrees = new(Temperature: 1);
    public static readonly Dimension PricePerEnergy = new(Money: 1, Energy: -1);

    public Dimension Times(Dimension other, int power) => new(
        Energy + (power * other.Energy), Time + (power * other.Time), Temperature + (power * other.Temperature),
        Length + (power * other.Length), Mass + (power * other.Mass), Money + (power * other.Money),
        Year + (power * other.Year), Amount + (power * other.Amount));
}

/// <summary>A unit as written in a heading, such as kW/m2-K, Btu/(h ft² °F) or W m-2 K-1.</summary>
/// <param name="Factor">Base units in one of it.</param>
/// <param name="Zero">
/// For a temperature, the kelvins at its zero; null where the text offers a choice, as "C or K" does.
/// </param>
internal sealed partial record Unit(Dimension Dimension, double Factor, double? Zero = null)
{
    public const double SquareFoot = 0.09290304;
    private const string Currencies = "us$ $ € £ ¥ usd eur gbp chf jpy cny inr sek nok dkk pln aud cad nzd brl zar";
    private const double Gallon = 3.785411784e-3;
    private const double Btu = 1.05505585262;
    private const double Fahrenheit = 5.0 / 9;

    public static Unit Kelvin { get; } = new(Dimension.Degrees, 1, 0);

    public static Unit Celsius { get; } = new(Dimension.Degrees, 1, 273.15);

    /// <summary>Longest first, so that "kw" is not taken for kelvin times watt.</summary>
    private static readonly (string Symbol, Unit Unit)[] Symbols = [.. new (string Symbols, Unit Unit)[]
    {
        ("w watt", new(Dimension.Power, 1e-3)), ("kw", new(Dimension.Power, 1)),
        ("mw", new(Dimension.Power, 1e3)), ("gw", new(Dimension.Power, 1e6)),
        ("j", Energy(1e-3)), ("kj", Energy(1)), ("mj", Energy(1e3)), ("gj", Energy(1e6)),
        ("kcal", Energy(4.1868)), ("mcal", Energy(4.1868e3)), ("gcal mmkcal", Energy(4.1868e6)),
        ("btu", Energy(Btu)), ("kbtu", Energy(Btu * 1e3)), ("mmbtu", Energy(Btu * 1e6)),
        ("s sec", Time(1)), ("min minutes", Time(60)), ("h hr hrs hour hours", Time(3600)),
        ("d day days", Time(86_400)), ("a y yr yrs year years annum", new(new(Year: 1), 1)),
        ("k kelvin", Kelvin), ("c celsius", Celsius),
        ("f fahrenheit", new(Dimension.Degrees, Fahrenheit, 459.67 * Fahrenheit)),
        ("r", new(Dimension.Degrees, Fahrenheit, 0)),
        ("m2 sqm", new(new(Length: 2), 1)), ("ft2 sqft", new(new(Length: 2), SquareFoot)),
        ("m3", Volume(1)), ("l", Volume(1e-3)), ("ft3", Volume(0.3048 * SquareFoot)), ("bbl", Volume(42 * Gallon)),
        ("gpm", new(new(Length: 3, Time: -1), Gallon / 60)), ("g", Mass(1e-3)),
        ("kg", Mass(1)), ("t tonne", Mass(1e3)), ("lb lbs lbm", Mass(0.45359237)), ("klb", Mass(453.59237)),
        ("kmol kmole kgmol kgmole", Amount(1)), ("mol mole", Amount(1e-3)), ("lbmol lbmole", Amount(0.45359237)),
        ("nm3", Amount(1 / 22.414)),
        (Currencies + " euro money", Money(1)), ("k$ k€ k£ kusd keur", Money(1e3)), ("ct cent ¢", Money(0.01)),
        ("m$ m€ m£ mm$ $m €m £m $mm musd meur", Money(1e6)), ("million mio", new(default, 1e6)),
        ("thousand", new(default, 1e3)), ("%", new(default, 0.01)), ("fraction", new(default, 1)),
    }.SelectMany(entry => entry.Symbols.Split(' ').Select(symbol => (symbol, entry.Unit)))
        .OrderByDescending(entry => entry.symbol.Length)];

    /// <summary>These are known only alone or under money, since "W/Km2" holds no kilometre.</summary>
    private static readonly Dictionary<string, double> Metres = new()
    {
        ["m"] = 1,
        ["metre"] = 1,
        ["metres"] = 1,
        ["meter"] = 1,
        ["meters"] = 1,
        ["km"] = 1e3,
        ["ft"] = 0.3048,
        ["foot"] = 0.3048,
        ["feet"] = 0.3048,
    };

    private static readonly (string, string)[] Spellings =
    [
        ("co2eq", ""), ("co2e", ""), ("co2", ""), ("delta_", ""), ("percent", "%"), ("p.a.", "/a"),
        ("degrees", ""), ("degree", ""), ("deg", ""), ("°", ""), ("−", "-"), ("^", ""), ("per", "/"), ("m-2", "m2-1"),
        ("ft-2", "ft2-1"), ("oc", "c"), ("of", "f"),
    ];

    public static Unit? Parse(string text)
    {
        // Letter case is not trusted, so "mw" is megawatts; but who writes mW may mean it.
        if (text.Length > 60 || text.Contains("mW", StringComparison.Ordinal))
            return null;
        var choices = text.ToLowerInvariant().Split(" or ").Select(ParseOne).Distinct().ToList();
        return choices.All(unit =>
            unit is not null && unit.Dimension == choices[0]!.Dimension && unit.Factor == choices[0]!.Factor)
            ? (choices.Count == 1 ? choices[0] : choices[0]! with { Zero = null })
            : null;
    }

    /// <summary>The currency that a text names.</summary>
    public static string? CurrencyIn(string? text) => Token().Matches(text ?? "")
        .Select(word => word.Value.Length == 4 ? word.Value.TrimStart('k', 'M').TrimEnd('o', 'O') : word.Value)
        .Select(word => word.ToUpperInvariant() switch { "EUR" => "€", "USD" => "$", "GBP" => "£", _ => word })
        .FirstOrDefault(word => Currencies.Split(' ').Contains(word, StringComparer.OrdinalIgnoreCase));

    private static Unit? ParseOne(string text)
    {
        var plain = new StringBuilder(text)
            .Replace('²', '2').Replace('₂', '2').Replace('³', '3').Replace('¹', '1').Replace('⁻', '-')
            .Replace('º', '°').Replace('˚', '°').Replace("℃", "c").Replace("℉", "f");
        foreach (var (written, meant) in Spellings)
            plain.Replace(written, meant);

        // In a name such as cp_kW_K, the underscore stands for the stroke.
        if (!plain.ToString().Contains('/'))
            plain.Replace('_', '/');

        var rest = plain.ToString().Trim(' ', '/').AsSpan();
        var (product, below, parts) = ((Unit?)null, false, 0);
        while (!rest.IsEmpty)
        {
            if (" /()[]·⋅.*-_".Contains(rest[0]))
            {
                below |= rest[0] == '/';
                rest = rest[1..];
                continue;
            }
            var length = parts == 0 ? LengthOf($"{rest}")
                : below && product!.Dimension.Money == 1 ? LengthOf($"{rest}".Split([.. " /)·*"])[0])
                : null;
            if ((length ?? SymbolAt(rest)) is not var (symbol, unit))
                return null;
            rest = rest[symbol.Length..];
            var inverse = rest.StartsWith("-1");
            rest = rest[(inverse ? 2 : 0)..];
            var power = below || inverse ? -1 : 1;
            product = parts++ == 0 && power == 1 ? unit : new Unit(
                (product?.Dimension ?? default).Times(unit.Dimension, power),
                (product?.Factor ?? 1) * Math.Pow(unit.Factor, power));
        }
        return product;
    }

    private static (string, Unit)? SymbolAt(ReadOnlySpan<char> text)
    {
        foreach (var entry in Symbols)
        {
            if (text.StartsWith(entry.Symbol))
                return entry;
        }
        return null;
    }

    private static (string, Unit)? LengthOf(string word) =>
        Metres.TryGetValue(word, out var metres) ? (word, new(new(Length: 1), metres)) : null;

    private static Unit Energy(double kilojoules) => new(new(Energy: 1), kilojoules);

    private static Unit Time(double seconds) => new(new(Time: 1), seconds);

    private static Unit Mass(double kilograms) => new(new(Mass: 1), kilograms);

    private static Unit Amount(double kilomoles) => new(new(Amount: 1), kilomoles);

    private static Unit Volume(double cubicMetres) => new(new(Length: 3), cubicMetres);

    private static Unit Money(double amount) => new(new(Money: 1), amount);

    [GeneratedRegex(@"\p{L}+|\p{Sc}")]
    private static partial Regex Token();
}
