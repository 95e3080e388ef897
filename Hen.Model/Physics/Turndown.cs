namespace Hen.Model.Physics;

/// <summary>
/// The parts of its two flows that are kept out of an exchanger which is larger than its duty needs: led around it or,
/// on a utility, throttled. What stays carries the whole duty, so it leaves closer to the other side's inlet, until the
/// installed area is just right. Film coefficients are taken to be unchanged.
/// </summary>
internal readonly record struct Turndown(double Hot, double Cold)
{
    private const int Halvings = 40;

    public double On(Side side) => side == Side.Hot ? Hot : Cold;

    /// <summary>
    /// One side if that will do within its limit, and else both. A utility is throttled first. Between two streams it
    /// is the one that strays least: past its target above all, and else from its branch's outlet. Where a side changes
    /// phase and no one side will do, nothing is kept out, since that side is flooded or starved.
    /// </summary>
    /// <param name="areaUsed">Fraction of the installed area that the duty needs with both flows whole.</param>
    /// <param name="utility">The side of a heater's or cooler's utility.</param>
    public static Turndown Of(MeanKind mean, ExchangerProfile profile, double areaUsed, Side? utility, bool isUntouched)
    {
        if (utility is { } own && profile.On(own).Stream.Pieces.Any(piece => piece.Slope == 0))
            return default;
        var installed = profile.AreaPerKilowatt(mean) / areaUsed;

        // A mean difference answers most to its smaller end, and a side's bypass narrows the end where it leaves. So
        // between straight lines the other side strays further from its outlet.
        var first = utility ?? (profile.DifferenceAt(1) <= profile.DifferenceAt(0) ? Side.Hot : Side.Cold);
        var second = first == Side.Hot ? Side.Cold : Side.Hot;
        var (one, oneWillDo) = Raised(default, first);
        var stray = one.Stray(profile, first);
        if (oneWillDo && (utility is not null || (stray.PastTarget == 0 && profile.Cuts().Length == 2)))
            return one;
        var (other, otherWillDo) = Raised(default, second);
        if (oneWillDo || otherWillDo)
            return otherWillDo && (!oneWillDo || other.Stray(profile, second).CompareTo(stray) < 0) ? other : one;
        return profile.Hot.Stream.EndsInPhaseChange || profile.Cold.Stream.EndsInPhaseChange
            ? default
            : Raised(one, second).Found;

        (Turndown Found, bool WillDo) Raised(Turndown start, Side side) =>
            start.Raised(side, mean, profile, installed, isUntouched);
    }

    /// <summary>By one side alone; null if that will not do within its limit.</summary>
    public static Turndown? By(Side side, MeanKind mean, ExchangerProfile profile, double areaUsed, bool isUntouched) =>
        default(Turndown).Raised(side, mean, profile, profile.AreaPerKilowatt(mean) / areaUsed, isUntouched)
            is (var found, true) ? found : null;

    /// <summary>The temperatures in the exchanger itself, before any bypass rejoins.</summary>
    public ExchangerProfile Inside(ExchangerProfile profile) =>
        profile with { Hot = Rest(profile.Hot, Hot), Cold = Rest(profile.Cold, Cold) };

    private static Passage Rest(Passage whole, double keptOut) => keptOut is 0 or 1
        ? whole
        : whole with { HeatOut = whole.HeatIn + ((whole.HeatOut - whole.HeatIn) / (1 - keptOut)) };

    /// <summary>Nothing is known of a stream beyond the end of its last phase change.</summary>
    public static double MostKeptOut(Passage passage, bool isUntouched)
    {
        var stream = passage.Stream;
        if ((stream.EndsInPhaseChange ? stream.Target : stream.LimitInside(isUntouched)) is not { } limit)
            return 1;
        var (span, room) = (passage.HeatOut - passage.HeatIn, stream.HeatAt(limit) - passage.HeatIn);
        return room > span ? 1 - (span / room) : 0;
    }

    /// <summary>With as much kept out on one side as uses up the area, or as its limit allows.</summary>
    /// <param name="installed">m² for each kW of the duty.</param>
    private (Turndown Found, bool WillDo) Raised(
        Side side, MeanKind mean, ExchangerProfile profile, double installed, bool isUntouched)
    {
        var start = this;
        Turndown To(double part) => side == Side.Hot ? start with { Hot = part } : start with { Cold = part };
        bool LeavesSpareArea(double part) => To(part).Inside(profile).AreaPerKilowatt(mean) < installed;
        var (low, high) = (0.0, MostKeptOut(profile.On(side), isUntouched));
        if (high < 1 && LeavesSpareArea(high))
            return (To(high), false);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = LeavesSpareArea(middle) ? (middle, high) : (low, middle);
        }
        return (To(low), true);
    }

    /// <summary>In K, what this adds to one flow's way past its target, and to its way in all.</summary>
    private (double PastTarget, double InAll) Stray(ExchangerProfile profile, Side side)
    {
        var (branch, through) = (profile.On(side), Inside(profile).On(side));
        return (through.PastTarget - branch.PastTarget, Math.Abs(through.Outlet - branch.Outlet));
    }
}
