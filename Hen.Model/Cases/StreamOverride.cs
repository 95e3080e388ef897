using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

/// <summary>What differs from a stream's own data in a period or at a critical point.</summary>
public sealed record StreamOverride(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Supply = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Target = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Cp = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Duty = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? H = null)
{
    /// <summary>A factor on all of the stream's duties, also on those given here. 0 is off.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Flow { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Segment>? Segments { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fouling { get; init; }

    /// <summary>Whether <see cref="H"/> is that of the usual flow, as at a point within ranges.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool KeepsFlowExponent { get; init; }

    /// <summary>A period's override and then a point's, as one. The point's values replace, not multiply.</summary>
    public StreamOverride Then(StreamOverride later) => new(
        later.Supply ?? Supply,
        later.Target ?? Target,
        later.Cp ?? (later.Duty is null ? Cp : null),
        later.Duty ?? (later.Cp is null ? Duty : null),
        later.H ?? H)
    {
        Flow = later.Flow ?? Flow,
        Segments = later.Segments ?? Segments,
        Fouling = later.Fouling ?? Fouling,
        KeepsFlowExponent = H is null && later.H is not null,
    };
}
