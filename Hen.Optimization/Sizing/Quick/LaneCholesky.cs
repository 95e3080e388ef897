using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary><see cref="Linear.Cholesky"/> for eight positive definite matrices at once.</summary>
internal static unsafe class LaneCholesky
{
    /// <summary>Of a diagonal entry. A smaller pivot is only rounding.</summary>
    private const float LeastPivot = 1e-6f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Factor(Floats* matrix, int size, int stride)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix + (i * stride);
            Forward(matrix, i, stride, row);
            row[i] = Floats.One / Vector256.Sqrt(Vector256.MaxNative(row[i] - Dot(row, row, i), LeastPivot * row[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward(Floats* factor, int size, int stride, Floats* vector)
    {
        for (var i = 0; i < size; i++)
        {
            var row = factor + (i * stride);
            vector[i] = (vector[i] - Dot(row, vector, i)) * row[i];
        }
    }

    /// <summary>One row of <see cref="Forward"/> for so many columns, once the rows before it are done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ForwardRow(Floats* factorRow, int number, Floats* rows, nint columns, int stride)
    {
        var target = rows + (number * stride);
        for (var k = 0; k < number; k++)
        {
            var factor = -factorRow[k];
            var source = rows + (k * stride);
            for (nint i = factor == Floats.Zero ? columns : 0; i < columns; i++)
                target[i] = Vector256.MultiplyAddEstimate(factor, source[i], target[i]);
        }
        for (nint i = 0; i < columns; i++)
            target[i] *= factorRow[number];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Backward(Floats* factor, int size, int stride, Floats* vector)
    {
        for (var i = size - 1; i >= 0; i--)
        {
            var row = factor + (i * stride);
            var solved = vector[i] *= row[i];
            for (var k = 0; k < i; k++)
                vector[k] -= row[k] * solved;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Dot(Floats* left, Floats* right, nint end)
    {
        var sum = Floats.Zero;
        for (nint k = 0; k < end; k++)
            sum = Vector256.MultiplyAddEstimate(left[k], right[k], sum);
        return sum;
    }
}
