namespace Hen.Optimization.Exchangers;

/// <summary>What an exchanger itself brings to heat transfer, whatever flows through it.</summary>
/// <param name="Measured">Its 1/U where that is measured, in m² K/kW.</param>
internal readonly record struct Surface(MeanKind Mean, double? Measured = null)
{
    public static Surface Of(Case plant, Hardware hardware) => new(plant.MeanTemperatureDifference, 1 / hardware.U);

    /// <summary>Whether the duty and the two end differences are all that an area between them depends on.</summary>
    public static bool IsStraightBetween(in SideCurve hot, in SideCurve cold) => !hot.HasKinks && !cold.HasKinks;

    /// <summary>1/U between two films, from their resistances.</summary>
    public double Resistance(double hotFilm, double coldFilm) => Measured ?? hotFilm + coldFilm;

    /// <summary>The least 1/U anywhere between two sides.</summary>
    public double LeastResistance(in SideCurve hot, in SideCurve cold) => Resistance(hot.Resistance, cold.Resistance);
}
