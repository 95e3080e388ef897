namespace Hen.Optimization.Exchangers;

/// <summary>The resistance of one side, in m² K/kW: of its film alone, and with its fouling.</summary>
internal readonly record struct Film(double Clean, double Fouled);

/// <summary>What an exchanger itself brings to heat transfer, whatever flows through it.</summary>
/// <param name="Measured">Its 1/U where that is measured, in m² K/kW.</param>
internal readonly record struct Surface(MeanKind Mean, double? Measured = null)
{
    /// <summary>Its whole fouling resistance, where that stands in place of its sides'.</summary>
    public double? Fouling { get; init; }

    /// <summary>The 1-2 shells in series; 0 in counter-current flow.</summary>
    public int Shells { get; init; }

    /// <summary>Whether its shells are yet to be chosen, and a sizing is to guess what they will add.</summary>
    public bool GuessesShells { get; init; }

    /// <summary>Shells whose number is open count as counter-current, which no number of them betters.</summary>
    public static Surface Of(Case plant, Hardware hardware) => new(plant.MeanTemperatureDifference, 1 / hardware.U)
    {
        Fouling = hardware.Fouling,
        Shells = hardware.Type == ExchangerType.ShellAndTube ? hardware.Shells ?? 0 : 0,
    };

    /// <summary>Whether F can be below 1 between two sides.</summary>
    public bool Corrects(in SideCurve hot, in SideCurve cold) =>
        (Shells > 0 || GuessesShells) && hot.Supply != hot.Target && cold.Supply != cold.Target;

    /// <summary>The part of 1/U that one side causes.</summary>
    public double Of(Film film) => Fouling is null ? film.Fouled : film.Clean;

    /// <summary>1/U, from the parts of its two sides.</summary>
    public double Resistance(double hot, double cold) => Measured ?? hot + cold + Fouling.GetValueOrDefault();

    public double Resistance(Film hot, Film cold) => Resistance(Of(hot), Of(cold));

    /// <summary>The least 1/U anywhere between two sides.</summary>
    public double LeastResistance(in SideCurve hot, in SideCurve cold) => Resistance(hot.BestFilm, cold.BestFilm);
}
