using System.Collections.Concurrent;
using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The periods in ever smaller groups. It starts with one for each kind, and halves the most diverse again and again.
/// Every node works out the same, so tasks name a group by its number.
/// </summary>
internal sealed class Grouping
{
    private readonly DesignSpace space;
    private readonly Candidates candidates;
    private readonly double[] running;
    private readonly List<(int[] Periods, int Parent)> all;
    private readonly ConcurrentDictionary<int, ScaledGroup> made = [];

    private Grouping(DesignSpace space, Candidates candidates)
    {
        (this.space, this.candidates) = (space, candidates);
        all = [.. KindsOf(space).Select(periods => (periods, -1))];
        Fewest = all.Count;
        var plain = all.ConvertAll(kind => kind.Periods.Sum(period => Shares.Plain(space, period)));
        running = [.. candidates.Pairs.Select(pair => 1 - plain.Where((_, k) =>
            space[all[k].Periods[0]] is var sides && (sides[pair.Hot].IsOff || sides[pair.Cold].IsOff)).Sum())];
        var (clusters, diverse) = (new PeriodClusters(space), new PriorityQueue<int, double>());
        Enqueue(0);
        while (Most < MostGroups(space) && diverse.TryDequeue(out var parent, out _))
        {
            all.AddRange(clusters.Halves(all[parent].Periods).Select(half => (half, parent)));
            Enqueue(all.Count - 2);
        }

        void Enqueue(int first) => diverse.EnqueueRange(Enumerable.Range(first, all.Count - first)
            .Where(number => all[number].Periods.Length > 1)
            .Select(number => (number, -clusters.Spread(all[number].Periods))));
    }

    public int Fewest { get; }

    public int Most => Fewest + ((all.Count - Fewest) / 2);

    public ScaledGroup this[int number] =>
        made.GetOrAdd(number, _ => new(space, candidates, all[number].Periods, running));

    public static Grouping Of(SolverContext context) =>
        context.Shared(_ => new Grouping(DesignSpace.Of(context), Candidates.Of(context)));

    public static bool Fits(DesignSpace space) =>
        space.Periods <= MostGroups(space) || Kinds(space) <= MostGroups(space);

    public static int Kinds(DesignSpace space) => KindsOf(space).Count();

    /// <summary>The numbers of so many groups, or of the nearest that there are, which hold each period once.</summary>
    public int[] Partition(int count)
    {
        var end = Fewest + (2 * (Math.Clamp(count, Fewest, Most) - Fewest));
        return [.. Enumerable.Range(0, end).Except(all.Take(end).Select(group => group.Parent))];
    }

    /// <summary>A group, and those from which it was split.</summary>
    public IEnumerable<int> Ancestry(int number)
    {
        for (; number >= 0; number = all[number].Parent)
            yield return number;
    }

    private static int MostGroups(DesignSpace space) =>
        Math.Max(1, LargestMaster / (space.Running.Length * (space.Running.Length + 10)));

    private static IEnumerable<int[]> KindsOf(DesignSpace space) => Enumerable.Range(0, space.Periods)
        .GroupBy(period => PeriodGroup.KindOf(space, period), (_, periods) => periods.ToArray());
}
