namespace Hen.Optimization.Problem;

/// <summary>How closely costs and indices are worked out. What is valid is told by <see cref="Tolerance"/>.</summary>
internal static class Precision
{
    /// <summary>Of a knot's temperature, so that rounding makes no two corners of what is one.</summary>
    public const int KnotDecimals = 10;

    /// <summary>
    /// K. Networks are sized to no closer approach than this, because a zero approach needs infinite area.
    /// </summary>
    public const double SmallestApproach = 1e-4;

    /// <summary>Relative. Duties that balance to this are sized as balanced.</summary>
    public const double Balance = 1e-10;

    /// <summary>Relative to its most. An exchanger that carries less in every period is removed.</summary>
    public const double IdleDuty = 1e-3;

    /// <summary>Relative accuracy of a cost while structures are compared.</summary>
    public const double SearchCost = 2e-5;

    /// <summary>Relative accuracy of the cost of a network that is reported.</summary>
    public const double FinalCost = 1e-8;

    /// <summary>
    /// Relative. Added to the areas of a free network: fractions that are chosen afresh must find room to run it.
    /// </summary>
    public const double SpareArea = 1e-6;

    /// <summary>The accuracy to which a reported network is sized: with many periods, more would take long.</summary>
    public static double ReportedCost(int periods) => Math.Min(SearchCost, FinalCost * periods * periods);

    /// <summary>
    /// The search ends here: a network that takes this many times its ranges has nothing that limits it.
    /// </summary>
    public const double LargestIndex = 1000;

    /// <summary>A proven index is at most this fraction above the true one.</summary>
    public const double Index = 1e-4;

    /// <summary>How closely the place is found where a network stops working along one direction.</summary>
    public const double Root = 1e-8;

    /// <summary>
    /// A proven largest violation is at most this far below the true one, in K or as a fraction above 1 K.
    /// </summary>
    public const double Violation = 1e-3;

    /// <summary>A design whose index is proven to be at least this covers its ranges.</summary>
    public const double Covered = 0.9995;

    /// <summary>A range of flows narrower than this fraction is not split again.</summary>
    public const double NarrowestArc = 1e-7;

    public const int IndexDecimals = 6;

    /// <summary>How far a proven index may be above the true one.</summary>
    public static double Around(double index) => Index * Math.Max(index, 0.1);

    /// <summary>The size of the ranges that must be proven operable for an index to count as proven.</summary>
    public static double JustInside(double index) => Math.Max(0, index - Around(index));
}
