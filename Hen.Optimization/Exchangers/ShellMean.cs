namespace Hen.Optimization.Exchangers;

/// <summary>A function of two values that grows in proportion to them, with its slopes by each.</summary>
internal readonly record struct Sloped(double Value, double ByFirst, double ByLast);

/// <summary>
/// The true mean difference M of N equal 1-2 shells in series. With the end differences a and b, and D the hypotenuse
/// of the two sides' temperature changes, N M is the log mean of (G + D) / 2 and (G − D) / 2, where
/// G = a + b + 2 Σ a^(k/N) b^(1 − k/N) over k from 1 to N − 1. So M is concave and homogeneous in the four
/// temperatures, and grows as any of them widens a difference. The argument is "Shells" in docs/method.md.
/// </summary>
/// <param name="Value">M; 0 where the shells cannot reach those temperatures.</param>
/// <param name="ByChange">Its slope by D, as the other two are by a and b.</param>
internal readonly record struct ShellMean(double Value, double ByHotEnd, double ByColdEnd, double ByChange)
{
    /// <summary>Of D. No tangent is taken where G exceeds it by less, since the slopes have no limit there.</summary>
    private const double NearestTouch = 1e-5;

    public static ShellMean At(int shells, double hotEnd, double coldEnd, double change)
    {
        if (!(hotEnd > 0 && coldEnd > 0) || Span(shells, hotEnd, coldEnd) is var span && !(span.Value > change))
            return default;
        var (wide, narrow) = ((span.Value + change) / 2, (span.Value - change) / 2);
        var mean = MeanShape.At(MeanKind.Log, wide, narrow);
        var value = mean.Value / shells;
        var (byWide, byNarrow) = (value * mean.HotShare / wide / 2, value * (1 - mean.HotShare) / narrow / 2);
        return new(value, (byWide + byNarrow) * span.ByFirst, (byWide + byNarrow) * span.ByLast, byWide - byNarrow);
    }

    /// <summary>
    /// At these positive ends or, if the shells cannot reach them, at as much wider ones as they can.
    /// </summary>
    public static ShellMean Near(int shells, double hotEnd, double coldEnd, double change)
    {
        var least = (1 + NearestTouch) * change;
        if (Span(shells, hotEnd, coldEnd).Value >= least)
            return At(shells, hotEnd, coldEnd, change);
        var ratio = Math.Exp(LogRatioAt(shells, hotEnd - coldEnd, least));
        var scale = least / Span(shells, ratio, 1).Value;
        return At(shells, scale * ratio, scale, change);
    }

    /// <summary>G of two positive ends, which is concave.</summary>
    public static Sloped Span(int shells, double hotEnd, double coldEnd)
    {
        var (ratio, term) = (shells == 1 ? 1 : Math.Pow(hotEnd / coldEnd, 1.0 / shells), coldEnd);
        var (hotPart, coldPart) = (hotEnd, coldEnd);
        for (var k = 1; k < shells; k++)
        {
            term *= ratio;
            hotPart += 2 * term * k / shells;
            coldPart += 2 * term * (shells - k) / shells;
        }
        return new(hotPart + coldPart, hotPart / hotEnd, coldPart / coldEnd);
    }

    /// <summary>The G that gives a mean difference, D coth(D / 2 N M), which is convex in D and 2 N M.</summary>
    /// <param name="means">2 N M.</param>
    public static Sloped SpanNeeded(double change, double means)
    {
        if (!(change < 20 * means))
            return new(change, 1, 0);
        var ratio = change / means;
        if (ratio < 1e-4)
            return new(means * (1 + (ratio * ratio / 3)), 2 * ratio / 3, 1 - (ratio * ratio / 3));
        var (sinh, coth) = (Math.Sinh(ratio), 1 / Math.Tanh(ratio));
        return new(change * coth, coth - (ratio / (sinh * sinh)), ratio * ratio / (sinh * sinh));
    }

    /// <summary>D, which is convex.</summary>
    public static Sloped Change(double hotChange, double coldChange)
    {
        var change = Math.Sqrt((hotChange * hotChange) + (coldChange * coldChange));
        return change > 0 ? new(change, hotChange / change, coldChange / change) : default;
    }

    /// <summary>The ln(a / b) at which two ends that are so far apart have a given G.</summary>
    public static double LogRatioAt(int shells, double apart, double span) => apart == 0
        ? 0
        : Math.Clamp(
            2 * shells * Math.Atanh(Math.Clamp(apart / span, -1, 1)), -MeanShape.LargestLogRatio,
            MeanShape.LargestLogRatio);

    /// <summary>The plane through 0 that meets G at two values of ln(a / b). Between them it lies below.</summary>
    public static (double HotEnd, double ColdEnd) SpanChord(int shells, Interval logRatios) =>
        MeanShape.Chord((hotEnd, coldEnd) => Span(shells, hotEnd, coldEnd).Value, logRatios.Low, logRatios.High);

    /// <summary>The plane that is above D where the angle of the two changes is within limits.</summary>
    public static (double Hot, double Cold) ChangeChord(Interval angles) =>
        (Math.Cos(angles.Middle) / Math.Cos(angles.Width / 2), Math.Sin(angles.Middle) / Math.Cos(angles.Width / 2));

    /// <summary>The plane that is above <see cref="SpanNeeded"/> where atan2(D, 2 N M) is within limits.</summary>
    public static (double ByChange, double ByMeans) NeedChord(Interval angles)
    {
        var (low, high) = (Math.SinCos(angles.Low), Math.SinCos(angles.High));
        var (first, last) = (SpanNeeded(low.Sin, low.Cos).Value, SpanNeeded(high.Sin, high.Cos).Value);
        var determinant = Math.Sin(angles.Width);
        return (
            Math.Max(0, ((last * low.Cos) - (first * high.Cos)) / determinant),
            ((first * high.Sin) - (last * low.Sin)) / determinant);
    }
}
