using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// Logarithms and powers of eight ordinary positive numbers, to about seven digits. The library's own look after every
/// special case, and take several times as long.
/// </summary>
internal static class Lanes
{
    private const int MantissaBits = 23, BitsOfRootOfHalf = 0x3f3504f3;
    private const float Ln2 = 0.69314718f;

    /// <summary>The exponent, and the series of 2 artanh for a mantissa within √2 of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Log(Vector256<float> x)
    {
        var exponent = (x.AsInt32() - Vector256.Create(BitsOfRootOfHalf)) >> MantissaBits;
        var mantissa = (x.AsInt32() - (exponent << MantissaBits)).AsSingle();
        var ratio = (mantissa - Vector256<float>.One) / (mantissa + Vector256<float>.One);
        var square = ratio * ratio;
        var series = Horner(Horner(Horner(Vector256.Create(2f / 7), square, 2f / 5), square, 2f / 3), square, 2);
        return Vector256.MultiplyAddEstimate(ratio, series, Ln2 * Vector256.ConvertToSingle(exponent));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Power(Vector256<float> x, float exponent) => Exp(exponent * Log(x));

    /// <summary>Of a logarithm within ±80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Exp(Vector256<float> log)
    {
        var doublings = Vector256.Round(log * (1 / Ln2));
        var rest = log - (Ln2 * doublings);
        var series = Horner(Horner(Horner(Vector256.Create(1f / 720), rest, 1f / 120), rest, 1f / 24), rest, 1f / 6);
        series = Horner(Horner(Horner(series, rest, 0.5f), rest, 1), rest, 1);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(doublings) << MantissaBits)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector256<float> x)
    {
        var four = Vector128.MaxNative(x.GetLower(), x.GetUpper());
        var two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(two[0], two[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Horner(Vector256<float> higher, Vector256<float> x, float coefficient) =>
        Vector256.MultiplyAddEstimate(higher, x, Vector256.Create(coefficient));
}
