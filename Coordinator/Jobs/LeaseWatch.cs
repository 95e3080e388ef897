using System.Diagnostics;
using Akka.Cluster;
using Akka.Event;
using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Runs on each of several coordinators, and brings the cluster into line with the database: a cluster beside the one
/// that holds the lease breaks up, and a coordinator that should take the lease and cannot makes way.
/// </summary>
internal sealed class LeaseWatch(JobStore store) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    /// <summary>Longer than the lease of a dead holder lasts, and than a takeover after a fault.</summary>
    private static readonly TimeSpan ActAfter = PostgresStore.LeaseLasts + TimeSpan.FromSeconds(2);

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly Stopwatch unchanged = Stopwatch.StartNew();
    private Verdict? last;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new Look());

    protected override void OnReceive(object message)
    {
        if (message is Look)
        {
            LookAsync().PipeTo(Self, success: verdict => new Seen(verdict), failure: _ => new Seen(null));
            return;
        }

        var verdict = ((Seen)message).Verdict;
        if (verdict != last)
        {
            last = verdict;
            unchanged.Restart();
        }
        else if (verdict is not null && unchanged.Elapsed > ActAfter)
        {
            Context.GetLogger().Warning("{0}", verdict.Why);
            cluster.Down(verdict.Node.Address);
            last = null;
        }

        Timers.StartSingleTimer(nameof(Look), new Look(), LookEvery);
    }

    private async Task<Verdict?> LookAsync()
    {
        var holder = await store.HolderAsync().ConfigureAwait(false);
        var state = cluster.State;
        if (holder is not null)
        {
            return state.Members.IsEmpty || state.Members.Any(member => Quorum.NameOf(member) == holder)
                ? null
                : new(
                    cluster.SelfUniqueAddress, $"{holder} runs the jobs in another cluster. This node leaves its own.");
        }

        return Quorum.Oldest(cluster) is not { Status: MemberStatus.Up } oldest || oldest.Address == cluster.SelfAddress
            || Quorum.Shortfall(cluster) is not null
            ? null
            : new(oldest.UniqueAddress, $"{Quorum.NameOf(oldest)} does not take the lease, and must make way.");
    }

    /// <summary>A node to put out of this cluster.</summary>
    private sealed record Verdict(UniqueAddress Node, string Why);

    private sealed record Look;

    private sealed record Seen(Verdict? Verdict);
}
