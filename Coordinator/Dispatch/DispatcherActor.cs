using System.Diagnostics;
using Akka.Cluster;
using Akka.Event;
using Hen.Contracts.Cluster;
using Hen.Contracts.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>Connects a <see cref="TaskBoard"/> to the jobs, the shard region and the cluster's membership.</summary>
internal sealed class DispatcherActor : UntypedActor, IWithTimers
{
    /// <summary>A second shard keeps a node in reach while its first one moves.</summary>
    private const int ShardsPerWorker = 2;

    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// A running job may make cases as it goes; the nodes drop one that has had no task for this long.
    /// </summary>
    private static readonly TimeSpan CaseIdleAfter = TimeSpan.FromSeconds(30);

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<Guid, SharedCase> cases = [];
    private readonly HashSet<string> members = [];
    private readonly IActorRef region;
    private readonly Dispatcher handle;
    private readonly TaskBoard board;
    private readonly ShardWatch watch;
    private readonly SilenceWatch silence;
    private int shards;

    public DispatcherActor(IActorRef region, Dispatcher handle)
    {
        (this.region, this.handle) = (region, handle);
        var self = Self;
        (watch, silence) = (new ShardWatch(cluster), new SilenceWatch(cluster));
        board = new TaskBoard(message => region.Tell(message, self));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.IReachabilityEvent));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), PollEvery);
    }

    protected override void PostStop()
    {
        cluster.Unsubscribe(Self);
        handle.Threads = 0;
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Ticket ticket:
                ticket.Case.UsedAt = clock.Elapsed;
                cases.TryAdd(ticket.Case.Key, ticket.Case);
                board.Add(ticket);
                break;
            case TaskSolved solved:
                if (board.Solved(solved) is { } task)
                    handle.Meter?.TaskSolved(task, solved.Seconds);
                break;
            case TaskFailed failed:
                board.Failed(failed);
                break;
            case TaskReturned returned:
                board.Returned(returned);
                break;
            case Withdraw withdraw:
                board.Withdraw(withdraw.Ticket);
                break;
            case Close close:
                board.Close(close.Job);
                break;
            case FetchCase fetch:
                Supply(fetch.Case);
                break;
            default:
                Survey(message);
                handle.HasCrashedWorker = board.Workers.All.Any(worker => worker.HasCrashed);
                handle.Threads = board.Workers.Threads;
                break;
        }

        board.Deal(clock.Elapsed);
    }

    /// <summary>Keeps track of the workers.</summary>
    private void Survey(object message)
    {
        switch (message)
        {
            case Tick:
                LocateShards();
                Poll();
                MendSharding();
                foreach (var silent in silence.Round())
                    cluster.Down(silent);
                handle.View = ClusterSurvey.Of(cluster, board);
                break;
            case ShardLocated located when members.Contains(located.Node.Name):
                watch.Located(located.Node.Name);
                if (!located.Node.Draining)
                    Locate(located);
                break;
            case NodeReport report when board.Workers.Find(Sender) is { IsReachable: true } worker:
                board.Reported(worker, report, clock.Elapsed);
                break;
            case ClusterEvent.MemberUp up when up.Member.HasRole(NodeSettings.WorkerRole):
                members.Add(ClusterSystem.NameOf(up.Member.Address));

                // New shards go to the emptiest node, so a newcomer has work before any rebalancing.
                shards = Math.Max(shards, ShardsPerWorker * members.Count);
                LocateShards();
                break;
            case ClusterEvent.UnreachableMember unreachable when WorkerOn(unreachable.Member) is { } worker:
                Context.GetLogger().Warning("Worker {0} is silent; its tasks go elsewhere.", worker.Report.Name);
                board.Silenced(worker);
                break;
            case ClusterEvent.ReachableMember reachable:
                WorkerOn(reachable.Member)?.IsReachable = true;
                break;
            case ClusterEvent.MemberLeft left:
                members.Remove(ClusterSystem.NameOf(left.Member.Address));
                break;
            case ClusterEvent.MemberRemoved removed:
                members.Remove(ClusterSystem.NameOf(removed.Member.Address));
                if (WorkerOn(removed.Member) is { } gone)
                {
                    board.Silenced(gone);
                    board.Workers.Remove(gone);
                }

                break;
        }
    }

    private void Locate(ShardLocated located)
    {
        var isNew = board.Workers.Find(Sender) is null;
        board.Workers.Locate(located.Shard, Sender, located.Node);
        if (!isNew)
            return;
        var worker = board.Workers.Find(Sender)!;
        Poll(worker);
        if (!worker.IsCompatible)
        {
            Context.GetLogger().Warning(
                "Worker {0} runs release {1} and this coordinator {2}, so it gets no tasks.",
                located.Node.Name, located.Node.Version, Release.Version);
        }
    }

    private Worker? WorkerOn(Member member) => board.Workers.Named(ClusterSystem.NameOf(member.Address));

    private void LocateShards()
    {
        for (var shard = 0; shard < shards && members.Count > 0; shard++)
            region.Tell(new LocateShard(shard));
    }

    private void MendSharding()
    {
        if (watch.Round() is not { Address: var oldest })
            return;
        Context.GetLogger().Warning("Worker {0} places no shards, and must join again.", ClusterSystem.NameOf(oldest));
        cluster.Down(oldest);
    }

    private void Poll()
    {
        var now = clock.Elapsed;
        foreach (var ticket in board.UnderWay)
            ticket.Case.UsedAt = now;
        foreach (var (key, plant) in cases)
        {
            if (plant.Job.IsClosed || (now - plant.UsedAt > CaseIdleAfter && !board.HasWaiting(plant)))
                cases.Remove(key);
        }

        foreach (var worker in board.Workers.All.Where(worker => worker.IsReachable))
            Poll(worker);
    }

    private void Poll(Worker worker) => worker.Host.Tell(
        new PollNode([.. cases.Keys], [.. worker.Report.Attempts.Where(id => !board.Awaits(id))], Release.Version));

    private void Supply(Guid key)
    {
        if (!cases.TryGetValue(key, out var plant))
            return;
        if (Sender.Path.Address.HasLocalScope)
            Sender.Tell(new LocalCase(key, plant.Plant));
        else
            plant.PackAsync().PipeTo(Sender);
    }

    public sealed record Withdraw(Ticket Ticket);

    public sealed record Close(JobShare Job);

    private sealed record Tick;
}
