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
/// <param name="start">
/// What is known already. Its bound must hold for this case, and its incumbent must run in all of its periods.
/// </param>
internal sealed class DesignLoop(Case plant, DesignOptions options, Run run, DesignCheckpoint start)
{
    /// <summary>Seconds between reports while nothing improves.</summary>
    private const double Heartbeat = 0.5;

    /// <summary>Work. Improvements that follow one another more closely make one entry of the history.</summary>
    private const double ShortestInterval = 0.02;

    public bool WithAlternatives { get; init; }

    /// <summary>Is asked with the best cost after every answer, and may end the loop as if it were cancelled.</summary>
    public Func<double, bool> IsEnough { get; init; } = _ => false;

    /// <param name="report">Called when a bound has improved, and at least once a second.</param>
    public async Task<DesignOutcome> RunAsync(Action<DesignCheckpoint> report)
    {
        var (ledger, context) = (new Ledger(plant, options, run, start), new SolverContext(plant));
        var space = DesignSpace.Of(context);
        var search = new SearchSubsolver(space, ledger, start.Seeds, options.Seed, WithAlternatives);
        List<Subsolver> subsolvers = [search, new TargetSubsolver(ledger)];
        if (!plant.HasOffers && (!space.IsFree || !ColumnSubsolver.Suffices(space)))
            subsolvers.Add(new TransportSubsolver(space, ledger));
        var tree = TreeSubsolver.Fits(space) ? new TreeSubsolver(space, ledger, options.Dual) : null;
        if (tree is not null)
            subsolvers.Add(tree);
        if (ColumnSubsolver.Fits(space) && !plant.HasOffers)
            subsolvers.Add(new ColumnSubsolver(context, ledger, options.Dual));

        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(run.Stop);
        var scheduler = new Scheduler(plant, run, subsolvers, abandon.Token);
        var (recorded, reportedAt) = (ledger.Record(), run.Seconds);
        try
        {
            while (true)
            {
                var searched = search.HasHadItsChance(isExhaustive: tree is { IsClosed: true });
                if (ReasonToStop(ledger, searched) is { } reason)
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
                report(recorded with { Seconds = reportedAt, Work = run.Work, Rounds = ledger.Rounds });
            }
        }
        finally
        {
            await abandon.CancelAsync();
        }
    }

    /// <param name="searched">Whether the search has had its chance to find the best network within the gap.</param>
    private StopReason? ReasonToStop(Ledger ledger, bool searched)
    {
        var end = run.End ?? (IsEnough(ledger.Cost) ? StopReason.Cancelled : null);
        return !searched && end is null ? null
            : ledger.IsProvenInfeasible ? StopReason.ProvenInfeasible
            : ledger.GapIsReached ? StopReason.GapReached
            : end ?? (ledger.TargetIsProven ? StopReason.SearchExhausted : null);
    }
}
