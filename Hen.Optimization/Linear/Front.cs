using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

/// <summary>
/// One block of a multifrontal Cholesky factorisation: a dense matrix over its own unknowns and those of its ancestors
/// that they meet. It eliminates its own, and hands what is left to its parent. Only upper triangles are kept.
/// </summary>
internal sealed unsafe class Front
{
    /// <summary>The rows and the columns that <see cref="SubtractProducts"/> holds in registers.</summary>
    private const int TileRows = 4, TileColumns = 8;

    /// <summary>A pivot below this part of its first value is rounding, and its unknown is left as it is.</summary>
    private const double LeastPivot = 1e-15;

    private readonly List<Front> children = [];
    private readonly List<int> own = [], constraints = [];
    private readonly List<(int First, int Second, double Value)> couplings = [];
    private readonly List<(int[] Variables, double[] Coefficients)> given = [];
    private readonly int sign;

    /// <summary>Its own come first.</summary>
    private int[] unknowns = [];
    private int[] placesInParent = [];
    private double[] rows = [], factor = [];
    private int stride;

    /// <param name="sign">That of its pivots.</param>
    public Front(Front? parent, int sign)
    {
        (Depth, this.sign) = (parent?.Depth + 1 ?? 0, sign);
        parent?.children.Add(this);
    }

    public int Depth { get; }

    /// <summary>The numbers that <see cref="Factor"/> needs for it and its descendants.</summary>
    public int Workspace { get; private set; }

    /// <summary>The multiplications in that, and the entries that it moves or a solve reads.</summary>
    public (double Products, double Entries) Size { get; private set; }

    public void Own(int unknown) => own.Add(unknown);

    /// <summary>A constraint whose outer product goes into the matrix.</summary>
    public void AddRow(int constraint, int[] variables, double[] coefficients)
    {
        given.Add((variables, coefficients));
        constraints.Add(constraint);
    }

    /// <summary>An entry of the matrix between one of its own unknowns and an ancestor's.</summary>
    public void Couple(int unknown, int other, double value) => couplings.Add((unknown, other, value));

    /// <summary>Lays out itself and its descendants, once all is added.</summary>
    /// <param name="depths">By unknown, that of its owner.</param>
    /// <param name="places">Scratch, by unknown; −1 before and after.</param>
    public void Arrange(int[] depths, int[] places)
    {
        children.ForEach(child => child.Arrange(depths, places));
        var met = new List<int>();
        own.ForEach(Meet);
        foreach (var variables in given.Select(row => row.Variables).Distinct())
            Array.ForEach(variables, Meet);
        couplings.ForEach(coupling => Meet(coupling.Second));
        foreach (var child in children)
            Array.ForEach(child.unknowns[child.own.Count..], Meet);
        unknowns = [.. met];
        Array.Sort(Array.ConvertAll(unknowns, unknown => unknown - ((long)depths[unknown] << 32)), unknowns);
        for (var i = 0; i < unknowns.Length; i++)
            places[unknowns[i]] = i;

        stride = (unknowns.Length + TileColumns - 1) & -TileColumns;
        (rows, factor) = (new double[constraints.Count * stride], new double[own.Count * stride]);
        foreach (var (r, (variables, coefficients)) in given.Index())
        {
            for (var i = 0; i < variables.Length; i++)
                rows[(r * stride) + places[variables[i]]] += coefficients[i];
        }
        Work.Add(Step.FrontEntry, rows.Length + (4 * stride));
        given.Clear();
        for (var i = 0; i < couplings.Count; i++)
            couplings[i] = (places[couplings[i].First], places[couplings[i].Second], couplings[i].Value);
        var (rest, below) = (stride - own.Count, rows.Length);
        var products = (stride * rows.Length / 2.0) + ((Math.Pow(stride, 3) - Math.Pow(rest, 3)) / 6);
        var moved = (stride * stride / 2.0) + rows.Length + factor.Length;
        foreach (var child in children)
        {
            child.placesInParent = Array.ConvertAll(child.unknowns, unknown => places[unknown]);
            (products, moved) = (products + child.Size.Products, moved + child.Size.Entries);
            below = Math.Max(below, child.Workspace);
        }
        (Workspace, Size) = ((stride * stride) + below, (products, moved));
        met.ForEach(unknown => places[unknown] = -1);

        void Meet(int unknown)
        {
            if (places[unknown] < 0)
                met.Add(unknown);
            places[unknown] = 0;
        }
    }

    /// <summary>Factors diagonal + couplings + Σ weight × row × rowᵀ.</summary>
    /// <param name="matrix">Of <see cref="Workspace"/> numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double[] diagonal, double[] weights, double* matrix)
    {
        var below = matrix + (stride * stride);
        for (var i = 0; i < stride; i++)
            Vectors.Clear(matrix + (i * stride) + (i & -TileColumns), stride - (i & -TileColumns));
        fixed (double* plain = rows)
        {
            for (var r = 0; r < constraints.Count; r++)
                Vectors.SetScaled(below + (r * stride), -sign * weights[constraints[r]], plain + (r * stride), stride);
            for (var i = 0; i < unknowns.Length && constraints.Count > 0; i += TileRows)
                SubtractProducts(matrix, i, below, plain, constraints.Count);
        }
        for (var k = 0; k < own.Count; k++)
            matrix[k * (stride + 1)] += sign * diagonal[unknowns[k]];
        foreach (var (first, second, value) in couplings)
            matrix[(first * stride) + second] += sign * value;
        foreach (var child in children)
        {
            child.Factor(diagonal, weights, below);
            child.AddRemainder(below, sign * child.sign, matrix, stride);
        }
        Eliminate(matrix);
        new Span<double>(matrix, factor.Length).CopyTo(factor);
    }

    /// <summary>The first half of a solve, from the leaves up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(double[] vector, double* local)
    {
        foreach (var child in children)
            child.Forward(vector, local);
        Gather(vector, sign, local);
        fixed (double* upper = factor)
        {
            for (var k = 0; k < own.Count; k++)
            {
                var row = upper + (k * stride);
                var solved = local[k] * row[k];
                Vectors.AddScaled(local + (k & -4), -solved, row + (k & -4), stride - (k & -4));
                local[k] = sign * solved;
            }
        }
        for (var i = 0; i < unknowns.Length; i++)
            vector[unknowns[i]] = sign * local[i];
    }

    /// <summary>The second half, from the root down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(double[] vector, double* local)
    {
        Gather(vector, 1, local);
        fixed (double* upper = factor)
        {
            for (var k = own.Count - 1; k >= 0; k--)
            {
                var row = upper + (k * stride);
                var (known, from) = (local[k], k & -4);
                local[k] = 0;
                vector[unknowns[k]] = local[k] =
                    (known - Vectors.Dot(local + from, row + from, stride - from)) * row[k];
            }
        }
        foreach (var child in children)
            child.Backward(vector, local);
    }

    /// <summary>Sets its own constraints' entries of rows × point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] point, double[] activities, double* local)
    {
        Gather(point, 1, local);
        fixed (double* plain = rows)
        {
            for (var r = 0; r < constraints.Count; r++)
                activities[constraints[r]] = Vectors.Dot(plain + (r * stride), local, stride);
        }
    }

    /// <summary>Takes its own constraints' part of rowsᵀ × amounts off a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractTransposed(double[] amounts, double[] vector, double* local)
    {
        Vectors.Clear(local, stride);
        fixed (double* plain = rows)
        {
            for (var r = 0; r < constraints.Count; r++)
                Vectors.AddScaled(local, amounts[constraints[r]], plain + (r * stride), stride);
        }
        for (var i = 0; i < unknowns.Length; i++)
            vector[unknowns[i]] -= local[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(double[] vector, int times, double* local)
    {
        for (var i = 0; i < unknowns.Length; i++)
            local[i] = times * vector[unknowns[i]];
        for (var i = unknowns.Length; i < stride; i++)
            local[i] = 0;
    }

    /// <summary>Leaves the factor in its own rows, with the diagonal inverted and zeros before that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double* matrix)
    {
        var first = stackalloc double[TileRows];
        for (var i = 0; i < unknowns.Length; i += TileRows)
        {
            for (var k = 0; k < TileRows; k++)
                first[k] = matrix[(i + k) * (stride + 1)];
            SubtractProducts(matrix, i, matrix, matrix, Math.Min(i, own.Count));
            for (var k = i; k < Math.Min(i + TileRows, own.Count); k++)
            {
                var row = matrix + (k * stride);
                var inverse = row[k] > LeastPivot * Math.Abs(first[k - i]) ? 1 / Math.Sqrt(row[k]) : 0;
                for (var j = k & -TileColumns; j < k; j++)
                    row[j] = 0;
                Vectors.SetScaled(row + i, inverse, row + i, stride - i);
                for (var later = k + 1; later < i + TileRows; later++)
                    Vectors.AddScaled(matrix + (later * stride) + i, -row[later], row + i, stride - i);
                row[k] = inverse;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRemainder(double* matrix, double times, double* parent, int parentStride)
    {
        fixed (int* places = placesInParent)
        {
            for (nint i = own.Count, count = unknowns.Length; i < count; i++)
            {
                var source = matrix + (i * stride);
                var target = parent + ((nint)places[i] * parentStride);
                for (var j = i; j < count;)
                {
                    // Unknowns of one block stay neighbours.
                    if (j + 3 < count && places[j + 3] == places[j] + 3)
                    {
                        Vectors.AddScaled(target + places[j], times, source + j, 4);
                        j += 4;
                    }
                    else
                        target[places[j]] += times * source[j++];
                }
            }
        }
    }

    /// <summary>Takes leftᵀ × right, which have so many rows, off a tile of the matrix's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractProducts(double* matrix, int firstRow, double* left, double* right, int depth)
    {
        nint step = stride;
        for (nint j = firstRow & -TileColumns; j < step; j += TileColumns)
        {
            Vector256<double> a0 = default, a1 = default, b0 = default, b1 = default;
            Vector256<double> c0 = default, c1 = default, d0 = default, d1 = default;
            var factors = left + firstRow;
            for (double* row = right + j, end = row + (depth * step); row < end; row += step, factors += step)
            {
                Vector256<double> low = Vector256.Load(row), high = Vector256.Load(row + 4);
                Accumulate(factors, low, high, ref a0, ref a1);
                Accumulate(factors + 1, low, high, ref b0, ref b1);
                Accumulate(factors + 2, low, high, ref c0, ref c1);
                Accumulate(factors + 3, low, high, ref d0, ref d1);
            }
            var target = matrix + (firstRow * step) + j;
            Subtract(target, a0, a1);
            Subtract(target + step, b0, b1);
            Subtract(target + (2 * step), c0, c1);
            Subtract(target + (3 * step), d0, d1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Accumulate(
            double* factor, Vector256<double> low, Vector256<double> high, ref Vector256<double> lowSum,
            ref Vector256<double> highSum)
        {
            var times = Vector256.Create(*factor);
            lowSum = Vector256.MultiplyAddEstimate(times, low, lowSum);
            highSum = Vector256.MultiplyAddEstimate(times, high, highSum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Subtract(double* target, Vector256<double> low, Vector256<double> high)
        {
            (Vector256.Load(target) - low).Store(target);
            (Vector256.Load(target + 4) - high).Store(target + 4);
        }
    }
}
