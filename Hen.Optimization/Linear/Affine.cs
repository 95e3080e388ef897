using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

/// <summary>A function in <see cref="CubeLp"/>: six coefficients, then a constant.</summary>
internal readonly struct Affine(Vector256<double> low, Vector256<double> high)
{
    private readonly Vector256<double> low = low, high = high;

    /// <summary>The sum of the magnitudes.</summary>
    public double Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Sum(Vector256.Abs(low) + Vector256.Abs(high));
    }

    /// <summary>Of all but the constant and the padding.</summary>
    private static Vector256<double> LastTwo => Vector256.Create(-1L, -1, 0, 0).AsDouble();

    public double this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.Add(ref Unsafe.As<Affine, double>(ref Unsafe.AsRef(in this)), place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator *(double factor, in Affine a) => new(factor * a.low, factor * a.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator -(in Affine a, in Affine b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine Unit(int place) => new(OneAt(place), OneAt(place - Vector256<double>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Affine Plus(double factor, in Affine other) => new(
        Vector256.MultiplyAddEstimate(Vector256.Create(factor), other.low, low),
        Vector256.MultiplyAddEstimate(Vector256.Create(factor), other.high, high));

    public Affine Magnitudes() => new(Vector256.Abs(low), Vector256.Abs(high));

    /// <summary>Not a number if a coefficient is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastOverCube() =>
        high[2] + (Vector256.Sum(low - Vector256.Abs(low) + ((high - Vector256.Abs(high)) & LastTwo)) / 2);

    /// <summary>
    /// The place where its coefficient is least beside another's that is above a floor; −1 if none is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeastRatio(in Affine other, double floor)
    {
        // The nudge breaks ties for the larger divisor.
        Vector256<double> floors = Vector256.Create(floor), nudge = Vector256.Create(1e-14);
        var first = (other.low / (Vector256.MaxNative(low, default) + nudge))
            & Vector256.GreaterThan(other.low, floors);
        var last = (other.high / (Vector256.MaxNative(high, default) + nudge))
            & Vector256.GreaterThan(other.high, floors) & LastTwo;
        var most = Vector256.Create(Vectors.Largest(Vector256.MaxNative(first, last)));
        var places = Vector256.Equals(first, most).ExtractMostSignificantBits()
            | (Vector256.Equals(last, most).ExtractMostSignificantBits() << 4);
        return most[0] > 0 ? (int)uint.TrailingZeroCount(places) : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> OneAt(long place) =>
        Vector256.Equals(Vector256<long>.Indices, Vector256.Create(place)).AsDouble() & Vector256<double>.One;
}
