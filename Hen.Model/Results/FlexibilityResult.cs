using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>How much of the stated ranges a network can take, and what gives way first.</summary>
public sealed record FlexibilityResult
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>1 means that the ranges are just covered. With several periods, the least over them.</summary>
    public required double Index { get; init; }

    public required string Method { get; init; }

    /// <summary>False for an estimate.</summary>
    public required bool Proven { get; init; }

    /// <summary>Proven: every point within this multiple of the ranges can be run.</summary>
    public double LowerBound { get; init; }

    /// <summary>Proven: no larger multiple of the ranges can be run. Null if no such limit is known.</summary>
    public double? UpperBound { get; init; }

    /// <summary>Whether the search reached its end, which <see cref="Index"/> then gives, and met no limit.</summary>
    public bool Unlimited { get; init; }

    /// <summary>"installed" or "unlimited".</summary>
    public string Areas { get; init; } = "installed";

    [JsonIgnore]
    public bool AreasIgnored => Areas == "unlimited";

    /// <summary>Null where nothing limits the index.</summary>
    public OperatingPoint? CriticalPoint { get; init; }

    /// <summary>The constraints that limit the index, in words.</summary>
    public IReadOnlyList<string> Limits { get; init; } = [];

    /// <summary>What else the reader must know, such as why the index is not proven.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>Those of the case, on which this answer rests.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>How many duties are free to be chosen, in the critical period or else the first.</summary>
    public int DegreesOfFreedom { get; init; }

    /// <summary>Null if a period fails by itself, or if time ran out first.</summary>
    public FeasibilityTest? FeasibilityTest { get; init; }

    public IReadOnlyList<VertexIndex>? Vertices { get; init; }

    /// <summary>Null if no samples were asked for, or the run ended before any was judged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RunProbability? Probability { get; init; }

    /// <summary>For the pairs of parameters that matter most, in that order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<OperableRegion>? Regions { get; init; }

    /// <summary>The one that was tested. Null within a design's result, which has it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Network? Network { get; init; }

    public double Seconds { get; init; }

    /// <inheritdoc cref="DesignResult.Work"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Work { get; init; }

    /// <summary>The number of the critical period, or else of the longest: that in which to show the network.</summary>
    public int TellingPeriod(Case plant) => plant.Periods.Index()
        .MaxBy(period => (period.Item.Name == CriticalPoint?.Period, period.Item.Weight)).Index;
}

/// <summary>
/// Whether a network can be run everywhere in the ranges as they are stated, and if not, how far off it is.
/// </summary>
/// <param name="LargestViolation">
/// The kelvin by which limits must be missed at the worst point, and 0 if none must. One per cent of a stream's duty
/// counts as a kelvin.
/// </param>
/// <param name="Proven">False if a worse point may exist.</param>
/// <param name="Limits">What is missed at the worst point, in words.</param>
public sealed record FeasibilityTest(
    double LargestViolation, bool Proven, OperatingPoint? WorstPoint, IReadOnlyList<string> Limits)
{
    public bool Feasible => LargestViolation == 0;
}

/// <param name="Direction">A sign for each uncertain parameter, such as "+-+-".</param>
public sealed record VertexIndex(string Direction, double Index);

/// <summary>One round of designing a network and testing it.</summary>
public sealed record FlexibilityRound(double Seconds, double Cost, double Index, bool Proven, int CriticalPoints)
{
    /// <summary>Whether the index is that of the structure alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreasIgnored { get; init; }
}
