using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>The region of any two parameters in which a network runs, for a reader who asks after the test.</summary>
public static class Regions
{
    /// <summary>The number of the critical period, or else of the longest.</summary>
    public static int UsualPeriod(Case plant, FlexibilityResult flexibility) => plant.Periods.Index()
        .MaxBy(period => (period.Item.Name == flexibility.CriticalPoint?.Period, period.Item.Weight)).Index;

    /// <summary>Works on the calling thread.</summary>
    /// <param name="x">Like <paramref name="y"/>, a place in the case's ranges.</param>
    public static OperableRegion Trace(
        Case plant, Network network, AreaMode areas, int period, int x, int y, CancellationToken cancellation) =>
        new TraceRegion(network, areas, period, x, y)
            .Run(new(NetworkRating.WithGains(plant, network, cancellation)), cancellation).Region;
}
