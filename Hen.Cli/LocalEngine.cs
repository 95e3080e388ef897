using System.Runtime.ExceptionServices;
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
    private ExceptionDispatchInfo? failure;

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

    /// <summary>After a fault this still gives the best result so far. See <see cref="ThrowIfFailed"/>.</summary>
    /// <param name="stop">Ends the run with the best result so far.</param>
    public async Task<DesignResult> DesignAsync(
        Case plant, DesignOptions options, Action<DesignProgress> report, CancellationToken stop,
        params Network[] seeds)
    {
        var observer = new Reporter(report);
        try
        {
            return await FromAsync(new DesignCheckpoint { Seeds = seeds }, observer, stop);
        }
        catch (Exception fault) when (observer.Saved is { } saved)
        {
            failure ??= ExceptionDispatchInfo.Capture(fault);
            var best = await FromAsync(saved, null, new CancellationToken(canceled: true));
            var cause = fault.GetBaseException().Message.Split('\n')[0];
            return best with { Messages = [$"A fault ended the run early. {cause}", .. best.Messages] };
        }

        Task<DesignResult> FromAsync(DesignCheckpoint start, Reporter? told, CancellationToken end) =>
            RunAsync((pool, token) => Designer.SolveAsync(plant, options, pool, told, start, token), end);
    }

    /// <summary>Throws the fault that cut a design short, if any. Call it once the result is written.</summary>
    public void ThrowIfFailed() => failure?.Throw();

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
        public DesignCheckpoint? Saved { get; private set; }

        public void Report(DesignProgress progress) => report(progress);

        public void Save(DesignCheckpoint checkpoint) => Saved = checkpoint;
    }
}
