using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>Some of a case's periods, standing in for all of them.</summary>
/// <param name="Weights">Each one's share of the operating cost.</param>
internal sealed record PeriodSample(int[] Periods, double[] Weights)
{
    /// <summary>
    /// The cycle that a tank goes through, with each period replaced by the one that stands for it. Null if it is these
    /// periods in their order. One that is in no step may gain what it likes.
    /// </summary>
    public CycleStep[]? Cycle { get; init; }

    internal static PeriodSample All(DesignSpace space) =>
        new([.. Enumerable.Range(0, space.Periods)], space.Weights);
}

internal readonly record struct CycleStep(int Period, double Hours);
