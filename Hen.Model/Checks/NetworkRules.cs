namespace Hen.Model.Checks;

/// <summary>Checks that every exchanger of a network joins what it may, and has a place of its own.</summary>
internal static class NetworkRules
{
    /// <summary>Each fault with the field that is to blame.</summary>
    /// <param name="root">Where the network stands in its file.</param>
    public static IEnumerable<(FieldPath Field, string Message)> Faults(Case plant, Network network, FieldPath root)
    {
        var faults = PipingFaults(plant, network, root).ToList();
        return faults.Count > 0
            ? faults
            : ShellRules.Faults(plant, network, root).Concat(RetrofitRules.Faults(plant, network, root))
                .Concat(LimitRules.Faults(plant, network, root));
    }

    public static IEnumerable<(FieldPath Field, string Message)> PipingFaults(
        Case plant, Network network, FieldPath root)
    {
        var (hot, cold) = (plant.NamesOn(Side.Hot), plant.NamesOn(Side.Cold));
        var utilities = plant.Utilities.Select(utility => utility.Name).ToHashSet();
        var forbidden = plant.Forbidden.ToHashSet();
        var names = new HashSet<string>();
        var places = new Dictionary<(string, string, int?), string>();
        var stages = plant.IsFree ? Limits.Stages : plant.Stages;
        var installed = network.Installations().Select(one => one.Name).ToHashSet();
        foreach (var fault in OfferRules.Faults(plant, network, root))
            yield return fault;
        foreach (var (index, exchanger) in network.Exchangers.Index())
        {
            var (name, at) = (Words.Excerpt(exchanger.Name), root["exchangers"][index]);
            if (!names.Add(exchanger.Name))
                yield return (at["name"], $"The name {Words.Quote(name)} is used twice. Give each exchanger its own.");
            if (exchanger.Area is { } area && !(area >= 0 && double.IsFinite(area)))
                yield return (at["area"], $"{name} has an area of {Words.Number(area)} m². Give 0 or more.");
            if (!hot.Contains(exchanger.Hot))
                yield return (at["hot"], Stranger(name, exchanger.Hot, Side.Hot, hot));
            if (!cold.Contains(exchanger.Cold))
                yield return (at["cold"], Stranger(name, exchanger.Cold, Side.Cold, cold));
            if (!hot.Contains(exchanger.Hot) || !cold.Contains(exchanger.Cold))
                continue;

            var pair = $"{exchanger.Hot} and {exchanger.Cold}";
            var utilitySides = (utilities.Contains(exchanger.Hot) ? 1 : 0)
                + (utilities.Contains(exchanger.Cold) ? 1 : 0);
            if (utilitySides == 2)
                yield return (at["cold"], $"{name} joins two utilities, {pair}. One side must be a process stream.");
            else if (OfferFault(plant, network, installed, exchanger) is var (side, amiss))
                yield return (at[side], $"{name} {amiss}");
            else if (StageFault(stages, network, exchanger.Stage, utilitySides == 1) is { } fault)
                yield return (at["stage"], $"{name} {fault}");
            else if (network.Paths is null && !places.TryAdd((exchanger.Hot, exchanger.Cold, exchanger.Stage), name))
                yield return (at["stage"], $"{name} joins {pair} in the same place as "
                    + $"{places[(exchanger.Hot, exchanger.Cold, exchanger.Stage)]}. Merge the two, or move one.");
            if (forbidden.Contains(new(exchanger.Hot, exchanger.Cold)))
                yield return (at["hot"], $"{name} joins {pair}, which the case forbids. Remove it, "
                    + "or allow the match.");
        }
        if (network.Paths is not { } paths)
            yield break;
        foreach (var fault in new PathRules(plant, network.Exchangers).Faults(paths, root))
            yield return fault;
    }

    private static (string, string)? OfferFault(
        Case plant, Network network, HashSet<string> installed, Exchanger exchanger)
    {
        foreach (var (side, name) in new[] { ("hot", exchanger.Hot), ("cold", exchanger.Cold) })
        {
            if (plant.OfferNamed(name) is not { } offer)
                continue;
            var own = $"the {offer.Noun} {Words.Excerpt(name)}";
            if (!installed.Contains(name))
                return (side, $"is on {own}, which the network does not list. Add it to "
                    + $"\"{(offer is HeatPump ? "heatPumps" : "loops")}\", with its temperatures and its capacity.");
            if (exchanger.Hot == exchanger.Cold)
                return (side, $"joins {own} to itself. Give one side to something else.");
            if (network.Paths is null)
                return (side, $"is on {own}, for which stages have no place. Give the network \"paths\".");
        }
        return null;
    }

    private static string Stranger(string exchanger, string name, Side side, HashSet<string> known) =>
        $"{exchanger} names {Words.Quote(name)}, which is not a {Words.Of(side)} stream or utility of the case. "
        + Words.Suggest(name, known);

    private static string? StageFault(int stages, Network network, int? stage, bool usesUtility) => stage switch
    {
        _ when network.Paths is not null =>
            stage is null ? null : "has a \"stage\", but the network has \"paths\" in place of stages. Remove it.",
        null => usesUtility ? null : "joins two process streams and has no \"stage\". Add it: 1 is the hot end.",
        _ when usesUtility => "is a heater or cooler, which stands outside the stages. Remove its \"stage\".",
        < 1 => $"is in stage {stage}. Stages count from 1 at the hot end.",
        _ when stage > stages => $"is in stage {stage}, but the case has {stages}. Raise the case's \"stages\".",
        _ when stage > network.Stages =>
            $"is in stage {stage}, but the network has {network.Stages}. Raise the network's \"stages\".",
        _ => null,
    };
}
