using System.Text.Json.Serialization;

namespace Hen.Model.Networks;

/// <summary>A step on a stream's path: an exchanger, or a split whose branches are paths and mix again.</summary>
[JsonConverter(typeof(PathStepConverter))]
public sealed record PathStep
{
    private PathStep(string? exchanger, IReadOnlyList<IReadOnlyList<PathStep>> branches) =>
        (Exchanger, Branches) = (exchanger, branches);

    /// <summary>Null for a split.</summary>
    public string? Exchanger { get; }

    /// <summary>Empty for an exchanger.</summary>
    public IReadOnlyList<IReadOnlyList<PathStep>> Branches { get; }

    public static PathStep Through(string exchanger) => new(exchanger, []);

    public static PathStep Split(IEnumerable<IReadOnlyList<PathStep>> branches) => new(null, [.. branches]);

    /// <summary>The exchangers that this step holds, branch after branch.</summary>
    public IEnumerable<string> Exchangers() => Exchanger is null
        ? Branches.SelectMany(branch => branch).SelectMany(step => step.Exchangers())
        : [Exchanger];

    /// <summary>This step if it is a split, and the splits within it, in the order in which they open.</summary>
    public IEnumerable<PathStep> Splits() => Exchanger is null
        ? Branches.SelectMany(branch => branch).SelectMany(step => step.Splits()).Prepend(this)
        : [];
}
