using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary>
/// Newton's system for the installed areas, which is what is left once the periods are eliminated. It keeps the upper
/// triangle, with the right side as one more column.
/// </summary>
internal sealed unsafe class AreaSystem
{
    /// <summary>Room for the right side, in whole vectors.</summary>
    public const int Stride = AffineSheet.MostExchangers + 8;

    private readonly float[] matrix = new float[AffineSheet.MostExchangers * Stride], floors = new float[Stride];
    private int size;

    /// <summary>By area, after <see cref="Solve"/>.</summary>
    public float[] Steps { get; } = new float[Stride];

    public void Clear(int areas)
    {
        size = areas;
        matrix.AsSpan(0, size * Stride).Clear();
    }

    /// <param name="isOwn">Whether it is the cost's own curvature, below which no pivot can be but by rounding.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int area, float curvature, float push, bool isOwn = false)
    {
        matrix[area * (Stride + 1)] += curvature;
        matrix[(area * Stride) + size] += push;
        if (isOwn)
            floors[area] = curvature;
    }

    /// <summary>
    /// Takes off Wᵀ W, summed over the lanes. Each of W's rows has a column for each area, and one more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractSquare(Floats* rows, int count)
    {
        fixed (float* entries = matrix)
        {
            for (var i = 0; i < size; i++)
            {
                for (var k = i & -8; k <= size; k += 8)
                {
                    Floats a = default, b = default, c = default, d = default;
                    Floats e = default, f = default, g = default, h = default;
                    for (Floats* row = rows, end = rows + (count * Stride); row < end; row += Stride)
                    {
                        var own = row[i];
                        var others = row + k;
                        a = Vector256.MultiplyAddEstimate(own, others[0], a);
                        b = Vector256.MultiplyAddEstimate(own, others[1], b);
                        c = Vector256.MultiplyAddEstimate(own, others[2], c);
                        d = Vector256.MultiplyAddEstimate(own, others[3], d);
                        e = Vector256.MultiplyAddEstimate(own, others[4], e);
                        f = Vector256.MultiplyAddEstimate(own, others[5], f);
                        g = Vector256.MultiplyAddEstimate(own, others[6], g);
                        h = Vector256.MultiplyAddEstimate(own, others[7], h);
                    }
                    *(Floats*)(entries + (i * Stride) + k) -=
                        Fold(Fold(Fold(a, b, 1), Fold(c, d, 1), 2), Fold(Fold(e, f, 1), Fold(g, h, 1), 2), 4);
                }
            }
        }
    }

    /// <summary>Returns what the step promises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Solve()
    {
        var promise = 0f;
        fixed (float* entries = matrix, steps = Steps)
        {
            for (var i = 0; i < size; i++)
            {
                var row = entries + (i * Stride);
                var inverse = floors[i] = 1 / float.MaxNative(row[i], floors[i]);
                promise += row[size] * row[size] * inverse;
                for (var later = i + 1; later < size; later++)
                {
                    var factor = Vector256.Create(-row[later] * inverse);
                    var target = entries + (later * Stride);
                    for (var k = later & -8; k <= size; k += 8)
                        *(Floats*)(target + k) = Vector256.MultiplyAddEstimate(
                            factor, *(Floats*)(row + k), *(Floats*)(target + k));
                }
            }
            for (var i = size - 1; i >= 0; i--)
            {
                var step = steps[i] = entries[(i * Stride) + size] * floors[i];
                for (var earlier = 0; earlier < i; earlier++)
                    entries[(earlier * Stride) + size] -= entries[(earlier * Stride) + i] * step;
            }
        }
        return promise;
    }

    /// <summary>
    /// Adds lanes that are so far apart: the first vector's into the lower of the two, and the second's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Fold(Floats first, Floats second, int apart)
    {
        var isLower = Vector256.Equals(Vector256<int>.Indices & Vector256.Create(apart), default).AsSingle();
        var partners = Vector256<int>.Indices ^ Vector256.Create(apart);
        return Vector256.ConditionalSelect(isLower, first, second)
            + Vector256.ShuffleNative(Vector256.ConditionalSelect(isLower, second, first), partners);
    }
}
