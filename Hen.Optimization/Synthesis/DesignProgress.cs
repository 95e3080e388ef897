using System.Text.Json.Serialization;

namespace Hen.Optimization.Synthesis;

/// <summary>Where a run stands. The terminal, the dashboard and telemetry all read this one record.</summary>
/// <param name="Rounds">Multiplier rounds so far.</param>
/// <param name="FlexibilityRound">Networks tested for flexibility so far.</param>
/// <param name="FlexibilityIndex">Of the network tested last.</param>
public sealed record DesignProgress(
    double Seconds, double? LowerBound, double? UpperBound, long Rounds,
    int FlexibilityRound = 0, double? FlexibilityIndex = null)
{
    /// <summary>What the best network's utilities earn, which the upper bound is net of; null for nothing.</summary>
    public double? Credits { get; init; }

    /// <summary>Whether the index is that of the structure alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreasIgnored { get; init; }

    public double? Gap => (LowerBound, UpperBound) is ({ } lower, { } upper)
        ? new Costs(upper, 0) { Credits = Credits ?? 0 }.GapTo(lower)
        : null;
}
