namespace Hen.Reports;

/// <summary>What a result rests on, in words: all that a reader needs to question it.</summary>
internal static class Basis
{
    private const int MostPeriodsNamed = 12;

    /// <summary>What the targets rest on.</summary>
    public static IEnumerable<(string Term, string Words)> OfStreams(Case plant) => Given(
        ("Source", plant.Source),
        ("Streams", Streams(plant)),
        ("Periods", Periods(plant)),
        ("Minimum approach", Approach(plant)));

    public static IEnumerable<(string Term, string Words)> OfDesign(Case plant) => OfStreams(plant).Concat(Given(
    [
        ("Networks", (plant.IsFree ? "Any piping" : Figures.Count(plant.Stages, "stage")) + ", counter-current, with "
            + (plant.MeanTemperatureDifference == MeanKind.Log ? "the logarithmic" : "Chen's") + " mean difference"
            + (plant.AreaMargin > 0 ? $" and a margin of {Percent(plant.AreaMargin)} on new area" : "")),
        ("Money", Money(plant)),
        .. plant.Utilities.Select((utility, u) => ($"Utility {utility.Name}", Utility(plant, utility, u))),
        ("Cost of an exchanger", Law(plant, plant.ExchangerCost)),
        ("Cost of a heater", Law(plant, plant.HeaterCost)),
        ("Cost of a cooler", Law(plant, plant.CoolerCost)),
        .. plant.MatchCosts.Select(cost => (
            $"Cost on {string.Join(" to ", new[] { cost.Hot, cost.Cold }.OfType<string>())}", Law(plant, cost.Law))),
        ("Cost of a branch", plant.SplitCost > 0 ? Cost(plant, plant.SplitCost) : null),
        .. Retrofit(plant),
        ("Forbidden", Join(plant.Forbidden.Select(match => $"{match.Hot} with {match.Cold}"))),
        ("Required", Join(plant.Required.Select(match => $"{match.Hot} with {match.Cold}"))),
        ("Limits", Join([
            AtMost(plant.Limits.Units, "unit"), AtMost(plant.Limits.Splits, "split"),
            AtMost(plant.Limits.Changes, "change")])),
        ("Ranges", Join(plant.Uncertainty.Select(Range))),
    ]));

    private static IEnumerable<(string, string)> Given(params IEnumerable<(string Term, string? Words)> terms) =>
        terms.Where(term => !string.IsNullOrEmpty(term.Words)).Select(term => (term.Term, Words.Plain(term.Words!)));

    private static string Join(IEnumerable<string?> items) => string.Join("; ", items.OfType<string>());

    private static string? AtMost(int? limit, string noun) =>
        limit is { } most ? $"at most {Figures.Count(most, noun)}" : null;

    private static string Number(double value) => $"{value:#,0.######}";

    private static string Percent(double fraction) => $"{Number(100 * fraction)} %";

    private static string Currency(Case plant) => plant.Economics.Currency is { } currency ? $" {currency}" : "";

    private static string Cost(Case plant, double cost) => Number(cost) + Currency(plant) + When(plant);

    private static string When(Case plant) => plant.Economics.Years is null ? " a year" : " installed";

    private static string? Law(Case plant, CostLaw? law) => law is null ? null
        : $"{Number(law.Fixed)} + {Number(law.Coefficient)} × (area in m²)"
            + (law.Exponent == 1 ? "" : $"^{Number(law.Exponent)}") + Currency(plant) + When(plant);

    private static string Streams(Case plant) => Join(
    [
        $"{plant.Streams.Count(one => one.Kind == Side.Hot)} hot and "
            + $"{plant.Streams.Count(one => one.Kind == Side.Cold)} cold",
        .. plant.Streams.Where(one => one.Soft).Select(one => $"{one.Name} may stop short of its target"),
    ]);

    private static string Periods(Case plant) => plant.Periods.Count is 1 or > MostPeriodsNamed
        ? $"{plant.Periods.Count:N0}"
        : Join(plant.Periods.Zip(plant.PeriodWeights(), (period, weight) =>
            $"{period.Name}, {Figures.Duration(weight, plant)}"));

    private static string Approach(Case plant) => Join(
    [
        $"{Number(plant.MinApproach)} K",
        .. plant.Streams.Select(one => (one.Name, one.Contribution))
            .Concat(plant.Utilities.Select(one => (one.Name, one.Contribution)))
            .Where(one => one.Contribution is not null)
            .Select(one => $"{one.Name} contributes {Number(one.Contribution!.Value)} K"),
        plant.Existing is null ? null : "an existing exchanger is limited by its area alone",
    ]);

    private static string Money(Case plant) => Join(
    [
        plant.Economics.Currency is { } currency ? $"In {currency}" : "In the currency of the case's prices",
        plant.Economics.HoursPerYear is { } hours ? $"{Number(hours)} running hours a year" : null,
        plant.Economics.Years is { } years
            ? $"{Number(years)} years at {Percent(plant.Economics.Interest ?? 0)} interest, so that a year bears "
                + $"{100 * plant.Economics.Annuity:F1} % of an investment"
            : "cost laws give a year's cost, so there is no investment or payback",
    ]);

    private static string Utility(Case plant, Utility utility, int u)
    {
        var perKilowatt = (utility.Price with { Amount = 1 }).PerKilowatt(plant.Economics);
        var prices = plant.Periods.Select(period => plant.PricesIn(period)[u] / perKilowatt).ToList();
        string Span(double from, double to) => Number(from) + (Number(from) == Number(to) ? "" : $" to {Number(to)}");
        return Join(
        [
            $"{Words.Of(utility.Kind)}, {Span(utility.Supply, utility.Target)} {plant.TemperatureUnit.Symbol()}",
            $"{Span(prices.Min(), prices.Max())}{Currency(plant)} per {utility.Price.Per}"
                + (prices.Max() > prices.Min() ? ", by period" : ""),
            utility.Co2 is { } co2 ? $"{Number(co2)} t CO₂ per MWh" : null,
        ]);
    }

    private static (string, string?)[] Retrofit(Case plant) => plant.Existing is null ? [] :
    [
        ("Cost of added area", (Law(plant, plant.Retrofit.AddedAreaCost) ?? "As a new exchanger")
            + (plant.Retrofit.MaxAddedArea is { } most ? $"; at most {Percent(most)} of today's area" : "")),
        ("Cost of a move", plant.Retrofit.MoveCost is { } move ? Cost(plant, move) : "Nothing may be moved"),
        ("Cost of a removal", Cost(plant, plant.Retrofit.RemovalCost)),
    ];

    private static string Range(UncertainParameter range)
    {
        var (what, unit) = range.Parameter == StreamParameter.Supply ? ("supply", "K") : ("flow", "kW/K");
        return $"{range.Stream} {what} "
            + (range.Minus == range.Plus ? $"±{Number(range.Plus)}" : $"−{Number(range.Minus)}/+{Number(range.Plus)}")
            + $" {(range.Percent ? "%" : unit)}";
    }
}
