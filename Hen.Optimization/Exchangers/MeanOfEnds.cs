using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// <see cref="MeanShape"/> of eight exchangers at once. Single precision is enough to steer a search, and nothing else
/// may rest on it.
/// </summary>
internal readonly struct MeanOfEnds(MeanKind kind)
{
    /// <summary>
    /// (a − b) / (a + b) of the two ends. Below it the log mean's closed form loses more than its series.
    /// </summary>
    private const float NearlyEqual = 0.1f;

    public MeanOfEnds(Case plant)
        : this(plant.MeanTemperatureDifference)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats At(Floats hotEnd, Floats coldEnd)
    {
        var middle = 0.5f * (hotEnd + coldEnd);
        if (kind == MeanKind.Chen)
            return Lanes.Power(hotEnd * coldEnd * middle, 1f / 3);
        var skew = (hotEnd - middle) / middle;
        var square = skew * skew;
        var series = middle - (middle * square * (Vector256.Create(1f / 3) + (4f / 45 * square)));
        return Vector256.ConditionalSelect(IsSmall(skew), series, (hotEnd - coldEnd) / Lanes.Log(hotEnd / coldEnd));
    }

    /// <summary>With its <see cref="MeanShape.HotShare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Floats Value, Floats HotShare) WithShare(Floats hotEnd, Floats coldEnd)
    {
        var (value, skew) = (At(hotEnd, coldEnd), (hotEnd - coldEnd) / (hotEnd + coldEnd));
        var series = Vector256.Create(0.5f) + (skew * (1f / 6));
        return (value, kind == MeanKind.Chen
            ? series
            : Vector256.ConditionalSelect(IsSmall(skew), series, (hotEnd - value) / (hotEnd - coldEnd)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats IsSmall(Floats skew) =>
        Vector256.LessThan(Vector256.Abs(skew), Vector256.Create(NearlyEqual));
}
