namespace Hen.Model.Checks;

/// <summary>Checks that every stream's path holds each of its exchangers once, and nothing else.</summary>
internal sealed class PathRules(Case plant, IReadOnlyList<Exchanger> exchangers)
{
    private readonly List<(FieldPath, string)> faults = [];

    private readonly Dictionary<string, Exchanger> named =
        exchangers.DistinctBy(exchanger => exchanger.Name).ToDictionary(exchanger => exchanger.Name);

    private readonly HashSet<(string Stream, string Exchanger)> passed = [];

    /// <param name="root">Where the network stands in its file.</param>
    public List<(FieldPath Field, string Message)> Faults(
        IReadOnlyDictionary<string, IReadOnlyList<PathStep>> paths, FieldPath root)
    {
        var streams = plant.Streams.Select(stream => stream.Name).ToHashSet();
        foreach (var (stream, path) in paths)
        {
            if (streams.Contains(stream))
                Check(stream, path, root["paths"][stream], 0);
            else if (plant.Utilities.Any(utility => utility.Name == stream) || plant.OfferNamed(stream) is not null)
                faults.Add((root["paths"][stream], $"{Words.Excerpt(stream)} is a "
                    + $"{plant.OfferNamed(stream)?.Noun ?? "utility"}, which reaches each of its "
                    + "exchangers afresh and has no path. Remove it from \"paths\"."));
            else
                faults.Add((root["paths"][stream], $"There is a path for {Words.Quote(stream)}, which is not a process "
                    + $"stream. {Words.Suggest(stream, streams)}"));
        }

        var missed = exchangers.SelectMany(exchanger => new[] { exchanger.Hot, exchanger.Cold }
            .Where(stream => streams.Contains(stream) && !passed.Contains((stream, exchanger.Name)))
            .Select(stream => (Stream: stream, exchanger.Name)));
        foreach (var stream in missed.GroupBy(entry => entry.Stream, entry => Words.Excerpt(entry.Name)))
            faults.Add((root["paths"][stream.Key], $"The path of {Words.Excerpt(stream.Key)} misses "
                + $"{Words.List(stream)}. List each of the stream's exchangers once, from supply to target."));
        return faults;
    }

    private void Check(string stream, IReadOnlyList<PathStep> path, FieldPath field, int nesting)
    {
        foreach (var (index, step) in path.Index())
        {
            if ((step.Exchanger is { } name ? Fault(stream, name) : Fault(step, nesting)) is { } fault)
                faults.Add((field[index], $"The path of {Words.Excerpt(stream)} {fault}"));
            foreach (var (b, branch) in step.Branches.Index())
                Check(stream, branch, field[index][b], nesting + 1);
        }
    }

    private string? Fault(string stream, string name)
    {
        if (!named.TryGetValue(name, out var exchanger))
            return $"names {Words.Quote(name)}, which is not an exchanger. {Words.Suggest(name, named.Keys)}";
        if (exchanger.Hot != stream && exchanger.Cold != stream)
            return $"holds {Words.Excerpt(name)}, which joins {Words.Excerpt(exchanger.Hot)} and "
                + $"{Words.Excerpt(exchanger.Cold)}. Remove it there, or correct its streams.";
        return passed.Add((stream, name)) ? null : $"holds {Words.Excerpt(name)} twice. Keep one.";
    }

    private static string? Fault(PathStep split, int nesting) => split switch
    {
        { Branches.Count: < 2 } => "has a split with fewer than two branches. Write a split as a list of branches, "
            + "each a list of steps, such as [[\"E1\"], [\"E2\", \"E3\"]].",
        _ when !split.Exchangers().Any() => "has a split without any exchanger. Remove it.",
        _ when nesting == Limits.Nesting =>
            $"has splits within splits more than {Limits.Nesting} deep, which is the limit. Draw it flatter.",
        _ => null,
    };
}
