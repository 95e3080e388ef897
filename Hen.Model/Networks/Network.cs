using System.Text.Json.Serialization;

namespace Hen.Model;

/// <summary>The exchangers installed in the stage-wise superstructure.</summary>
public sealed record Network(int Stages, IReadOnlyList<Exchanger> Exchangers);

/// <param name="Hot">A hot stream, or the utility of a heater.</param>
/// <param name="Cold">A cold stream, or the utility of a cooler.</param>
/// <param name="Stage">From 1 at the hot end; null for a heater or cooler.</param>
/// <param name="Area">m²; null means unlimited.</param>
public sealed record Exchanger(
    string Name,
    string Hot,
    string Cold,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Stage = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Area = null);
