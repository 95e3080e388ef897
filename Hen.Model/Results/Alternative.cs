namespace Hen.Model.Results;

/// <summary>The best network found with fewer units than the result's or, in a retrofit, with fewer changes.</summary>
/// <param name="Changes">New and moved exchangers.</param>
public sealed record Alternative(int Units, int Changes, double TotalAnnualCost, Network Network)
{
    public double OperatingCost { get; init; }

    /// <inheritdoc cref="EconomicsResult.Investment"/>
    public double? Investment { get; init; }

    /// <inheritdoc cref="EconomicsResult.Saving"/>
    public double? Saving { get; init; }

    /// <inheritdoc cref="EconomicsResult.PaybackYears"/>
    public double? PaybackYears { get; init; }

    public static Alternative Of(Case plant, Network network, Costs costs)
    {
        var counts = NetworkCounts.Of(plant, network);
        return new(counts.Units, counts.Changes, costs.Total, network)
        {
            OperatingCost = costs.Operating,
            Investment = plant.Economics.InvestmentOf(costs.Capital),
        };
    }

    /// <summary>A result's alternatives and, last, its own network. Empty if it has none.</summary>
    public static IReadOnlyList<Alternative> Choices(Case plant, DesignResult result) =>
        result is { Alternatives.Count: > 0, Network: { } network, OperatingCost: { } operating }
            ? [.. result.Alternatives, Of(plant, network, new(operating, result.CapitalCost ?? 0))
                .Against(result.Economics?.BaselineOperatingCost)]
            : [];

    /// <summary>The number by which alternatives differ: units or, in a retrofit, changes.</summary>
    public int CountIn(Case plant) => plant.Existing is null ? Units : Changes;

    /// <summary>Those that are simpler than the best, and cheaper than all that are simpler still.</summary>
    internal static List<Alternative> Front(Case plant, IEnumerable<Alternative> found, Alternative best)
    {
        var front = new List<Alternative>();
        foreach (var next in found.OrderBy(one => one.CountIn(plant)).ThenBy(one => one.TotalAnnualCost))
        {
            var isCheaper = front is not [.., var last]
                || next.TotalAnnualCost < last.TotalAnnualCost - (Tolerance.Bound * Math.Abs(last.TotalAnnualCost));
            if (isCheaper && next.CountIn(plant) < best.CountIn(plant))
                front.Add(next);
        }
        return front;
    }

    /// <param name="baseline">The operating cost against which it saves, if there is one.</param>
    internal Alternative Against(double? baseline)
    {
        var money = new EconomicsResult { Investment = Investment }.Against(baseline, OperatingCost);
        return this with { Saving = money.Saving, PaybackYears = money.PaybackYears };
    }
}
