using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>A straight part of a <see cref="SideCurve"/>.</summary>
/// <param name="Start">The heat at which it starts.</param>
/// <param name="Duty">The heat along it.</param>
internal readonly record struct Piece(double Start, double Duty, double Supply, double Target, Film Film)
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
    private readonly double size;

    /// <summary>Temperatures inside an exchanger: in any, and in an untouched one. NaN for none.</summary>
    private readonly double innerLimit, untouchedLimit;

    public SideCurve(StreamState stream)
    {
        (whole, chain) = (PieceOf(stream, 0), stream.HasKinks ? ChainOf(stream) : null);
        (innerLimit, untouchedLimit) =
            (stream.LimitInside(false) ?? double.NaN, stream.LimitInside(true) ?? double.NaN);
        (Reach, MaxDuty) = (HeatAt(stream.Limit ?? stream.Target), double.PositiveInfinity);
    }

    /// <param name="size">See <see cref="Size"/>.</param>
    public SideCurve(Utility utility, TemperatureUnit unit, double size = double.PositiveInfinity)
        : this(utility.State(unit)) =>
        (IsUtility, MaxDuty, this.size) = (true, utility.MaxDuty ?? double.PositiveInfinity, size);

    private SideCurve(in SideCurve other, double film)
    {
        this = other;
        (whole, chain) = (Scaled(other.whole), other.chain?.Select(Scaled).ToArray());

        Piece Scaled(Piece piece) =>
            piece with { Film = new(film * piece.Film.Clean, piece.Film.Fouled + ((film - 1) * piece.Film.Clean)) };
    }

    private SideCurve(in SideCurve other, Piece[] pieces, double reach)
    {
        this = other;
        var best = new Film(pieces.Min(piece => piece.Film.Clean), pieces.Min(piece => piece.Film.Fouled));
        whole = new(0, pieces.Sum(piece => piece.Duty), pieces[0].Supply, pieces[^1].Target, best);
        (chain, Reach, MaxDuty) = (pieces.Length > 1 ? pieces : null, reach, double.PositiveInfinity);
        (innerLimit, untouchedLimit) = (double.NaN, double.NaN);
    }

    public bool IsUtility { get; }

    /// <summary>The kW that all exchangers on a utility may have together; infinite if nothing limits that.</summary>
    public double MaxDuty { get; }

    public bool IsOff => whole.Duty == 0;

    public double Supply => whole.Supply;

    public double Target => whole.Target;

    /// <summary>The kW that it has to give or to take; infinite for a utility, which has no balance to keep.</summary>
    public double Duty => IsUtility ? double.PositiveInfinity : whole.Duty;

    /// <summary>
    /// The kW that count as a large duty on it. A side on offer has them too, since its partner may be no stream.
    /// </summary>
    public double Size => IsUtility ? size : whole.Duty;

    /// <summary>The K by which a kW of duty moves its outlet: on a chain the mean, and 0 on a utility.</summary>
    public double Slope => IsUtility ? 0 : whole.Slope;

    /// <summary>Where it leaves its first exchanger at next to no duty.</summary>
    public double IdleOutlet => IsUtility ? Target : Supply;

    /// <summary>The heat that no branch may pass: that of its limit, or else of its target.</summary>
    public double Reach { get; }

    /// <summary>No piece has a better one.</summary>
    public Film BestFilm => whole.Film;

    public bool HasKinks => chain is not null;

    public bool HasOneFilm => chain is null || chain.DistinctBy(piece => piece.Film).Count() == 1;

    /// <summary>Whether any piece condenses or boils.</summary>
    public bool ChangesPhase => chain is null ? whole.Slope == 0 : Array.Exists(chain, piece => piece.Slope == 0);

    /// <summary>In the order of flow.</summary>
    public Piece[] Pieces => chain ?? [whole];

    /// <summary>The streams of a period, then the utilities.</summary>
    public static SideCurve[] AllOf(Case plant, Period period) =>
    [
        .. plant.StreamsIn(period).Select(stream => new SideCurve(stream)),
        .. plant.UtilitiesIn(period).Select(utility => new SideCurve(utility, plant.TemperatureUnit)),
    ];

    /// <summary>The approach of a hot side to a cold one at next to no duty, first on both.</summary>
    public double WidestApproachTo(in SideCurve cold) => Math.Min(Supply - cold.IdleOutlet, IdleOutlet - cold.Supply);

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

    /// <summary>The furthest temperature inside an exchanger that is turned down; NaN if nothing limits it.</summary>
    public double InnerLimit(bool isUntouched) => isUntouched ? untouchedLimit : innerLimit;

    /// <summary>Of a temperature at or beyond the target. Nothing is known beyond a last phase change.</summary>
    public double HeatAt(double limit) => PieceAt(whole.Duty).Slope is var slope and not 0
        ? whole.Duty + Math.Abs((limit - Target) / slope)
        : whole.Duty;

    /// <summary>With so many times the resistance in its films, as at another flow.</summary>
    public SideCurve WithFilms(double factor) => factor == 1 ? this : new(in this, factor);

    /// <summary>A side of its kind with another curve, and no limit but its reach.</summary>
    public SideCurve Along(Piece[] pieces, double reach) => new(in this, pieces, reach);

    /// <summary>Where it enters an exchanger once others have taken so many kW of it.</summary>
    public double InletAfter(double duty) => TemperatureAt(IsUtility ? 0 : duty);

    /// <summary>The kW that it can exchange within so many K of its supply.</summary>
    public double HeatWithin(double kelvin)
    {
        if (IsUtility)
            return kelvin < 0 ? 0 : (MaxDuty * (1 + Tolerance.Relative)) + Tolerance.Kilowatt;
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

    private static Piece PieceOf(StreamState piece, double start) =>
        new(start, piece.Duty, piece.Supply, piece.Target, new(1 / piece.H, (1 / piece.H) + piece.Fouling));

    private static Piece[] ChainOf(StreamState stream)
    {
        var (chain, start) = (new Piece[stream.Pieces.Count], 0.0);
        foreach (var (i, piece) in stream.Pieces.Index())
        {
            chain[i] = PieceOf(piece, start);
            start += piece.Duty;
        }
        return chain;
    }
}
