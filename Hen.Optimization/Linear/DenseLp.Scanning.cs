using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

// The passes over all constraints, which take most of an iteration. They go four constraints at a time, over arrays
// padded with constraints that cannot bind. In them the boxes come first, and the rows begin at the stride.
internal sealed unsafe partial class DenseLp
{
    /// <summary>Up to this many variables, multiplying by the zeros too is faster than skipping them.</summary>
    private const int MostVariablesForDenseRows = 32;

    // Four rows share a block, entry by entry. Sparse rows are padded with zeros to the longest of their block.
    private int[] blockStart = [0], blockVariable = [];
    private double[] blockValue = [];
    private int rowsInBlocks;

    private double[] activities = [], rowRates = [];

    /// <summary>
    /// By constraint: Harris's (1973) Devex estimate of the squared length of the dual step that brings it in.
    /// </summary>
    private double[] weights = [];

    private bool HasDenseRows => Variables <= MostVariablesForDenseRows;

    private void PrepareScans()
    {
        var (n, padded) = (Variables, Vectors.Padded(Rows));
        Vectors.Reserve(ref activities, padded);
        Vectors.Reserve(ref rowRates, padded);
        Vectors.Reserve(ref weights, Vectors.Padded(n) + padded);
        Pad(ref lower, n, double.NegativeInfinity);
        Pad(ref upper, n, double.PositiveInfinity);
        Pad(ref rowLower, Rows, double.NegativeInfinity);
        Pad(ref rowUpper, Rows, double.PositiveInfinity);
        Vectors.Reserve(ref blockStart, (padded / 4) + 1);
        for (var first = rowsInBlocks & -4; rowsInBlocks < Rows; first += 4)
            FillBlock(first, rowsInBlocks = Math.Min(Rows, first + 4));

        static void Pad(ref double[] limits, int count, double value)
        {
            Vectors.Reserve(ref limits, Vectors.Padded(count));
            for (var i = count; i < Vectors.Padded(count); i++)
                limits[i] = value;
        }
    }

    private void FillBlock(int firstRow, int endRow)
    {
        var (start, width, isDense) = (blockStart[firstRow / 4], HasDenseRows ? Variables : 0, HasDenseRows);
        for (var row = firstRow; row < endRow; row++)
            width = Math.Max(width, rowStart[row + 1] - rowStart[row]);
        var end = blockStart[(firstRow / 4) + 1] = start + (4 * width);
        Vectors.Reserve(ref blockValue, end);
        Vectors.Reserve(ref blockVariable, end);
        blockValue.AsSpan(start..end).Clear();
        blockVariable.AsSpan(start..end).Clear();
        for (var row = firstRow; row < endRow; row++)
        {
            for (var i = rowStart[row]; i < rowStart[row + 1]; i++)
            {
                var at = start + (4 * (isDense ? entryVariable[i] : i - rowStart[row])) + row - firstRow;
                (blockVariable[at], blockValue[at]) = (entryVariable[i], entryValue[i]);
            }
        }
    }

    private void MeasureRows()
    {
        fixed (double* x = point, activity = activities)
            MultiplyRows(x, activity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyRows(double* vector, double* products)
    {
        var (n, rows) = (Variables, Rows);
        fixed (int* start = blockStart, variables = blockVariable)
        fixed (double* values = blockValue)
        {
            for (var row = 0; row < rows && HasDenseRows; row += 4)
            {
                var block = values + (row * n);
                var even = Vector256<double>.Zero;
                var odd = (n & 1) == 0 ? even : Vector256.Load(block + (4 * (n - 1))) * vector[n - 1];
                for (nint j = 0; j + 1 < n; j += 2)
                {
                    even += Vector256.Load(block + (4 * j)) * vector[j];
                    odd += Vector256.Load(block + (4 * j) + 4) * vector[j + 1];
                }
                (even + odd).Store(products + row);
            }
            for (nint row = 0, i = 0; row < rows && !HasDenseRows; row += 4)
            {
                var sum = Vector256<double>.Zero;
                for (nint end = start[(row >> 2) + 1]; i < end; i += 4)
                {
                    var at = variables + i;
                    sum += Vector256.Load(values + i)
                        * Vector256.Create(vector[at[0]], vector[at[1]], vector[at[2]], vector[at[3]]);
                }
                sum.Store(products + row);
            }
        }
    }

    private void ResetWeights() => weights.AsSpan(0, stride + Vectors.Padded(Rows)).Fill(1);

    /// <summary>The constraint with the largest violation for its weight; −1 if all hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Constraint, int Side, double Violation) MostViolated()
    {
        fixed (double* x = point, activity = activities, weight = weights)
        fixed (double* least = lower, greatest = upper, rowLeast = rowLower, rowGreatest = rowUpper)
        {
            var worst = new Highest();
            for (int j = 0, n = Variables; j < n; j += 4)
                worst.Offer(Urgency(x + j, least + j, greatest + j, weight + j), j);
            for (int i = 0, rows = Rows, first = stride; i < rows; i += 4)
                worst.Offer(Urgency(activity + i, rowLeast + i, rowGreatest + i, weight + first + i), first + i);
            if (!(worst.Score > 0))
                return (-1, 0, 0);
            var (at, row) = (worst.Place, worst.Place - stride);
            var (below, above) = row < 0
                ? (least[at] - x[at], x[at] - greatest[at])
                : (rowLeast[row] - activity[row], activity[row] - rowGreatest[row]);
            return (row < 0 ? at : Variables + row, below > above ? 1 : -1, double.MaxNative(below, above));
        }
    }

    /// <summary>After an edge has been taken, on which a constraint came in at this rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reweigh(int entering, double pivot)
    {
        fixed (double* direction = edge, rate = rowRates, weight = weights)
        {
            var own = weight + (entering < Variables ? entering : stride + entering - Variables);
            var factor = *own / (pivot * pivot);
            Raise(weight, direction, factor, Variables);
            Raise(weight + stride, rate, factor, Rows);
            *own = 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Raise(double* weights, double* rates, double factor, int count)
        {
            // The limit keeps a violated constraint from ever looking like one that holds.
            var heaviest = Vector256.Create(1e60);
            for (var i = 0; i < count; i += 4)
            {
                var rate = Vector256.Load(rates + i);
                Vector256.MaxNative(Vector256.MinNative(rate * rate * factor, heaviest), Vector256.Load(weights + i))
                    .Store(weights + i);
            }
        }
    }

    /// <summary>
    /// The first constraint met along the edge. Each gets a little slack, which favours large pivots.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Constraint, int Side, double Distance) FirstBlocking()
    {
        fixed (double* x = point, direction = edge, activity = activities, rate = rowRates)
        fixed (double* least = lower, greatest = upper, rowLeast = rowLower, rowGreatest = rowUpper)
        {
            var nearest = new Highest();
            for (int j = 0, n = Variables; j < n; j += 4)
                nearest.Offer(Nearness(x + j, direction + j, least + j, greatest + j), j);
            for (int i = 0, rows = Rows, first = stride; i < rows; i += 4)
                nearest.Offer(Nearness(activity + i, rate + i, rowLeast + i, rowGreatest + i), first + i);
            if (!(nearest.Score > 0))
                return (-1, 0, 0);
            var (at, row) = (nearest.Place, nearest.Place - stride);
            var speed = row < 0 ? direction[at] : rate[row];
            var distance = Math.Max(0, (1 / nearest.Score) - (0.5 * FeasibilityTolerance / Math.Abs(speed)));
            return (row < 0 ? at : Variables + row, speed > 0 ? -1 : 1, distance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Urgency(double* values, double* least, double* greatest, double* weights)
    {
        var value = Vector256.Load(values);
        var violation = Vector256.MaxNative(Vector256.Load(least) - value, value - Vector256.Load(greatest));
        return (violation * violation / Vector256.Load(weights))
            & Vector256.GreaterThan(violation, Vector256.Create(FeasibilityTolerance));
    }

    /// <summary>The reciprocal of the distance to each of four constraints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Nearness(double* values, double* rates, double* least, double* greatest)
    {
        Vector256<double> value = Vector256.Load(values), rate = Vector256.Load(rates), zero = default;
        var speed = Vector256.Abs(rate);
        var room = Vector256.ConditionalSelect(
            Vector256.GreaterThan(rate, zero), Vector256.Load(greatest) - value, value - Vector256.Load(least));
        return (speed / (Vector256.MaxNative(room, zero) + Vector256.Create(0.5 * FeasibilityTolerance)))
            & Vector256.GreaterThan(speed, Vector256.Create(10 * PivotTolerance));
    }
}
