namespace Hen.Optimization.Topology;

/// <summary>The tolerances of designing, which are tighter than the verifier's, and of bounding.</summary>
internal static class Tolerances
{
    /// <summary>
    /// K. Temperatures that the data make equal may differ by this after rounding, as 93.3 + 10 and 103.3 do.
    /// </summary>
    public const double DataKelvin = 1e-9;

    /// <summary>Relative to its stream's. A duty that the balances leave this far below 0 is taken as 0.</summary>
    public const double Overdrawn = 0.4 * Tolerance.Relative;

    /// <summary>Relative. An exchanger that exists is not enlarged for lacking this little of its area.</summary>
    public const double Overloaded = 0.4 * Tolerance.Relative;

    /// <summary>
    /// K. Networks are sized to no closer approach than this, because a zero approach needs infinite area.
    /// </summary>
    public const double SmallestApproach = 1e-4;

    /// <summary>Relative. Duties that balance to this are sized as balanced.</summary>
    public const double Balance = 1e-10;

    /// <summary>
    /// Relative. Bounds treat duties as able to balance if they are this close, which errs on the safe side.
    /// </summary>
    public const double PossibleBalance = 1e-6;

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

    /// <summary>Relative. Taken off every reported bound, for the rounding in forming and summing its parts.</summary>
    public const double BoundRounding = 1e-8;

    /// <summary>The accuracy to which a reported network is sized: with many periods, more would take long.</summary>
    public static double ReportedCost(int periods) => Math.Min(SearchCost, FinalCost * periods * periods);
}
