using System.Diagnostics;
using Akka.Cluster;
using Akka.Event;
using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// The cluster singleton. The cluster only chooses who tries for the lease; the database grants it. A registry lives
/// for one lease: after any fault of the database, a new one reads what was really stored.
/// </summary>
internal sealed class LeaseHolder(JobStore store, Func<Tenure, Props> registryOf) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan UpkeepEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan WarnAgainAfter = TimeSpan.FromSeconds(30);

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private volatile string standstill = "The coordinator is reading its jobs.";
    private (string Cause, long At) warned = ("", 0);
    private Lease? lease;
    private IActorRef? registry;
    private bool isAsking, isLeaving;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Upkeep), new Upkeep(), TimeSpan.Zero, UpkeepEvery);

    protected override void PostStop() => _ = ReleaseAsync();

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IWireMessage question:
                AnswerAsync(question).PipeTo(Sender);
                break;
            case Upkeep when Quorum.Shortfall(cluster) is { } shortfall:
                StandStill(shortfall);
                _ = ReleaseAsync();
                break;
            case Upkeep when !isAsking && (lease is not null || (registry is null && !isLeaving)):
                isAsking = true;
                (lease is null ? AcquireAsync(Quorum.NameOf(cluster.SelfMember)) : RenewAsync(lease)).PipeTo(
                    Self, success: tenure => new Asked(tenure, null), failure: fault => new Asked(null, fault));
                break;
            case Asked asked:
                isAsking = false;
                if (asked.Fault is { } fault)
                    StandStill((StoreException.Within(fault) ?? fault.GetBaseException()).Message);
                else if (asked.Tenure is { } tenure)
                    Begin(tenure);
                break;
            case Outage outage when Sender.Equals(registry):
                StandStill(outage.Cause);
                break;
            case Terminated:
                registry = null;
                if (isLeaving)
                    ReleaseAsync().PipeTo(Self, success: () => PoisonPill.Instance);
                else if (lease is { Ended.IsCancellationRequested: false })
                    StandStill("The coordinator is reading its jobs again, after a fault.");
                lease = null;
                break;
            case HandOver when registry is null:
                Context.Stop(Self);
                break;
            case HandOver:
                isLeaving = true;
                registry.Tell(message);
                break;
        }
    }

    /// <summary>
    /// A question that the registry has in hand when its lease ends is refused then, not left waiting.
    /// </summary>
    private async Task<object> AnswerAsync(IWireMessage question)
    {
        try
        {
            if (lease is { Ended: var ended } && !ended.IsCancellationRequested)
                return await registry.Ask<object>(question, JobService.AnswerWithin, ended).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is OperationCanceledException or AskTimeoutException)
        {
            // The cause is in the refusal.
        }

        return new Refusal(RefusalReason.Unavailable, standstill);
    }

    private async Task<Tenure?> AcquireAsync(string node)
    {
        var taken = await store.AcquireAsync(node).ConfigureAwait(false)
            ?? throw new StoreException(StoreFault.Fenced, "Another coordinator holds the lease on the database.");
        await new Migration(store, taken, log).RunAsync().ConfigureAwait(false);
        var stored = await store.ReadAsync(taken.Token, session => session.JobIdsAsync()).ConfigureAwait(false);
        return new Tenure(store, taken, stored.ToHashSet());
    }

    private async Task<Tenure?> RenewAsync(Lease held)
    {
        await store.RenewAsync(held).ConfigureAwait(false);
        return null;
    }

    private void Begin(Tenure tenure)
    {
        standstill = "The coordinator did not answer in time.";
        lease = tenure.Lease;
        registry = Context.Watch(Context.ActorOf(registryOf(tenure)));
    }

    private void StandStill(string cause)
    {
        if (lease is not { Ended.IsCancellationRequested: true })
            standstill = cause;
        if (standstill != warned.Cause || Stopwatch.GetElapsedTime(warned.At) > WarnAgainAfter)
        {
            warned = (standstill, Stopwatch.GetTimestamp());
            log.Warning("Jobs stand still. {0}", standstill);
        }

        lease?.Dispose();
        if (registry is not null)
            Context.Stop(registry);
    }

    private async Task ReleaseAsync()
    {
        if (lease is not { } held)
            return;
        held.Dispose();

        // If this fails, the lease runs out by itself.
        await store.ReleaseAsync(held).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>This node is shutting down in good order, which no job is to blame for.</summary>
    public sealed record HandOver;

    /// <summary>The database has failed the registry or one of its jobs.</summary>
    public sealed record Outage(string Cause);

    private sealed record Upkeep;

    /// <param name="Tenure">Null after a renewal.</param>
    private sealed record Asked(Tenure? Tenure, Exception? Fault);
}
