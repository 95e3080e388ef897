using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

/// <summary>
/// A piece of a stream, with one of <paramref name="Cp"/> and <paramref name="Duty"/>. One that ends where it starts
/// condenses or boils.
/// </summary>
/// <param name="To">The temperature at which it ends.</param>
/// <param name="H">Its film coefficient, where that differs from the stream's.</param>
public sealed record Segment(
    double To,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Cp = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Duty = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? H = null)
{
    /// <summary>m² K/kW, where that differs from the stream's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fouling { get; init; }
}
