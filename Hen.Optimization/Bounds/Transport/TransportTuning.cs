using Hen.Optimization.Bounds.Transport.Proof;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>What steers the transport bound. Whatever these are, what it proves holds.</summary>
internal static class TransportTuning
{
    // The rounds.
    /// <summary>Levels of slices, blocks, and the periods on which the budgets are first found.</summary>
    public const int MostRefinements = 9, MostBlocks = 128, SampledPeriods = 48;

    /// <summary>Periods in a part of a block. Each starts from the prices of the one before.</summary>
    public const int LeastPart = 3;

    /// <summary>With more pairs than this the master would be slow, and the shares stay plain.</summary>
    public const int MostPairsToBudget = 150;

    /// <summary>Of a plain share: the most that a period pays at first, and at last.</summary>
    public const double FirstShareLimit = 3, LastShareLimit = 500;

    /// <summary>The part of a round's blocks that must have answered before the next begins.</summary>
    public const double Quorum = 0.8;

    /// <summary>
    /// Parts of the open gap: what settled budgets may leave, and what a refinement must gain to be repeated.
    /// </summary>
    public const double Settled = 0.08, RefiningGain = 0.01;

    /// <summary>In gains of the last refinement. Each gains about half as much as the one before.</summary>
    public const double GainsToCome = 3;

    /// <summary>A pass solves every block once.</summary>
    public const int MostPassesAtLevel = 40, RoundsInPass = 8;

    // The budgets.
    /// <summary>Kept for each block.</summary>
    public const int MostCuts = 24;

    /// <summary>
    /// Of the mean: the least budget of a pair, without which its share could be anything, and its least step.
    /// </summary>
    public const double LeastBudget = 2e-3, StepFloor = 0.1;

    /// <summary>Steps, relative to the budget.</summary>
    public const double FirstStep = 0.15, ShortestStep = 0.003, LongestStep = 0.5;

    // A period.
    /// <summary>
    /// Of each stream. A plant with very many streams starts with one, and so has a bound in seconds.
    /// </summary>
    public const int FirstSlices = 3, VeryManyStreams = 60;

    /// <summary>Of the number of slices, with each refinement.</summary>
    public const double Growth = 1.4;

    /// <summary>Relative accuracy of a pass that only shows where to refine.</summary>
    public const double RoughAccuracy = 1e-2;

    /// <summary>Variables. Beyond this a sparse solver is the faster.</summary>
    public const int LargestDenseLp = 1000;

    /// <summary>K. The width of a slice across which the price may jump.</summary>
    public const double Thin = 0.02;

    /// <summary>Of the mean slope of all prices: what a flat price counts for.</summary>
    public const double LeastSlope = 0.03;

    /// <summary>For a period's LP: its rounds, and the rows that each adds for a knot.</summary>
    public const int MostRounds = 60, TransfersPerKnot = 2;

    /// <summary>K. Only scales the LP.</summary>
    public const double TypicalDifference = 30;

    /// <summary>In units of a typical price. The LP needs a box; any box gives a valid bound.</summary>
    public const double PriceLimit = 1e3;

    /// <summary>
    /// Streams that only just meet would have rates per kW that no LP can resolve. An end unit's pieces grow with the
    /// duty, because the envelope is loosest where a piece spans a large ratio.
    /// </summary>
    public static Fineness UsualFineness { get; } = new(
        LeastMostDuty: 1e-3, LeastRange: Thin, (from, duty) => Math.Clamp(0.3 * from, duty / 200, duty / 24 * 2));
}
