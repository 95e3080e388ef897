using System.Runtime.CompilerServices;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Sizing;

/// <summary>The linear algebra of a period's Newton step.</summary>
internal sealed unsafe partial class PeriodBarrier
{
    private double[] matrix = [], gradient = [], couplings = [];

    /// <summary>Takes the flowsheet's slopes at the current point, where they change with it.</summary>
    public void Linearise()
    {
        if (!Sheet.IsAffine)
            Sheet.Refresh(withSlopes: true);
    }

    /// <summary>Builds and factors the block. False if it is not positive definite.</summary>
    /// <param name="convexify">Leaves out the curvature that makes area cost concave in the duty.</param>
    /// <param name="coupled">False where the one period's need is the installed cost itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(double barrier, bool convexify, bool coupled)
    {
        var (variables, stride) = (Sheet.Variables, Sheet.Stride);
        matrix.AsSpan(0, variables * stride).Clear();
        gradient.AsSpan(0, stride).Clear();
        couplings.AsSpan(0, coupled ? count * stride : 0).Clear();
        var scratch = stackalloc double[stride + 1];
        fixed (double* slopes = Sheet.Slopes, zoning = Sheet.ZoningSlopes)
        fixed (double* hessian = matrix, downhill = gradient, coupling = couplings)
        {
            var system = new NewtonSystem
            {
                Variables = variables,
                Stride = stride,
                Slopes = slopes,
                Zoning = zoning,
                Hessian = hessian,
                Downhill = downhill,
                Couplings = coupling,
                Scratch = scratch,
            };
            for (var e = 0; e < count; e++)
            {
                var stiffness = coupled ? units[e].Share / units[e].Spare : 0;
                if (e >= exchangers)
                    AddPump(e, system, barrier, convexify, stiffness);
                else if (units[e].Moves)
                    AddExchanger(e, system, barrier, convexify, stiffness);
            }
            for (var i = Sheet.FirstLimit; i < quantities; i++)
            {
                if (!moves[i])
                    continue;
                var overSlack = 1 / (Sheet.Values[i] - Sheet.Floors[i]);
                Vectors.AddScaled(downhill, barrier * overSlack, slopes + (i * stride), stride);
                system.AddProduct(duals[i] * overSlack, slopes + (i * stride), slopes + (i * stride));
            }
            for (var j = 0; j < variables; j++)
                hessian[j * (stride + 1)] *= 1 + 1e-13;
            if (!Cholesky.Factor(hessian, variables, stride))
                return false;
            Cholesky.Forward(hessian, variables, stride, downhill);
        }
        return true;
    }

    /// <summary>Eliminates this period's unknowns from the equations of the installed costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(double barrier, double* schur, double* right)
    {
        var stride = Sheet.Stride;
        fixed (double* factor = matrix, downhill = gradient, coupling = couplings)
        {
            for (var e = 0; e < count; e++)
            {
                schur[e * (count + 1)] += units[e].Share / units[e].Spare;
                right[e] += units[e].Pull(barrier);
                if (!units[e].Moves)
                    continue;
                var own = coupling + (e * stride);
                Cholesky.Forward(factor, Sheet.Variables, stride, own);
                right[e] += Vectors.Dot(own, downhill, stride);
                for (var other = 0; other <= e; other++)
                    schur[(e * count) + other] -= Vectors.Dot(own, coupling + (other * stride), stride);
            }
        }
    }

    /// <summary>
    /// Completes the Newton step and moves the duals along it. Returns the fall in cost that it promises.
    /// </summary>
    /// <param name="installedSteps">The step of each installed area cost; null if the block is not coupled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FindStep(double barrier, double* installedSteps)
    {
        var stride = Sheet.Stride;
        var direction = stackalloc double[stride + 1];
        fixed (double* slopes = Sheet.Slopes, factor = matrix, downhill = gradient, coupling = couplings)
        {
            new Span<double>(downhill, stride).CopyTo(new Span<double>(direction, stride));
            for (var e = 0; e < count && installedSteps != null; e++)
                Vectors.AddScaled(direction, installedSteps[e], coupling + (e * stride), stride);
            var promise = Vectors.Dot(direction, downhill, stride);
            for (var e = 0; e < count && installedSteps != null; e++)
            {
                ref var unit = ref units[e];
                var needStep = Vectors.Dot(coupling + (e * stride), direction, stride) * unit.Spare / unit.Share;
                unit.SpareStep = installedSteps[e] - needStep - unit.Infeasibility;
                unit.Share = Stepped(unit.Share, (barrier - (unit.Share * unit.SpareStep)) / unit.Spare);
            }

            Cholesky.Backward(factor, Sheet.Variables, stride, direction);
            var steepest = FractionToBoundary;
            for (var i = 0; i < quantities; i++)
            {
                if (!moves[i])
                    continue;
                var overSlack = 1 / (Sheet.Values[i] - Sheet.Floors[i]);
                step[i] = Vectors.Dot(slopes + (i * stride), direction, stride);
                steepest = double.MaxNative(steepest, -step[i] * overSlack);
                duals[i] = Stepped(duals[i], (barrier - (duals[i] * step[i])) * overSlack);
            }
            longestStep = FractionToBoundary / steepest;
            return promise;
        }
    }

    private void ReserveSystem()
    {
        Vectors.Reserve(ref matrix, Math.Max(1, Sheet.Variables * Sheet.Stride));
        Vectors.Reserve(ref gradient, Math.Max(1, Sheet.Stride));
        Vectors.Reserve(ref couplings, Math.Max(1, count * Sheet.Stride));
    }

    /// <summary>An exchanger's need, and the limits on its duty and ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExchanger(int e, in NewtonSystem system, double barrier, bool convexify, double stiffness)
    {
        ref var unit = ref units[e];
        var (first, stride, isZoned) = (Quantity.DutyOf(e), system.Stride, Sheet.IsZoned(e));
        var curvature = stackalloc double[Quantity.PerExchanger * Quantity.PerExchanger];
        var needSlope = stackalloc double[Quantity.PerExchanger];
        var rows = system.Slopes + (first * stride);
        unit.Need.Differentiate(convexify, unit.Share, isZoned ? 0 : stiffness, needSlope, curvature);
        for (var i = 0; i < Quantity.PerExchanger; i++)
        {
            if (!moves[first + i])
                continue;
            var overSlack = 1 / (Sheet.Values[first + i] - Sheet.Floors[first + i]);
            var row = rows + (i * stride);
            var slope = (unit.Pull(barrier) * needSlope[i]) - (barrier * overSlack) + (i == 0 ? unit.Price : 0);
            curvature[(Quantity.PerExchanger + 1) * i] += duals[first + i] * overSlack;
            Vectors.AddScaled(system.Downhill, -slope, row, stride);
            Vectors.Combine(system.Scratch, curvature + (Quantity.PerExchanger * i), rows, stride);
            system.AddProduct(1, row, system.Scratch);
            if (Sheet.BendOf(first + i) is ( >= 0 and var fraction, var bend))
                AddBend(e, system, fraction, bend * (duals[first + i] - (unit.Share * needSlope[i])), convexify);
        }
        if (stiffness == 0 && !isZoned)
            return;

        var needRow = system.Scratch;
        Vectors.Combine(needRow, needSlope, rows, stride);
        if (isZoned)
        {
            // The zones' own curvature is not known. That of a need which goes with 1 / a kink's difference stands in.
            var zoning = system.Zoning + (e * stride);
            var scale = unit.Need.Exponent * unit.Need.Cost;
            Vectors.AddScaled(system.Downhill, -unit.Pull(barrier) * scale, zoning, stride);
            Vectors.AddScaled(needRow, scale, zoning, stride);
            system.AddProduct((1 + unit.Need.Exponent) * unit.Share * scale, zoning, zoning);
            system.AddProduct(stiffness, needRow, needRow);
        }
        if (stiffness != 0)
            Vectors.SetScaled(system.Couplings + (e * stride), stiffness, needRow, stride);
    }

    /// <summary>The curvature of an outlet temperature, which goes with duty / fraction.</summary>
    private void AddBend(int e, in NewtonSystem system, int fraction, double weight, bool convexify)
    {
        var byFraction = system.Slopes + (fraction * system.Stride);
        var byDuty = system.Slopes + (Quantity.DutyOf(e) * system.Stride);
        system.AddProduct(weight, byFraction, byFraction);
        if (Sheet.Duty(e) is not (> 0 and var duty) || convexify)
            return;
        var across = -weight * Sheet.Values[fraction] / (2 * duty);
        system.AddProduct(across, byFraction, byDuty);
        system.AddProduct(across, byDuty, byFraction);
    }

    /// <summary>The pinned arrays of a block while it is built.</summary>
    private readonly struct NewtonSystem
    {
        public required int Variables { get; init; }

        public required int Stride { get; init; }

        public required double* Slopes { get; init; }

        public required double* Zoning { get; init; }

        public required double* Hessian { get; init; }

        public required double* Downhill { get; init; }

        public required double* Couplings { get; init; }

        public required double* Scratch { get; init; }

        /// <summary>Adds weight × left rightᵀ to the lower triangle.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProduct(double weight, double* left, double* right)
        {
            for (var j = 0; j < Variables; j++)
            {
                if (left[j] != 0)
                    Vectors.AddScaled(Hessian + (j * Stride), weight * left[j], right, Vectors.Padded(j + 1));
            }
        }
    }
}
