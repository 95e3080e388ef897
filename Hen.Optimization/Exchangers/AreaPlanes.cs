namespace Hen.Optimization.Exchangers;

/// <summary>A range of the ratios that decide which plane of <see cref="AreaPlanes"/> is tightest.</summary>
/// <param name="Ends">Of ln(hot end / cold end).</param>
/// <param name="Changes">In shells, of atan2(cold side's change, hot side's change).</param>
/// <param name="Needs">In shells, of atan2(D, 2 N M): see <see cref="ShellMean"/>.</param>
internal readonly record struct PlaneCell(Interval Ends, Interval Changes, Interval Needs)
{
    /// <summary>The changes reach past their quadrant, for duties that rounding has left below 0.</summary>
    public static PlaneCell Whole { get; } = new(
        new(-MeanShape.LargestLogRatio, MeanShape.LargestLogRatio), new(-Math.PI / 8, 5 * Math.PI / 8),
        new(0, Math.PI / 2));
}

/// <summary>
/// Linear forms of duty ≤ U × area × mean difference, as the K by which both ends could shrink. The mean is concave and
/// grows in proportion to its two ends, so a plane that touches it depends only on their ratio. In shells the limit is
/// G ≥ <see cref="ShellMean.SpanNeeded"/>, where two more ratios count. Every tangent is necessary; the chords of any
/// partition of the ratios are together sufficient.
/// </summary>
/// <param name="transfer">A straight one.</param>
internal sealed class AreaPlanes(HeatTransfer transfer, double area)
{
    /// <summary>A shorter chord would have the slopes of its rounding. A longer one only lies lower.</summary>
    private const double ShortestChord = 1e-4;

    private readonly MeanKind mean = transfer.Surface.Mean;
    private readonly int shells = transfer.IsCorrected ? transfer.Surface.Shells : 0;
    private readonly double conductance = area * transfer.Coefficient;

    /// <summary>The tangent that is least at a load, where it is the true margin of the area.</summary>
    public LoadForm Tightest(ExchangerLoad load)
    {
        if (shells == 0)
            return Plane(MeanShape.Tangent(mean, LogRatioWhenFull(load)));
        var (change, needed, logRatio) = InShells(load);
        var span = ShellMean.Span(shells, Math.Exp(logRatio), 1);
        return Plane((span.ByFirst, span.ByLast), (change.ByFirst, change.ByLast), (needed.ByFirst, needed.ByLast));
    }

    public LoadForm Chord(PlaneCell cell)
    {
        var ends = LongEnough(cell.Ends);
        return shells == 0
            ? Plane(MeanShape.Chord(mean, ends.Low, ends.High))
            : Plane(
                ShellMean.SpanChord(shells, ends), ShellMean.ChangeChord(cell.Changes),
                ShellMean.NeedChord(LongEnough(cell.Needs)));

        // Towards 1, which all ranges reach, so that an angle stays in its quadrant.
        static Interval LongEnough(Interval range) => range.Width >= ShortestChord ? range
            : range.Low < 1 ? range with { High = range.Low + ShortestChord }
            : range with { Low = range.High - ShortestChord };
    }

    /// <summary>Cuts a cell near a load, across the ratio whose chord loses most there.</summary>
    /// <param name="shortest">The least that either part keeps of that ratio. Without that room there are none.</param>
    /// <param name="guard">The same as a part of its range, to which the cut is moved.</param>
    public PlaneCell[] Split(PlaneCell cell, ExchangerLoad load, double shortest = 0, double guard = 0)
    {
        if (shells == 0)
            return Array.ConvertAll(Halves(cell.Ends, LogRatioWhenFull(load)), half => cell with { Ends = half });
        var (change, needed, logRatio) = InShells(load);
        var (hotChange, coldChange, means) =
            (change.Value * change.ByFirst, change.Value * change.ByLast, MeansFor(load));
        var (ends, changes) = (ShellMean.SpanChord(shells, cell.Ends), ShellMean.ChangeChord(cell.Changes));
        var needs = ShellMean.NeedChord(cell.Needs);
        var ratio = Math.Exp(logRatio);
        var byEnds =
            needed.Value * (1 - (((ends.HotEnd * ratio) + ends.ColdEnd) / ShellMean.Span(shells, ratio, 1).Value));
        var byChanges = needs.ByChange * ((changes.Hot * hotChange) + (changes.Cold * coldChange) - change.Value);
        var byNeeds = (needs.ByChange * change.Value) + (needs.ByMeans * means) - needed.Value;
        if (byEnds >= Math.Max(byChanges, byNeeds))
            return Array.ConvertAll(Halves(cell.Ends, logRatio), half => cell with { Ends = half });
        return byChanges >= byNeeds
            ? Array.ConvertAll(Halves(cell.Changes, Math.Atan2(coldChange, hotChange)), half =>
                cell with { Changes = half })
            : Array.ConvertAll(Halves(cell.Needs, Math.Atan2(change.Value, means)), half => cell with { Needs = half });

        Interval[] Halves(Interval range, double near)
        {
            var cut = Math.Clamp(near, range.Low + (guard * range.Width), range.High - (guard * range.Width));
            return Math.Min(cut - range.Low, range.High - cut) > shortest
                ? [range with { High = cut }, range with { Low = cut }]
                : [];
        }
    }

    /// <summary>The ratio of the ends once both have moved by one amount to where the area is just enough.</summary>
    private double LogRatioWhenFull(ExchangerLoad load)
    {
        var excess = transfer.HotEnd.At(load) - transfer.ColdEnd.At(load);
        var needed = load.Duty / conductance;
        var ratio = needed <= 0 ? double.PositiveInfinity : MeanShape.LogRatioAt(mean, Math.Abs(excess) / needed);
        return Math.CopySign(Math.Min(ratio, MeanShape.LargestLogRatio), excess);
    }

    private double MeansFor(ExchangerLoad load) => 2 * shells * Math.Max(0, load.Duty) / conductance;

    private (Sloped Change, Sloped Needed, double LogRatio) InShells(ExchangerLoad load)
    {
        var change = ShellMean.Change(transfer.HotChange.At(load), transfer.ColdChange.At(load));
        var needed = ShellMean.SpanNeeded(change.Value, MeansFor(load));
        var excess = transfer.HotEnd.At(load) - transfer.ColdEnd.At(load);
        return (change, needed, ShellMean.LogRatioAt(shells, excess, needed.Value));
    }

    private LoadForm Plane((double HotEnd, double ColdEnd) slopes) => 1 / (slopes.HotEnd + slopes.ColdEnd)
        * ((slopes.HotEnd * transfer.HotEnd) + (slopes.ColdEnd * transfer.ColdEnd) - (1 / conductance * LoadForm.Duty));

    private LoadForm Plane(
        (double HotEnd, double ColdEnd) span, (double Hot, double Cold) change,
        (double ByChange, double ByMeans) needed)
    {
        var given = (span.HotEnd * transfer.HotEnd) + (span.ColdEnd * transfer.ColdEnd);
        var forChange = needed.ByChange * ((change.Hot * transfer.HotChange) + (change.Cold * transfer.ColdChange));
        var forDuty = needed.ByMeans * 2 * shells / conductance * LoadForm.Duty;
        return 1 / (span.HotEnd + span.ColdEnd) * (given - forChange - forDuty);
    }
}
