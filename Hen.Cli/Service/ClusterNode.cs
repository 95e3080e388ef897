using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;
using Hen.PeriodWorker;
using Microsoft.Extensions.Logging;

namespace Hen.Cli.Service;

/// <summary>
/// Keeps this process in its cluster. An actor system that has been put out of a cluster can never come back, so the
/// node then starts a new one and joins again; it needs no supervisor for that.
/// </summary>
internal sealed class ClusterNode(
    NodeSettings settings, ILogger<ClusterNode> log, JobService? jobs = null, JobDatabase? database = null)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan OrphanedAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan JoinWithin = TimeSpan.FromSeconds(30);

    /// <summary>Together they fit in the 30 s that Kubernetes gives a pod by default.</summary>
    private static readonly TimeSpan DrainWithin = TimeSpan.FromSeconds(15), LeaveWithin = TimeSpan.FromSeconds(10);

    private WorkerNode? solvers;

    public bool IsUp { get; private set; }

    /// <summary>Why the node is not ready; null if it is. A coordinator of any release can pass requests on.</summary>
    public async Task<string?> TroubleAsync(CancellationToken cancellation) =>
        !IsUp ? "This node is not in a working cluster."
        : jobs is null ? solvers?.Trouble
        : await jobs.TroubleAsync(cancellation);

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var system = Listen();
            system.ActorOf(Props.Create<AkkaLog>(log));
            await using var worker = solvers =
                settings.Threads > 0 ? await WorkerNode.StartAsync(system, settings.Threads) : null;
            jobs?.Attach(system, worker?.Region ?? await SolverSharding.StartProxyAsync(system));

            var cluster = Cluster.Get(system);
            if (await WatchAsync(cluster, stop) is { } trouble)
                log.Rejoining(trouble);
            else if (IsUp)
                await LeaveAsync(cluster, worker);
            IsUp = false;
            jobs?.Detach();
            await Within(LeaveWithin, system.Terminate());
        }
    }

    private static async Task Within(TimeSpan patience, Task task) =>
        await task.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>A node counts as unreachable once any other has lost it, so what this one hears comes first.</summary>
    private static bool IsInTouch(Cluster cluster, Member other) => !cluster.State.Unreachable.Contains(other)
        || (cluster.FailureDetector.IsMonitoring(other.Address) && cluster.FailureDetector.IsAvailable(other.Address));

    private static Exception RootOf(Exception fault) => fault.InnerException is { } inner ? RootOf(inner) : fault;

    private ActorSystem Listen()
    {
        try
        {
            return ClusterSystem.Start(settings with { Store = database?.Identity }, database?.Config);
        }
        catch (Exception fault) when (RootOf(fault) is SocketException cause)
        {
            throw new IOException(
                $"The node cannot listen on {settings.Address}: {cause.Message}. Name another --cluster.");
        }
    }

    /// <summary>Returns why the node must join again, or null when it is told to stop.</summary>
    private async Task<string?> WatchAsync(Cluster cluster, CancellationToken stop)
    {
        var name = ClusterSystem.NameOf(cluster.SelfAddress);
        var inGoodStanding = Stopwatch.StartNew();
        log.Listening(name, settings.Threads);
        for (; !stop.IsCancellationRequested; await Task.Delay(LookEvery, CancellationToken.None))
        {
            if (cluster.IsTerminated || cluster.System.WhenTerminated.IsCompleted
                || cluster.SelfMember.Status == MemberStatus.Down)
            {
                return "The cluster has put this node out.";
            }

            var hasCoordinator = cluster.State.Members.Any(member =>
                member.HasRole(NodeSettings.CoordinatorRole) && member.Status <= MemberStatus.Up
                && IsInTouch(cluster, member));
            if (cluster.SelfMember.Status == MemberStatus.Up && hasCoordinator)
            {
                if (!IsUp)
                    log.Joined(name);
                IsUp = true;
                inGoodStanding.Restart();
            }
            else if (IsUp && inGoodStanding.Elapsed > OrphanedAfter)
            {
                return "This node has lost its coordinator.";
            }
            else if (inGoodStanding.Elapsed > JoinWithin)
            {
                return $"No cluster has taken this node in at {string.Join(", ", settings.Seeds)}. Check that the "
                    + "coordinators run, that --join is spelt as their --cluster is, and that --tls matches.";
            }
        }

        return null;
    }

    private async Task LeaveAsync(Cluster cluster, WorkerNode? worker)
    {
        IsUp = false;
        log.Draining();

        // A coordinator's jobs resume from their checkpoints, so its own tasks are not worth waiting for.
        if (worker is not null)
            await worker.DrainAsync(settings.IsCoordinator ? TimeSpan.Zero : DrainWithin);
        cluster.Leave(cluster.SelfAddress);
        await Within(LeaveWithin, cluster.System.WhenTerminated);
    }
}
