namespace Hen.Model.Results;

/// <summary>One design for each value of something that is varied.</summary>
public sealed record SweepResult
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>What is varied, as <see cref="Variation.Name"/> has it.</summary>
    public required string Vary { get; init; }

    /// <summary>The unit of the values, in words.</summary>
    public required string Unit { get; init; }

    /// <summary>In the order of the values given. An interrupted sweep lacks those that it did not reach.</summary>
    public IReadOnlyList<SweepPoint> Points { get; init; } = [];
}

public sealed record SweepPoint(double Value, DesignResult Result);
