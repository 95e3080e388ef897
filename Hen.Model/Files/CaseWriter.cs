using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>
/// Writes a case as people lay one out: a line for each stream, utility and period. NaN stands for what an imported
/// table lacks, and is left out.
/// </summary>
internal static class CaseWriter
{
    /// <summary>The fields of a <see cref="Cases.Period"/> that only workers are sent.</summary>
    public const string Around = "around", Gains = "gains", KeepsFlowExponent = "keepsFlowExponent";

    public static string Write(Case plant)
    {
        var nominalOnly = plant.Periods is [{ Name: "nominal", Weight: 1, Streams.Count: 0, Utilities.Count: 0 } only]
            && only is { Hours: null, Electricity: null, Gains: null };
        var isWeighted = plant.Periods.Any(period => period.Weight != (period.Hours ?? 1))
            || plant.Periods.DistinctBy(period => period.Hours is null).Count() > 1;
        var head = "{\n  " + Members(
            ",\n  ",
            ("formatVersion", "1"),
            ("name", Text(plant.Name)),
            ("source", Text(plant.Source)),
            ("assumptions", Lines(plant.Assumptions, note => Text(note)!)),
            ("temperatureUnit", Text(plant.TemperatureUnit == TemperatureUnit.K ? "K" : "C")),
            ("minApproach", Number(plant.MinApproach)),
            ("structure", Text(plant.IsFree ? "free" : "stagewise")),
            ("stages", plant.IsFree && plant.Stages == Case.DefaultStages(plant.Streams) ? null : Number(plant.Stages)),
            ("meanTemperatureDifference", Text(plant.MeanTemperatureDifference == MeanKind.Log ? "log" : "chen")),
            ("streams", Lines(plant.Streams, Stream) ?? "[]"),
            ("utilities", Lines(plant.Utilities, Utility) ?? "[]"),
            ("electricity", plant.Electricity == new Electricity() ? null : Power(plant.Electricity)),
            ("heatPumps", Lines(plant.HeatPumps, Offer)),
            ("loops", Lines(plant.Loops, Offer)),
            ("exchangerCost", Cost(plant.ExchangerCost)),
            ("heaterCost", Cost(plant.HeaterCost)),
            ("coolerCost", Cost(plant.CoolerCost)),
            ("matchCosts", Lines(plant.MatchCosts, cost =>
                Object([("hot", Text(cost.Hot)), ("cold", Text(cost.Cold)), .. Law(cost.Law)]))),
            ("splitCost", Unless(0, plant.SplitCost)),
            ("pipeCost", Unless(0, plant.PipeCost)),
            ("areaMargin", Unless(0, plant.AreaMargin)),
            ("economics", Economics(plant.Economics)),
            ("forbidden", Lines(plant.Forbidden, match =>
                Object(("hot", Text(match.Hot)), ("cold", Text(match.Cold))))),
            ("required", Lines(plant.Required, match => Object(("hot", Text(match.Hot)), ("cold", Text(match.Cold))))),
            ("limits", plant.Limits == DesignLimits.None ? null : Object(
                ("units", Number(plant.Limits.Units)), ("splits", Number(plant.Limits.Splits)),
                ("changes", Number(plant.Limits.Changes)), ("investment", Number(plant.Limits.Investment)),
                ("co2", Number(plant.Limits.Co2)))),
            ("existing", plant.Existing is { } existing ? Network(existing) : null),
            ("retrofit", Retrofit(plant.Retrofit)));
        var tail = Lines(plant.Uncertainty, Range) is { } ranges ? $",\n  \"uncertainty\": {ranges}\n}}\n" : "\n}\n";

        // A year of hours is tens of megabytes, which are copied only once.
        return nominalOnly ? head + tail : string.Concat((string[])
        [
            head, ",\n  \"periods\": [",
            .. plant.Periods.SelectMany((period, index) =>
                new[] { index == 0 ? "\n    " : ",\n    ", Period(period, isWeighted) }),
            "\n  ]", tail,
        ]);
    }

    private static string Stream(ProcessStream stream) => Object(
        ("name", Text(stream.Name)), ("kind", stream.Supply == stream.Target ? Text(Words.Of(stream.Kind)) : null),
        ("supply", Number(stream.Supply)), ("target", stream.Segments is null ? Number(stream.Target) : null),
        ("cp", Number(stream.Flow * stream.Cp)), ("duty", Number(stream.Flow * stream.Duty)), ("h", Number(stream.H)),
        ("segments", Segments(stream.Segments, stream.Flow)), ("soft", stream.Soft ? "true" : null),
        ("contribution", Number(stream.Contribution)), ("limit", Number(stream.Limit)),
        ("fouling", Unless(0, stream.Fouling)), ("flowExponent", Unless(0, stream.FlowExponent)),
        ("location", Location(stream.Location)));

    private static string? Location(Location? at) => at is null ? null : $"[{Number(at.X)}, {Number(at.Y)}]";

    private static string? Segments(IReadOnlyList<Segment>? segments, double flow) => segments is null
        ? null
        : $"[{string.Join(", ", segments.Select(segment => Object(
            ("to", Number(segment.To)), ("cp", Number(flow * segment.Cp)), ("duty", Number(flow * segment.Duty)),
            ("h", Number(segment.H)), ("fouling", Number(segment.Fouling)))))}]";

    private static string Utility(Utility utility) => Object(
        ("name", Text(utility.Name)), ("kind", Text(Words.Of(utility.Kind))),
        ("supply", Number(utility.Supply)), ("target", utility.Segments is null ? Number(utility.Target) : null),
        ("segments", Segments(utility.Segments, 1)), ("saturation", Number(utility.Saturation)),
        ("h", Number(utility.H)), (utility.Price.Field, Number(utility.Price.Amount)), ("co2", Number(utility.Co2)),
        ("maxDuty", Number(utility.MaxDuty)), ("efficiency", Unless(1, utility.Efficiency)),
        ("contribution", Number(utility.Contribution)), ("limit", Number(utility.Limit)),
        ("fouling", Unless(0, utility.Fouling)), ("location", Location(utility.Location)));

    private static string? Power(Electricity? power) => power is null
        ? null
        : Object((power.Price?.Field ?? "price", Number(power.Price?.Amount)), ("co2", Number(power.Co2)));

    private static string Offer(Offer offer)
    {
        var ((low, high, cost), pump) = (OfferFields.Of(offer), offer as HeatPump);
        return Object(
            ("name", Text(offer.Name)), (low, Range(offer.Low)), (high, Range(offer.High)), ("cop", Number(pump?.Cop)),
            ("carnot", pump is { Cop: null } ? Number(pump.Carnot) : null), ("h", Number(offer.H)),
            ("contribution", Number(offer.Contribution)), ("maxCapacity", Number(offer.MaxCapacity)),
            (cost, offer.Cost is null or { Fixed: double.NaN } ? null : Object(Law(offer.Cost)[..3])));

        static string? Range(TemperatureRange range) => range.Min.Equals(range.Max)
            ? Number(range.Min)
            : Object(("min", Number(range.Min)), ("max", Number(range.Max)));
    }

    private static string Installed(Installation installed)
    {
        var ((low, high, size), names) =
            (installed, installed is InstalledPump ? OfferFields.OfPump : OfferFields.OfLoop);
        return Object(
            ("name", Text(installed.Name)), (names.Low, Number(low)), (names.High, Number(high)),
            ("capacity", installed is InstalledLoop { Capacity: null } ? null : Number(size)));
    }

    private static string? Cost(CostLaw? law) => law is null or { Fixed: double.NaN } ? null : Object(Law(law));

    private static (string, string?)[] Law(CostLaw law) =>
    [
        ("fixed", Number(law.Fixed)), ("coefficient", Number(law.Coefficient)), ("exponent", Number(law.Exponent)),
        ("type", Text(Words.Of(law.Type))), ("maxArea", Number(law.MaxArea)),
        ("minCorrection", Unless(CostLaw.UsualMinCorrection, law.MinCorrection)),
    ];

    private static string? Economics(Economics economics) => economics == new Economics() ? null : Object(
        ("currency", Text(economics.Currency)), ("hoursPerYear", Number(economics.HoursPerYear)),
        ("interest", Number(economics.Interest)), ("years", Number(economics.Years)),
        ("co2Price", Number(economics.Co2Price)));

    private static string Network(Network network) => "{\n    " + Members(
        ",\n    ",
        ("stages", network.Stages == Limits.Stages ? null : Number(network.Stages)),
        ("exchangers", Lines(network.Exchangers, Exchanger)?.Replace("\n", "\n  ") ?? "[]"),
        ("heatPumps", Lines(network.HeatPumps ?? [], Installed)?.Replace("\n", "\n  ")),
        ("loops", Lines(network.Loops ?? [], Installed)?.Replace("\n", "\n  ")),
        ("paths", network.Paths is { } paths ? ByName(paths, Path) : null)) + "\n  }";

    private static string Exchanger(Exchanger exchanger) => Object(
        ("name", Text(exchanger.Name)), ("hot", Text(exchanger.Hot)), ("cold", Text(exchanger.Cold)),
        ("stage", Number(exchanger.Stage)), ("area", Number(exchanger.Area)), ("u", Number(exchanger.U)),
        ("shells", Number(exchanger.Shells)), ("type", exchanger.Type is { } type ? Text(Words.Of(type)) : null),
        ("fouling", Number(exchanger.Fouling)), ("locked", exchanger.Locked ? "true" : null));

    private static string Path(IReadOnlyList<PathStep> path) => $"[{string.Join(", ", path.Select(step =>
        Text(step.Exchanger) ?? $"[{string.Join(", ", step.Branches.Select(Path))}]"))}]";

    private static string? Retrofit(RetrofitTerms terms) => terms == new RetrofitTerms() ? null : Object(
        ("addedAreaCost", Cost(terms.AddedAreaCost)), ("maxAddedArea", Number(terms.MaxAddedArea)),
        ("moveCost", Number(terms.MoveCost)),
        ("removalCost", Unless(0, terms.RemovalCost)));

    private static string Period(Period period, bool isWeighted) => Object(
        ("name", Text(period.Name)), ("weight", isWeighted ? Number(period.Weight) : null),
        ("hours", Number(period.Hours)),
        ("streams", ByName(period.Streams, Override)),
        ("utilities", period.Utilities.Count == 0 ? null : ByName(period.Utilities, Override)),
        ("electricity", Power(period.Electricity)), (Around, Text(period.Around)),
        (Gains, period.Gains is { } gains ? ByName(gains, gain => Number(gain)!) : null));

    private static string Override(UtilityOverride change) => Object(
        (change.Price?.Field ?? "price", Number(change.Price?.Amount)), ("supply", Number(change.Supply)),
        ("target", Number(change.Target)), ("segments", Segments(change.Segments, 1)),
        ("saturation", Number(change.Saturation)), ("maxDuty", Number(change.MaxDuty)), ("co2", Number(change.Co2)),
        ("fouling", Number(change.Fouling)), ("h", Number(change.H)));

    private static string Override(StreamOverride change) => Object(
        ("supply", Number(change.Supply)), ("target", Number(change.Target)),
        ("cp", Number(change.Cp)), ("duty", Number(change.Duty)), ("h", Number(change.H)),
        ("flow", Number(change.Flow)), ("segments", Segments(change.Segments, 1)), ("fouling", Number(change.Fouling)),
        (KeepsFlowExponent, change.KeepsFlowExponent ? "true" : null));

    private static string ByName<T>(IReadOnlyDictionary<string, T> changes, Func<T, string> write) =>
        Object([.. changes.Select(change => (Escaped(change.Key), (string?)write(change.Value)))]);

    private static string Range(UncertainParameter range) => Object(
        ("stream", Text(range.Stream)), ("parameter", Text(range.Field)),
        ("minus", Number(range.Minus)), ("plus", Number(range.Plus)), ("percent", range.Percent ? "true" : null),
        ("distribution", range.Distribution == Distribution.Normal ? Text("normal") : null),
        ("sigma", Number(range.Sigma)));

    private static string? Lines<T>(IReadOnlyList<T> items, Func<T, string> write) =>
        items.Count == 0 ? null : $"[\n    {string.Join(",\n    ", items.Select(write))}\n  ]";

    private static string Object(params (string Name, string? Json)[] members) => $"{{{Members(", ", members)}}}";

    private static string Members(string separator, params (string Name, string? Json)[] members) => string.Join(
        separator,
        members.Where(member => member.Json is not null).Select(member => $"\"{member.Name}\": {member.Json}"));

    private static string? Number(double? value) =>
        value is { } number and not double.NaN ? number.ToString("R", CultureInfo.InvariantCulture) : null;

    private static string? Unless(double usual, double value) => value == usual ? null : Number(value);

    private static string? Text(string? text) => text is null ? null : $"\"{Escaped(text)}\"";

    private static string Escaped(string text) =>
        JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;
}
