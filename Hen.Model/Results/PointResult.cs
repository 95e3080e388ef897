using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>A network as it is run at a point within the ranges: a critical point, or one of the sample.</summary>
/// <param name="Weight">Its share of the operating cost; the case's periods share what all points leave.</param>
public sealed record PointResult(
    string Period, IReadOnlyDictionary<string, StreamOverride> Streams, double Weight,
    IReadOnlyDictionary<string, double> Duties)
{
    internal const string Critical = "critical point", Sample = "sample";

    /// <inheritdoc cref="OperatingPoint.Utilities"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, UtilityOverride>? Utilities { get; init; }

    /// <summary>
    /// With paths: by stream, the fractions of the flow in each split's branches, in the order in which splits open.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double[][]>? Splits { get; init; }

    [JsonIgnore]
    public OperatingPoint Point => new(Period, Streams) { Utilities = Utilities };

    public static PointResult At(OperatingPoint point, double weight, IReadOnlyDictionary<string, double> duties) =>
        new(point.Period, point.Streams, weight, duties) { Utilities = point.Utilities };

    /// <summary>Such as "critical point 2 of winter".</summary>
    internal string NameAs(string kind, int index, Case plant) =>
        $"{kind} {index + 1}{(plant.Periods.Count > 1 ? $" of {Period}" : "")}";
}

/// <summary>The operating cost of a network at points that had no part in its design.</summary>
/// <param name="StandardError">Of the estimate.</param>
/// <param name="Points">How many there were.</param>
public sealed record OperatingCostCheck(double Estimate, double StandardError, int Points)
{
    /// <summary>
    /// What utilities would cost in a year at one point of the ranges, with the periods in their shares: the least of
    /// these points, the cost that 5 %, 10 % and so on of them stay below, and the most.
    /// </summary>
    public IReadOnlyList<double> Quantiles { get; init; } = [];

    /// <summary>The operating cost at the periods' own values, if they all run.</summary>
    public double? Nominal { get; init; }
}
