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
}
