using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Expectation;

namespace Hen.Optimization.Synthesis;

/// <summary>What a run has learnt: enough to resume it with neither bound moving backwards.</summary>
public sealed record DesignCheckpoint
{
    /// <summary>Time spent, which counts against the limit of a resumed run.</summary>
    public double Seconds { get; init; }

    /// <summary>Counted work, likewise.</summary>
    public double Work { get; init; }

    public long Rounds { get; init; }

    public RootMultipliers? Multipliers { get; init; }

    public Design? Incumbent { get; init; }

    /// <summary>The best network so far for each number of units or, in a retrofit, of changes.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>Networks that are worth trying first, such as a similar case's. They need not run.</summary>
    public IReadOnlyList<Network> Seeds { get; init; } = [];

    /// <summary>What the incumbent's utilities earn; null for nothing.</summary>
    public double? Credits { get; init; }

    public double? LowerBound { get; init; }

    /// <summary>A valid network cost less than a bound of this run, which therefore states none.</summary>
    public bool IsBoundWithdrawn { get; init; }

    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    public IReadOnlyList<OperatingPoint> CriticalPoints { get; init; } = [];

    /// <summary>
    /// Of the sample for which the bound holds. Should the same rule ever give other points, this needs a new name.
    /// </summary>
    public SampleRule? Sample { get; init; }

    /// <summary>Where the case has uncertainty: the incumbent with its critical points and its proof.</summary>
    public FlexibleDesign? Flexible { get; init; }

    public IReadOnlyList<FlexibilityRound> FlexibilityRounds { get; init; } = [];

    /// <summary>
    /// Whether an earlier release wrote it under other rules: its network breaks one of today's, or its bound took
    /// steam for a straight line. Those releases counted no work.
    /// </summary>
    internal bool IsOutdatedFor(Case plant) =>
        ((Flexible?.Design ?? (plant.Uncertainty.Count == 0 ? Incumbent : null)) is { } own
            && Verifier.Faults(plant, own).Count > 0)
        || (this is { Work: 0, LowerBound: not null }
            && plant.Utilities.Any(utility => utility.State(plant.TemperatureUnit).HasKinks));

    /// <summary>With nothing claimed, and the best networks as seeds.</summary>
    internal DesignCheckpoint Afresh() => new()
    {
        Seconds = Seconds,
        CriticalPoints = CriticalPoints,
        Seeds =
        [
            .. (Flexible?.Design ?? Incumbent) is { } best ? [best.Network] : Seeds,
            .. Alternatives.Select(alternative => alternative.Network).Reverse().Take(3),
        ],
    };
}
