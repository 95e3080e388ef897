namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>Collects one node's periods. They are all under one set of shares, so their bounds may be added.</summary>
/// <param name="charges">See <see cref="Branching.Charges"/>.</param>
internal sealed class NodeRound(PeriodBlock all, double charges)
{
    private double sum;
    private int answered;

    public PeriodBlock All => all;

    public double Charges => charges;

    public bool IsComplete => answered == all.Count;

    public double Bound =>
        IsComplete && (all.Shares is null || Shares.AreValid(all.Shares)) ? charges + sum : double.NegativeInfinity;

    /// <summary>Empty under plain shares.</summary>
    public PeriodBound[] Periods { get; } = new PeriodBound[all.Shares?.Length ?? 0];

    /// <summary>For each undecided exchanger, the most that any period has used it.</summary>
    public double[] Use { get; } = new double[all.Family.Undecided.Length];

    public void Add(PeriodBlock part, BlockBounds answer)
    {
        sum += answer.Bound;
        answered += part.Count;
        if (part.Shares is not null)
            answer.Periods.CopyTo(Periods, part.FirstPeriod);
        for (var e = 0; e < Use.Length; e++)
            Use[e] = Math.Max(Use[e], answer.Use[e]);
    }
}
