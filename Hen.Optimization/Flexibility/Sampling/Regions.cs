using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>The region of any two parameters in which a network runs, for a reader who asks after its test.</summary>
public static class Regions
{
    /// <summary>Works on the calling thread.</summary>
    /// <param name="test">With its network.</param>
    /// <param name="x">Like <paramref name="y"/>, a place in the case's ranges.</param>
    public static OperableRegion Trace(
        Case plant, FlexibilityResult test, int period, int x, int y, CancellationToken cancellation)
    {
        var network = test.Network ?? throw new ArgumentException("The test does not hold its network.", nameof(test));
        return new TraceRegion(network, test.AreasIgnored ? AreaMode.Unlimited : AreaMode.Installed, period, x, y)
            .Run(new(NetworkRating.WithGains(plant, network, cancellation)), cancellation).Region;
    }
}
