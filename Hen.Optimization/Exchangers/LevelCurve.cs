using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// A stream's level against the heat that it has exchanged. A level is a temperature, negated on the hot side: it
/// never falls along a stream, and two levels have a temperature difference of minus their sum. Hot streams are taken
/// to be as much hotter as the verifier's tolerance can make them seem.
/// </summary>
internal sealed class LevelCurve
{
    private readonly double mostOfUtility;

    /// <summary>Of a side on offer: its temperature at a heat of 0, and its heat for each K that it rises.</summary>
    private readonly double first, perKelvin;

    /// <param name="isFree">Whether a branch may go on to a limit beyond the target.</param>
    public LevelCurve(SideCurve curve, Side side, bool isFree)
    {
        var (sign, shift) = side == Side.Hot ? (-1, -Tolerance.ShortfallAllowed) : (1, 0);
        Pieces = [.. curve.Pieces.Select(piece =>
            new LevelPiece(piece.Start, (sign * piece.Supply) + shift, sign * piece.Slope, piece.Film))];
        mostOfUtility = curve.HeatWithin(0);
        (Side, IsUtility, Duty) = (side, curve.IsUtility, curve.Pieces.Sum(piece => piece.Duty));
        IsPinned = IsUtility || Pieces is [{ Slope: 0 }];
        Reach = IsPinned ? Duty : (isFree ? curve.Reach : Duty) * (1 + Tolerance.Overrun);
        FirstTarget = Duty;
    }

    /// <summary>
    /// A side on offer, over all the temperatures that may be chosen for it. Like a utility's, its heat limits no duty.
    /// </summary>
    /// <param name="first">The temperature at which its heat is 0.</param>
    /// <param name="kelvin">How far it goes from there.</param>
    /// <param name="perKelvin">Its heat for each K. Any is valid.</param>
    public LevelCurve(Side side, Film film, double first, double kelvin, double perKelvin, bool isIsothermal)
    {
        var (sign, shift) = side == Side.Hot ? (-1, -Tolerance.ShortfallAllowed) : (1, 0);
        Pieces = [new(0, (sign * first) + shift, 1 / perKelvin, film)];
        (Side, IsUtility, IsIsothermal, mostOfUtility) = (side, true, isIsothermal, double.PositiveInfinity);
        (this.first, this.perKelvin) = (first, sign * perKelvin);
        Duty = Reach = FirstTarget = kelvin * perKelvin;
    }

    /// <summary>Whether it is a side on offer, whose ends an exchanger chooses.</summary>
    public bool IsOnOffer => IsUtility && !IsPinned;

    /// <summary>Whether such a side leaves each exchanger as it enters.</summary>
    public bool IsIsothermal { get; }

    public Side Side { get; }

    public bool IsUtility { get; }

    /// <summary>
    /// Whether every exchanger may be taken to span it all: a utility does, and a stream at one temperature might.
    /// </summary>
    public bool IsPinned { get; }

    /// <summary>kW; 1 for a utility.</summary>
    public double Duty { get; }

    /// <summary>The least heat at which the stream ends. On a <see cref="SideEnvelope"/> that may be early.</summary>
    public double FirstTarget { get; init; }

    /// <summary>How far a branch can go.</summary>
    public double Reach { get; }

    public LevelPiece[] Pieces { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PieceAt(double heat)
    {
        var i = Pieces.Length - 1;
        while (i > 0 && heat < Pieces[i].Start)
            i--;
        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelAt(double heat) => Pieces[PieceAt(heat)].LevelAt(heat);

    /// <summary>Of a side on offer, as are the next two.</summary>
    public double HeatAt(double temperature) => (temperature - first) * perKelvin;

    public double TemperatureAt(double heat) => first + (heat / perKelvin);

    public Interval HeatsAt(Interval temperatures) => Side == Side.Hot
        ? new(HeatAt(temperatures.High), HeatAt(temperatures.Low))
        : new(HeatAt(temperatures.Low), HeatAt(temperatures.High));

    /// <summary>The piece that holds all of an interval; −1 if there is a kink inside it.</summary>
    public int PieceAround(Interval heats)
    {
        var i = PieceAt(heats.Low);
        return i + 1 == Pieces.Length || heats.High <= Pieces[i + 1].Start ? i : -1;
    }

    /// <summary>
    /// A plane above what one end of an exchanger in a box adds to the difference there: minus its level.
    /// </summary>
    public Plane AboveDifference(in EndsBox box, bool atInlet)
    {
        var heats = atInlet ? box.Inlet(Side) : box.Outlet(Side);
        var i = PieceAround(heats);
        if (i < 0)
            return new(-LevelAt(heats.Low), default);
        return Plane.On(Side, -Pieces[i].LevelAt(0), atInlet ? -Pieces[i].Slope : 0, atInlet ? 0 : -Pieces[i].Slope);
    }

    /// <summary>The same from below.</summary>
    public Plane BelowDifference(in EndsBox box, bool atInlet)
    {
        var heats = atInlet ? box.Inlet(Side) : box.Outlet(Side);
        return PieceAround(heats) < 0 ? new(-LevelAt(heats.High), default) : AboveDifference(box, atInlet);
    }

    /// <summary>A plane below the film's mean resistance in a box; null unless each end keeps to one piece.</summary>
    public Plane? BelowResistance(in EndsBox box, Surface surface)
    {
        var (inlet, outlet) = (box.Inlet(Side), box.Outlet(Side));
        var (first, last) = (PieceAround(inlet), PieceAround(outlet));
        if (first < 0 || last < 0 || !RangeMean.AreApart(inlet, outlet))
            return null;
        var between = 0.0;
        for (var i = first; i <= last; i++)
        {
            var (from, to) = (i > first ? Pieces[i].Start : inlet.Middle, i < last ? Pieces[i + 1].Start : outlet.Low);
            between += surface.Of(Pieces[i].Film) * (to - from);
        }
        var (atInlet, atOutlet) = (surface.Of(Pieces[first].Film), surface.Of(Pieces[last].Film));
        return -1 * new RangeMean(inlet, outlet, -atInlet, -atOutlet, -between).PlaneAbove(Side);
    }

    /// <summary>The most heat at which it is not above a level; negative if its supply is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double HeatUpTo(double level)
    {
        for (var i = Pieces.Length - 1; i >= 0; i--)
        {
            var (piece, end) = (Pieces[i], i + 1 < Pieces.Length ? Pieces[i + 1].Start : Reach);
            if (level >= piece.Level)
                return piece.Slope > 0 ? Math.Min(end, piece.Start + ((level - piece.Level) / piece.Slope)) : end;
        }
        return -1;
    }

    /// <summary>
    /// The most that a branch can exchange between two ends. Its flow is at most the whole, and it cannot have taken
    /// more by its outlet than the stream has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MostDuty(double inlet, double outlet) => IsUtility
        ? mostOfUtility
        : (1 + Tolerance.Overrun) * (outlet - inlet) * (outlet > Duty ? Duty / outlet : 1);

    /// <param name="Start">kW.</param>
    /// <param name="Slope">K per kW.</param>
    internal readonly record struct LevelPiece(double Start, double Level, double Slope, Film Film)
    {
        public double LevelAt(double heat) => Level + (Slope * (heat - Start));
    }
}
