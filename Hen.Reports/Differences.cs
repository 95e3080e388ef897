namespace Hen.Reports;

/// <summary>What differs between two cases, in words.</summary>
internal static class Differences
{
    private const string Absent = Figures.Absent;

    public static IEnumerable<(string Term, string A, string B)> Of(Case a, Case b)
    {
        var (inA, inB) = (ByName(a), ByName(b));
        var inPeriods = inA.Keys.Intersect(inB.Keys).SelectMany(period =>
        {
            // Where the streams' own values differ, that is not told again for each period that keeps them.
            var (own, other) = (inA[period], inB[period]);
            var changed = own.Period.Streams.Keys.Union(other.Period.Streams.Keys).ToList();
            var priced = own.Period.Utilities.Keys.Union(other.Period.Utilities.Keys).ToList();
            var hasOwnPower = (own.Period.Electricity ?? other.Period.Electricity) is not null;
            return Between(Terms(a, own, changed, priced, hasOwnPower), Terms(b, other, changed, priced, hasOwnPower));
        });
        return Between(Terms(a), Terms(b))
            .Concat(inA.Keys.Except(inB.Keys).Select(period => ($"Period {period}", "listed", Absent)))
            .Concat(inB.Keys.Except(inA.Keys).Select(period => ($"Period {period}", Absent, "listed")))
            .Concat(inPeriods);
    }

    private static Dictionary<string, (Period Period, double Weight)> ByName(Case plant) =>
        plant.Periods.Zip(plant.PeriodWeights()).ToDictionary(pair => pair.First.Name);

    private static IEnumerable<(string, string, string)> Between(
        IEnumerable<(string Term, string Words)> first, IEnumerable<(string Term, string Words)> second)
    {
        var (a, b) = (first.ToLookup(t => t.Term, t => t.Words), second.ToLookup(t => t.Term, t => t.Words));
        static string Text(IEnumerable<string> words) => string.Join("; ", words.DefaultIfEmpty(Absent));
        return a.Concat(b).Select(term => term.Key).Distinct().Where(term => !a[term].SequenceEqual(b[term]))
            .Select(term => (term, Text(a[term]), Text(b[term])));
    }

    private static IEnumerable<(string, string)> Terms(Case plant) =>
    [
        .. Basis.OfDesign(plant),
        .. plant.Streams.Select(stream => ($"Stream {stream.Name}", Describe(plant, stream))),
        .. plant.Utilities.Select(utility => ($"Film of {utility.Name}", Films(plant, utility))),
        .. (plant.Existing?.Exchangers ?? []).Select(unit => ($"Today's {unit.Name}", $"{unit.Hot} to {unit.Cold}, "
            + (unit.Area is { } area ? $"{Words.Number(area)} m²" : "unlimited")
            + (unit.Shells > 1 ? $" in {unit.Shells} shells" : "")
            + $", {Words.Of(unit.Type ?? plant.LawOf(unit.Hot, unit.Cold).Type)}"
            + (unit.U is { } u ? $", U {Words.Number(u)}" : "")
            + (unit.Fouling is { } fouling ? $", fouling {Words.Number(fouling)}" : ""))),
        .. CircuitFacts.Of(plant, ReportData.ResultOf(plant.Existing))
            .Select(circuit => ($"Today's {circuit.Name}", $"{circuit.Description}, {circuit.Temperatures}")),
        .. plant.Streams.Zip(plant.Existing is { } today ? Paths.Of(plant, today) : [], (stream, path) =>
            ($"Today's path of {stream.Name}", Figures.Path(path))),
    ];

    private static IEnumerable<(string, string)> Terms(
        Case plant, (Period Period, double Weight) when, List<string> streams, List<string> utilities,
        bool hasOwnPower) =>
    [
        ($"Period {when.Period.Name}", $"{100 * when.Weight:G6} % of the year"
            + (when.Period.Hours is { } hours ? $", {Words.Number(hours)} h long" : "")),
        .. hasOwnPower
            ? [($"Electricity in {when.Period.Name}", Basis.Electricity(plant, [when.Period]))]
            : Array.Empty<(string, string)>(),
        .. plant.Streams.Where(stream => streams.Contains(stream.Name)).Select(stream => (
            $"Stream {stream.Name} in {when.Period.Name}",
            Describe(plant, stream.With(when.Period.Streams.GetValueOrDefault(stream.Name))))),
        .. plant.Utilities.Zip(plant.UtilitiesIn(when.Period)).Where(pair => utilities.Contains(pair.First.Name))
            .Select(pair => ($"Utility {pair.First.Name} in {when.Period.Name}",
                $"{Basis.Utility(plant, pair.First, [when.Period])}; {Films(plant, pair.Second)}")),
    ];

    private static string Describe(Case plant, ProcessStream stream) =>
        $"{Words.Of(stream.Kind)}, " + string.Join("; ", stream.State().Pieces.Select(piece =>
            $"{piece.Supply:G7} to {piece.Target:G7} {plant.TemperatureUnit.Symbol()}, {piece.Duty:G7} kW, "
            + Film(piece)));

    private static string Films(Case plant, Utility utility) =>
        string.Join("; ", utility.State(plant.TemperatureUnit).Pieces.Select(Film).Distinct());

    private static string Film(StreamState piece) =>
        $"h {piece.H:G7}" + (piece.Fouling > 0 ? $", fouling {piece.Fouling:G7}" : "");
}
