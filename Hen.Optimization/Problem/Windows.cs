namespace Hen.Optimization.Problem;

/// <summary>
/// A long cycle, cut where its schedule repeats, as into weeks. A tank that is at one level at every cut leaves the
/// windows independent of each other. That gives up storing from one to the next.
/// </summary>
internal sealed class Windows
{
    /// <summary>Of a window: its periods, and those times the tanks, whose cube a Newton step takes.</summary>
    private const int MostPeriods = 200, MostGains = 340;

    public Windows(DesignSpace space)
    {
        var periods = space.Case.Periods;
        int[] cycle = [.. Enumerable.Range(0, space.Periods).Where(p => !periods[p].IsWithinRanges)];
        var (clusters, longest) = (new PeriodClusters(space), LongestIn(space));
        var length = cycle.Length <= longest ? cycle.Length : Enumerable.Range(longest / 2, (longest / 2) + 1)
            .MinBy(lag =>
                Enumerable.Range(0, cycle.Length - lag).Average(i => clusters.Distance(cycle[i], cycle[i + lag])));
        var points = Enumerable.Range(0, space.Periods).Except(cycle).ToLookup(p => periods[p].Around);
        var cuts = cycle.Chunk(length).ToList();
        if (cuts is [.., var before, var last] && last.Length < length / 2)
            cuts = [.. cuts[..^2], [.. before, .. last]];
        All = [.. cuts.Select(int[] (own) => [.. own, .. own.SelectMany(p => points[periods[p].Name])])];

        // The one that is most like the others, hour by hour.
        Typical = All.Where(own => own.Sum(p => space.Weights[p]) > 0).MinBy(own => All.Sum(other =>
            own.Zip(other, clusters.Distance).Average()))!;
    }

    /// <summary>Each has its periods in their order, and then the points around them.</summary>
    public int[][] All { get; }

    public int[] Typical { get; }

    /// <summary>Whether a case has a tank, and too many periods to be sized as one.</summary>
    public static bool Suit(DesignSpace space) =>
        space.HasTank && space.Case.Periods.Count(one => !one.IsWithinRanges) > LongestIn(space);

    private static int LongestIn(DesignSpace space) =>
        Math.Min(MostPeriods, MostGains / Math.Max(1, space.Offers.Count(terms => terms.Offer.HasTank)));
}
