namespace Hen.Model.Networks;

/// <summary>Any network as paths: stages are one way to write them. The network must fit the case.</summary>
public static class Paths
{
    /// <summary>By stream, in the order of the case, its steps from supply to target.</summary>
    public static IReadOnlyList<PathStep>[] Of(Case plant, Network network)
    {
        if (network.Paths is { } paths)
            return [.. plant.Streams.Select(stream => paths.GetValueOrDefault(stream.Name, []))];
        var (hot, cold) = (network.Exchangers.ToLookup(e => e.Hot), network.Exchangers.ToLookup(e => e.Cold));
        return [.. plant.Streams.Select(stream =>
            OfStages(plant, stream.Kind, (stream.Kind == Side.Hot ? hot : cold)[stream.Name]))];
    }

    /// <summary>The same piping with paths in place of stages, which frees its branch fractions.</summary>
    public static Network Written(Case plant, Network network) => network.Paths is not null
        ? network
        : network with
        {
            Stages = null,
            Exchangers = [.. network.Exchangers.Select(exchanger => exchanger with { Stage = null })],
            Paths = plant.Streams.Zip(Of(plant, network)).ToDictionary(pair => pair.First.Name, pair => pair.Second),
        };

    /// <summary>Every split: stream by stream, and on each in the order in which they open.</summary>
    public static IEnumerable<(string Stream, PathStep Split)> Splits(Case plant, Network network) =>
        plant.Streams.Zip(Of(plant, network)).SelectMany(pair =>
            pair.Second.SelectMany(step => step.Splits()).Select(split => (pair.First.Name, split)));

    /// <summary>The branches beyond the first of every split.</summary>
    public static int ExtraBranches(Case plant, Network network) => Of(plant, network).Sum(ExtraBranches);

    public static int ExtraBranches(IReadOnlyList<PathStep> path) =>
        path.SelectMany(step => step.Splits()).Sum(split => split.Branches.Count - 1);

    /// <summary>By stream, the branches that it has more than today. A split cost is charged for these.</summary>
    public static int[] NewBranches(Case plant, Network network)
    {
        var branches = Array.ConvertAll(Of(plant, network), ExtraBranches);
        return plant.Existing is { } today
            ? [.. branches.Zip(Of(plant, today), (count, path) => Math.Max(0, count - ExtraBranches(path)))]
            : branches;
    }

    /// <summary>One period's <see cref="Design.Fractions"/> as a result file has them: by stream and split.</summary>
    public static IReadOnlyDictionary<string, double[][]> ByStream(Case plant, Network network, double[] fractions)
    {
        var taken = 0;
        return Splits(plant, network)
            .ToLookup(entry => entry.Stream, entry => fractions[taken..(taken += entry.Split.Branches.Count)])
            .ToDictionary(stream => stream.Key, stream => stream.ToArray());
    }

    /// <summary>The reverse of <see cref="ByStream"/>.</summary>
    public static double[]? InOrder(Case plant, IReadOnlyDictionary<string, double[][]>? splits) => splits is null
        ? null
        : [.. plant.Streams.SelectMany(stream => splits.GetValueOrDefault(stream.Name, [])).SelectMany(split => split)];

    /// <summary>The stages, each a split if it has several exchangers, then the utilities, mildest first.</summary>
    private static PathStep[] OfStages(Case plant, Side kind, IEnumerable<Exchanger> exchangers)
    {
        var along = kind == Side.Hot ? 1 : -1;
        var stages = exchangers
            .Where(exchanger => exchanger.Stage is not null)
            .GroupBy(exchanger => exchanger.Stage, exchanger => PathStep.Through(exchanger.Name))
            .OrderBy(stage => along * stage.Key)
            .Select(stage => stage.Count() == 1 ? stage.First() : PathStep.Split(stage.Select(step => new[] { step })));
        var utilities = exchangers
            .Where(exchanger => exchanger.Stage is null)
            .OrderBy(exchanger => -along * plant.UtilityOf(exchanger)!.Supply)
            .ThenBy(exchanger => plant.UtilityOf(exchanger)!.Name, StringComparer.Ordinal)
            .Select(exchanger => PathStep.Through(exchanger.Name));
        return [.. stages, .. utilities];
    }
}
