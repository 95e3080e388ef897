using System.Collections.ObjectModel;

namespace Hen.Model.Cases;

/// <summary>One mode of the plant.</summary>
/// <param name="Weight">Relative duration. 0 means that the period must run but costs nothing.</param>
/// <param name="Streams">Overrides by stream name.</param>
public sealed record Period(string Name, double Weight, IReadOnlyDictionary<string, StreamOverride> Streams)
{
    public static Period Nominal { get; } = new("nominal", 1, ReadOnlyDictionary<string, StreamOverride>.Empty);

    /// <summary>The prices that differ in this period, by utility name.</summary>
    public IReadOnlyDictionary<string, UtilityPrice> Utilities { get; init; } =
        ReadOnlyDictionary<string, UtilityPrice>.Empty;

    /// <summary>This period with further overrides on top, such as a critical point's.</summary>
    public Period With(IReadOnlyDictionary<string, StreamOverride> changes)
    {
        var merged = new Dictionary<string, StreamOverride>(Streams);
        foreach (var (name, change) in changes)
            merged[name] = merged.TryGetValue(name, out var earlier) ? earlier.Then(change) : change;
        return this with { Streams = merged };
    }
}
