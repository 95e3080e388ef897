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
    public bool IsWithinRanges { get; init; }

    /// <summary>A point within the ranges around this period, by its further overrides.</summary>
    public Period With(IReadOnlyDictionary<string, StreamOverride> changes)
    {
        var merged = new Dictionary<string, StreamOverride>(Streams);
        foreach (var (name, change) in changes)
            merged[name] = merged.TryGetValue(name, out var earlier) ? earlier.Then(change) : change;
        return this with { Streams = merged, IsWithinRanges = true };
    }
}
