using System.Text.Json.Serialization;

namespace Hen.Model.Results;

public enum ChangeKind { New, Enlarged, Moved, Removed, Split }

/// <summary>One line of a retrofit's work order.</summary>
/// <param name="Exchanger">Null for the new branches of a stream, a heat pump or a loop.</param>
/// <param name="Cost">As the case's cost laws count it: installed where it gives a lifetime, else a year's.</param>
/// <param name="Description">What is to be done, in words.</param>
public sealed record Change(string? Exchanger, ChangeKind Kind, double Cost, string Description)
{
    /// <summary>The part of the cost that a year bears.</summary>
    public double AnnualCost { get; init; }

    /// <summary>The heat pump or loop that is bought or enlarged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Installation { get; init; }
}
