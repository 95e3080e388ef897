using Akka.Actor;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Dispatch;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;
using Hen.PeriodWorker;

namespace Hen.Cli;

/// <summary>
/// A one-node cluster inside this process, on a free loopback port, with no storage and no web server.
/// </summary>
internal sealed class LocalEngine : IAsyncDisposable
{
    private readonly ActorSystem system;
    private readonly WorkerNode worker;
    private readonly Dispatcher dispatcher;

    private LocalEngine(ActorSystem system, WorkerNode worker, Dispatcher dispatcher) =>
        (this.system, this.worker, this.dispatcher) = (system, worker, dispatcher);

    /// <summary>Starts on another thread, so the caller can read its files meanwhile.</summary>
    public static Task<LocalEngine> StartAsync(int threads) => Task.Run(async () =>
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        var system = ClusterSystem.Start(new NodeSettings { IsCoordinator = true, Threads = threads });
        var worker = await WorkerNode.StartAsync(system, threads);
        var dispatcher = new Dispatcher(system, worker.Region);
        if (await Task.WhenAny(dispatcher.Ready, system.WhenTerminated) != dispatcher.Ready)
            throw new InvalidOperationException("The solver engine stopped as it started.");
        return new LocalEngine(system, worker, dispatcher);
    });

    /// <param name="stop">Ends the run with the best result so far.</param>
    public Task<DesignResult> DesignAsync(
        Case plant, DesignOptions options, Action<DesignProgress> report, CancellationToken stop,
        params Network[] seeds)
    {
        var (observer, start) = (new Reporter(report), new DesignCheckpoint { Seeds = seeds });
        return RunAsync((pool, token) => Designer.SolveAsync(plant, options, pool, observer, start, token), stop);
    }

    public Task<FlexibilityResult> FlexAsync(
        Case plant, Network network, FlexibilityOptions options, CancellationToken stop) =>
        RunAsync((pool, token) => FlexibilityAnalysis.RunAsync(plant, network, options, pool, token), stop);

    public Task<T> RunAsync<T>(Func<ISolverPool, CancellationToken, Task<T>> loop, CancellationToken stop) =>
        dispatcher.RunAsync(system, (pool, token) => loop(new LocalPool(pool), token), stop);

    public async ValueTask DisposeAsync()
    {
        await worker.DisposeAsync();

        // There is no other node to tell and nothing to store, so nobody need wait for the actors.
        _ = system.Terminate();
    }

    private sealed class LocalPool(ISolverPool pool) : ISolverPool
    {
        /// <summary>A fixed order could not keep more busy.</summary>
        private const int MostThreadsInOrder = 16;

        public int Threads => pool.Threads;

        public bool PrefersOrder => Threads <= MostThreadsInOrder;

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation) =>
            pool.SolveAsync(plant, task, cancellation);
    }

    private sealed class Reporter(Action<DesignProgress> report) : IDesignObserver
    {
        public void Report(DesignProgress progress) => report(progress);

        public void Save(DesignCheckpoint checkpoint)
        {
        }
    }
}
