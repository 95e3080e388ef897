namespace Hen.Optimization.Flexibility;

/// <summary>A network that is proven to cover the ranges.</summary>
/// <param name="Design">For the user's periods.</param>
/// <param name="Points">The critical points that shaped it.</param>
public sealed record FlexibleDesign(
    Design Design, IReadOnlyList<PointResult> Points, FlexibilityResult Flexibility, double Cost);
