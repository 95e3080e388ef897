namespace Hen.Optimization.Synthesis;

/// <summary>How the coordinator updates the Lagrange multipliers.</summary>
public enum DualMethod { Bundle, Subgradient }

/// <summary>Whether a flexibility test counts the areas that were paid for, or the structure alone.</summary>
public enum AreaMode { Installed, Unlimited }

/// <summary>Under uncertainty, utilities are costed over the ranges, or at the periods' own values.</summary>
public enum CostBasis { Expected, Nominal }

public sealed record DesignOptions : RunLimits
{
    /// <summary>The run ends once (cost − bound) / cost is proven to be at most this.</summary>
    public double Gap { get; init; } = 0.01;

    public DualMethod Dual { get; init; }

    public AreaMode Areas { get; init; }

    /// <summary>Whether critical points count in the operating cost, as in the paper.</summary>
    public bool AverageCriticalPoints { get; init; }

    /// <summary>Averaged critical points take the place of an expectation.</summary>
    public CostBasis OperatingCost
    {
        get => AverageCriticalPoints ? CostBasis.Nominal : field;
        init;
    }

    /// <summary>Seeds the structure search.</summary>
    public int Seed { get; init; } = 1;
}
