namespace Hen.Model.Cases;

/// <summary>The cost of one exchanger: a year's, or installed where the case gives a lifetime.</summary>
public sealed record CostLaw(double Fixed, double Coefficient, double Exponent)
{
    public static CostLaw Free { get; } = new(0, 0, 1);

    /// <param name="area">m².</param>
    public double Of(double area) => Fixed + (Coefficient * Math.Pow(area, Exponent));

    public CostLaw Times(double factor) => new(factor * Fixed, factor * Coefficient, Exponent);
}

/// <summary>The cost law of the exchangers on a stream or utility, or between two. A null side fits any.</summary>
public sealed record MatchCost(string? Hot, string? Cold, CostLaw Law)
{
    public bool Fits(string hot, string cold) => (Hot ?? hot) == hot && (Cold ?? cold) == cold;
}
