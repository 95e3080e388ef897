namespace Hen.Optimization.Exchangers;

/// <summary>
/// The temperature differences along every exchanger whose ends lie in a box, from above. The way from the hot end (0)
/// to the cold end (1) is cut wherever a kink can be first or last. Where a stream is on one piece for the whole box,
/// its level is exact and affine in the ends; elsewhere it gets the box's best level and film. A point is a box too.
/// </summary>
/// <param name="leastCorrection">Exchangers with a lower F do not count.</param>
internal sealed class BestZones(LevelCurve hot, LevelCurve cold, Surface surface, double leastCorrection = 0)
{
    /// <summary>No tangent is taken at a difference below this part of the box's widest.</summary>
    private const double LeastTangent = 0.05;

    // Chen's mean does not add up over zones, but it never exceeds the log mean, which does.
    private readonly MeanKind kind =
        hot.Pieces.Length + cold.Pieces.Length == 2 && surface.Shells == 0 ? surface.Mean : MeanKind.Log;
    private readonly double[] cuts = new double[2 * (hot.Pieces.Length + cold.Pieces.Length)];
    private readonly BestZone[] zones = new BestZone[2 * (hot.Pieces.Length + cold.Pieces.Length)];
    private int count;
    private EndsBox covered;
    private Ends best, worst;

    /// <summary>Below the m² per kW that the zones leave out by taking the best films.</summary>
    private Plane filmArea;

    /// <summary>
    /// Null where F is taken to be 1: in counter-current flow, and if either side has a phase change.
    /// </summary>
    public BestShells? Shells { get; } = surface.Shells > 0 && hot.Pieces.Concat(cold.Pieces).All(one => one.Slope > 0)
        ? new(hot, cold, surface.Shells, leastCorrection)
        : null;

    /// <summary>Its mean and its U; null unless both sides are straight and given, and F is 1.</summary>
    public (MeanOfEnds Mean, double Coefficient)? Straight =>
        hot.Pieces.Length + cold.Pieces.Length == 2 && Shells is null && !hot.IsOnOffer && !cold.IsOnOffer
            ? (new(kind), (1 + Tolerance.Overrun) / surface.Resistance(hot.Pieces[0].Film, cold.Pieces[0].Film))
            : null;

    /// <summary>
    /// kW per m² of one exchanger at F = 1, with the verifier's allowance; 0 if it misses the approach.
    /// </summary>
    public double CounterCurrentFluxAt(Ends ends, double approach)
    {
        var (h, c) = (hot.PieceAt(ends.HotIn), cold.PieceAt(ends.ColdOut));
        var (place, areaPerKw, difference) =
            (0.0, 0.0, -hot.Pieces[h].LevelAt(ends.HotIn) - cold.Pieces[c].LevelAt(ends.ColdOut));
        var (hotSpan, coldSpan) = (ends.HotOut - ends.HotIn, ends.ColdOut - ends.ColdIn);
        while (difference >= approach)
        {
            if (place >= 1)
                return (1 + Tolerance.Overrun) / areaPerKw;
            var hotKink = h + 1 < hot.Pieces.Length ? (hot.Pieces[h + 1].Start - ends.HotIn) / hotSpan : 2;
            var coldKink = c > 0 ? (ends.ColdOut - cold.Pieces[c].Start) / coldSpan : 2;
            var next = double.MinNative(1, double.MinNative(hotKink, coldKink));
            var after = -hot.Pieces[h].LevelAt(ends.HotIn + (next * hotSpan))
                - cold.Pieces[c].LevelAt(ends.ColdOut - (next * coldSpan));
            var resistance = surface.Resistance(hot.Pieces[h].Film, cold.Pieces[c].Film);
            areaPerKw += (next - place) * resistance / MeanShape.Of(kind, difference, after);
            (place, difference, h, c) = (next, after, h + (hotKink <= next ? 1 : 0), c - (coldKink <= next ? 1 : 0));
        }
        return 0;
    }

    /// <summary>Lays the zones of a box. Its low corner has the widest differences.</summary>
    public void Cover(in EndsBox box)
    {
        var (low, high, n) = (box.Low, box.High, 0);
        var (hotFilms, coldFilms) = (default(Films), default(Films));
        (covered, best, worst, count, cuts[n++]) = (box, low, high, 0, 0);
        AddCuts(hot, low.HotIn, low.HotOut, ref n);
        AddCuts(hot, high.HotIn, high.HotOut, ref n);
        AddCuts(cold, low.ColdOut, low.ColdIn, ref n);
        AddCuts(cold, high.ColdOut, high.ColdIn, ref n);
        cuts[n++] = 1;
        if (n > 3)
            cuts.AsSpan(0, n).Sort();
        for (var i = 1; i < n; i++)
        {
            var (from, to) = (cuts[i - 1], cuts[i]);
            if (to <= from)
                continue;
            var (hotFirst, hotLast, hotFilm) = Along(hot, from, to, low.HotIn, low.HotOut, high.HotIn, high.HotOut);
            var (coldLast, coldFirst, coldFilm) =
                Along(cold, 1 - to, 1 - from, low.ColdIn, low.ColdOut, high.ColdIn, high.ColdOut);
            var resistance = surface.Resistance(hotFilm.Low, coldFilm.Low);
            var zone = zones[count++] = new((to - from) * resistance, hotFirst + coldFirst, hotLast + coldLast);
            var widest = Math.Max(zone.First.At(low), zone.Last.At(low));
            hotFilms = hotFilms.And(to - from, hotFilm, widest);
            coldFilms = coldFilms.And(to - from, coldFilm, widest);
        }
        filmArea = surface.Measured is null
            ? hotFilms.AreaLeftOut(hot, box, surface) + coldFilms.AreaLeftOut(cold, box, surface)
            : default;
    }

    /// <summary>The most kW per m² in the box; 0 if nothing in it keeps the approach and the least F.</summary>
    public double MostFlux(double approach)
    {
        var areaPerKw = 0.0;
        foreach (ref readonly var zone in zones.AsSpan(0, count))
        {
            var (first, last) = (zone.First.At(best), zone.Last.At(best));
            if (first < approach || last < approach)
                return 0;
            areaPerKw += zone.Resistance / MeanShape.Of(kind, first, last);
        }
        var flux = (1 + Tolerance.Overrun) / areaPerKw;
        return Shells?.MostFlux(covered, approach, flux) ?? flux;
    }

    /// <summary>After <see cref="MostFlux"/>: a plane above the kW per m² in the box, and where it touches.</summary>
    public (Plane Plane, double Flux) TangentNear(Ends ends, double approach)
    {
        var plain = CounterCurrentTangentNear(ends, approach);
        return Shells?.TangentNear(ends, plain, (1 + Tolerance.Overrun) / zones[0].Resistance) ?? plain;
    }

    /// <summary>
    /// The flux is a harmonic mean of concave means, so it is concave and homogeneous in the differences, and every
    /// tangent lies above it.
    /// </summary>
    private (Plane Plane, double Flux) CounterCurrentTangentNear(Ends ends, double approach)
    {
        var (sum, areaPerKw) = (default(Plane), 0.0);
        foreach (ref readonly var zone in zones.AsSpan(0, count))
        {
            var (first, last) = (Touching(zone.First), Touching(zone.Last));
            var shape = MeanShape.At(kind, first, last);
            var area = zone.Resistance / shape.Value;
            areaPerKw += area;
            sum += (area * shape.HotShare / first * zone.First) + (area * (1 - shape.HotShare) / last * zone.Last);
        }
        var flux = (1 + Tolerance.Overrun) / areaPerKw;
        var plane = flux / areaPerKw * sum;
        var least = filmArea.Slopes == default ? 0 : plane.At(worst);
        if (!(least > 0))
            return (plane, flux);

        // More area per kW, e, turns a flux s into s − e s² / (1 + e s), and the last term grows with s.
        var (size, centre) = (worst - best, filmArea.At(0.5 * (best + worst)));
        var most = centre + (filmArea.Slopes.Magnitudes().Dot(size) / 2);
        var rate = centre > 0 ? least * least / (1 + Tolerance.Overrun + (most * least)) : 0;
        return (plane + (-rate * filmArea), flux / (1 + (Math.Max(0, filmArea.At(ends)) * flux)));

        double Touching(in Plane difference) =>
            double.MaxNative(difference.At(ends), double.MaxNative(approach, LeastTangent * difference.At(best)));
    }

    /// <summary>
    /// Minus a stream's level at two places, counted from its own inlet, and its film's resistance between.
    /// </summary>
    private (Plane From, Plane To, Interval Resistance) Along(
        LevelCurve curve, double from, double to, double lowIn, double lowOut, double highIn, double highOut)
    {
        var middle = (from + to) / 2;
        var first = curve.PieceAt(lowIn + (middle * (lowOut - lowIn)));
        var last = curve.PieceAt(highIn + (middle * (highOut - highIn)));
        var (piece, resistance) = (curve.Pieces[first], new Interval(double.MaxValue, 0));
        for (var i = first; i <= Math.Max(first, last); i++)
        {
            var own = surface.Of(curve.Pieces[i].Film);
            resistance = new(Math.Min(resistance.Low, own), Math.Max(resistance.High, own));
        }
        return (At(from), At(to), resistance);

        Plane At(double place) => first == last
            ? Plane.On(curve.Side, -piece.LevelAt(0), -piece.Slope * (1 - place), -piece.Slope * place)
            : new(-piece.LevelAt(lowIn + (place * (lowOut - lowIn))), default);
    }

    private void AddCuts(LevelCurve curve, double atHotEnd, double atColdEnd, ref int n)
    {
        for (var i = 1; i < curve.Pieces.Length; i++)
        {
            var place = (curve.Pieces[i].Start - atHotEnd) / (atColdEnd - atHotEnd);
            if (place is > 0 and < 1)
                cuts[n++] = place;
        }
    }

    /// <summary>What the zones make of one stream's film.</summary>
    /// <param name="Counted">Its mean resistance, with the best film wherever that is in doubt.</param>
    /// <param name="Widest">The widest temperature difference in those places; 0 if there are none.</param>
    private readonly record struct Films(double Counted, double Widest)
    {
        public Films And(double part, Interval resistance, double difference) =>
            new(Counted + (part * resistance.Low), resistance.Width > 0 ? Math.Max(Widest, difference) : Widest);

        public Plane AreaLeftOut(LevelCurve curve, in EndsBox box, Surface surface) =>
            Widest > 0 && curve.BelowResistance(box, surface) is { } mean
                ? 1 / Widest * (mean with { Constant = mean.Constant - Counted })
                : default;
    }

    /// <param name="Resistance">1/U, times the zone's part of the duty.</param>
    /// <param name="First">The temperature difference where it begins.</param>
    private readonly record struct BestZone(double Resistance, Plane First, Plane Last);
}
