using System.Numerics;
using Hen.Optimization.Flexibility.Sampling;

namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>Decides the points of a <see cref="CostSample"/> for a case.</summary>
/// <param name="Size">Points for each period. With none, utilities are costed at the periods' own values.</param>
/// <param name="Seed">Tells apart the rules of one size.</param>
public sealed record SampleRule(int Size, int Seed = 0)
{
    /// <summary>In all periods together, of a design's first sample.</summary>
    private const int FewestPoints = 8, MostPoints = 32;

    internal static SampleRule None { get; } = new(0);

    /// <summary>Two points for each parameter are the fewest that can leave them all uncorrelated.</summary>
    internal static SampleRule First(Case plant) =>
        For(plant, Math.Clamp(2 * plant.Uncertainty.Count, FewestPoints, MostPoints));

    /// <summary>Its size is the least power of two that gives so many points in all periods together.</summary>
    internal static SampleRule For(Case plant, int points) => new((int)BitOperations.RoundUpToPowerOf2(
        (uint)Math.Ceiling((double)points / plant.Periods.Count(period => period.Weight > 0))));
}

/// <summary>
/// The points within the ranges at which utilities are costed. Every period with a weight has equally many, which share
/// that weight.
/// </summary>
internal sealed record CostSample(OperatingPoint[] Points, double[] Weights)
{
    /// <summary>With fewer points for each, the periods share one rule.</summary>
    private const int LeastRule = 8;

    /// <summary>Null for one that was read from a result.</summary>
    public SampleRule? Rule { get; private init; }

    public static CostSample Of(Case plant, SampleRule rule)
    {
        var periods = plant.Periods.Zip(plant.PeriodWeights()).Where(period => period.Second > 0)
            .SelectMany(period => Enumerable.Repeat(period, rule.Size)).ToArray();
        var random = new Random(rule.Seed);
        var shares = periods.Chunk(rule.Size >= LeastRule ? rule.Size : int.MaxValue)
            .SelectMany(own => LatinHypercube.Of(own.Length, plant.Uncertainty.Count, random, isJittered: false));
        return new(
            [.. periods.Zip(shares, (period, own) => PointAt(plant, period.First, own))],
            Array.ConvertAll(periods, period => period.Second / rule.Size))
        {
            Rule = rule,
        };
    }

    public static CostSample Of(DesignResult result) => new(
        [.. result.Samples?.Select(sample => sample.Point) ?? []],
        [.. result.Samples?.Select(sample => sample.Weight) ?? []]);

    /// <param name="shares">By parameter, how often it stays below its value at that point.</param>
    public static OperatingPoint PointAt(Case plant, Period period, double[] shares) =>
        OperatingPoint.Around(plant, period, [.. plant.Uncertainty.Zip(shares, Deviations.WithinRange)]);
}
