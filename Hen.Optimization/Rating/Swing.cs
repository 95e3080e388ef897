namespace Hen.Optimization.Rating;

/// <summary>What a period's uncertain ranges can do to a side that matters to its exchangers' limits.</summary>
/// <param name="Widening">The K by which a whole range can make a hot supply warmer, or a cold one colder.</param>
/// <param name="FilmExponent">The power of its flow that its films follow; 0 if the flow is certain.</param>
internal readonly record struct Swing(double Widening, double FilmExponent)
{
    /// <summary>Temperature limits that cannot bind within so many times the ranges are not watched.</summary>
    public const double Horizon = 2;

    /// <summary>
    /// Of a utility, whose limit inside an exchanger can move with it: the side where that limit is nearest to binding.
    /// </summary>
    public SideCurve? Farthest { get; init; }

    /// <summary>The multiple of the ranges that widens it by so many K.</summary>
    public double SizeFor(double kelvin) => kelvin < 0 ? 0 : Widening > 0 ? kelvin / Widening : double.PositiveInfinity;
}
