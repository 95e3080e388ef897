using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>
/// The area that a duty needs and what that costs, with slopes and curvature by the duty and the two end differences.
/// All else that the area depends on is in <see cref="ExchangerZones.Resistance"/>, which has slopes of its own.
/// </summary>
internal struct AreaNeed(CostLaw law, Surface surface)
{
    private readonly MeanKind kind = surface.Mean;
    private double duty, hotEnd, coldEnd;
    private MeanShape mean;

    public double Area { get; private set; }

    public double Cost { get; private set; }

    /// <summary>∂ ln cost / ∂ ln area.</summary>
    public readonly double Exponent => law.Exponent;

    /// <summary>Without a duty nothing changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(double duty, double hotEnd, double coldEnd, double resistance)
    {
        if (!(duty > 0))
            return;
        (this.duty, this.hotEnd, this.coldEnd, mean) = (duty, hotEnd, coldEnd, MeanShape.At(kind, hotEnd, coldEnd));
        Area = duty * resistance / mean.Value;
        Cost = law.AreaCost(Area);
    }

    /// <param name="convexify">Leaves out the curvature that makes the cost concave in the duty.</param>
    /// <param name="slope">Receives the cost's three slopes.</param>
    /// <param name="curvature">Receives share × its Hessian + stiffness × the outer product of those slopes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly unsafe void Differentiate(
        bool convexify, double share, double stiffness, double* slope, double* curvature)
    {
        if (Cost == 0)
        {
            new Span<double>(slope, 3).Clear();
            new Span<double>(curvature, 9).Clear();
            return;
        }
        double q = 1 / duty, h = 1 / hotEnd, c = 1 / coldEnd;
        double power = Exponent, hot = mean.HotShare * h, cold = (1 - mean.HotShare) * c;
        var scale = power * Cost;
        (slope[0], slope[1], slope[2]) = (scale * q, -scale * hot, -scale * cold);

        // In the logarithms of duty and mean; power² / (1 + power) is the least that keeps the form semidefinite.
        var (weight, outer) = (share * scale, stiffness * scale * scale);
        var inDuty = (weight * (convexify ? power * power / (1 + power) : power - 1)) + outer;
        var (across, inMean, bend) = ((-weight * power) - outer, (weight * (power + 1)) + outer, -weight * mean.Bend);
        curvature[0] = inDuty * q * q;
        curvature[1] = curvature[3] = across * q * hot;
        curvature[2] = curvature[6] = across * q * cold;
        curvature[4] = (inMean * hot * hot) + (bend * h * h);
        curvature[5] = curvature[7] = (inMean * hot * cold) - (bend * h * c);
        curvature[8] = (inMean * cold * cold) + (bend * c * c);
    }
}
