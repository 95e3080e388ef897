using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>A plane below an exchanger's area cost, in its duty and its two end differences.</summary>
internal readonly record struct AreaCut(double Constant, double PerDuty, double PerHotEnd, double PerColdEnd)
{
    public double At(double duty, double hotEnd, double coldEnd) =>
        Constant + (PerDuty * duty) + (PerHotEnd * hotEnd) + (PerColdEnd * coldEnd);
}

/// <summary>
/// The convex envelope of an exchanger's area cost K (q / L)^β, for duties q and means L within limits.
/// For any s ≥ 0 let m(q) be the least of cost + s L over the allowed L. It is concave in q, so the cost is at least
/// the chord of m, less s L, and the tangent plane of the concave mean only lowers that further.
/// </summary>
internal readonly struct AreaEnvelope
{
    /// <summary>K. Planes touch no nearer to a zero difference, where their slopes have no limit.</summary>
    private const double NearestTouch = 1e-3;

    private readonly MeanKind kind;
    private readonly double power, leastDuty, dutyRange, leastMean, greatestMean;

    // With y = (K q^β)^(1 / (1 + β)) the cost is y (y / L)^β.
    private readonly double leastY, greatestY;

    /// <param name="hotEnd">Like <paramref name="coldEnd"/>, the limits of the difference there.</param>
    public AreaEnvelope(LeastAreaCost cost, Interval duty, Interval hotEnd, Interval coldEnd)
    {
        (kind, power, leastDuty, dutyRange) = (cost.Mean, cost.Law.Exponent, duty.Low, duty.Width);
        leastY = Math.Pow(cost.Across(duty.Low, 1), 1 / (1 + power));
        greatestY = Math.Pow(cost.Across(duty.High, 1), 1 / (1 + power));

        // At a fixed mean the cost is concave in the duty only up to β = 1; over all means it is for any β.
        leastMean = power > 1 ? 0 : MeanShape.Of(kind, hotEnd.Low, coldEnd.Low) * (1 - Tolerance.Rounding);
        greatestMean = power > 1
            ? double.PositiveInfinity
            : (MeanShape.Of(kind, hotEnd.High, coldEnd.High) * (1 + Tolerance.Rounding)) + Tolerance.Rounding;
    }

    /// <summary>The tangent plane of the mean: its slopes, which sum with the end differences to its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double PerHotEnd, double PerColdEnd, double Value) Tangent(
        MeanKind kind, double hotEnd, double coldEnd)
    {
        var floor = Math.Max(NearestTouch, 1e-4 * Math.Max(hotEnd, coldEnd));
        (hotEnd, coldEnd) = (Math.Max(hotEnd, floor), Math.Max(coldEnd, floor));
        var shape = MeanShape.At(kind, hotEnd, coldEnd);
        var value = shape.Value * (1 + 1e-10);
        return (value * shape.HotShare / hotEnd, value * (1 - shape.HotShare) / coldEnd, value);
    }

    /// <summary>A plane that is valid within the limits, and high at the given point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AreaCut CutAt(double duty, double hotEnd, double coldEnd)
    {
        var (perHotEnd, perColdEnd, mean) = Tangent(kind, hotEnd, coldEnd);
        var part = dutyRange > 0 ? Math.Clamp((duty - leastDuty) / dutyRange, 0, 1) : 0;
        var ratio = BestRatio(part, mean);
        if (!(ratio > 0))
            return default;
        var ratioPower = Math.Pow(ratio, power);
        var slope = power * ratioPower * ratio;
        var (atLeast, atGreatest) =
            (LeastOverMeans(leastY, ratio, ratioPower), LeastOverMeans(greatestY, ratio, ratioPower));
        var perDuty = dutyRange > 0 ? (atGreatest - atLeast) / dutyRange : 0;
        return new AreaCut(atLeast - (perDuty * leastDuty), perDuty, -slope * perHotEnd, -slope * perColdEnd);
    }

    /// <summary>
    /// The y / L at which the plane touches both duty limits. The means there, held within their limits, must average
    /// to the point's mean.
    /// </summary>
    private double BestRatio(double part, double mean)
    {
        var ratio = (((1 - part) * leastY) + (part * greatestY)) / mean;
        if (!(ratio > 0) || part is < 1e-6 or > 1 - 1e-6 || mean <= leastMean || mean >= greatestMean)
            return ratio;
        if (leastY < ratio * leastMean || greatestY > ratio * greatestMean)
        {
            var atGreatest = (mean - ((1 - part) * leastMean)) / part;
            if (atGreatest <= greatestMean && leastY * atGreatest <= greatestY * leastMean)
                return greatestY / atGreatest;
            var atLeast = (mean - (part * greatestMean)) / (1 - part);
            if (atLeast > 0 && leastY > 0)
                return leastY / atLeast;
            return 1e-6 * ratio;
        }
        return ratio;
    }

    private double LeastOverMeans(double y, double ratio, double ratioPower)
    {
        var free = y / ratio;
        if (free >= leastMean && free <= greatestMean)
            return (1 + power) * ratioPower * y;
        var held = free < leastMean ? leastMean : greatestMean;
        return (y > 0 && held > 0 ? y * Math.Pow(y / held, power) : 0) + (power * ratioPower * ratio * held);
    }
}
