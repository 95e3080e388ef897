using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>
/// The periods that areas are chosen on where there are too many for one task: some that stand for the operating cost,
/// and those that have needed the largest areas of earlier structures. With a tank it is the typical window alone.
/// </summary>
internal sealed class SizingSample(DesignSpace space)
{
    private const int Drawn = 80, MostPeaks = 60;

    private readonly Dictionary<int, double> typical = Draw(space);
    private readonly List<int> peaks = [];
    private readonly Windows? windows = Windows.Suit(space) ? new(space) : null;

    /// <summary>What the last network cost in all periods beyond its cost on the sample, if there is one.</summary>
    public double? Bias { get; set; }

    /// <summary>Rises whenever a period joins.</summary>
    public int Version { get; private set; }

    /// <summary>Whether periods that bind can join it.</summary>
    public bool Learns => windows is null;

    public PeriodSample Periods
    {
        get
        {
            if (windows is { Typical: var own })
                return new(own, Array.ConvertAll(own, p => space.Weights[p] / own.Sum(other => space.Weights[other])));
            int[] periods = [.. typical.Keys.Union(peaks)];
            return new(periods, Array.ConvertAll(periods, typical.GetValueOrDefault));
        }
    }

    /// <summary>Whether a sample would leave out enough of the case to be worth its error.</summary>
    public static bool Suits(DesignSpace space) => space.Offers.Any(terms => terms.Offer.HasTank)
        ? Windows.Suit(space)
        : space.Periods > 2 * (Drawn + MostPeaks);

    /// <summary>All periods, in the parts that are run apart: the windows, or else so many at a time.</summary>
    public int[][] Parts(int size) => windows?.All ?? [.. Enumerable.Range(0, space.Periods).Chunk(size)];

    /// <summary>Takes periods that bind, in place of those that bound longest ago.</summary>
    public void Include(IEnumerable<int> binding)
    {
        foreach (var period in windows is null ? binding : [])
        {
            Version += peaks.Remove(period) ? 0 : 1;
            peaks.Add(period);
        }
        peaks.RemoveRange(0, Math.Max(0, peaks.Count - MostPeaks));
    }

    /// <summary>In even steps of weight, from the period that lacks most heat to the one with most to spare.</summary>
    private static Dictionary<int, double> Draw(DesignSpace space)
    {
        int[] periods = [.. Enumerable.Range(0, space.Periods).OrderBy(Surplus)];
        var sum = 0.0;
        var ends = Array.ConvertAll(periods, period => sum += space.Weights[period]);
        return Enumerable.Range(0, Drawn).Select(i => sum * (i + 0.5) / Drawn)
            .CountBy(point => periods[Array.FindIndex(ends, end => end > point)])
            .ToDictionary(entry => entry.Key, entry => sum * entry.Value / Drawn);

        double Surplus(int period) =>
            space.Running.Sum(stream => (space.Sides[stream] == Side.Hot ? 1 : -1) * space[period][stream].Duty);
    }
}
