namespace Hen.Model.Targets;

/// <summary>Proofs that no network keeps a case's limits, by counting, or has its required matches.</summary>
internal static class LimitProofs
{
    /// <param name="states">By period, the streams and then the utilities.</param>
    public static IEnumerable<string> Find(Case plant, StreamState[][] states)
    {
        var busy = plant.Streams.Where((stream, s) => !stream.Soft && states.Any(period => !period[s].IsOff)).ToList();
        if (Needed(plant.Required, busy) is var (units, why) && units > plant.Limits.Units)
            yield return $"No network keeps the limit of {plant.Limits.Units} on units: {why}. Allow at least {units}.";

        var today = (plant.Existing?.Exchangers ?? []).Select(unit => new RequiredMatch(unit.Hot, unit.Cold))
            .Where(match => !plant.Forbidden.Contains(new(match.Hot, match.Cold))).ToList();
        var (changes, cause) = Needed(plant.Required.Except(today), busy.Where(stream => !Serves(today, stream)));
        if (changes > plant.Limits.Changes)
            yield return $"No network keeps the limit of {plant.Limits.Changes} on changes: {cause}, which today's "
                + $"network lacks. Allow at least {changes}.";

        foreach (var (hot, cold) in plant.IsFree ? [] : plant.Required.Distinct())
        {
            var approach = plant.ApproachOf(hot, cold);
            var p = Array.FindIndex(states, period =>
                SupplyOf(plant, hot, period) - SupplyOf(plant, cold, period) < approach - Tolerance.ShortfallAllowed);
            string Supply(string name) => $"{SupplyOf(plant, name, states[p]):G6} {plant.TemperatureUnit.Symbol()}";
            if (p >= 0)
                yield return $"The required match {hot}–{cold} cannot keep its approach of {Words.Number(approach)} K: "
                    + $"in period {plant.Periods[p].Name}, {hot} arrives at {Supply(hot)} and {cold} at "
                    + $"{Supply(cold)}. Take it out of \"required\", or design a free network, which can shut it off.";
        }
    }

    /// <summary>Of a stream or utility; null if it is off.</summary>
    private static double? SupplyOf(Case plant, string name, StreamState[] sides) =>
        plant.Streams.Select(stream => stream.Name).Concat(plant.Utilities.Select(utility => utility.Name)).Zip(sides)
            .Where(side => side.First == name && !side.Second.IsOff).Max(side => (double?)side.Second.Supply);

    /// <summary>An exchanger for each match, and one serves at most one hot and one cold stream.</summary>
    private static (int Count, string Why) Needed(
        IEnumerable<RequiredMatch> required, IEnumerable<ProcessStream> streams)
    {
        var matches = required.Distinct().ToList();
        var unserved = streams.Where(stream => !Serves(matches, stream)).GroupBy(stream => stream.Kind)
            .MaxBy(side => side.Count())?.Select(stream => stream.Name).ToList() ?? [];
        List<string> needs = [.. matches.Select(match => $"the required match {match.Hot}–{match.Cold}"), .. unserved];
        return (needs.Count, $"{Words.List(needs)} {(needs.Count == 1 ? "needs" : "each need")} an exchanger");
    }

    private static bool Serves(List<RequiredMatch> matches, ProcessStream stream) =>
        matches.Exists(match => match.Hot == stream.Name || match.Cold == stream.Name);
}
