using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

/// <summary>What differs from a utility's own data in a period or at a point within its ranges.</summary>
public sealed record UtilityOverride(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] UtilityPrice? Price = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Supply { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Target { get; init; }

    /// <summary>Only a point gives it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? H { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Segment>? Segments { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Saturation { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MaxDuty { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Co2 { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fouling { get; init; }

    [JsonIgnore]
    public bool MovesTemperatures => (Supply ?? Target ?? Saturation) is not null || Segments is not null;

    /// <summary>A period's override and then a point's, as one.</summary>
    public UtilityOverride Then(UtilityOverride point) => this with
    {
        Supply = point.Supply ?? Supply,
        Target = point.Target ?? Target,
        H = point.H ?? H,
        Segments = point.Segments ?? Segments,
    };
}
