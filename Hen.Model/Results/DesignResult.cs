using System.Text.Json.Serialization;

namespace Hen.Model.Results;

public enum DesignStatus
{
    /// <summary>The gap asked for is proven.</summary>
    Optimal,

    /// <summary>There is a verified network, with a wider gap or none.</summary>
    Feasible,

    /// <summary>It is proven that no network of the superstructure meets the case.</summary>
    Infeasible,

    /// <summary>No network was found and nothing is proven.</summary>
    Unknown,
}

public enum StopReason
{
    GapReached,
    TimeLimit,
    WorkLimit,
    Cancelled,
    ProvenInfeasible,

    /// <summary>Nothing is left to try, yet the gap asked for is not proven.</summary>
    SearchExhausted,

    /// <summary>A given network was run; there was no search.</summary>
    Rated,
}

/// <summary>What a design run returns, as the result file holds it.</summary>
public sealed record DesignResult
{
    /// <summary>2 where the network has paths.</summary>
    public int FormatVersion { get; init; } = 1;

    public required DesignStatus Status { get; init; }

    public required StopReason StopReason { get; init; }

    /// <summary>Why there is no network, or what else the reader must know, in an engineer's words.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>Those of the case, on which this answer rests.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    public double Seconds { get; init; }

    /// <summary>Counted work. Null in the files of releases that did not count it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Work { get; init; }

    public double? TotalAnnualCost { get; init; }

    public double? OperatingCost { get; init; }

    public double? CapitalCost { get; init; }

    /// <summary>Proven: no network of the case's structure that meets the case costs less.</summary>
    public double? LowerBound { get; init; }

    /// <summary>(cost − bound) / <see cref="Costs.Magnitude"/>, which without credits is the cost.</summary>
    public double? Gap { get; init; }

    public EconomicsResult? Economics { get; init; }

    public Network? Network { get; init; }

    /// <summary>Of a rating that fails in some periods, and so has no network: what the others come to.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PartialRating? Partial { get; init; }

    /// <summary>In a retrofit, the work order. Empty if nothing is to be changed.</summary>
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>By rising number of units or, in a retrofit, of changes; with a budget, by rising investment.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>Duty and cost of each exchanger, in the network's order.</summary>
    public IReadOnlyList<ExchangerSummary> Exchangers { get; init; } = [];

    public IReadOnlyList<UtilitySummary> Utilities { get; init; } = [];

    /// <summary>In the network's order, as are the loops; null if it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<PumpSummary>? HeatPumps { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LoopSummary>? Loops { get; init; }

    public IReadOnlyList<HeaterInlet> HeaterInlets { get; init; } = [];

    public MeanTargets? Targets { get; init; }

    public IReadOnlyList<PeriodResult> Periods { get; init; } = [];

    public IReadOnlyList<PointResult> CriticalPoints { get; init; } = [];

    /// <summary>The points at which utilities were costed, if not at the periods' own values.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<PointResult>? Samples { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OperatingCostCheck? OperatingCostCheck { get; init; }

    /// <summary>Null without a network, and in the files of releases that did not work it out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ControlResult? Control { get; init; }

    public FlexibilityResult? Flexibility { get; init; }

    /// <summary>The rounds of designing and testing, where the case has uncertainty.</summary>
    public IReadOnlyList<FlexibilityRound> FlexibilityRounds { get; init; } = [];

    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    /// <summary>Of a job on a cluster: its solver threads at the start, and whenever workers came or went.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ThreadCount>? Threads { get; init; }
}

public sealed record ThreadCount(double Seconds, int Threads);

/// <summary>The bounds at a moment when one of them improved.</summary>
public sealed record HistoryPoint(double Seconds, double? LowerBound, double? UpperBound);
