using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// A mean temperature difference L with its derivatives. Both means are concave and homogeneous of degree 1, so the
/// tangent plane at any point passes through the origin and lies above L everywhere.
/// </summary>
/// <param name="HotShare">∂ ln L / ∂ ln(hot-end difference). The cold end has the rest of 1.</param>
/// <param name="Bend">The second derivative of L along ln(hot end / cold end), over L. Negative.</param>
internal readonly record struct MeanShape(double Value, double HotShare, double Bend)
{
    /// <summary>An end difference more than e to this power below the other end's counts as 0.</summary>
    public const double LargestLogRatio = 40;

    /// <summary>A chord over a narrower range of the ends' log ratio loses its digits.</summary>
    private const double ShortestChord = 1e-4;

    /// <summary>Both differences are positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MeanShape At(MeanKind kind, double hotEnd, double coldEnd)
    {
        double value, share, change;
        if (kind == MeanKind.Chen)
        {
            var part = hotEnd / (hotEnd + coldEnd);
            (value, share, change) =
                (Math.Cbrt(hotEnd * coldEnd * (hotEnd + coldEnd) / 2), (1 + part) / 3, part * (1 - part) / 3);
        }
        else if (Math.Log(hotEnd / coldEnd) is var log && Math.Abs(log) < 1e-2)
        {
            // The closed forms cancel as the ends meet.
            var square = log * log;
            value = Math.Sqrt(hotEnd * coldEnd) * (1 + (square / 24 * (1 + (square / 80))));
            (share, change) = (0.5 + (log / 12 * (1 - (square / 60))), 1.0 / 12);
        }
        else
        {
            var (overSpan, overLog) = (1 / (hotEnd - coldEnd), 1 / log);
            value = (hotEnd - coldEnd) * overLog;
            share = (hotEnd * overSpan) - overLog;
            change = (overLog * overLog) - (hotEnd * coldEnd * overSpan * overSpan);
        }
        return new(value, share, change + (share * (share - 1)));
    }

    /// <summary>L alone; 0 if either difference is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(MeanKind kind, double hotEnd, double coldEnd) =>
        hotEnd <= 0 || coldEnd <= 0 ? 0 : At(kind, hotEnd, coldEnd).Value;

    /// <summary>The slopes of the plane that touches L at a value of ln(hot end / cold end).</summary>
    public static (double HotEnd, double ColdEnd) Tangent(MeanKind kind, double logRatio)
    {
        var ratio = Math.Exp(logRatio);
        var mean = At(kind, ratio, 1);
        return (mean.Value * mean.HotShare / ratio, mean.Value * (1 - mean.HotShare));
    }

    /// <summary>
    /// The plane through the origin that meets L at two values of ln(hot end / cold end). Between them it lies below.
    /// </summary>
    public static (double HotEnd, double ColdEnd) Chord(MeanKind kind, double from, double to) =>
        Chord((hotEnd, coldEnd) => Of(kind, hotEnd, coldEnd), from, to);

    /// <summary>The values of ln(hot end / cold end) for positive ends within limits, with room for a chord.</summary>
    public static Interval LogRatios(Interval hotEnd, Interval coldEnd) => new(
        Math.Log(hotEnd.Low / coldEnd.High) - ShortestChord, Math.Log(hotEnd.High / coldEnd.Low) + ShortestChord);

    /// <summary>The same plane for any concave and homogeneous function of the ends.</summary>
    public static (double HotEnd, double ColdEnd) Chord(Func<double, double, double> mean, double from, double to)
    {
        var (first, second) = (Math.Exp(from / 2), Math.Exp(to / 2));
        var firstMean = mean(first, 1 / first);
        var secondMean = mean(second, 1 / second);
        var determinant = 2 * Math.Sinh((from - to) / 2);
        return (
            ((firstMean / second) - (secondMean / first)) / determinant,
            ((first * secondMean) - (second * firstMean)) / determinant);
    }

    /// <summary>The ln(wider end / narrower end) at which the two ends are so many times L apart.</summary>
    public static double LogRatioAt(MeanKind kind, double spread)
    {
        if (kind == MeanKind.Log || spread > 1e12)
            return spread;

        // Newton's method for the narrower end at which Chen's mean is 1. It falls to the root from above.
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
}
