using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>The networks of one node of the tree.</summary>
/// <param name="Installed">Exchangers that all of them have. Sorted.</param>
/// <param name="Undecided">Exchangers that they may have.</param>
/// <param name="Floors">The least area cost of each installed exchanger.</param>
/// <param name="Ceilings">The greatest; null while no network is known, when area costs are left out.</param>
internal sealed record NetworkFamily(Match[] Installed, Match[] Undecided, double[] Floors, double[]? Ceilings);

/// <summary>The subproblems of a block of consecutive periods for one node.</summary>
/// <param name="AllowedLoss">Money: how far all periods' bounds together may stay below their optima.</param>
/// <param name="Enough">No period needs a higher bound than this.</param>
/// <param name="MostBoxes">Limits the effort on each period.</param>
internal sealed record PeriodBlock(
    NetworkFamily Family, int FirstPeriod, int Count, double AllowedLoss, double Enough, int MostBoxes)
{
    /// <summary>By period of the block, then by installed exchanger. Null for plain shares.</summary>
    public double[][]? Shares { get; init; }

    /// <param name="from">Counted from the block's first period.</param>
    public PeriodBlock Part(int from, int count) =>
        this with { FirstPeriod = FirstPeriod + from, Count = count, Shares = Shares?[from..(from + count)] };
}

/// <param name="Bound">The sum of the periods' bounds.</param>
/// <param name="Periods">Empty under plain shares, which no answer moves.</param>
/// <param name="Use">
/// For each undecided exchanger, the largest fraction of its greatest duty that a period gave it.
/// </param>
internal sealed record BlockBounds(double Bound, PeriodBound[] Periods, double[] Use);
