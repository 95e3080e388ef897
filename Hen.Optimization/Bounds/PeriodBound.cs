namespace Hen.Optimization.Bounds;

/// <summary>What one period's subproblem gives under one set of shares.</summary>
/// <param name="Bound">
/// Proven in the tree, and an estimate from column generation. Infinite if the period has no solution.
/// </param>
/// <param name="OwnCost">The part of a good solution's cost that the shares do not price.</param>
/// <param name="Needs">That solution's area costs, which are a subgradient. Null if none was found.</param>
internal sealed record PeriodBound(double Bound, double OwnCost, double[]? Needs)
{
    internal static PeriodBound Infeasible { get; } = new(double.PositiveInfinity, 0, null);
}
