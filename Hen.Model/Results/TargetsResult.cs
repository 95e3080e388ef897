namespace Hen.Model.Results;

/// <summary>The least utilities that any network needs, period by period.</summary>
public sealed record TargetsResult(string TemperatureUnit, double MinApproach, IReadOnlyList<PeriodTargets> Periods)
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>Those of the case, on which this answer rests.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];
}

/// <param name="MinHotUtility">kW.</param>
/// <param name="MinColdUtility">kW.</param>
/// <param name="HeatRecovery">kW that the streams can give one another.</param>
/// <param name="Pinch">The hottest pinch; null in a threshold problem, which has none.</param>
public sealed record PeriodTargets(
    string Name, double MinHotUtility, double MinColdUtility, double HeatRecovery, PinchPoint? Pinch)
{
    /// <summary>By name, the kW of each of the case's utilities at least cost; null if they cannot do it.</summary>
    public IReadOnlyDictionary<string, double>? Utilities { get; init; }
}

/// <summary>The temperatures of the hot and the cold streams at the pinch.</summary>
public sealed record PinchPoint(double Hot, double Cold);
