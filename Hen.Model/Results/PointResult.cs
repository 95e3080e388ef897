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

    /// <param name="duties">With <paramref name="fractions"/>, as a <see cref="Design"/> has them for a period.</param>
    public static PointResult Of(
        Case plant, Network network, OperatingPoint point, double weight, double[] duties, double[]? fractions) =>
        At(point, weight, network.Exchangers.Select(unit => unit.Name).Zip(duties).ToDictionary()) with
        {
            Splits = fractions is null || network.Paths is null ? null : Paths.ByStream(plant, network, fractions),
        };

    /// <summary>In the order of a network's exchangers.</summary>
    public double[] DutiesOf(Network network) =>
        [.. network.Exchangers.Select(unit => Duties.GetValueOrDefault(unit.Name))];
}

/// <summary>The operating cost of a network at points that had no part in its design.</summary>
/// <param name="StandardError">Of the estimate.</param>
/// <param name="Points">How many there were.</param>
public sealed record OperatingCostCheck(double Estimate, double StandardError, int Points)
{
    /// <summary>With more periods than this, each draw of the parameters is run in so many of them.</summary>
    public const int PeriodsADraw = 3;

    /// <summary>
    /// What utilities would cost in a year at one point of the ranges, with the periods in their shares: the least of
    /// these points, the cost that 5 %, 10 % and so on of them stay below, and the most.
    /// </summary>
    public IReadOnlyList<double> Quantiles { get; init; } = [];

    /// <summary>The operating cost at the periods' own values, if they all run.</summary>
    public double? Nominal { get; init; }

    /// <summary>Of the points, those that are costed with heaters and coolers taken as large enough.</summary>
    public int PointsShortOfArea { get; init; }

    /// <summary>Those at which no way was found even so. They are left out.</summary>
    public int PointsNotRun { get; init; }

    /// <summary>With so much more to pay at every point.</summary>
    public OperatingCostCheck Shifted(double more) =>
        this with { Estimate = Estimate + more, Quantiles = [.. Quantiles.Select(cost => cost + more)] };

    public IEnumerable<string> Caveats()
    {
        if (PointsShortOfArea > 0)
            yield return $"At {PointsShortOfArea} of the {Points} fresh points that check the expected cost, the "
                + "heaters and coolers had to be taken as larger than they are.";
        if (PointsNotRun > 0)
            yield return $"At {PointsNotRun} of the {Points} fresh points that check the expected cost, no way was "
                + "found to run the network. The check leaves them out.";
    }
}
