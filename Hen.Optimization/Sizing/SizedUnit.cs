namespace Hen.Optimization.Sizing;

/// <summary>One exchanger in one period, as <see cref="PeriodBarrier"/> sees it.</summary>
internal struct SizedUnit
{
    /// <summary>Money per kW and year.</summary>
    public double Price;

    /// <summary>What this period's duty needs.</summary>
    public AreaNeed Need;

    /// <summary>The installed area cost less that of <see cref="Need"/>.</summary>
    public double Spare;

    /// <summary>The dual of <see cref="Spare"/> ≥ 0: this period's share of the area cost.</summary>
    public double Share;

    /// <summary>
    /// How much less than <see cref="Spare"/> is really to spare, while steps run ahead of feasibility.
    /// </summary>
    public double Infeasibility;

    public double SpareStep;
    public bool Moves;

    /// <summary>The share that a step of nothing would leave.</summary>
    public readonly double Pull(double barrier) => (barrier + (Share * Infeasibility)) / Spare;
}
