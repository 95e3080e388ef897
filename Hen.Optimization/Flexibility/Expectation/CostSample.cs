using System.Numerics;
using Hen.Optimization.Flexibility.Sampling;

namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>
/// The points within the ranges at which utilities are costed. Every period with a weight has equally many, which share
/// that weight. The case and the size decide them.
/// </summary>
internal sealed class CostSample
{
    /// <summary>In all periods together: a design's first sample, and the most beyond which none is doubled.</summary>
    private const int FewestPoints = 8, MostFirstPoints = 32, MostPoints = 512;

    private readonly Case plant;

    /// <param name="size">Points for each period. With none, utilities are costed at the periods' own values.</param>
    public CostSample(Case plant, int size)
    {
        (this.plant, Size) = (plant, size);
        var periods = plant.Periods.Zip(plant.PeriodWeights()).Where(period => period.Second > 0)
            .SelectMany(period => Enumerable.Repeat(period, size)).ToArray();
        var shares = size == 0 ? []
            : LatinHypercube.Of(periods.Length, plant.Uncertainty.Count, new(size), isJittered: false);
        Points = [.. periods.Zip(shares, (period, own) => PointAt(plant, period.First, own))];
        Weights = Array.ConvertAll(periods, period => period.Second / size);
    }

    public int Size { get; }

    public OperatingPoint[] Points { get; }

    public double[] Weights { get; }

    /// <summary>Twice as large; null if this one is as large as any may be.</summary>
    public CostSample? Doubled() => Points.Length >= MostPoints ? null : new(plant, 2 * Size);

    /// <summary>Two points for each parameter are the fewest that can leave them all uncorrelated.</summary>
    public static int FirstSize(Case plant) =>
        SizeFor(plant, Math.Clamp(2 * plant.Uncertainty.Count, FewestPoints, MostFirstPoints));

    /// <summary>The least power of two that gives so many points in all periods together.</summary>
    public static int SizeFor(Case plant, int points) => (int)BitOperations.RoundUpToPowerOf2(
        (uint)Math.Ceiling((double)points / plant.Periods.Count(period => period.Weight > 0)));

    /// <summary>That of the sample which a design or result was costed at.</summary>
    public static int SizeOf(Case plant, IReadOnlyList<PointResult>? samples) =>
        (samples?.Count ?? 0) / plant.Periods.Count(period => period.Weight > 0);

    /// <param name="shares">By parameter, how often it stays below its value at that point.</param>
    public static OperatingPoint PointAt(Case plant, Period period, double[] shares) =>
        OperatingPoint.Around(plant, period, [.. plant.Uncertainty.Zip(shares, Deviations.WithinRange)]);
}
