using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>
/// Linear forms of duty ≤ U × area × mean difference. The mean is concave and grows in proportion to its two ends, so
/// a plane that touches it depends only on the ratio of the ends, given here as ln(hot end / cold end). Every tangent
/// is necessary; the chords of any partition of the ratios are together sufficient.
/// </summary>
/// <param name="Transfer">Without kinks.</param>
/// <param name="Conductance">U × area, in kW/K.</param>
/// <param name="Slack">Added to every margin.</param>
/// <param name="Weight">A factor on margins, above 1 where a kelvin's tolerance would be worth too much area.</param>
internal sealed record AreaLimit(int Unit, HeatTransfer Transfer, double Conductance, double Slack, double Weight)
{
    /// <summary>An end difference more than e to this power below the other end's counts as 0.</summary>
    public const double LargestLogRatio = 40;

    private MeanKind Mean => Transfer.Mean;

    public Limit Tangent(double logRatio) => Plane(Slope(logRatio), Slope(-logRatio));

    public Limit Chord(double from, double to)
    {
        var (hotEnd, coldEnd) = MeanShape.Chord(Mean, from, to);
        return Plane(hotEnd, coldEnd);
    }

    /// <summary>The tangent with the least margin in a state, which is the true margin of the area.</summary>
    public Limit Tightest(UnitLoads state) => Tangent(LogRatioWhenFull(state));

    /// <summary>The ratio of the ends once both have moved by one amount to where the area is just enough.</summary>
    public double LogRatioWhenFull(UnitLoads state)
    {
        var excess = Transfer.HotEnd.At(state) - Transfer.ColdEnd.At(state);
        var spread = Math.Abs(excess);
        var needed = state.Duty / Conductance;
        var ratio = needed <= 0 ? double.PositiveInfinity
            : Mean == MeanKind.Log ? spread / needed
            : ChenLogRatio(spread / needed);
        return Math.CopySign(Math.Min(ratio, LargestLogRatio), excess);
    }

    /// <summary>
    /// Newton's method for the smaller end at which Chen's mean is 1. It falls to the root from above.
    /// </summary>
    private static double ChenLogRatio(double spread)
    {
        if (spread > 1e12)
            return double.PositiveInfinity;
        var end = Math.Min(1, 2 / (spread * spread));
        double step;
        do
        {
            var excess = (end * (end + spread) * ((2 * end) + spread)) - 2;
            step = excess / ((6 * end * (end + spread)) + (spread * spread));
            end -= step;
        }
        while (step > 1e-10 * end);
        return Math.Log(1 + (spread / end));
    }

    /// <summary>The mean's derivative by one end, at a log ratio of that end to the other.</summary>
    private double Slope(double logRatio)
    {
        if (Mean == MeanKind.Chen)
        {
            var other = Math.Exp(-logRatio);
            return Math.Cbrt(other * (1 + other) / 2) * (1 + (1 / (1 + other))) / 3;
        }
        return Math.Abs(logRatio) < 1e-2
            ? 0.5 - (logRatio * ((1.0 / 6) - (logRatio * ((1.0 / 24) - (logRatio * ((1.0 / 120) - (logRatio / 720)))))))
            : (logRatio - 1 + Math.Exp(-logRatio)) / (logRatio * logRatio);
    }

    private Limit Plane(double hotEnd, double coldEnd)
    {
        var spare = (hotEnd * Transfer.HotEnd) + (coldEnd * Transfer.ColdEnd) - (1 / Conductance * LoadForm.Duty);
        return new(LimitKind.Area, Unit, (Weight / (hotEnd + coldEnd) * spare) + Slack);
    }
}
