namespace Hen.Optimization.Linear;

/// <summary>
/// A simplex solver for problems with few variables and any number of rows. It keeps the dense inverse of the
/// constraints that meet at the current vertex, allocates nothing once warm, and takes microseconds where a library
/// call takes hundreds. Callers scale their variables to about 1. This file holds the model and its proofs.
/// </summary>
internal sealed partial class DenseLp : ILinearProgram
{
    /// <summary>Covers the rounding of a sum, relative to the size of its terms.</summary>
    private const double RoundingAllowance = 1e-13;

    private double[] cost = [], lower = [], upper = [], reducedCost = [];

    // Rows are stored sparsely, each divided by its largest coefficient.
    private int[] rowStart = [0], entryVariable = [];
    private double[] entryValue = [], rowLower = [], rowUpper = [], rowScale = [];

    public int Variables { get; private set; }

    public int Rows { get; private set; }

    /// <summary>The cost of the current point. Use <see cref="ProvenBound"/> for anything that must hold.</summary>
    public double Objective
    {
        get
        {
            var sum = 0.0;
            for (var j = 0; j < Variables; j++)
                sum += cost[j] * point[j];
            return sum;
        }
    }

    /// <summary>Empties the problem and keeps the memory.</summary>
    public void Clear() => (Variables, Rows, rowsInBlocks, basis) = (0, 0, 0, Basis.None);

    public int AddVariable(double lower, double upper, double cost = 0)
    {
        var j = Variables++;
        Vectors.Reserve(ref this.cost, Variables);
        Vectors.Reserve(ref this.lower, Variables);
        Vectors.Reserve(ref this.upper, Variables);
        (this.lower[j], this.upper[j], this.cost[j]) = (lower, upper, cost);
        (basis, rowsInBlocks) = (Basis.None, 0);
        return j;
    }

    public int AddRow(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        var end = OpenRow(variables.Length);
        for (var i = 0; i < variables.Length; i++)
        {
            if (coefficients[i] != 0)
                (entryVariable[end], entryValue[end++]) = (variables[i], coefficients[i]);
        }
        return CloseRow(end, lower, upper);
    }

    /// <summary>Adds a row from the coefficients of the first variables, in order.</summary>
    public int AddRow(ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        var end = OpenRow(coefficients.Length);
        for (var j = 0; j < coefficients.Length; j++)
        {
            if (coefficients[j] != 0)
                (entryVariable[end], entryValue[end++]) = (j, coefficients[j]);
        }
        return CloseRow(end, lower, upper);
    }

    /// <summary>Replaces the objective; variables past the span cost nothing. The next solve starts warm.</summary>
    public void SetCosts(ReadOnlySpan<double> costs)
    {
        cost.AsSpan(0, Variables).Clear();
        costs.CopyTo(cost);
        if (basis != Basis.None)
            basis = Basis.NewCosts;
    }

    public double Value(int variable) => point[variable];

    public double Dual(int row)
    {
        var k = Array.IndexOf(active, Variables + row, 0, Variables);
        return k < 0 ? 0 : side[k] * multiplier[k] * rowScale[row];
    }

    /// <summary>
    /// A bound that no feasible point beats, from weak duality on the original data (Neumaier and Shcherbina 2004).
    /// It holds after any solve, however that went.
    /// </summary>
    public double ProvenBound() => WeakDualBound(multiplier, withCosts: true, violated: -1, 0);

    /// <summary>
    /// After <see cref="ProvenBound"/>: the bound rises by this per unit that the variable leaves its best end.
    /// </summary>
    public double ReducedCost(int variable) => reducedCost[variable];

    /// <summary>
    /// Weights the active rows, and optionally one violated constraint, and minimises the rest over the box.
    /// </summary>
    private double WeakDualBound(double[] duals, bool withCosts, int violated, int violatedSide)
    {
        var n = Variables;
        double sum = 0, size = 0;
        for (var j = 0; j < n; j++)
            reducedCost[j] = withCosts ? cost[j] : 0;
        for (var k = 0; k < n; k++)
        {
            if (active[k] >= n)
                Weigh(active[k] - n, side[k] * duals[k], ref sum, ref size);
        }
        if (violated >= n)
            Weigh(violated - n, violatedSide, ref sum, ref size);
        for (var j = 0; j < n; j++)
        {
            var term = reducedCost[j] * (reducedCost[j] > 0 ? lower[j] : upper[j]);
            (sum, size) = (sum + term, size + Math.Abs(term));
        }
        return double.IsFinite(sum) ? sum - (RoundingAllowance * size) : double.NegativeInfinity;
    }

    private void Weigh(int row, double weight, ref double sum, ref double size)
    {
        var limit = weight > 0 ? rowLower[row] : rowUpper[row];
        if (weight == 0 || double.IsInfinity(limit))
            return;
        (sum, size) = (sum + (weight * limit), size + Math.Abs(weight * limit));
        for (var i = rowStart[row]; i < rowStart[row + 1]; i++)
        {
            var j = entryVariable[i];
            reducedCost[j] -= weight * entryValue[i];
            size += Math.Abs(weight * entryValue[i]) * double.MaxNative(-lower[j], upper[j]);
        }
    }

    private int OpenRow(int entries)
    {
        Vectors.Reserve(ref entryVariable, rowStart[Rows] + entries);
        Vectors.Reserve(ref entryValue, rowStart[Rows] + entries);
        Vectors.Reserve(ref rowStart, Rows + 2);
        Vectors.Reserve(ref rowLower, Rows + 1);
        Vectors.Reserve(ref rowUpper, Rows + 1);
        Vectors.Reserve(ref rowScale, Rows + 1);
        return rowStart[Rows];
    }

    private int CloseRow(int end, double lower, double upper)
    {
        var entries = entryValue.AsSpan(rowStart[Rows]..end);
        Work.Add(Step.Row);
        Work.Add(Step.RowEntry, entries.Length);
        var largest = 0.0;
        foreach (var entry in entries)
            largest = double.MaxNative(largest, Math.Abs(entry));
        var scale = largest > 0 ? 1 / largest : 1;
        foreach (ref var entry in entries)
            entry *= scale;
        (rowLower[Rows], rowUpper[Rows], rowScale[Rows]) = (lower * scale, upper * scale, scale);
        rowStart[Rows + 1] = end;
        return Rows++;
    }
}
