using System.Globalization;

namespace Hen.Reports;

/// <summary>Numbers as people read them, alike in the terminal and in reports.</summary>
public static class Figures
{
    public const string NoUsefulBound = "no useful one yet";

    internal const string Absent = "–";
    private const int Digits = 4;

    /// <summary>Money, heat or area: four significant digits or the whole number, from watts to gigawatts.</summary>
    public static string Amount(double? value) => value switch
    {
        null => Absent,
        0 => "0",
        { } tiny when Math.Abs(tiny) < 1e-4 => tiny.ToString("0.###e0", CultureInfo.InvariantCulture),
        { } number => number.ToString($"N{Decimals(number)}", CultureInfo.InvariantCulture),
    };

    /// <summary>An amount with its currency, if the case names one.</summary>
    public static string Money(double? value, Case plant) => Money(Amount(value), plant);

    public static string Money(string amount, Case plant) =>
        amount == Absent ? Absent : $"{amount} {Words.Plain(plant.Economics.Currency ?? "")}".TrimEnd();

    /// <summary>A heading for money, such as "Cost, € per year".</summary>
    public static string MoneyHeading(string what, Case plant, string per = "") =>
        $"{what}{(plant.Economics.Currency is { } currency ? $", {Words.Plain(currency)}" : "")} {per}".TrimEnd();

    /// <summary>The m² to order, with every digit that they have.</summary>
    public static string Area(Hardware hardware, double? area, bool isPriced = true) =>
        area is { } given ? Unrounded(hardware.AreaToOrder(given, isPriced)) : Absent;

    /// <summary>What follows every claim about a case's best network, since stages cannot hold all networks.</summary>
    public static string Among(Case plant) => plant.IsFree ? "" : " among stage-wise networks";

    /// <summary>What follows every claim about a pinch target, since heat that is lifted or kept can beat it.</summary>
    public static string Unaided(Case plant) => !plant.HasOffers ? "" : " without " + Words.List(plant.Offers
        .Select(offer => offer is HeatPump ? "heat pumps" : offer.HasTank ? "storage" : "loops").Distinct());

    /// <summary>What the operating cost pays for.</summary>
    public static string Operating(Case plant) => plant.HeatPumps.Count > 0 ? "Utilities and power" : "Utilities";

    /// <summary>Rounded up, so that it never claims more than was proven.</summary>
    public static string Gap(double? fraction) => fraction is { } gap
        ? $"{(Math.Max(0, Math.Ceiling((gap * 1e4) - 1e-6)) / 100).ToString("F2", CultureInfo.InvariantCulture)} %"
        : Absent;

    /// <summary>Credits let an early bound fall far below zero, which is true and says nothing.</summary>
    public static bool IsUseless(double? bound, double? gap) => bound < 0 && !(gap <= 0.5);

    /// <summary>A bound and its gap as the cells of a table.</summary>
    public static string[] Bound(double? bound, double? gap) =>
        IsUseless(bound, gap) ? [NoUsefulBound, Absent] : [Amount(bound), Gap(gap)];

    /// <summary>From supply to target, with branches as (a | b).</summary>
    public static string Path(IReadOnlyList<PathStep> path) => path.Count == 0 ? "no exchanger" : string.Join(
        " > ", path.Select(step => step.Exchanger ?? $"({string.Join(" | ", step.Branches.Select(Path))})"));

    /// <summary>A round's flexibility index, which says so where it is not proven or ignores areas.</summary>
    public static string Index(FlexibilityRound round) =>
        $"{round.Index:F4}{(round.Proven ? "" : " (estimate)")}{IfAreasIgnored(round.AreasIgnored)}";

    /// <summary>What follows an index of the structure alone.</summary>
    public static string IfAreasIgnored(bool areIgnored) => areIgnored ? " (areas ignored)" : "";

    /// <summary>How many <see cref="Amount"/> gives a number.</summary>
    internal static int Decimals(double value) =>
        (int)Math.Clamp(Digits - 1 - Math.Floor(Math.Log10(Math.Abs(value) * (1 + 1e-6))), 0, 15);

    /// <summary>Like <see cref="Amount"/>, unless that would drop a digit.</summary>
    internal static string Unrounded(double value) => double.Parse(Amount(value), CultureInfo.InvariantCulture) == value
        ? Amount(value)
        : value.ToString("#,0.##############", CultureInfo.InvariantCulture);

    /// <summary>F, which is never above 1.</summary>
    internal static string Correction(double? value) => value?.ToString("F3", CultureInfo.InvariantCulture) ?? Absent;

    /// <summary>Such as "3 shells". One counter-current unit goes without saying, and so gives null.</summary>
    internal static string? Shells(ExchangerType type, int? shells) => (type, shells) switch
    {
        (ExchangerType.ShellAndTube, { } number) => Count(number, "shell"),
        (_, > 1 and { } number) => Count(number, "unit"),
        _ => null,
    };

    internal static string Temperature(double value) =>
        (Math.Round(value, 1) + 0.0).ToString("F1", CultureInfo.InvariantCulture);

    /// <summary>An approach. A small one keeps a second decimal, so that it does not read as a touch.</summary>
    internal static string Approach(double kelvin) =>
        kelvin < 1 ? Math.Max(0, kelvin).ToString("F2", CultureInfo.InvariantCulture) : Temperature(kelvin);

    internal static string Count(int number, string noun) => $"{number:N0} {noun}{(number == 1 ? "" : "s")}";

    /// <summary>A period's part of the year.</summary>
    internal static string Duration(double weight, Case plant) => (weight, plant.Economics.HoursPerYear) switch
    {
        (0, _) => "must run, and does not count in the cost",
        (_, { } hours) => $"{weight * hours:#,0.#} h a year",
        _ => $"{100 * weight:G3} % of the year",
    };

    internal static string Years(double? years) => years is { } time ? $"{time:0.0#} years" : Absent;

    internal static string Percent(double fraction) =>
        $"{(Math.Round(100 * fraction) + 0.0).ToString("F0", CultureInfo.InvariantCulture)} %";

    /// <summary>A part of the periods or of the year, with the digits that tell it from none and from all.</summary>
    public static string Share(double fraction) => fraction switch
    {
        > 0 and < 1e-4 => "<0.01 %",
        >= 0.9995 and < 1 - 1e-9 => ">99.9 %",
        _ => $"{(100 * fraction).ToString(fraction < 0.01 ? "0.##" : "0.#", CultureInfo.InvariantCulture)} %",
    };

    /// <summary>A part of a flow. Rounded to 0 or 100 %, it would say that a path carries nothing.</summary>
    internal static string FlowShare(double fraction) => fraction switch
    {
        >= 0.995 and < 1 - 1e-6 => ">99 %",
        > 1e-6 and <= 0.005 => "<1 %",
        _ => Percent(fraction),
    };
}
