namespace Hen.Optimization.Exchangers;

/// <summary>
/// What shells leave of the counter-current flux of every exchanger whose ends lie in a box, from above. Neither side
/// changes phase, so one F, that of the four end temperatures, holds for the whole exchanger.
/// </summary>
/// <param name="leastCorrection">Exchangers with a lower F do not count.</param>
internal sealed class BestShells(LevelCurve hot, LevelCurve cold, int shells, double leastCorrection)
{
    private EndsBox box;

    /// <summary>Above what each nozzle adds to the difference at its end.</summary>
    private Plane hotIn, hotOut, coldIn, coldOut;

    private Interval hotEnd, coldEnd;

    /// <summary>Below the log mean of the two ends.</summary>
    private Plane logMean;

    /// <summary>Whether no kink lies inside any exchanger of the box.</summary>
    private bool isStraight;

    /// <summary>The F that is not yet too low, with the verifier's allowance.</summary>
    public double LeastCorrection { get; } = Math.Max(0, leastCorrection - (2 * Tolerance.Correction));

    /// <summary>After <see cref="MostFlux"/>: no exchanger in the box has a higher F.</summary>
    public double MostCorrection { get; private set; }

    /// <summary>After <see cref="TangentNear"/>: a plane that is at least 0 wherever F is high enough.</summary>
    public Plane SpareCorrection { get; private set; }

    /// <summary>F of one exchanger, whose end differences are positive.</summary>
    public double CorrectionAt(Ends ends)
    {
        var (first, last, change) = Temperatures(ends);
        return ShellMean.At(shells, first, last, change).Value / MeanShape.Of(MeanKind.Log, first, last);
    }

    /// <summary>The most kW per m² in a box; 0 if the shells can run nothing in it.</summary>
    /// <param name="counterCurrent">The most without them, which is positive.</param>
    public double MostFlux(in EndsBox limits, double approach, double counterCurrent)
    {
        box = limits;
        var ((first, last, change), worst) = (Temperatures(box.Low), Temperatures(box.High));
        hotEnd = new(Math.Max(approach, worst.HotEnd), first);
        coldEnd = new(Math.Max(approach, worst.ColdEnd), last);
        var most = ShellMean.At(shells, first, last, change).Value;
        MostCorrection = Math.Min(1, most / MeanShape.Of(MeanKind.Log, hotEnd.Low, coldEnd.Low));
        if (MostCorrection == 0 || MostCorrection < LeastCorrection)
            return 0;

        (hotIn, hotOut) = (hot.AboveDifference(box, atInlet: true), hot.AboveDifference(box, atInlet: false));
        (coldIn, coldOut) = (cold.AboveDifference(box, atInlet: true), cold.AboveDifference(box, atInlet: false));
        var ratios = MeanShape.LogRatios(hotEnd, coldEnd);
        var (byHotEnd, byColdEnd) = MeanShape.Chord(MeanKind.Log, ratios.Low, ratios.High);
        logMean = (byHotEnd * (hot.BelowDifference(box, atInlet: true) + cold.BelowDifference(box, atInlet: false)))
            + (byColdEnd * (hot.BelowDifference(box, atInlet: false) + cold.BelowDifference(box, atInlet: true)));
        isStraight = hot.PieceAround(new(box.Low.HotIn, Math.Max(box.High.HotIn, box.High.HotOut))) >= 0
            && cold.PieceAround(new(box.Low.ColdIn, Math.Max(box.High.ColdIn, box.High.ColdOut))) >= 0;

        // Between straight sides the flux is U M, and U is the counter-current flux over the log mean.
        return counterCurrent * (isStraight ? most / MeanShape.Of(MeanKind.Log, first, last) : MostCorrection);
    }

    /// <summary>A plane above the kW per m² throughout that box, and its value where it touches.</summary>
    /// <param name="plain">The same without shells.</param>
    /// <param name="coefficient">U, with the verifier's allowance, if the sides are straight.</param>
    public (Plane Plane, double Flux) TangentNear(Ends ends, (Plane Plane, double Flux) plain, double coefficient)
    {
        var first = Math.Max(hotEnd.Low, (hotIn + coldOut).At(ends));
        var last = Math.Max(coldEnd.Low, (hotOut + coldIn).At(ends));
        var (hotChange, coldChange) = (hotIn + (-1 * hotOut), coldIn + (-1 * coldOut));
        var hotPart = Math.Max(0, hotChange.At(ends));
        var change = ShellMean.Change(hotPart, hotPart - first + last);
        var mean = ShellMean.Near(shells, first, last, change.Value);

        // M is homogeneous, so its tangent has no constant. It rises with each nozzle's plane.
        var above = (mean.ByHotEnd * (hotIn + coldOut)) + (mean.ByColdEnd * (hotOut + coldIn))
            + (mean.ByChange * ((change.ByFirst * hotChange) + (change.ByLast * coldChange)));
        SpareCorrection = above + (-LeastCorrection * logMean);
        if (isStraight)
            return (coefficient * above, coefficient * mean.Value);

        // With L the log mean and P the plain plane, the flux is at most P F ≤ F₀ P + (P / L) (M − F₀ L) for any F₀.
        var correction = Math.Min(1, mean.Value / MeanShape.Of(MeanKind.Log, first, last));
        var excess = above + (-correction * logMean);
        var (fluxes, excesses) = (plain.Plane.Over(box), excess.Over(box));
        var ratio = new Interval(
            Math.Max(0, fluxes.Low) / MeanShape.Of(MeanKind.Log, hotEnd.High, coldEnd.High),
            fluxes.High / MeanShape.Of(MeanKind.Log, hotEnd.Low, coldEnd.Low));

        // The product lies below the chord through its values at the least and the greatest excess.
        var (atLow, atHigh) = (Product(excesses.Low), Product(excesses.High));
        var slope = excesses.Width > 0 ? (atHigh - atLow) / excesses.Width : 0;
        var close = (correction * plain.Plane) + (slope * excess) + new Plane(atLow - (slope * excesses.Low), default);
        var rough = MostCorrection * plain.Plane;
        return close.At(ends) < rough.At(ends)
            ? (close, correction * plain.Flux)
            : (rough, MostCorrection * plain.Flux);

        double Product(double value) => value * (value > 0 ? ratio.High : ratio.Low);
    }

    private (double HotEnd, double ColdEnd, double Change) Temperatures(Ends ends)
    {
        var (hotFrom, hotTo) = (hot.LevelAt(ends.HotIn), hot.LevelAt(ends.HotOut));
        var (coldFrom, coldTo) = (cold.LevelAt(ends.ColdIn), cold.LevelAt(ends.ColdOut));
        return (-hotFrom - coldTo, -hotTo - coldFrom, ShellMean.Change(hotTo - hotFrom, coldTo - coldFrom).Value);
    }
}
