using Akka.Actor;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Dispatch;
using Hen.Engine.Tests;
using Hen.Optimization.Tasks;
using Hen.PeriodWorker;

namespace Hen.Benchmarks;

/// <summary>The real dispatcher and sharding in this process. Workers join it over loopback TCP.</summary>
internal sealed class InProcessCluster : IAsyncDisposable
{
    private readonly List<(ActorSystem System, WorkerNode Node)> workers = [];
    private readonly ActorSystem system;
    private readonly Dispatcher dispatcher;

    private InProcessCluster(ActorSystem system, Dispatcher dispatcher) =>
        (this.system, this.dispatcher) = (system, dispatcher);

    public NodeAddress Address =>
        NodeAddress.Parse(ClusterSystem.NameOf(Akka.Cluster.Cluster.Get(system).SelfAddress))!;

    public static async Task<InProcessCluster> StartAsync()
    {
        var system = ClusterSystem.Start(new NodeSettings { IsCoordinator = true });
        return new InProcessCluster(system, new Dispatcher(system, await SolverSharding.StartProxyAsync(system)));
    }

    /// <summary>Runs a loop on a new cluster whose workers are processes of one thread each.</summary>
    public static async Task<T> OnProcessesAsync<T>(
        string hen, int workers, Func<ISolverPool, CancellationToken, Task<T>> loop)
    {
        await using var cluster = await StartAsync();
        var processes = Enumerable.Range(0, workers)
            .Select(_ => new ChildProcess(hen, ["worker", "--join", $"{cluster.Address}", "--threads", "1"]))
            .ToList();
        try
        {
            await cluster.UntilThreadsAsync(workers);
            return await cluster.RunAsync(loop);
        }
        finally
        {
            processes.ForEach(process => process.Dispose());
        }
    }

    public async Task AddWorkersAsync(int nodes, int threadsEach, TaskRunner run)
    {
        for (var i = 0; i < nodes; i++)
        {
            var node = ClusterSystem.Start(new NodeSettings { Threads = threadsEach, Seeds = [Address] });
            workers.Add((node, await WorkerNode.StartAsync(node, threadsEach, run)));
        }

        await UntilThreadsAsync(nodes * threadsEach);
    }

    public Task UntilThreadsAsync(int threads) => Wait.UntilAsync(() => Task.FromResult(dispatcher.Threads == threads));

    public Task<T> RunAsync<T>(Func<ISolverPool, CancellationToken, Task<T>> loop) =>
        dispatcher.RunAsync(system, loop, CancellationToken.None);

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, node) in workers)
            await node.DisposeAsync();
        await Task.WhenAll(workers.Select(worker => worker.System).Append(system).Select(node => node.Terminate()));
    }
}
