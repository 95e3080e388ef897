using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>
/// The periods that areas are chosen on where there are too many for one task: some that stand for the operating cost,
/// and those that have needed the largest areas of earlier structures.
/// </summary>
internal sealed class SizingSample(DesignSpace space)
{
    private const int Drawn = 80, MostPeaks = 60;

    private readonly Dictionary<int, double> typical = Draw(space);
    private readonly List<int> peaks = [];

    /// <summary>What the last network cost in all periods beyond its cost on the sample, if there is one.</summary>
    public double? Bias { get; set; }

    /// <summary>Rises whenever a period joins.</summary>
    public int Version { get; private set; }

    public PeriodSample Periods
    {
        get
        {
            int[] periods = [.. typical.Keys.Union(peaks)];
            return new(periods, Array.ConvertAll(periods, typical.GetValueOrDefault));
        }
    }

    /// <summary>Whether a sample would leave out enough of the case to be worth its error.</summary>
    public static bool Suits(DesignSpace space) => space.Periods > 2 * (Drawn + MostPeaks);

    /// <summary>Takes periods that bind, in place of those that bound longest ago.</summary>
    public void Include(IEnumerable<int> binding)
    {
        foreach (var period in binding)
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
