using Hen.Coordinator.Jobs;
using Hen.Coordinator.Telemetry;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>Shares the cluster's solver threads among jobs.</summary>
public sealed class Dispatcher
{
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile int threads;

    /// <param name="region">The period workers' shard region, or a proxy to it.</param>
    public Dispatcher(IActorRefFactory parent, IActorRef region) =>
        Actor = parent.ActorOf(Props.Create<DispatcherActor>(region, this), "dispatcher");

    /// <summary>Solver threads of all nodes that take tasks just now.</summary>
    public int Threads
    {
        get => threads;
        internal set
        {
            threads = value;
            if (value > 0)
                ready.TrySetResult();
        }
    }

    /// <summary>Completes when the first worker can be given tasks.</summary>
    public Task Ready => ready.Task;

    /// <summary>At most a second old.</summary>
    public ClusterView View { get; internal set; } = new();

    /// <summary>Whether a worker has just gone silent, rather than left in good order.</summary>
    internal bool HasCrashedWorker { get; set; }

    internal IActorRef Actor { get; }

    internal CoordinatorMetrics? Meter { get; init; }

    /// <summary>
    /// Runs a design loop or a flexibility test in an actor of its own, with its share of the threads. A cancel is
    /// passed to the loop, which decides what to return.
    /// </summary>
    public Task<T> RunAsync<T>(
        IActorRefFactory parent, Func<ISolverPool, CancellationToken, Task<T>> loop, CancellationToken stop)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        parent.ActorOf(Props.Create<RunActor<T>>(new JobPool(this), loop, outcome, stop));
        return outcome.Task;
    }
}
