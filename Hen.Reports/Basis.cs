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
        ("Cycle", plant.Periods.Sum(one => one.HoursInCycle) is > 0 and var hours && plant.Loops.Any(one => one.HasTank)
            ? $"The periods follow one another, and repeat after {Number(hours)} h"
            : null),
        ("Minimum approach", Approach(plant)));

    public static IEnumerable<(string Term, string Words)> OfDesign(Case plant) => OfStreams(plant).Concat(Given(
    [
        ("Networks", (plant.IsFree ? "Any piping" : Figures.Count(plant.Stages, "stage")) + ", with "
            + (plant.MeanTemperatureDifference == MeanKind.Log ? "the logarithmic" : "Chen's") + " mean difference"
            + (plant.AreaMargin > 0 ? $" and a margin of {Percent(plant.AreaMargin)} on new area" : "")),
        ("Temperature limits", TemperatureLimits(plant)),
        ("Fouling, m² K/kW", Fouling(plant)),
        ("Film coefficients", Join(plant.Streams.Where(one => one.FlowExponent != 0).Select(one =>
            $"{one.Name}'s follows its flow to the power {Number(one.FlowExponent)}"))),
        ("Money", Money(plant)),
        .. plant.Utilities.Select(utility => ($"Utility {utility.Name}", Utility(plant, utility, plant.Periods))),
        ("Electricity", plant.HeatPumps.Count > 0 ? Electricity(plant, plant.Periods) : null),
        ("Price of CO₂", plant.Economics.Co2Price is { } price
            ? $"{Number(price)}{Currency(plant)} per tonne, which is part of the cost of all that emits it"
            : null),
        .. plant.Offers.Select(offer => ($"On offer: {offer.Name}", Offer(plant, offer))),
        ("Cost of an exchanger", Law(plant, plant.ExchangerCost)),
        ("Cost of a heater", Law(plant, plant.HeaterCost)),
        ("Cost of a cooler", Law(plant, plant.CoolerCost)),
        .. plant.MatchCosts.Select(cost => (
            $"Cost on {string.Join(" to ", new[] { cost.Hot, cost.Cold }.OfType<string>())}", Law(plant, cost.Law))),
        ("Cost of a branch", plant.SplitCost > 0 ? Cost(plant, plant.SplitCost) : null),
        ("Cost of a metre of pipe", plant.PipeCost > 0 ? Cost(plant, plant.PipeCost) : null),
        ("Locations, m", Join(Sides(plant).Select(one =>
            one.Location is { } at ? $"{one.Name} at {at.X:0.###}, {at.Y:0.###}" : null))),
        .. Retrofit(plant),
        ("Forbidden", Join(plant.Forbidden.Select(match => $"{match.Hot} with {match.Cold}"))),
        ("Required", Join(plant.Required.Select(match => $"{match.Hot} with {match.Cold}"))),
        ("Limits", Join([
            AtMost(plant.Limits.Units, "unit"), AtMost(plant.Limits.Splits, "split"),
            AtMost(plant.Limits.Changes, "change")])),
        ("Budget", plant.Limits.Investment is { } budget ? Cost(plant, budget) : null),
        ("Cap on CO₂", plant.Limits.Co2 is { } cap ? $"{Number(cap)} t a year" : null),
        ("Ranges", Join(plant.Uncertainty.Select(Range))),
    ]));

    /// <summary>A utility over some periods, with the range of whatever they change.</summary>
    public static string Utility(Case plant, Utility usual, IEnumerable<Period> periods)
    {
        var all = periods.Select(period => period.Utilities.GetValueOrDefault(usual.Name)).Distinct()
            .Select(usual.With).ToList();
        var unit = plant.TemperatureUnit;
        var perKilowatt = (usual.Price with { Amount = 1 }).PerKilowatt(plant.Economics);
        string? Of(Func<Utility, double?> value, string before, string after) =>
            ByPeriod([.. all.Select(value)], before, after);
        string Ends(Utility one) =>
            Number(one.Supply) + (Number(one.Supply) == Number(one.Target) ? "" : $" to {Number(one.Target)}");
        var degrees = $" {unit.Symbol()}";
        return Join(
        [
            $"{Words.Of(usual.Kind)}, " + (all.DistinctBy(Ends).Count() == 1
                ? Ends(all[0]) + degrees
                : $"{Of(one => one.Supply, "supply ", degrees)}; {Of(one => one.Target, "target ", degrees)}"),
            Of(one => Steam.Is(one) && one.SegmentsUsed(unit) is not null ? Steam.SaturationOf(one, unit) : null,
                $"water that {(usual.Kind == Side.Hot ? "condenses" : "boils")} at ", degrees),
            all.Select(one => Segments(one, unit)).Distinct().ToList() is [var only] ? only : "segments by period",
            Of(one => one.Price.PerKilowatt(plant.Economics) / perKilowatt, "",
                $"{Currency(plant)} per {usual.Price.Per}"),
            Of(one => one.Co2, "", " t CO₂ per MWh"),
            usual.Efficiency == 1 ? null : $"bought for its duty over an efficiency of {Percent(usual.Efficiency)}",
            Of(one => one.MaxDuty, "at most ", " kW"),
        ]);
    }

    /// <summary>The same of the power that heat pumps draw.</summary>
    public static string Electricity(Case plant, IReadOnlyList<Period> periods) => Join(
    [
        ByPeriod([.. periods.Select(period => PriceOfPower(plant, period))], "", $" {UnitOfPower(plant)}"),
        ByPeriod([.. periods.Select(period => plant.Electricity.With(period.Electricity).Co2)], "", " t CO₂ per MWh"),
    ]);

    /// <summary>In <see cref="UnitOfPower"/>, and without the price of its CO2.</summary>
    public static double? PriceOfPower(Case plant, Period period) => plant.Electricity.Price is { } usual
        ? (period.Electricity?.Price ?? usual).PerKilowatt(plant.Economics)
            / (usual with { Amount = 1 }).PerKilowatt(plant.Economics)
        : null;

    public static string UnitOfPower(Case plant) => $"{Currency(plant)} per {plant.Electricity.Price?.Per}".Trim();

    private static string? ByPeriod(List<double?> values, string before, string after) => Span(values) is { } span
        ? $"{before}{span}{after}{(values.Distinct().Skip(1).Any() ? ", by period" : "")}"
        : null;

    private static string Offer(Case plant, Offer offer)
    {
        string At(TemperatureRange range) => $"{Span([range.Min, range.Max])} {plant.TemperatureUnit.Symbol()}";
        return Join(
        [
            offer is HeatPump ? $"heat pump, evaporator at {At(offer.Low)}, condenser at {At(offer.High)}"
                : $"loop, cold at {At(offer.Low)}, hot at {At(offer.High)}",
            offer is not HeatPump pump ? null
                : pump.Cop is { } cop ? $"COP {Number(cop)}" : $"COP {Percent(pump.Carnot)} of Carnot's",
            $"h {Number(offer.H)} kW/(m² K)",
            offer.Cost is null ? "no tank"
                : (offer.HasTank ? "a tank that loses no heat, for " : "")
                    + Price(plant, offer.Cost, $"capacity in {offer.CapacityUnit}"),
            offer.MaxCapacity is { } most ? $"at most {Number(most)} {offer.CapacityUnit}" : null,
        ]);
    }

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

    /// <summary>From the least to the most; null without any.</summary>
    private static string? Span(IEnumerable<double?> values) => values.OfType<double>().ToList() is [_, ..] all
        ? string.Join(" to ", new[] { Number(all.Min()), Number(all.Max()) }.Distinct())
        : null;

    /// <summary>Streams and utilities alike.</summary>
    private static IEnumerable<ProcessStream> Sides(Case plant) =>
        plant.Streams.Concat(plant.Utilities.Select(utility => utility.AsStream(utility.Segments)));

    private static string? Price(Case plant, CostLaw? law, string size = "area in m²") => law is null ? null
        : $"{Number(law.Fixed)} + {Number(law.Coefficient)} × ({size})"
            + (law.Exponent == 1 ? "" : $"^{Number(law.Exponent)}") + Currency(plant) + When(plant);

    private static string? Law(Case plant, CostLaw? law) => law is null ? null : Join(
    [
        $"{Price(plant, law)}, for each {Words.Of(law.Type)} "
            + (law.Type == ExchangerType.ShellAndTube ? "shell" : "unit")
            + (law.MaxArea is { } most ? $" of at most {Number(most)} m²" : ""),
        law.Type == ExchangerType.ShellAndTube ? $"F at least {Number(law.MinCorrection)}" : null,
    ]);

    private static string TemperatureLimits(Case plant)
    {
        string Degrees(double value) => Words.Temperature(value, plant.TemperatureUnit);
        var own = Join(Sides(plant).Select(one => one.Limit is { } limit ? $"{one.Name} {Degrees(limit)}" : null));
        return (own.Length > 0 ? $"{own}. Otherwise no" : "No") + " branch passes its target, nor does a cold or soft "
            + "stream inside an exchanger, and a throttled cold utility passes its own only up to "
            + Degrees(plant.TemperatureUnit.FromCelsius(Model.Cases.Utility.WarmestWater));
    }

    private static string Fouling(Case plant) => Join(Sides(plant).Select(side =>
    {
        var values = plant.Periods
            .Select(period => period.Utilities.GetValueOrDefault(side.Name) is { } utility
                ? (utility.Fouling, utility.Segments)
                : period.Streams.GetValueOrDefault(side.Name) is { } stream ? (stream.Fouling, stream.Segments)
                : default)
            .Distinct()
            .SelectMany(own => ((own.Segments ?? side.Segments)?.Select(segment => segment.Fouling) ?? [null])
                .Select(fouling => fouling ?? own.Fouling ?? (double?)side.Fouling))
            .ToList();
        return values.Max() > 0 ? $"{side.Name} {Span(values)}" : null;
    }));

    /// <summary>Those that the case gives, each with its part of the duty.</summary>
    private static string? Segments(Utility utility, TemperatureUnit unit) => utility.Segments is null ? null
        : string.Join(", ", utility.State(unit).Pieces.Select(piece =>
            $"{100 * piece.Duty:G4} % {(piece.Slope == 0 ? "at" : "to")} {Words.Temperature(piece.Target, unit)}"));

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
        .. Sides(plant).Where(one => one.Contribution is not null)
            .Select(one => $"{one.Name} contributes {Number(one.Contribution!.Value)} K"),
        .. plant.Offers.Where(one => one.Contribution is not null)
            .Select(one => $"{one.Name} contributes {Number(one.Contribution!.Value)} K"),
        plant.Existing is null ? null : "an existing exchanger that stays as it is needs none",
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

    private static (string, string?)[] Retrofit(Case plant) => plant.Existing is null ? [] :
    [
        ("Cost of added area", (Price(plant, plant.Retrofit.AddedAreaCost) ?? "As a new exchanger")
            + (plant.Retrofit.MaxAddedArea is { } most ? $"; at most {Percent(most)} of today's area" : "")),
        ("Cost of a move", plant.Retrofit.MoveCost is { } move ? Cost(plant, move) : "Nothing may be moved"),
        ("Cost of a removal", Cost(plant, plant.Retrofit.RemovalCost)),
        ("Locked", Join(plant.Existing.Exchangers.Where(unit => unit.Locked).Select(unit => unit.Name))),
    ];

    private static string Range(UncertainParameter range)
    {
        var (what, unit) = range.Parameter == StreamParameter.Supply ? ("supply", "K")
            : (range.Parameter == StreamParameter.Film ? "h" : "flow", "kW/K");
        unit = range.Percent ? "%" : unit;
        return $"{range.Stream} {what} "
            + (range.Minus == range.Plus ? $"±{Number(range.Plus)}" : $"−{Number(range.Minus)}/+{Number(range.Plus)}")
            + $" {unit}"
            + (range.Distribution == Distribution.Normal ? $" (normal, σ {Number(range.SigmaUsed)} {unit})" : "");
    }
}
