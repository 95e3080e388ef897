namespace Hen.Optimization;

/// <summary>Where a run stands. The terminal, the dashboard and telemetry all read this one record.</summary>
/// <param name="Rounds">Multiplier rounds so far.</param>
/// <param name="FlexibilityRound">Networks tested for flexibility so far.</param>
/// <param name="FlexibilityIndex">Of the network tested last.</param>
public sealed record DesignProgress(
    double Seconds, double? LowerBound, double? UpperBound, long Rounds,
    int FlexibilityRound = 0, double? FlexibilityIndex = null)
{
    public double? Gap => (LowerBound, UpperBound) switch
    {
        ({ } lower, > 0 and { } upper) => Math.Max(0, (upper - lower) / upper),
        (not null, not null) => 0,
        _ => null,
    };
}
