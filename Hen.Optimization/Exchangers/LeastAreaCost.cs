using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// The optimistic view by temperature differences alone: no exchanger that the verifier passes pays less for its area.
/// </summary>
/// <param name="Resistance">The least 1/U, less the verifier's allowance on an exchanger's capacity.</param>
internal readonly record struct LeastAreaCost(MeanKind Mean, CostLaw Law, double Resistance)
{
    public static LeastAreaCost Of(Surface surface, CostLaw law, in SideCurve hot, in SideCurve cold) =>
        new(surface.Mean, law, surface.LeastResistance(hot, cold) / (1 + Tolerance.Overrun));

    /// <summary>Between straight sides.</summary>
    public double At(double duty, double hotEnd, double coldEnd) => Across(duty, MeanShape.Of(Mean, hotEnd, coldEnd));

    /// <summary>Between any sides, whose difference is nowhere wider than this.</summary>
    public double Across(double duty, double difference) => Law.AreaCost(AreaFor(duty, difference));

    public double AreaFor(double duty, double difference) => duty * Resistance / difference;

    /// <summary>
    /// A plane that is at most 0 wherever the cost keeps a ceiling, and touches that limit at these differences. At a
    /// given area the limit on the duty is convex, so such planes leave no gap.
    /// </summary>
    public AreaCut Within(double ceiling, double hotEnd, double coldEnd)
    {
        var (perHotEnd, perColdEnd, _) = AreaEnvelope.Tangent(Mean, hotEnd, coldEnd);
        var conductance = Law.AreaAt(ceiling) / Resistance;
        return new(0, 1, -conductance * perHotEnd, -conductance * perColdEnd);
    }

    /// <summary>For a concave law, and exchangers that carry no more than this together.</summary>
    public AreaRate PerKilowatt(double mostDuty) => new(Across(mostDuty, 1) / mostDuty, Law.Exponent);
}

/// <summary>
/// What the area for a kW costs at least, by the temperature difference Δ that the kW crosses. Exchangers that carry
/// Q ≤ Qmax need the area ∫ dq / (U Δ). By Jensen's inequality a concave cost of that area is at least
/// coefficient × Qmax^(β−1) × ∫ (U Δ)^(−β) dq.
/// </summary>
/// <param name="AtOneKelvin">Money per kW and year.</param>
internal readonly record struct AreaRate(double AtOneKelvin, double Exponent)
{
    /// <summary>K. Added to every difference, which keeps the cost finite, convex and on the low side.</summary>
    private const double Softening = 10 * Tolerance.Kelvin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double difference) => Exponent == 1
        ? AtOneKelvin / (difference + Softening)
        : AtOneKelvin * Math.Pow(difference + Softening, -Exponent);

    /// <summary>The difference at which a K more saves so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WhereItFallsBy(double slope) => Exponent == 1
        ? Math.Sqrt(AtOneKelvin / slope) - Softening
        : Math.Pow(AtOneKelvin * Exponent / slope, 1 / (1 + Exponent)) - Softening;
}
