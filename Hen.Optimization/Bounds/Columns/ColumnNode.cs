using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>The networks that meet some branchings, and what is known of their relaxation.</summary>
internal sealed class ColumnNode(
    Candidates uncut, CountRow[] branchings, double[][] shares, PeriodState?[] states, double bound)
{
    /// <summary>In the size classes of its branchings. They are made anew, so that open nodes stay small.</summary>
    public Candidates Candidates() => uncut.CutAt(CountRow.SizeCuts(branchings));

    public CountRow[] Branchings => branchings;

    /// <summary>By period.</summary>
    public double[][] Shares { get; set; } = shares;

    /// <summary>By period; null before its first round.</summary>
    public PeriodState?[] States => states;

    /// <summary>Proven.</summary>
    public double Bound { get; set; } = bound;

    /// <summary>Money. What its last proof was allowed to leave.</summary>
    public double AllowedLoss { get; set; } = double.PositiveInfinity;

    /// <summary>Money that the proof at hand may leave, if that is more than usual.</summary>
    public double Spare { get; set; }

    public double Estimate => states.Sum(state => state?.Estimate ?? double.NegativeInfinity);

    public ColumnNode With(CountRow branching) => new(uncut, [.. branchings, branching], Shares, [.. states], Bound);
}
