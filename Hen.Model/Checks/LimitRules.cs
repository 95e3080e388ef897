namespace Hen.Model.Checks;

/// <summary>Checks that a network has the case's required matches and keeps its limits. It must fit the case.</summary>
internal static class LimitRules
{
    /// <param name="root">Where the network stands in its file.</param>
    public static IEnumerable<(FieldPath Field, string Message)> Faults(Case plant, Network network, FieldPath root)
    {
        var missing = plant.Required.Except(network.Exchangers.Select(unit => new RequiredMatch(unit.Hot, unit.Cold)))
            .Select(match => $"between {Words.Excerpt(match.Hot)} and {Words.Excerpt(match.Cold)}").ToList();
        if (missing.Count > 0)
            yield return (root["exchangers"], $"The network has no exchanger {Words.List(missing, "or")}, which "
                + "the case requires. Add it, or take the match out of \"required\".");
        if (plant.Limits == DesignLimits.None)
            yield break;
        if (network.Exchangers.All(unit => unit.Area is not null) && Overspending(plant, network) is { } overspending)
            yield return (root, overspending);
        var (counts, limits) = (NetworkCounts.Of(plant, network), plant.Limits);
        (string Name, int Count, int? Most)[] all =
        [
            ("units", counts.Units, limits.Units), ("splits", counts.Splits, limits.Splits),
            ("changes", counts.Changes, limits.Changes),
        ];
        var excess = all.Where(limit => limit.Count > limit.Most)
            .Select(limit => $"{limit.Name} ({limit.Count}, where {limit.Most} are allowed)").ToList();
        if (excess.Count > 0)
            yield return (root, $"The network has too many {Words.List(excess)}. Use fewer, or raise the \"limits\".");
    }

    /// <summary>What is wrong if a network, which has every area, costs more than the budget.</summary>
    private static string? Overspending(Case plant, Network network) => plant.Limits.Investment is { } budget
        && plant.Economics.InvestmentOf(Costs.Of(plant, network, []).Capital) is { } investment
        && !(investment <= budget * (1 + Tolerance.Relative))
        ? $"The network takes an investment of {investment:N0}, and the budget is {budget:N0}. Buy less, or raise "
            + "\"limits.investment\"."
        : null;
}
