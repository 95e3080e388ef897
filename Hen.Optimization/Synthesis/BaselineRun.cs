using Hen.Optimization.Flexibility.Expectation;

namespace Hen.Optimization.Synthesis;

/// <summary>
/// The rating of today's network that goes with a design. With few periods it comes first, and changing nothing is the
/// first network. With many it would hold up the search, so it runs beside it. In a new design it does nothing.
/// </summary>
internal sealed class BaselineRun : IDisposable
{
    private const int FewPeriods = 100;

    /// <summary>Seconds. A long rating gets this much beyond the run's time.</summary>
    private const double Grace = 1;

    private const string Unfinished = "The run ended before today's network was rated in every period, so there is no "
        + "saving or payback. Allow more time, or give this result to hen rate.";

    private readonly Case plant;
    private readonly CancellationTokenSource abandon;

    /// <summary>By the number of points at which utilities are costed, which no two samples of a run share.</summary>
    private readonly Dictionary<int, Task<Today?>> ratings = [];

    public BaselineRun(Case plant, CancellationToken stop)
    {
        (this.plant, abandon) = (plant, CancellationTokenSource.CreateLinkedTokenSource(stop));
        ratings[0] = Start(cancellation => Baseline.RateToday(plant, cancellation));
    }

    /// <summary>Begins to cost today's network at a sample, so that this is ready when a design for it is.</summary>
    public void Prepare(CostSample sample)
    {
        var nominal = ratings[0];
        if (!ratings.ContainsKey(sample.Points.Length))
            ratings[sample.Points.Length] = Start(cancellation => nominal.GetAwaiter().GetResult() is { } today
                ? ExpectedRating.OfToday(plant, today, sample, cancellation)
                : null);
    }

    /// <summary>
    /// Today's network if the rating is a short one, and shows that it runs and keeps the case's rules.
    /// </summary>
    public async Task<Design?> UnchangedIfQuickAsync() =>
        plant.Periods.Count <= FewPeriods ? Unchanged(await ratings[0]) : null;

    /// <summary>The result with what it saves, or with no change at all if that is cheaper.</summary>
    public async Task<DesignResult> CompareAsync(DesignResult result, double secondsLeft)
    {
        abandon.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(secondsLeft, Grace, RunLimits.LongestSeconds)));
        Prepare(CostSample.Of(result));
        if (await ratings[result.Samples?.Count ?? 0] is not { } today)
        {
            var isMissed = plant.Existing is not null && result.Network is not null;
            return isMissed ? result with { Messages = [.. result.Messages, Unfinished] } : result;
        }
        if (plant.Uncertainty.Count == 0 && today.Rating.TotalAnnualCost is { } cost
            && !(result.TotalAnnualCost <= cost)
            && plant.Periods.Count > FewPeriods && Unchanged(today) is { } design)
        {
            var header = result with
            {
                Status = result.Status == DesignStatus.Optimal ? DesignStatus.Optimal : DesignStatus.Feasible,
                Messages = result.Network is null ? [] : result.Messages,
                History = [.. result.History, new(result.Seconds, result.LowerBound, cost)],
            };
            result = DesignResults.Describe(header, plant, design);
        }
        return today.Beside(result);
    }

    public void Dispose()
    {
        abandon.Cancel();
        abandon.Dispose();
    }

    private Task<Today?> Start(Func<CancellationToken, Today?> rate)
    {
        var cancellation = abandon.Token;
        return plant.Existing is null ? Task.FromResult<Today?>(null)
            : Task.Factory.StartNew(
                RateUnlessAbandoned, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        Today? RateUnlessAbandoned()
        {
            try
            {
                return rate(cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return null;
            }
        }
    }

    private Design? Unchanged(Today? today) =>
        today is { Rating.Network: not null, Shortfalls: [] }
            && DesignResults.DesignOf(plant, today.Rating) is var design
        && Verifier.Faults(plant, design).Count == 0 ? design : null;
}
