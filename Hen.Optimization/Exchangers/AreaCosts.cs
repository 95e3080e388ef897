using System.Runtime.CompilerServices;

namespace Hen.Optimization.Exchangers;

/// <summary>The part of a cost law that goes with the area, which leaves out its fixed charge.</summary>
internal static class AreaCosts
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AreaCost(this CostLaw law, double area) =>
        law.Coefficient * (law.Exponent == 1 ? area : Math.Pow(area, law.Exponent));

    /// <summary>Money per m² more, at a positive area.</summary>
    public static double SlopeAt(this CostLaw law, double area) =>
        law.Exponent * law.Coefficient * Math.Pow(area, law.Exponent - 1);

    /// <summary>The area that costs so much.</summary>
    public static double AreaAt(this CostLaw law, double cost) => Math.Pow(cost / law.Coefficient, 1 / law.Exponent);

    /// <summary>
    /// The law or, if it is convex, a tangent below it, which spends half of the fixed charge to be steep.
    /// </summary>
    public static CostLaw NeverConvex(this CostLaw law)
    {
        if (law.Exponent <= 1 || law.Coefficient == 0)
            return law with { Exponent = Math.Min(law.Exponent, 1) };
        var touch = law.AreaAt(law.Fixed / 2 / (law.Exponent - 1));
        return new(law.Fixed / 2, law.SlopeAt(touch), 1);
    }
}
