using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;

namespace Hen.Optimization.Synthesis;

/// <summary>How a multiperiod run ended.</summary>
/// <param name="Miss">Without a network: what kept the nearest structure from running.</param>
internal sealed record DesignOutcome(DesignCheckpoint State, StopReason Reason, NearMiss? Miss);

/// <summary>
/// Designs a network for the periods of a case: the search and the lower bounds, side by side. Nothing in it knows the
/// limits, so a repeatable run is the beginning of every longer one.
/// </summary>
internal sealed class DesignLoop : IAsyncDisposable
{
    /// <summary>Seconds between reports while nothing improves.</summary>
    private const double Heartbeat = 0.5;

    /// <summary>Work. Improvements that follow one another more closely make one entry of the history.</summary>
    private const double ShortestInterval = 0.02;

    private readonly Run run;
    private readonly Ledger ledger;
    private readonly SearchSubsolver search;
    private readonly TreeSubsolver? tree;
    private readonly Scheduler scheduler;
    private readonly CancellationTokenSource abandon;

    /// <param name="start">
    /// What is known already. Its bound must hold for this case, and its incumbent must run in all of its periods.
    /// </param>
    public DesignLoop(Case plant, DesignOptions options, Run run, DesignCheckpoint start, bool withAlternatives)
    {
        (this.run, ledger) = (run, new Ledger(plant, options, run, start));
        var context = new SolverContext(plant);
        var space = DesignSpace.Of(context);
        search = new SearchSubsolver(space, ledger, start.Seeds, options.Seed, withAlternatives);
        List<Subsolver> subsolvers = [search, new TargetSubsolver(ledger)];
        if (!plant.HasOffers && (!space.IsFree || !ColumnSubsolver.Suffices(space)))
            subsolvers.Add(new TransportSubsolver(space, ledger));
        tree = TreeSubsolver.Fits(space) ? new TreeSubsolver(space, ledger, options.Dual) : null;
        if (tree is not null)
            subsolvers.Add(tree);
        if (ColumnSubsolver.Fits(space))
            subsolvers.Add(new ColumnSubsolver(context, ledger, options.Dual));
        abandon = CancellationTokenSource.CreateLinkedTokenSource(run.Stop);
        scheduler = new Scheduler(plant, run, subsolvers, abandon.Token);
    }

    /// <param name="report">Called when a bound has improved, and at least once a second.</param>
    /// <param name="isEnough">
    /// Is asked with the best cost after every answer, and may end the call as if it were cancelled. The next call
    /// goes on from there.
    /// </param>
    public async Task<DesignOutcome> RunAsync(Action<DesignCheckpoint> report, Func<double, bool>? isEnough = null)
    {
        var (recorded, reportedAt) = (ledger.Record(), run.Seconds);
        while (true)
        {
            if (ReasonToStop(isEnough?.Invoke(ledger.Cost) == true) is { } reason)
            {
                report(recorded = ledger.Record());
                return new DesignOutcome(recorded, reason, search.NearestMiss);
            }
            var patience = TimeSpan.FromSeconds(Math.Min(Heartbeat, run.SecondsLeft + 0.001));
            var isNews = await scheduler.TryAdvanceAsync(patience) && ledger.HasImproved
                && run.Work - recorded.Work >= ShortestInterval * (1 + Math.Sqrt(run.Work));
            if (isNews)
                recorded = ledger.Record();
            else if (run.Seconds - reportedAt < Heartbeat)
                continue;
            reportedAt = run.Seconds;
            report(recorded with
            {
                Seconds = reportedAt,
                Work = run.Work,
                Rounds = ledger.Rounds,
                Multipliers = ledger.Multipliers,
            });
        }
    }

    /// <summary>Abandons the tasks that are under way.</summary>
    public async ValueTask DisposeAsync()
    {
        await abandon.CancelAsync();
        abandon.Dispose();
    }

    private StopReason? ReasonToStop(bool isEnough)
    {
        var end = run.End ?? (isEnough ? StopReason.Cancelled : null);
        return end is null && !search.HasHadItsChance(isExhaustive: tree is { IsClosed: true }) ? null
            : ledger.IsProvenInfeasible ? StopReason.ProvenInfeasible
            : ledger.GapIsReached ? StopReason.GapReached
            : end ?? (ledger.TargetIsProven ? StopReason.SearchExhausted : null);
    }
}
