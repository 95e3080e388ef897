namespace Hen.Model;

/// <summary>The annual cost of one installed exchanger.</summary>
public sealed record CostLaw(double Fixed, double Coefficient, double Exponent)
{
    internal static CostLaw Free { get; } = new(0, 0, 1);

    /// <param name="area">m².</param>
    public double Of(double area) => Fixed + (Coefficient * Math.Pow(area, Exponent));
}
