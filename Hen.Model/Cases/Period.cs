using System.Collections.ObjectModel;

namespace Hen.Model.Cases;

/// <summary>One mode of the plant.</summary>
/// <param name="Weight">Relative duration. 0 means that the period must run but costs nothing.</param>
/// <param name="Streams">Overrides by stream name.</param>
public sealed record Period(string Name, double Weight, IReadOnlyDictionary<string, StreamOverride> Streams)
{
    public static Period Nominal { get; } = new("nominal", 1, ReadOnlyDictionary<string, StreamOverride>.Empty);

    /// <summary>Overrides by utility name.</summary>
    public IReadOnlyDictionary<string, UtilityOverride> Utilities { get; init; } =
        ReadOnlyDictionary<string, UtilityOverride>.Empty;

    /// <summary>Whether it is a point within uncertain ranges, where no least F binds. No user's period is.</summary>
    public bool IsWithinRanges => Around is not null;

    /// <summary>Of such a point, the name of its period.</summary>
    public string? Around { get; init; }

    /// <summary>Its length, which a tank needs to know.</summary>
    public double? Hours { get; init; }

    /// <summary>For which it fills or empties a tank. A point within ranges stands beside the cycle.</summary>
    public double HoursInCycle => IsWithinRanges ? 0 : Hours ?? 0;

    public Electricity? Electricity { get; init; }

    /// <summary>
    /// By tank, the kW that it is to gain, once that has been settled for the whole cycle. No user's period has any.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Gains { get; init; }

    public double? GainOf(string tank) => Gains?.TryGetValue(tank, out var gain) == true ? gain : null;

    /// <summary>A point within the ranges around this period.</summary>
    public Period With(OperatingPoint point)
    {
        var streams = new Dictionary<string, StreamOverride>(Streams);
        foreach (var (name, change) in point.Streams)
            streams[name] = (streams.GetValueOrDefault(name) ?? new()).Then(change);
        var utilities = new Dictionary<string, UtilityOverride>(Utilities);
        foreach (var (name, change) in point.Utilities ?? ReadOnlyDictionary<string, UtilityOverride>.Empty)
            utilities[name] = (utilities.GetValueOrDefault(name) ?? new()).Then(change);
        return this with { Streams = streams, Utilities = utilities, Around = Around ?? Name };
    }
}
