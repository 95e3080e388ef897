namespace Hen.Model.Networks;

/// <summary>
/// An exchanger that a retrofit has no use for need not be taken out: it can be shut off where it is.
/// </summary>
public static class IdleExchangers
{
    /// <summary>
    /// The design with those of today's exchangers that it lacks back in their places, without a duty. One stays out if
    /// its match is forbidden, or if it would pass the limit on units or take a new branch.
    /// </summary>
    /// <param name="design">With paths and fractions.</param>
    public static Design LeftInPlace(Case plant, Design design)
    {
        if (plant.Existing is not { } existing || !plant.RemovedIn(design.Network).Any())
            return design;
        var (today, network) = (Paths.Written(plant, existing), design.Network);
        var lacking = today.Exchangers.ExceptBy(network.Exchangers.Select(kept => kept.Name), one => one.Name);
        foreach (var idle in lacking.OrderByDescending(one => one.Locked))
        {
            var isFull = network.Exchangers.Count >= plant.Limits.Units;
            if (!isFull && !plant.Forbidden.Contains(new(idle.Hot, idle.Cold)))
                network = With(plant, today, network, idle) ?? network;
        }

        var order = today.Exchangers.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        network = network with
        {
            Exchangers = [.. network.Exchangers.OrderBy(one => order.GetValueOrDefault(one.Name, int.MaxValue))],
        };
        var numbers = design.Network.Exchangers.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        int[] units = [.. network.Exchangers.Select(one => numbers.GetValueOrDefault(one.Name, -1))];
        var shares = SharesOf(plant, design.Network, network);
        return new(network, Array.ConvertAll(design.Duties, row => Array.ConvertAll(units, e => e < 0 ? 0 : row[e])))
        {
            Fractions = design.Fractions?.Select(row => Array.ConvertAll(shares, share => share(row))).ToArray(),
        };
    }

    private static Network? With(Case plant, Network today, Network network, Exchanger idle)
    {
        var moved = new Rearrangement(plant, network).Moved();
        var staying = network.Exchangers.Append(idle).Select(one => one.Name).Except(moved)
            .Intersect(today.Exchangers.Select(one => one.Name))
            .Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var paths = network.Paths!.ToDictionary();
        foreach (var stream in plant.Streams.Select(stream => stream.Name).Intersect([idle.Hot, idle.Cold]))
        {
            var (was, path) = (today.Paths![stream], paths.GetValueOrDefault(stream, []));
            var (order, branches) = (Rearrangement.InSeries(was, staying), Paths.ExtraBranches(was));
            var place = Insertions(path, PathStep.Through(idle.Name)).FirstOrDefault(tried =>
                Paths.ExtraBranches(tried) <= Math.Max(branches, Paths.ExtraBranches(path))
                && order.SetEquals(Rearrangement.InSeries(tried, staying)));
            if (place is null)
                return null;
            paths[stream] = place;
        }
        idle = idle with { Area = idle.Area ?? 0 };
        return network with { Exchangers = [.. network.Exchangers, idle], Paths = paths };
    }

    /// <summary>A path with one more step: in series, on or beside a branch, or parallel to some steps.</summary>
    private static IEnumerable<PathStep[]> Insertions(IReadOnlyList<PathStep> path, PathStep step)
    {
        PathStep[] Replaced(int from, int to, PathStep by) => [.. path.Take(from), by, .. path.Skip(to)];

        for (var at = path.Count; at >= 0; at--)
            yield return Replaced(at, at, step);
        foreach (var (at, split) in path.Index().Where(entry => entry.Item.Exchanger is null))
        {
            yield return Replaced(at, at + 1, PathStep.Split([.. split.Branches, [step]]));
            foreach (var (b, branch) in split.Branches.Index())
            {
                foreach (var longer in Insertions(branch, step))
                {
                    var branches = split.Branches.Select((old, i) => i == b ? longer : old);
                    yield return Replaced(at, at + 1, PathStep.Split(branches));
                }
            }
        }
        for (var length = 1; length <= path.Count; length++)
        {
            for (var at = 0; at + length <= path.Count; at++)
                yield return Replaced(at, at + length, PathStep.Split([[.. path.Skip(at).Take(length)], [step]]));
        }
    }

    /// <summary>
    /// Each branch's fraction, from those of the network before. A branch of idle exchangers alone has no flow.
    /// </summary>
    private static Func<double[], double>[] SharesOf(Case plant, Network before, Network after)
    {
        var working = before.Exchangers.Select(one => one.Name).ToHashSet();
        string[] Working(IReadOnlyList<PathStep> branch) =>
            [.. branch.SelectMany(step => step.Exchangers()).Where(working.Contains)];

        var old = Paths.Splits(plant, before)
            .SelectMany(entry => entry.Split.Branches.Select(branch => (entry.Stream, Units: Working(branch))))
            .ToList();
        var shares = new List<Func<double[], double>>();
        foreach (var (stream, split) in Paths.Splits(plant, after))
        {
            var branches = split.Branches.Select(Working).ToList();
            var busy = branches.Count(units => units.Length > 0);
            foreach (var units in branches)
            {
                var was = old.FindIndex(branch => branch.Stream == stream && branch.Units.SequenceEqual(units));
                var whole = busy == 0 ? 1.0 / branches.Count : units.Length > 0 ? 1 : 0;
                shares.Add(busy > 1 && units.Length > 0 ? row => row[was] : _ => whole);
            }
        }
        return [.. shares];
    }
}
