using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>
/// Adds to a network's index how likely it is to run, and the regions of two parameters in which it does.
/// </summary>
internal static class Chances
{
    /// <summary>The part of a flexibility test's limit that its index leaves for this.</summary>
    public const double Share = 0.25;

    /// <summary>The part of what is left that the samples may take, before the regions.</summary>
    private const double SamplesShare = 0.9;

    /// <summary>The parameters whose pairs are traced.</summary>
    private const int MostParameters = 5;

    /// <summary>
    /// Units of work: for samples whose number is not given, for the regions, and for both in a design.
    /// </summary>
    private const double UsualWork = 10, RegionsWork = 3, DesignWork = 1.5;

    /// <summary>A design leaves this part of its time limit, and no more than so many seconds.</summary>
    private const double DesignShare = 0.04, DesignSeconds = 2;

    private const string NoSamples = "The run ended before any sample was judged, so there is no probability.";

    /// <summary>The limits of a design's search, which leave time for this.</summary>
    public static RunLimits LimitsBefore(Case plant, DesignOptions options) => plant.Uncertainty.Count == 0
        ? options
        : options with { TimeLimitSeconds = options.TimeLimitSeconds - SecondsFor(options) };

    /// <summary>
    /// For a flexible design. Its small allowance of work is not counted in the result, so that a run can still be
    /// repeated from the work that it states.
    /// </summary>
    public static async Task<DesignResult> AddAsync(Case plant, DesignOptions options, Run search, DesignResult result)
    {
        if (result is not { Flexibility: { } flexibility, Network: { } network, Periods.Count: > 0 })
            return result;
        var seconds = SecondsFor(options) + Math.Min(search.SecondsLeft, DesignSeconds);
        var run = new Run(search.Pool, new() { TimeLimitSeconds = seconds, WorkLimit = DesignWork }, search.Stop);
        var trial = new Trial(DesignResults.DesignOf(plant, result).WithGains(plant), network, options.Areas, run);
        flexibility = await AddAsync(trial, flexibility, samples: null, samplesShare: 0.5);
        return result with { Flexibility = flexibility, Seconds = result.Seconds + run.Seconds };
    }

    public static async Task<FlexibilityResult> AddAsync(
        Trial trial, FlexibilityResult index, int? samples, double samplesShare = SamplesShare)
    {
        if (samples == 0)
            return index;
        var (run, estimate) = (trial.Run, new ProbabilityEstimate(trial, index.LowerBound, samples));
        await run.TryAsync(
            estimate.SampleAsync, double.Lerp(run.Progress, 1, samplesShare),
            samples is null ? UsualWork : double.PositiveInfinity);
        var regions = new List<OperableRegion>();
        if (trial.Plant.Uncertainty.Count > 1)
            await run.TryAsync(token => TraceAsync(trial, index, regions, token), mostWork: RegionsWork);
        var probability = estimate.Result();
        return index with
        {
            Probability = probability,
            Regions = regions.Count > 0 ? regions : null,
            Messages = probability is null ? [.. index.Messages, NoSamples] : index.Messages,
        };
    }

    private static double? SecondsFor(RunLimits limits) =>
        limits.TimeLimitSeconds is { } seconds ? Math.Min(DesignShare * seconds, DesignSeconds) : null;

    /// <summary>The pairs that matter most come first, as the work may not reach to all.</summary>
    private static async Task TraceAsync(
        Trial trial, FlexibilityResult index, List<OperableRegion> regions, CancellationToken cancellation)
    {
        var period = index.TellingPeriod(trial.Plant);
        var ranked = await trial.AskAsync(new RankParameters(trial.Network, trial.Areas, period), cancellation);
        var first = ranked.Parameters.Take(MostParameters).ToList();
        await trial.StreamAsync<TraceRegion, RegionTraced>(
            first.SelectMany((one, rank) => first.Take(rank).Select(other =>
                new TraceRegion(trial.Network, trial.Areas, period, Math.Min(one, other), Math.Max(one, other)))),
            (_, answer) => regions.Add(answer.Region), cancellation);
    }
}
