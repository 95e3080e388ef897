namespace Hen.Reports;

/// <summary>What is said of costs that are expected over the ranges, alike in the terminal and in reports.</summary>
public static class Expectation
{
    public const string OfSeveral =
        "Costs are expectations over the uncertain ranges, and each bound holds for its design's sample of them.";

    private const string AtOwnValues = "Utilities are costed at the periods' own values";

    /// <summary>In <see cref="OperatingCostCheck.Quantiles"/>, the steps from the least to the most.</summary>
    private const int Steps = 20;

    /// <summary>Such as "Expected total annual cost", or the label as it is if the result has no sample.</summary>
    public static string Label(DesignResult result, string label) => result.Samples is null ? label
        : $"Expected {(char.IsUpper(label[1]) ? label[0] : char.ToLowerInvariant(label[0]))}{label[1..]}";

    /// <summary>What follows every claim about the bound.</summary>
    public static string ForSample(DesignResult result) => result.Samples is null ? "" : " for this sample";

    /// <summary>How utilities were costed; null without ranges or a cost, or if a message says it.</summary>
    public static string? Basis(Case plant, DesignResult result) =>
        plant.Uncertainty.Count == 0 || result.OperatingCost is null ? null
        : result.Samples is { } samples
            ? "Costs, mean duties, emissions, savings and payback are expectations over the uncertain ranges, taken "
                + $"at a sample of {Figures.Count(samples.Count, "point")}."
                + (result.LowerBound is null ? "" : " The lower bound holds for that sample.")
        : result.CriticalPoints.Any(point => point.Weight > 0)
            ? "Utilities are costed as a mean of the periods and the critical points, which is no expectation."
        : result.Messages.Any(message => message.StartsWith(AtOwnValues, StringComparison.Ordinal)) ? null
        : $"{AtOwnValues}. Over the uncertain ranges they may cost more.";

    /// <summary>The check on fresh points in a sentence; null without one.</summary>
    internal static string? Check(Case plant, DesignResult result) => result.OperatingCostCheck is not { } check ? null
        : $"At {check.Points:N0} fresh points the {Figures.Operating(plant).ToLowerInvariant()} come to "
            + $"{Figures.Money(Estimate(check), plant)} a year (estimate ± standard error), against "
            + $"{Figures.Amount(result.OperatingCost)} at the sample"
            + (check.Nominal is { } nominal ? $" and {Figures.Amount(nominal)} at the periods' own values." : ".");

    public static string Estimate(OperatingCostCheck check) =>
        $"{Figures.Amount(check.Estimate)} ± {double.Parse($"{check.StandardError:G2}", provider: null):#,0.########}";

    /// <summary>The total annual costs that 5 % and 95 % of the fresh points stay below, if they are known.</summary>
    public static (double Low, double High)? Band(DesignResult result) =>
        result is { OperatingCostCheck.Quantiles: { Count: Steps + 1 } costs, CapitalCost: { } capital }
            ? (capital + costs[1], capital + costs[^2])
            : null;

    /// <summary>The total annual cost at the periods' own values, beside an expected one.</summary>
    public static double? Nominal(DesignResult result) => result.CapitalCost + result.OperatingCostCheck?.Nominal;
}
