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
    private readonly Task<Today?> rating;

    public BaselineRun(Case plant, CancellationToken stop)
    {
        (this.plant, abandon) = (plant, CancellationTokenSource.CreateLinkedTokenSource(stop));
        var cancellation = abandon.Token;
        rating = plant.Existing is null ? Task.FromResult<Today?>(null)
            : Task.Factory.StartNew(
                () => Rate(cancellation), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>
    /// Today's network if the rating is a short one, and shows that it runs and keeps the case's rules.
    /// </summary>
    public async Task<Design?> UnchangedIfQuickAsync() =>
        plant.Periods.Count <= FewPeriods ? Unchanged(await rating) : null;

    /// <summary>The result with what it saves, or with no change at all if that is cheaper.</summary>
    public async Task<DesignResult> CompareAsync(DesignResult result, double secondsLeft)
    {
        abandon.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(secondsLeft, Grace, RunLimits.LongestSeconds)));
        if (await rating is not { } today)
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

    private Today? Rate(CancellationToken cancellation)
    {
        try
        {
            return Baseline.RateToday(plant, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private Design? Unchanged(Today? today) =>
        today is { Rating.Network: not null, Shortfalls: [] }
            && DesignResults.DesignOf(plant, today.Rating) is var design
        && Verifier.Faults(plant, design).Count == 0 ? design : null;
}
