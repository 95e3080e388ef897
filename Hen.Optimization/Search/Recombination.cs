using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Search;

/// <summary>
/// Builds networks from the subnetworks that any walk has met. A walk seldom has all its parts at their best at once,
/// and never another walk's.
/// </summary>
internal sealed class Recombination(DesignSpace space)
{
    /// <summary>With fewer, the walks find the best way to group the streams by themselves.</summary>
    private const int ManyStreams = 12;

    /// <summary>The most of the search's work that it takes, and the least work between two tasks.</summary>
    private const double Share = 0.1, LeastPause = 1;

    /// <summary>Subnetworks that wait for a task. Any more are dropped.</summary>
    private const int MostKept = 12_000;

    private Dictionary<UInt128, Subnetwork> cheapest = [];
    private PeriodSample? pricedOn;

    /// <summary>The walks' best structure, whose parts are always offered, so that there is a partition.</summary>
    private (Subnetwork[] Parts, double Cost) best = ([], double.PositiveInfinity);

    private double lastStart, lastWork;
    private int running;

    /// <summary>See <see cref="PartitionAnswer"/>; empty at first.</summary>
    public double[] StreamPrices { get; private set; } = [];

    /// <summary>The case's rules speak of the whole network, and so do not hold for any mix of parts.</summary>
    public static bool Suits(DesignSpace space) => space.Running.Length >= ManyStreams
        && space.Streams <= Subnetwork.MostStreams && !Rules.Any(space, space.Case.Limits) && !space.HasScarceUtility;

    /// <summary>Costs on different samples cannot be compared, so a new sample starts afresh.</summary>
    public void Add(PeriodSample sample, AnnealAnswer stretch)
    {
        if (!ReferenceEquals(sample, pricedOn))
            (pricedOn, cheapest, best) = (sample, [], ([], double.PositiveInfinity));
        if (stretch.BestCost is { } cost && cost < best.Cost)
            best = ([.. stretch.Subnetworks.Where(part => part.IsPartOf(stretch.Best))], cost);
        foreach (var part in stretch.Subnetworks)
        {
            var streams = part.KeyIn(space);
            if (cheapest.TryGetValue(streams, out var rival) ? part.Cost < rival.Cost : cheapest.Count < MostKept)
                cheapest[streams] = part;
        }
    }

    /// <param name="spent">The work of the whole search so far.</param>
    /// <param name="found">Is told the best structure that the parts make, and its cost on the sample.</param>
    public Order? Next(double spent, int threads, Action<Match[], double> found)
    {
        if (spent < lastStart + Math.Max(LeastPause, lastWork / Share) || running > Share * threads
            || cheapest.Count == 0)
        {
            return null;
        }
        var (pool, parts) = (cheapest, best.Parts.Union(cheapest.Values).ToArray());
        (lastStart, running) = (spent, running + 1);
        StreamSet[] sets = [.. parts.Select(part => new StreamSet([.. part.Streams(space)], part.Cost))];
        return Order.Of(new PartitionTask(sets, best.Parts.Length), answer =>
        {
            (lastWork, StreamPrices, running) = (answer.Work, answer.StreamPrices, running - 1);
            foreach (var part in answer.Hopeless.Select(i => parts[i]))
            {
                if (pool.GetValueOrDefault(part.KeyIn(space)) == part)
                    pool.Remove(part.KeyIn(space));
            }
            Subnetwork[] chosen = [.. answer.Chosen.Select(i => parts[i])];
            if (chosen.Length > 1)
                found(Structures.Sorted([.. chosen.SelectMany(part => part.Structure)]), chosen.Sum(part => part.Cost));
        });
    }
}
