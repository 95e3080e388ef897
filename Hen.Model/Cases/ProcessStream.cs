using System.Text.Json.Serialization;

namespace Hen.Model;

/// <summary>
/// A stream to be heated or cooled. Exactly one of <paramref name="Cp"/> and <paramref name="Duty"/> is set.
/// </summary>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Cp">Heat capacity flow, kW/K.</param>
/// <param name="Duty">kW. A stream that condenses or boils has a duty, and its supply equals its target.</param>
public sealed record ProcessStream(
    string Name, Side Kind, double Supply, double Target, double H, double? Cp = null, double? Duty = null)
{
    /// <summary>The stream with an override applied. An override's cp replaces a duty, and its duty a cp.</summary>
    public ProcessStream With(StreamOverride? change) => change is null ? this : this with
    {
        Supply = change.Supply ?? Supply,
        Target = change.Target ?? Target,
        H = change.H ?? H,
        Cp = change.Cp ?? (change.Duty is null ? Cp : null),
        Duty = change.Duty ?? (change.Cp is null ? Duty : null),
    };

    public StreamState State() => new(Supply, Target, Duty ?? (Cp ?? 0) * Math.Abs(Target - Supply), H);
}

/// <summary>What differs from a stream's own data in a period or at a critical point.</summary>
public sealed record StreamOverride(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Supply = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Target = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Cp = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Duty = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? H = null)
{
    /// <summary>This override followed by another, as one.</summary>
    public StreamOverride Then(StreamOverride later) => new(
        later.Supply ?? Supply,
        later.Target ?? Target,
        later.Cp ?? (later.Duty is null ? Cp : null),
        later.Duty ?? (later.Cp is null ? Duty : null),
        later.H ?? H);
}

/// <summary>A stream at one operating point.</summary>
public readonly record struct StreamState(double Supply, double Target, double Duty, double H)
{
    public bool IsOff => Duty == 0;

    /// <summary>K per kW exchanged: negative on a hot stream, 0 on one that condenses, boils or is off.</summary>
    public double Slope => IsOff ? 0 : (Target - Supply) / Duty;
}
