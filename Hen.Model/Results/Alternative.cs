namespace Hen.Model.Results;

/// <summary>The best network found that is simpler than the result's: see <see cref="CountIn"/>.</summary>
/// <param name="Changes">New and moved exchangers.</param>
public sealed record Alternative(int Units, int Changes, double TotalAnnualCost, Network Network)
{
    /// <summary>Under a budget there are so many steps of investment, each this many times the one below.</summary>
    private const double BudgetSteps = 10, BudgetRatio = 4.0 / 3;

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
                .Against(result.Economics)]
            : [];

    /// <summary>The number by which alternatives differ: units, in a retrofit changes, or steps of a budget.</summary>
    public int CountIn(Case plant) => plant.Limits.Investment is { } budget
        ? Investment > 0 ? (int)Math.Clamp(Math.Ceiling(Step(Investment.Value / budget)), 1, BudgetSteps) : 0
        : plant.Existing is null ? Units : Changes;

    /// <summary>The case's limits, and that <see cref="CountIn"/> is at most so much.</summary>
    public static DesignLimits LimitsUpTo(Case plant, int count) => plant.Limits.Investment is { } budget
        ? plant.Limits with { Investment = count == 0 ? 0 : budget * Math.Pow(BudgetRatio, count - BudgetSteps) }
        : plant.Existing is null ? plant.Limits with { Units = count } : plant.Limits with { Changes = count };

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

    /// <param name="result">With the baseline against which it saves, if there is one.</param>
    internal Alternative Against(EconomicsResult? result)
    {
        var money = new EconomicsResult { Investment = Investment, BaselineInvestment = result?.BaselineInvestment }
            .Against(result?.BaselineOperatingCost, OperatingCost);
        return this with { Saving = money.Saving, PaybackYears = money.PaybackYears };
    }

    private static double Step(double partOfBudget) => BudgetSteps + Math.Log(partOfBudget, BudgetRatio);
}
