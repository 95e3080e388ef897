using MathNet.Numerics.Distributions;

namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>The probability that a network can be run, from samples that the solvers judge block by block.</summary>
/// <param name="provenSize">The multiple of the ranges within which every point is known to run.</param>
/// <param name="asked">See <see cref="FlexibilityOptions.Samples"/>.</param>
internal sealed class ProbabilityEstimate(Trial trial, double provenSize, int? asked)
{
    /// <summary>
    /// Blocks start small, so that a network that is slow to judge has some samples when time runs out.
    /// </summary>
    private const int FirstBlock = 32, LargestBlock = 1024, BlocksOfASize = 2;

    /// <summary>What a 95 % interval leaves out on each side.</summary>
    private const double Beyond = 0.025;

    /// <summary>A proven probability of this much is worth stating without any sample.</summary>
    private const double NearlyCertain = 0.99;

    private const int Decimals = 8;

    private SamplesJudged judged = SamplesJudged.None;

    /// <summary>
    /// The probability of a draw within the proven multiple of the ranges, which no sample can lower.
    /// </summary>
    private double ProvenPart => provenSize == 0 ? 0 : trial.Plant.Uncertainty.Aggregate(1.0, (part, range) => part * (
        range.Minus + range.Plus == 0 ? 1
        : range.Distribution == Distribution.Uniform ? Math.Min(1, provenSize)
        : Normal.CDF(0, range.SigmaUsed, provenSize * range.Plus)
            - Normal.CDF(0, range.SigmaUsed, -provenSize * range.Minus)));

    private bool IsProven => provenSize >= 1
        && trial.Plant.Uncertainty.All(range => range.Distribution == Distribution.Uniform);

    /// <summary>Clopper and Pearson's interval, from the samples known to run to those that may.</summary>
    public static (double Low, double High) Interval(int samples, int failed, int doubtful)
    {
        var run = samples - failed - doubtful;
        return (run == 0 ? 0 : Beta.InvCDF(run, samples - run + 1, Beyond),
            failed == 0 ? 1 : Beta.InvCDF(samples - failed + 1, failed, 1 - Beyond));
    }

    /// <summary>
    /// Blocks are taken in their order, so those that are in when it is cancelled are as fair a sample as all.
    /// </summary>
    public Task SampleAsync(CancellationToken cancellation) => trial.StreamAsync<JudgeSamples, SamplesJudged>(
        Blocks(), (_, answer) => judged = judged.Plus(answer), cancellation);

    /// <summary>Null if nothing is known yet.</summary>
    public RunProbability? Result()
    {
        if (IsProven)
            return new(1, 1, 1, judged.Samples) { Proven = true };
        var (count, failed, doubtful, limits) = judged;
        if (count == 0 && ProvenPart < NearlyCertain)
            return null;
        var (low, high) = Interval(count, failed, doubtful);
        low = Math.Round(Math.Max(low, ProvenPart), Decimals, MidpointRounding.ToZero);
        high = Math.Max(low, Math.Round(high, Decimals, MidpointRounding.ToPositiveInfinity));
        return new(Math.Clamp((double)(count - failed - doubtful) / Math.Max(1, count), low, high), low, high, count)
        {
            Failed = failed,
            Doubtful = doubtful,
            Limits = limits,
            Messages = count < asked ? [$"The run ended after {count:N0} of {asked:N0} samples."] : [],
        };
    }

    private IEnumerable<JudgeSamples> Blocks()
    {
        for (var (block, left, size) = (0, asked ?? FlexibilityOptions.UsualSamples, FirstBlock); left > 0; block++)
        {
            yield return new(trial.Network, trial.Areas, block, Math.Min(size, left), provenSize);
            left -= size;
            if ((block + 1) % BlocksOfASize == 0)
                size = Math.Min(2 * size, LargestBlock);
        }
    }
}
