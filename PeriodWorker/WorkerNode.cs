using Hen.Contracts.Cluster;

namespace Hen.PeriodWorker;

/// <summary>Runs a task on the calling thread. A benchmark puts a stand-in here.</summary>
internal delegate SolverAnswer TaskRunner(SolverTask task, SolverContext context, CancellationToken cancellation);

/// <summary>The solving half of a node: its threads, and the shards that feed them.</summary>
public sealed class WorkerNode : IAsyncDisposable
{
    private readonly SolverThreads threads;
    private readonly Standing standing;
    private readonly IActorRef host;

    private WorkerNode(SolverThreads threads, Standing standing, IActorRef host, IActorRef region) =>
        (this.threads, this.standing, this.host, Region) = (threads, standing, host, region);

    /// <summary>Why the coordinator gives this node no tasks; null if it may.</summary>
    public string? Trouble => standing.Trouble;

    /// <summary>Reaches every shard of the cluster, those on other nodes too.</summary>
    public IActorRef Region { get; }

    public static Task<WorkerNode> StartAsync(ActorSystem system, int threads) =>
        StartAsync(system, threads, (task, context, cancellation) => task.Run(context, cancellation));

    /// <param name="version">The release to pass for, in a test of an upgrade.</param>
    internal static async Task<WorkerNode> StartAsync(
        ActorSystem system, int threads, TaskRunner run, string? version = null)
    {
        var solvers = new SolverThreads(threads, run);
        var standing = new Standing(version ?? Release.Version);
        var host = system.ActorOf(Props.Create<SolverHost>(solvers, standing), "solvers");
        var entity = Props.Create<PeriodWorkerActor>(host);
        return new WorkerNode(solvers, standing, host, await SolverSharding.StartRegionAsync(system, _ => entity));
    }

    /// <summary>
    /// Takes no more tasks, and lets the running ones finish; those that outlast the wait are handed back.
    /// </summary>
    public async Task DrainAsync(TimeSpan patience)
    {
        host.Tell(SolverHost.Drain.Instance);
        await threads.DrainAsync(patience);
    }

    /// <summary>
    /// Cancels what is running and waits for the threads, so that no native solver outlives the process.
    /// </summary>
    public async ValueTask DisposeAsync() => await threads.DisposeAsync();
}
