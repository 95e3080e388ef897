namespace Hen.Model.Results;

/// <summary>The least utilities that any network needs, period by period.</summary>
public sealed record TargetsResult(string TemperatureUnit, double MinApproach, IReadOnlyList<PeriodTargets> Periods)
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>Those of the case, on which this answer rests.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>With ideal storage. The periods' own targets are without any, and without heat pumps.</summary>
    public MeanTargets? TimeAverage { get; init; }

    /// <summary>Sizes of one pump across the pinch of the time-average curve, the smallest first.</summary>
    public IReadOnlyList<PumpTarget> HeatPumps { get; init; } = [];
}

/// <summary>A heat pump with the least lift at which it could deliver so much.</summary>
/// <param name="Duty">kW delivered, which the heating falls by.</param>
/// <param name="Power">kW of electricity.</param>
/// <param name="Carnot">Its COP as a part of Carnot's.</param>
public sealed record PumpTarget(
    double Evaporator, double Condenser, double Cop, double Duty, double Power, double Carnot);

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
