using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// The pricing problem of one candidate in one group. An exchanger's excess is its negative reduced cost per kW: what
/// the dual prices pay for its heat, less what it costs.
/// </summary>
internal sealed class Pricing
{
    /// <summary>kW, where neither side is a stream.</summary>
    private readonly double mostOfOffers;

    public Pricing(int number, Candidate candidate, PeriodGroup group, UtilitySystem system)
    {
        var (hot, cold) = (group.Curves[candidate.Match.Hot]!, group.Curves[candidate.Match.Cold]!);
        (Number, Candidate, Hot, Cold) = (number, candidate, hot, cold);
        Zones = new BestZones(hot, cold, candidate.Surface, group.KeepsCorrection ? candidate.LeastCorrection : 0);
        Approach = Math.Max(candidate.Approach, Tolerance.ShortfallAllowed + (Tolerance.LeastDifference / 2));
        mostOfOffers = hot.IsUtility && cold.IsUtility
            ? Math.Min(MostOf(candidate.Match.Hot), MostOf(candidate.Match.Cold))
            : double.PositiveInfinity;
        MostDuty = DutyLimit(new(0, hot.Duty, 0, cold.Duty));
        var (hotIn, hotOut) = Limits(hot);
        var (coldIn, coldOut) = Limits(cold);
        var low = new Ends(hotIn.Low, hotOut.Low, coldIn.Low, coldOut.Low);
        var high = new Ends(hotIn.High, hotOut.High, coldIn.High, coldOut.High);
        foreach (var (cut, isBeyond) in candidate.Marks)
        {
            var (end, period) = cut.Nozzle!.Value;
            if (!group.IsJust(period))
                continue;
            if (isBeyond)
                low = low.With(end, Math.Max(low.At(end), cut.At));
            else
                high = high.With(end, Math.Min(high.At(end), cut.At));
        }
        IsPossible = Narrow(ref low, ref high, 0);
        (Low, High) = (low, high);

        // An inlet past the target is no better than one at the target, since the price has stopped rising there.
        (Interval In, Interval Out) Limits(LevelCurve curve) =>
            curve.IsPinned ? (new(0, 0), new(curve.Duty, curve.Duty))
            : system.BoxOf(candidate.Match.On(curve.Side)) is { } box
                ? (curve.HeatsAt(box.CourseOf(curve.Side).Supply), curve.HeatsAt(box.CourseOf(curve.Side).Target))
            : (new(0, curve.Duty),
                new(candidate.EndsAtTarget ? curve.FirstTarget * (1 - Tolerance.Overrun) : 0, curve.Reach));

        double MostOf(int side) => system.MostDuty(side, group.MostOfStreams, group.LeastHours);
    }

    public int Number { get; }

    public Candidate Candidate { get; }

    public LevelCurve Hot { get; }

    public LevelCurve Cold { get; }

    public BestZones Zones { get; }

    /// <summary>K, between the curves as they are.</summary>
    public double Approach { get; }

    public double MostDuty { get; }

    /// <summary>False if no such exchanger can carry heat in this period.</summary>
    public bool IsPossible { get; }

    /// <summary>With <see cref="High"/>, a box around every such exchanger.</summary>
    public Ends Low { get; }

    public Ends High { get; }

    public required PriceCurve HotPrices { get; init; }

    public required PriceCurve ColdPrices { get; init; }

    /// <summary>What the group bears for one of these with its least area. Never negative.</summary>
    public required double Charge { get; init; }

    /// <summary>The part of the further area cost that the group bears.</summary>
    public required double AreaShare { get; init; }

    /// <summary>What two streams' values per kW come to in this candidate.</summary>
    public double SumOf(double[] byStream) => byStream[Candidate.Match.Hot] + byStream[Candidate.Match.Cold];

    public double MeanPrice(Ends ends) =>
        HotPrices.Mean(ends.HotIn, ends.HotOut) + ColdPrices.Mean(ends.ColdIn, ends.ColdOut);

    public double DutyLimit(Ends ends) => Math.Min(
        mostOfOffers, Math.Min(Hot.MostDuty(ends.HotIn, ends.HotOut), Cold.MostDuty(ends.ColdIn, ends.ColdOut)));

    public double Excess(in Column column) =>
        MeanPrice(column.Ends) - ((Charge + (AreaShare * Candidate.AreaCost(column.Area))) / column.Duty);

    /// <summary>
    /// Whether it can be any exchanger that another of its pair can, for no more. Under one concave law, the one with
    /// less free area is furthest behind where the other's ends. Shares that differ by rounding alone count as the
    /// same, which <see cref="Tolerance.BoundRounding"/> covers.
    /// </summary>
    public bool Dominates(Pricing other)
    {
        var (own, rival) = (Candidate, other.Candidate);
        return own.Marks.Length == 0 && own.Surface == rival.Surface && own.Approach <= rival.Approach
            && own.MostArea >= rival.MostArea && own.LeastCorrection <= rival.LeastCorrection
            && (!own.BuysArea || !rival.BuysArea || AreaShare <= other.AreaShare * (1 + Tolerance.Rounding))
            && (!own.BuysArea || !rival.BuysArea
                || (own.Law.Coefficient, own.Law.Exponent) == (rival.Law.Coefficient, rival.Law.Exponent))
            && (rival.LeastArea == 0 || own.FreeArea == 0)
            && Charge + (AreaShare * own.AreaCost(rival.PaidArea)) <= other.Charge;
    }

    /// <summary>
    /// Cuts from a box what breaks the approach at an end, or is too narrow for a duty. False if that is all.
    /// </summary>
    public bool Narrow(ref Ends low, ref Ends high, double leastDuty)
    {
        var width = leastDuty / (1 + Tolerance.Overrun);
        var (hotWidth, coldWidth) = (Hot.IsUtility ? 0 : width, Cold.IsUtility ? 0 : width);
        low = low with
        {
            HotOut = Math.Max(low.HotOut, low.HotIn + hotWidth),
            ColdOut = Math.Max(low.ColdOut, low.ColdIn + coldWidth),
        };
        var hotOut = Math.Min(high.HotOut, Hot.HeatUpTo(-Cold.LevelAt(low.ColdIn) - Approach));
        var coldOut = Math.Min(high.ColdOut, Cold.HeatUpTo(-Hot.LevelAt(low.HotIn) - Approach));
        var hotIn = Math.Min(hotOut - hotWidth, Hot.HeatUpTo(-Cold.LevelAt(low.ColdOut) - Approach));
        var coldIn = Math.Min(coldOut - coldWidth, Cold.HeatUpTo(-Hot.LevelAt(low.HotOut) - Approach));
        high = new(Math.Min(high.HotIn, hotIn), hotOut, Math.Min(high.ColdIn, coldIn), coldOut);
        if (Hot.IsIsothermal)
            (low, high) = (low with { HotIn = low.HotOut }, high with { HotOut = high.HotIn });
        if (Cold.IsIsothermal)
            (low, high) = (low with { ColdIn = low.ColdOut }, high with { ColdOut = high.ColdIn });
        return !(low.HotIn > high.HotIn || low.HotOut > high.HotOut
            || low.ColdIn > high.ColdIn || low.ColdOut > high.ColdOut);
    }
}
