using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>Some of a case's periods, standing in for all of them.</summary>
/// <param name="Weights">Each one's share of the operating cost.</param>
internal sealed record PeriodSample(int[] Periods, double[] Weights)
{
    internal static PeriodSample All(DesignSpace space) =>
        new([.. Enumerable.Range(0, space.Periods)], space.Weights);
}
