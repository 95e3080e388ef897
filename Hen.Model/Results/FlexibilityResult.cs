namespace Hen.Model;

/// <summary>How much of the stated ranges a network can take, and what gives way first.</summary>
public sealed record FlexibilityResult
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>1 means that the ranges are just covered. With several periods, the least over them.</summary>
    public required double Index { get; init; }

    public required string Method { get; init; }

    /// <summary>False for an estimate.</summary>
    public required bool Proven { get; init; }

    /// <summary>Null where nothing limits the index.</summary>
    public OperatingPoint? CriticalPoint { get; init; }

    /// <summary>The constraints that limit the index, in words.</summary>
    public IReadOnlyList<string> Limits { get; init; } = [];

    public IReadOnlyList<VertexIndex>? Vertices { get; init; }
}

/// <summary>A period of the case with overrides on top.</summary>
public sealed record OperatingPoint(string Period, IReadOnlyDictionary<string, StreamOverride> Streams);

/// <param name="Direction">A sign for each uncertain parameter, such as "+-+-".</param>
public sealed record VertexIndex(string Direction, double Index);

/// <summary>A point that the flexibility test added to the design problem.</summary>
/// <param name="Weight">Its share of the operating cost; the case's periods share the rest.</param>
public sealed record CriticalPointResult(
    string Period, IReadOnlyDictionary<string, StreamOverride> Streams, double Weight,
    IReadOnlyDictionary<string, double> Duties);

/// <summary>One round of designing a network and testing it.</summary>
public sealed record FlexibilityRound(double Seconds, double Cost, double Index, bool Proven, int CriticalPoints);
