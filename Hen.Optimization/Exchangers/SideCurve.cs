using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>A straight part of a <see cref="SideCurve"/>.</summary>
/// <param name="Start">The heat at which it starts.</param>
/// <param name="Duty">The heat along it.</param>
/// <param name="Resistance">Of its film, in m² K/kW.</param>
internal readonly record struct Piece(double Start, double Duty, double Supply, double Target, double Resistance)
{
    /// <summary>K per unit of heat.</summary>
    public double Slope { get; } = Duty == 0 ? 0 : (Target - Supply) / Duty;

    public double TemperatureAt(double heat) => Supply + (Slope * (heat - Start));
}

/// <summary>
/// What stands on one side of an exchanger in a period: a temperature and a film against heat. A stream's heat is the
/// kW that its whole flow has exchanged. A utility comes fresh to each exchanger and runs its whole curve there,
/// whatever the duty, so its heat goes from 0 to 1. The default is a stream that is off.
/// </summary>
internal readonly struct SideCurve
{
    /// <summary>The chord from supply to target, with the best film.</summary>
    private readonly Piece whole;
    private readonly Piece[]? chain;

    public SideCurve(StreamState stream)
    {
        whole = new(0, stream.Duty, stream.Supply, stream.Target, 1 / stream.H);
        chain = stream.HasKinks ? ChainOf(stream) : null;
    }

    public SideCurve(Utility utility) =>
        (whole, IsUtility) = (new(0, 1, utility.Supply, utility.Target, 1 / utility.H), true);

    public bool IsUtility { get; }

    public bool IsOff => whole.Duty == 0;

    public double Supply => whole.Supply;

    public double Target => whole.Target;

    /// <summary>The kW that it has to give or to take. Nothing limits a utility.</summary>
    public double Duty => IsUtility ? double.PositiveInfinity : whole.Duty;

    /// <summary>The K by which a kW of duty moves its outlet: on a chain the mean, and 0 on a utility.</summary>
    public double Slope => IsUtility ? 0 : whole.Slope;

    /// <summary>Where it leaves its first exchanger at next to no duty.</summary>
    public double IdleOutlet => IsUtility ? Target : Supply;

    /// <summary>The heat that no branch may pass. Nothing is known beyond the end of a last phase change.</summary>
    public double Reach => Target == (chain is null ? Supply : chain[^1].Supply) ? whole.Duty : double.PositiveInfinity;

    /// <summary>Of its best film, in m² K/kW.</summary>
    public double Resistance => whole.Resistance;

    public bool HasKinks => chain is not null;

    public bool HasOneFilm => chain is null || chain.DistinctBy(piece => piece.Resistance).Count() == 1;

    /// <summary>In the order of flow.</summary>
    public Piece[] Pieces => chain ?? [whole];

    /// <summary>The streams of a period, then the utilities.</summary>
    public static SideCurve[] AllOf(Case plant, Period period) =>
    [
        .. plant.StreamsIn(period).Select(stream => new SideCurve(stream)),
        .. plant.Utilities.Select(utility => new SideCurve(utility)),
    ];

    /// <summary>The last piece runs on past the target.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Piece PieceAt(double heat)
    {
        if (chain is null)
            return ref whole;
        var i = 0;
        while (i + 1 < chain.Length && heat >= chain[i + 1].Start)
            i++;
        return ref chain[i];
    }

    public double TemperatureAt(double heat) => PieceAt(heat).TemperatureAt(heat);

    /// <summary>Where it enters an exchanger once others have taken so many kW of it.</summary>
    public double InletAfter(double duty) => TemperatureAt(IsUtility ? 0 : duty);

    /// <summary>The kW that it can exchange within so many K of its supply.</summary>
    public double HeatWithin(double kelvin)
    {
        if (chain is null)
            return Within(kelvin, Duty, Slope);
        var heat = 0.0;
        foreach (var piece in chain)
            heat += Within(kelvin - Math.Abs(piece.Supply - Supply), piece.Duty, piece.Slope);
        return heat;

        static double Within(double kelvin, double duty, double slope) =>
            kelvin < 0 ? 0 : slope == 0 ? duty : Math.Min(duty, kelvin / Math.Abs(slope));
    }

    /// <summary>
    /// The heats at which the curve flattens, as at a dew or bubble point. At no other kink can the temperature
    /// difference in an exchanger have a minimum.
    /// </summary>
    public IEnumerable<double> PinchingKinks()
    {
        for (var i = 1; i < chain?.Length; i++)
        {
            if (Math.Abs(chain[i].Slope) < Math.Abs(chain[i - 1].Slope) * (1 - Tolerance.Rounding))
                yield return chain[i].Start;
        }
    }

    private static Piece[] ChainOf(StreamState stream)
    {
        var (chain, start) = (new Piece[stream.Pieces.Count], 0.0);
        foreach (var (i, piece) in stream.Pieces.Index())
        {
            chain[i] = new(start, piece.Duty, piece.Supply, piece.Target, 1 / piece.H);
            start += piece.Duty;
        }
        return chain;
    }
}
