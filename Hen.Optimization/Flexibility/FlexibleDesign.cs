namespace Hen.Optimization.Flexibility;

/// <summary>A network that is proven to cover the ranges.</summary>
/// <param name="Design">For the user's periods.</param>
/// <param name="Points">The critical points that shaped it.</param>
public sealed record FlexibleDesign(
    Design Design, IReadOnlyList<PointResult> Points, FlexibilityResult Flexibility, double Cost)
{
    /// <summary>The points at which its utilities are costed; none for the periods' own values.</summary>
    public IReadOnlyList<PointResult> Samples { get; init; } = [];

    /// <summary>Of its cost: what the utilities earn.</summary>
    public double Credits { get; init; }

    public OperatingCostCheck? Check { get; init; }

    /// <inheritdoc cref="Costs.Magnitude"/>
    public double Magnitude => Cost + (2 * Credits);
}
