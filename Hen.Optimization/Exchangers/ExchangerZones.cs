using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>A value with its slopes by the heats at the hot inlet and outlet and the cold inlet and outlet.</summary>
internal readonly record struct ByNozzles(double Value, Vector256<double> Slopes)
{
    public static ByNozzles operator +(ByNozzles a, ByNozzles b) => new(a.Value + b.Value, a.Slopes + b.Slopes);

    public static ByNozzles operator -(ByNozzles a, ByNozzles b) => new(a.Value - b.Value, a.Slopes - b.Slopes);
}

/// <summary>A part of an exchanger between two kinks or ends, with the temperature differences there.</summary>
/// <param name="Width">Its part of the duty.</param>
/// <param name="Resistance">1/U.</param>
/// <param name="HotChange">The K by which the hot side cools in it.</param>
internal readonly record struct Zone(
    ByNozzles Width, double Resistance, ByNozzles First, ByNozzles Last, ByNozzles HotChange, bool ChangesPhase);

/// <summary>
/// The inside of an exchanger, from how far along their curves its streams are at the nozzles. A place
/// in it is the part of the duty between there and the hot end. Kinks cut it into zones.
/// </summary>
internal readonly ref struct ExchangerZones
{
    private readonly ref readonly SideCurve hot, cold;
    private readonly Surface surface;
    private readonly double hotIn, hotOut, coldIn, coldOut;
    private readonly bool secants;

    /// <param name="heats">From the supplies, in the order of <see cref="ByNozzles"/>.</param>
    /// <param name="secants">
    /// Whether a stream that condenses or boils is given the slope back to its supply, so that a search for a point
    /// that runs can see its way out of that piece.
    /// </param>
    public ExchangerZones(
        in SideCurve hot, in SideCurve cold, Surface surface, Vector256<double> heats, bool secants = false)
    {
        this.hot = ref hot;
        this.cold = ref cold;
        (this.surface, this.secants) = (surface, secants);
        (hotIn, hotOut, coldIn, coldOut) = (heats[0], heats[1], heats[2], heats[3]);
    }

    public ByNozzles HotEnd => DifferenceAt(new(0, default));

    public ByNozzles ColdEnd => DifferenceAt(new(1, default));

    /// <summary>The K by which the hot side cools.</summary>
    public ByNozzles HotChange => HotAt(new(0, default)) - HotAt(new(1, default));

    /// <summary>The difference at a kink or, while that is outside, at the nearer end: so it never jumps.</summary>
    public ByNozzles DifferenceAtKink(Side side, double heat) => DifferenceAt(PlaceOf(side, heat));

    /// <summary>The heat that a side's outlet has left before its <see cref="SideCurve.Reach"/>.</summary>
    public ByNozzles WithinReach(Side side) => new(
        side == Side.Hot ? hot.Reach - hotOut : cold.Reach - coldOut,
        Vector256<double>.Zero.WithElement(ExchangerLoad.Outlet(side), -1));

    /// <summary>How far the stream on one side has come from its inlet at its outlet, in K.</summary>
    public double Change(Side side) => side == Side.Hot
        ? hot.TemperatureAt(hotIn) - hot.TemperatureAt(hotOut)
        : cold.TemperatureAt(coldOut) - cold.TemperatureAt(coldIn);

    /// <summary>
    /// The 1/U at which the mean of the two end differences gives the area of all zones and shells, with the slopes of
    /// its logarithm. NaN where temperatures cross, or the shells cannot reach them.
    /// </summary>
    public ByNozzles Resistance()
    {
        var plain = CounterCurrentResistance();
        if (!surface.Corrects(hot, cold) || double.IsNaN(plain.Value))
            return plain;
        var factor = hot.ChangesPhase || cold.ChangesPhase
            ? ShellPart.AreaFactor(surface, Zones())
            : new ShellPart(HotEnd, ColdEnd, HotChange).AreaFactor(surface).Factor;
        return new(plain.Value * factor.Value, plain.Slopes + factor.Slopes);
    }

    /// <summary>kW per m²; 0 where the exchanger cannot reach these temperatures.</summary>
    public ByNozzles Flux() => FluxAt(Resistance());

    /// <summary>The same or, where that is 0, a value above it that shows the way back.</summary>
    public ByNozzles FluxOrMore()
    {
        var flux = Flux() is { Value: > 0 } own ? own : FluxAt(CounterCurrentResistance());
        var (ends, resistance) = (HotEnd + ColdEnd, 2 * surface.LeastResistance(hot, cold));
        return flux.Value > 0 ? flux : new(ends.Value / resistance, ends.Slopes / resistance);
    }

    /// <summary>About the K by which all differences could shrink before F is down to a least one.</summary>
    public ByNozzles SpareCorrection(double least) => hot.ChangesPhase || cold.ChangesPhase
        ? ShellPart.SpareCorrection(surface, Zones(), least)
        : new ShellPart(HotEnd, ColdEnd, HotChange).SpareCorrection(surface.Shells, least);

    /// <summary>kW per m² once both sides are turned down to their limits, with the slopes by the inlets.</summary>
    public ByNozzles FluxAtLimits(InnerLimits limits)
    {
        var heats = Vector256.Create(hotIn, hot.HeatAt(limits.Hot), coldIn, cold.HeatAt(limits.Cold));
        var flux = new ExchangerZones(in hot, in cold, surface, heats).Flux();
        return flux with { Slopes = flux.Slopes * Vector256.Create(1.0, 0, 1, 0) };
    }

    /// <summary>From the hot end.</summary>
    public List<Zone> Zones()
    {
        var (zones, from, first) = (new List<Zone>(), new ByNozzles(0, default), HotEnd);
        while (from.Value < 1)
        {
            var to = NextCut(from.Value);
            var middle = (from.Value + to.Value) / 2;
            var changesPhase = hot.PieceAt(HotHeat(middle)).Slope == 0 || cold.PieceAt(ColdHeat(middle)).Slope == 0;
            zones.Add(new(
                to - from, ResistanceAt(middle), first, DifferenceAt(to), HotAt(from) - HotAt(to), changesPhase));
            (from, first) = (to, zones[^1].Last);
        }
        return zones;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ByNozzles CounterCurrentResistance()
    {
        var (area, slopes) = (0.0, Vector256<double>.Zero);
        var (from, first) = (new ByNozzles(0, default), HotEnd);
        var hotEnd = first;
        while (from.Value < 1)
        {
            var to = NextCut(from.Value);
            var (width, middle) = (to.Value - from.Value, (from.Value + to.Value) / 2);
            var resistance = ResistanceAt(middle);
            if (width == 1)
                return new(resistance, default);
            var last = DifferenceAt(to);
            if (!(first.Value > 0 && last.Value > 0))
                return new(double.NaN, default);
            var zone = LogOfMean(first, last);
            area += width * resistance / zone.Value;
            slopes += resistance / zone.Value * (to.Slopes - from.Slopes - (width * zone.Slopes));
            (from, first) = (to, last);
        }
        var whole = LogOfMean(hotEnd, first);
        return new(area * whole.Value, (slopes / area) + whole.Slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ResistanceAt(double place) =>
        surface.Resistance(hot.PieceAt(HotHeat(place)).Film, cold.PieceAt(ColdHeat(place)).Film);

    private ByNozzles FluxAt(ByNozzles resistance)
    {
        var (first, last) = (HotEnd, ColdEnd);
        if (!(first.Value > 0 && last.Value > 0 && resistance.Value > 0))
            return default;
        var mean = LogOfMean(first, last);
        var flux = mean.Value / resistance.Value;
        return new(flux, flux * (mean.Slopes - resistance.Slopes));
    }

    private ByNozzles HotAt(ByNozzles place)
    {
        var (temperature, slope) = Along(hot, HotHeat(place.Value));
        return new(
            temperature,
            slope * (Vector256.Create(1 - place.Value, place.Value, 0, 0) + ((hotOut - hotIn) * place.Slopes)));
    }

    /// <summary>The mean, with the slopes of its logarithm.</summary>
    private ByNozzles LogOfMean(ByNozzles first, ByNozzles last)
    {
        var mean = MeanShape.At(surface.Mean, first.Value, last.Value);
        var (byFirst, byLast) = (mean.HotShare / first.Value, (1 - mean.HotShare) / last.Value);
        return new(mean.Value, (byFirst * first.Slopes) + (byLast * last.Slopes));
    }

    private ByNozzles NextCut(double after)
    {
        var next = new ByNozzles(1, default);
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            ref readonly var curve = ref side == Side.Hot ? ref hot : ref cold;
            foreach (ref readonly var piece in curve.HasKinks ? curve.Pieces.AsSpan(1) : [])
            {
                if (PlaceOf(side, piece.Start) is var cut && cut.Value > after && cut.Value < next.Value)
                    next = cut;
            }
        }
        return next;
    }

    private ByNozzles PlaceOf(Side side, double heat)
    {
        var (inlet, outlet) = side == Side.Hot ? (hotIn, hotOut) : (coldIn, coldOut);
        if (!(inlet < heat && heat < outlet))
            return new(heat <= inlet == (side == Side.Hot) ? 0 : 1, default);
        var (part, span) = ((heat - inlet) / (outlet - inlet), outlet - inlet);
        return side == Side.Hot
            ? new(part, Vector256.Create(part - 1, -part, 0, 0) / span)
            : new(1 - part, Vector256.Create(0, 0, 1 - part, part) / span);
    }

    private double HotHeat(double place) => hotIn + (place * (hotOut - hotIn));

    private double ColdHeat(double place) => coldOut + (place * (coldIn - coldOut));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ByNozzles DifferenceAt(ByNozzles place)
    {
        var x = place.Value;
        var (hotTemperature, hotSlope) = Along(hot, HotHeat(x));
        var (coldTemperature, coldSlope) = Along(cold, ColdHeat(x));
        return new(
            hotTemperature - coldTemperature,
            Vector256.Create(hotSlope * (1 - x), hotSlope * x, -coldSlope * x, -coldSlope * (1 - x))
            + (((hotSlope * (hotOut - hotIn)) - (coldSlope * (coldIn - coldOut))) * place.Slopes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Temperature, double Slope) Along(in SideCurve curve, double heat)
    {
        ref readonly var piece = ref curve.PieceAt(heat);
        var (temperature, isFlat) = (piece.TemperatureAt(heat), piece.Slope == 0 && piece.Start > 0);
        return (temperature, secants && isFlat ? (temperature - curve.Supply) / heat : piece.Slope);
    }
}
