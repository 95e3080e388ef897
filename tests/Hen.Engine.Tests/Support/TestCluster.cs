using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Hen.Coordinator.Dispatch;
using Hen.PeriodWorker;

namespace Hen.Engine.Tests;

/// <summary>A coordinator with no threads, and workers that join it over loopback TCP, all in this process.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    private static readonly NodeSettings Settings = new()
    {
        Wire = WireFormat.Current.With(
            ("echo", typeof(Echo)), ("echoed", typeof(Echoed)), ("wait", typeof(WaitAt)), ("throw", typeof(Throw)),
            ("crash", typeof(Crash))),
    };

    private readonly List<TestWorker> workers = [];
    private readonly ActorSystem system;

    private TestCluster(ActorSystem system, Dispatcher dispatcher) => (this.system, Dispatcher) = (system, dispatcher);

    public Dispatcher Dispatcher { get; }

    public static async Task<TestCluster> StartAsync()
    {
        var system = ClusterSystem.Start(Settings with { IsCoordinator = true });
        return new TestCluster(system, new Dispatcher(system, await SolverSharding.StartProxyAsync(system)));
    }

    public async Task<TestWorker> AddWorkerAsync(int threads)
    {
        var expected = Dispatcher.Threads + threads;
        var worker = await StartWorkerAsync(threads);
        await Until(() => Dispatcher.Threads == expected, "the worker has joined");
        return worker;
    }

    public async Task<TestWorker> StartWorkerAsync(int threads)
    {
        var seed = Cluster.Get(system).SelfAddress;
        var node = ClusterSystem.Start(
            Settings with { Threads = threads, Seeds = [new(seed.Host!, seed.Port!.Value)] });
        var contexts = new ConcurrentQueue<SolverContext>();
        var worker = await WorkerNode.StartAsync(node, threads, (task, context, cancellation) =>
        {
            contexts.Enqueue(context);
            if (task is Crash)
                _ = node.Terminate();
            return task.Run(context, cancellation);
        });
        workers.Add(new TestWorker(node, worker, contexts));
        return workers[^1];
    }

    public Task<SolverAnswer[]> SolveAsync(Case plant, IEnumerable<SolverTask> tasks) => Dispatcher.RunAsync(
        system, (pool, stop) => Task.WhenAll(tasks.Select(task => pool.SolveAsync(plant, task, stop))), Token);

    public Task<DesignResult> DesignAsync(Case plant, DesignOptions options) =>
        Dispatcher.RunAsync(system, (pool, stop) => Designer.SolveAsync(plant, options, pool, stop: stop), Token);

    public async ValueTask DisposeAsync()
    {
        foreach (var worker in workers)
            await worker.Node.DisposeAsync();
        await Task.WhenAll(workers.Select(worker => worker.System).Append(system).Select(node => node.Terminate()));
    }
}

/// <param name="Contexts">The context of every task that it has started.</param>
internal sealed record TestWorker(ActorSystem System, WorkerNode Node, ConcurrentQueue<SolverContext> Contexts);
