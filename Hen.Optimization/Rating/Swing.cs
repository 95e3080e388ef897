namespace Hen.Optimization.Rating;

/// <summary>What a period's uncertain ranges can do to a stream that matters to its exchangers' limits.</summary>
/// <param name="Widening">The K by which a whole range can move its supply away from its target.</param>
/// <param name="FilmExponent">The power of its flow that its films follow; 0 if the flow is certain.</param>
internal readonly record struct Swing(double Widening, double FilmExponent)
{
    /// <summary>Temperature limits that cannot bind within so many times the ranges are not watched.</summary>
    public const double Horizon = 2;

    /// <summary>The multiple of the ranges that brings the supply so many K further from the target.</summary>
    public double SizeFor(double kelvin) => kelvin < 0 ? 0 : Widening > 0 ? kelvin / Widening : double.PositiveInfinity;
}
