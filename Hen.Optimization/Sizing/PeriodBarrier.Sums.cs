using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Sizing;

/// <summary>
/// Sums of a period's duties. That of a heat pump needs a capacity, as an exchanger's duty needs an area. Others are
/// tied to other periods by the <see cref="TieBarrier"/>.
/// </summary>
internal sealed unsafe partial class PeriodBarrier
{
    /// <summary>By heat pump and exchanger: 1 if it is on the condenser.</summary>
    private double[][] loads = [];

    /// <param name="factors">By exchanger.</param>
    public double SumOf(double[] factors)
    {
        var sum = 0.0;
        for (var e = 0; e < exchangers; e++)
            sum += factors[e] * Sheet.Duty(e);
        return sum;
    }

    /// <summary>After <see cref="Eliminate"/>: returns how a sum would change in a step that nothing ties.</summary>
    /// <param name="port">Gets its slopes in the factored unknowns.</param>
    /// <param name="pulls">By installed cost, gets what a price on the sum adds to that one's equation.</param>
    public double Port(double[] factors, double[] port, Span<double> pulls)
    {
        var stride = Sheet.Stride;
        fixed (double* own = port, factor = matrix, downhill = gradient, coupling = couplings)
        {
            SlopesOf(factors, own);
            Cholesky.Forward(factor, Sheet.Variables, stride, own);
            for (var e = 0; e < count; e++)
                pulls[e] += Vectors.Dot(own, coupling + (e * stride), stride);
            return Vectors.Dot(own, downhill, stride);
        }
    }

    /// <summary>Pays so much for each unit of a sum, in the step that is about to be found.</summary>
    public void Push(double[] port, double price)
    {
        fixed (double* own = port, downhill = gradient)
            Vectors.AddScaled(downhill, price, own, Sheet.Stride);
    }

    private void SlopesOf(double[] factors, double* row)
    {
        Vectors.Clear(row, Sheet.Stride);
        fixed (double* slopes = Sheet.Slopes)
        {
            for (var e = 0; e < exchangers; e++)
            {
                if (factors[e] != 0 && moves[Quantity.DutyOf(e)])
                    Vectors.AddScaled(row, factors[e], slopes + (Quantity.DutyOf(e) * Sheet.Stride), Sheet.Stride);
            }
        }
    }

    /// <summary>A pump's need is the area of an exchanger that passes its load at 1 kW/m².</summary>
    private void MeasurePumps()
    {
        for (var e = exchangers; e < count; e++)
            units[e].Need.Measure(SumOf(loads[e - exchangers]), 1, 1, 1);
    }

    private void AddPump(int e, in NewtonSystem system, double barrier, bool convexify, double stiffness)
    {
        ref var unit = ref units[e];
        var curvature = stackalloc double[Quantity.PerExchanger * Quantity.PerExchanger];
        var needSlope = stackalloc double[Quantity.PerExchanger];
        unit.Need.Differentiate(convexify: false, unit.Share, stiffness, needSlope, curvature);
        var concave = Math.Min(0, curvature[0] - (stiffness * needSlope[0] * needSlope[0]));
        SlopesOf(loads[e - exchangers], system.Scratch);
        Vectors.AddScaled(system.Downhill, -unit.Pull(barrier) * needSlope[0], system.Scratch, system.Stride);
        system.AddProduct(curvature[0] - (convexify ? concave : 0), system.Scratch, system.Scratch);
        if (stiffness != 0)
            Vectors.SetScaled(
                system.Couplings + (e * system.Stride), stiffness * needSlope[0], system.Scratch, system.Stride);
    }
}
