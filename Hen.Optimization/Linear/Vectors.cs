using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

/// <summary>
/// Helpers for the short vectors of the inner loops, where a call into a library costs more than the work.
/// </summary>
internal static unsafe class Vectors
{
    private const int Lanes = 4;

    /// <summary>The next length that <see cref="AddScaled"/> accepts.</summary>
    public static int Padded(int length) => (length + Lanes - 1) & -Lanes;

    /// <summary>target += factor × source, over a <see cref="Padded"/> length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double* target, double factor, double* source, int length)
    {
        var scale = Vector256.Create(factor);
        for (var i = 0; i < length; i += Lanes)
            Vector256.MultiplyAddEstimate(scale, Vector256.Load(source + i), Vector256.Load(target + i))
                .Store(target + i);
    }

    /// <summary>target = factor × source, over a <see cref="Padded"/> length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetScaled(double* target, double factor, double* source, int length)
    {
        for (var i = 0; i < length; i += Lanes)
            (Vector256.Load(source + i) * factor).Store(target + i);
    }

    /// <summary>target = 0, over a <see cref="Padded"/> length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(double* target, int length)
    {
        for (var i = 0; i < length; i += Lanes)
            Vector256<double>.Zero.Store(target + i);
    }

    /// <summary>
    /// target = the sum of three consecutive rows, each times its factor, over a <see cref="Padded"/> length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(double* target, double* factors, double* rows, int length)
    {
        for (var i = 0; i < length; i += Lanes)
        {
            var sum = (Vector256.Load(rows + i) * factors[0]) + (Vector256.Load(rows + length + i) * factors[1]);
            (sum + (Vector256.Load(rows + (2 * length) + i) * factors[2])).Store(target + i);
        }
    }

    /// <summary>The inner product over a <see cref="Padded"/> length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* left, double* right, int length)
    {
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < length; i += Lanes)
            sum += Vector256.Load(left + i) * Vector256.Load(right + i);
        return Vector256.Sum(sum);
    }

    /// <summary>Grows a reused buffer, keeping its content.</summary>
    public static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
    }

    /// <summary>
    /// Grows a buffer, and returns where in it vectors straddle no cache line. If the collector moves the buffer, that
    /// costs only speed.
    /// </summary>
    public static int ReserveAligned(ref double[] buffer, int length)
    {
        Reserve(ref buffer, length + Lanes);
        fixed (double* first = buffer)
            return (int)(-((nint)first / sizeof(double)) & (Lanes - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector256<double> four) =>
        double.MaxNative(double.MaxNative(four[0], four[1]), double.MaxNative(four[2], four[3]));
}
