using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

// The simplex iterations. Constraint c is the box of variable c, or row c − Variables. As many constraints as there
// are variables are active, each on one side; column k of the inverse is the edge that leaves constraint k.
internal sealed unsafe partial class DenseLp
{
    private const double FeasibilityTolerance = 1e-9;
    private const double PivotTolerance = 1e-9;

    /// <summary>
    /// Relative to the largest cost: the slack of the ratio test, and the nudge that breaks its ties.
    /// </summary>
    private const double CostTolerance = 1e-10;

    private Basis basis;
    private int stride, inverseStart;
    private double costSize;
    private int[] active = [], side = [];

    /// <summary>By active constraint: 0 for an equality, which never leaves, and else 1.</summary>
    private double[] mayLeave = [];

    private double[] point = [], multiplier = [], inverse = [], rates = [], edge = [];

    private enum Basis { None, DualFeasible, NewCosts }

    /// <summary><see cref="LpStatus.Infeasible"/> is returned only with a proof that has been checked.</summary>
    public LpStatus Solve(CancellationToken cancellation = default)
    {
        PrepareScans();
        if (basis == Basis.NewCosts && !RunPrimal())
            basis = Basis.None;
        if (basis != Basis.None && RunDual(cancellation) is var status and not LpStatus.Unsolved)
            return status;
        StartAtCheapestCorner();
        return RunDual(cancellation);
    }

    private int IterationLimit => 200 + (40 * Variables);

    private void StartAtCheapestCorner()
    {
        var n = Variables;
        stride = Vectors.Padded(n);
        inverseStart = Vectors.ReserveAligned(ref inverse, n * stride);
        Vectors.Reserve(ref point, stride);
        Vectors.Reserve(ref multiplier, stride);
        Vectors.Reserve(ref rates, stride);
        Vectors.Reserve(ref edge, stride);
        Vectors.Reserve(ref reducedCost, n);
        Vectors.Reserve(ref active, n);
        Vectors.Reserve(ref side, n);
        Vectors.Reserve(ref mayLeave, stride);
        inverse.AsSpan(inverseStart, n * stride).Clear();
        edge.AsSpan(0, stride).Clear();
        multiplier.AsSpan(0, stride).Clear();
        point.AsSpan(0, stride).Clear();
        MeasureCosts();
        for (var j = 0; j < n; j++)
        {
            (active[j], side[j], mayLeave[j]) = (j, cost[j] >= 0 ? 1 : -1, lower[j] == upper[j] ? 0 : 1);
            point[j] = side[j] > 0 ? lower[j] : upper[j];
            inverse[inverseStart + (j * stride) + j] = side[j];
            multiplier[j] = Math.Abs(cost[j]) + (CostTolerance * costSize * (1 + (j * 0.618034 % 1)));
        }
        basis = Basis.DualFeasible;
    }

    private void MeasureCosts()
    {
        costSize = 0;
        for (var j = 0; j < Variables; j++)
            costSize = double.MaxNative(costSize, Math.Abs(cost[j]));
        if (costSize == 0)
            costSize = 1;
    }

    /// <summary>Brings in violated constraints until none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LpStatus RunDual(CancellationToken cancellation)
    {
        MeasureRows();
        ResetWeights();
        var hasMoved = false;
        for (var iteration = 0; iteration < IterationLimit; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (entering, enteringSide, violation) = MostViolated();
            if (entering < 0 && !hasMoved)
                return LpStatus.Optimal;
            hasMoved = entering >= 0;
            if (entering < 0)
            {
                // The rows were only carried along, with whatever rounding that gathered.
                MeasureRows();
                continue;
            }
            ComputeRates(entering, enteringSide);
            var k = DualRatioTest();
            if (k < 0)
                return ProvesInfeasible(entering, enteringSide) ? LpStatus.Infeasible : LpStatus.Unsolved;
            if (multiplier[k] < 0)
                multiplier[k] = 0;
            TakeEdge(k);
            Move(violation / rates[k]);
            Reweigh(entering, rates[k]);
            Exchange(k, entering, enteringSide);
        }
        return LpStatus.Unsolved;
    }

    /// <summary>How fast each edge relieves a constraint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeRates(int constraint, int constraintSide)
    {
        fixed (double* target = rates, rows = inverse.AsSpan(inverseStart))
        {
            Vectors.Clear(target, stride);
            if (constraint < Variables)
            {
                Vectors.AddScaled(target, constraintSide, rows + (constraint * stride), stride);
                return;
            }
            var row = constraint - Variables;
            for (var i = rowStart[row]; i < rowStart[row + 1]; i++)
                Vectors.AddScaled(target, constraintSide * entryValue[i], rows + (entryVariable[i] * stride), stride);
        }
    }

    /// <summary>Harris's test: among the edges that are cheapest to within the tolerance, the largest pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DualRatioTest()
    {
        var (limits, slack) = (Vector256.Create(double.MaxValue), Vector256.Create(0.1 * CostTolerance * costSize));
        fixed (double* rate = rates, dual = multiplier, free = mayLeave)
        {
            for (var k = 0; k < stride; k += 4)
            {
                var pivots = Vector256.Load(rate + k) * Vector256.Load(free + k);
                var ratios = (Vector256.MaxNative(Vector256.Load(dual + k), default) + slack) / pivots;
                limits = Vector256.MinNative(limits, Vector256.ConditionalSelect(
                    Vector256.GreaterThan(pivots, Vector256.Create(PivotTolerance)), ratios, limits));
            }
            var (limit, best) = (-Vectors.Largest(-limits), new Highest());
            for (var k = 0; k < stride; k += 4)
            {
                var pivots = Vector256.Load(rate + k) * Vector256.Load(free + k);
                best.Offer(pivots & Vector256.LessThanOrEqual(Vector256.Load(dual + k), limit * pivots), k);
            }
            return best.Score > PivotTolerance ? best.Place : -1;
        }
    }

    private bool ProvesInfeasible(int violated, int violatedSide)
    {
        for (var k = 0; k < Variables; k++)
            edge[k] = -rates[k];
        return WeakDualBound(edge, withCosts: false, violated, violatedSide) > 0;
    }

    /// <summary>Walks downhill from the last vertex after a change of costs; false if that fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RunPrimal()
    {
        MeasureCosts();
        multiplier.AsSpan(0, stride).Clear();
        fixed (double* target = multiplier, rows = inverse.AsSpan(inverseStart))
        {
            for (var j = 0; j < Variables; j++)
            {
                if (cost[j] != 0)
                    Vectors.AddScaled(target, cost[j], rows + (j * stride), stride);
            }
        }
        basis = Basis.DualFeasible;
        MeasureRows();
        for (var iteration = 0; iteration < IterationLimit; iteration++)
        {
            var (k, steepest) = (-1, -10 * CostTolerance * costSize);
            for (var j = 0; j < Variables; j++)
            {
                if (multiplier[j] * mayLeave[j] < steepest)
                    (k, steepest) = (j, multiplier[j]);
            }
            if (k < 0)
                return true;
            TakeEdge(k);
            var (blocking, blockingSide, distance) = FirstBlocking();
            if (blocking < 0)
                return false;
            ComputeRates(blocking, blockingSide);
            Move(distance);
            Exchange(k, blocking, blockingSide);
        }
        return false;
    }

    /// <summary>Finds how the variables and the rows change along the edge that leaves active constraint k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeEdge(int k)
    {
        fixed (double* rows = inverse.AsSpan(inverseStart), direction = edge, rate = rowRates)
        {
            for (int j = 0, n = Variables, step = stride; j < n; j++)
                direction[j] = rows[(j * step) + k];
            MultiplyRows(direction, rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double distance)
    {
        fixed (double* x = point, direction = edge, activity = activities, rate = rowRates)
        {
            Vectors.AddScaled(x, distance, direction, stride);
            Vectors.AddScaled(activity, distance, rate, Vectors.Padded(Rows));
        }
    }

    /// <summary>Puts the constraint whose rates were computed last in the place of that whose edge was taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int k, int entering, int enteringSide)
    {
        var (reciprocal, n, length) = (1 / rates[k], Variables, stride);
        Work.Add(Step.PivotEntry, (n * length) + blockStart[Vectors.Padded(Rows) / 4]);
        fixed (double* rows = inverse.AsSpan(inverseStart), source = rates, duals = multiplier, direction = edge)
        {
            for (var j = 0; j < n; j++)
            {
                var row = rows + (j * length);
                var factor = Math.Abs(direction[j]) < 1e-15 ? 0 : direction[j] * reciprocal;
                if (factor != 0)
                    Vectors.AddScaled(row, -factor, source, length);
                row[k] = factor;
            }
            var dual = duals[k] * reciprocal;
            Vectors.AddScaled(duals, -dual, source, length);
            duals[k] = dual;
        }
        (active[k], side[k]) = (entering, enteringSide);
        var isEquality = entering < n
            ? lower[entering] == upper[entering]
            : rowLower[entering - n] == rowUpper[entering - n];
        mayLeave[k] = isEquality ? 0 : 1;
    }
}
