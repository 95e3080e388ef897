using System.Collections.Concurrent;
using System.Diagnostics;
using Hen.Contracts.Cluster;
using Hen.Contracts.Wire;

namespace Hen.PeriodWorker;

/// <summary>
/// A fixed set of threads that run tasks in the order of arrival. They are not pool threads: a solver that blocked
/// those would starve the heartbeats, and the node would be taken for dead.
/// </summary>
internal sealed class SolverThreads : IAsyncDisposable
{
    /// <summary>Native solvers recurse deeply, and some platforms give a thread only 512 kB.</summary>
    private const int StackBytes = 16 << 20;

    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<long, Assignment> held = new();
    private readonly Queue<(Assignment Work, Lazy<SolverContext> Context)> ready = new();
    private readonly TaskRunner run;
    private readonly Task ended;
    private bool closed;

    public SolverThreads(int count, TaskRunner run)
    {
        this.run = run;
        Count = count;
        ended = Task.WhenAll(Enumerable.Range(1, count).Select(StartThread));
    }

    public int Count { get; }

    /// <summary>Running, queued, or waiting for their case.</summary>
    public ICollection<Assignment> Held => held.Values;

    /// <summary>False for an attempt that is here already.</summary>
    public bool Hold(Assignment work) => held.TryAdd(work.Order.Attempt, work);

    public void Enqueue(Assignment work, Lazy<SolverContext> context)
    {
        lock (ready)
        {
            if (!closed)
            {
                ready.Enqueue((work, context));
                Monitor.Pulse(ready);
                return;
            }
        }

        HandBack(work);
    }

    public void Cancel(long attempt)
    {
        if (held.TryRemove(attempt, out var work))
            _ = work.Cancellation.CancelAsync();
    }

    public async Task DrainAsync(TimeSpan patience)
    {
        lock (ready)
        {
            closed = true;
            while (ready.TryDequeue(out var next))
                HandBack(next.Work);
            Monitor.PulseAll(ready);
        }

        await ended.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var work in Held)
            HandBack(work);
    }

    public async ValueTask DisposeAsync()
    {
        await DrainAsync(TimeSpan.Zero);
        await ended.WaitAsync(CancelPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void HandBack(Assignment work)
    {
        Cancel(work.Order.Attempt);
        work.Dispatcher.Tell(new TaskReturned(work.Order.Attempt), ActorRefs.NoSender);
    }

    private Task StartThread(int number)
    {
        var end = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var thread = new Thread(Serve, StackBytes) { IsBackground = true, Name = $"solver-{number}" };
        thread.UnsafeStart();
        return end.Task;

        void Serve()
        {
            while (RunNext())
            {
            }

            end.SetResult();
        }
    }

    private bool RunNext()
    {
        (Assignment Work, Lazy<SolverContext> Context) next;
        lock (ready)
        {
            while (!ready.TryDequeue(out next))
            {
                if (closed)
                    return false;
                Monitor.Wait(ready);
            }
        }

        var (work, context) = next;
        if (work.Cancellation.IsCancellationRequested)
            return true;
        var reply = Solve(work.Order, context, work.Cancellation.Token);

        // A task that was cancelled may have stopped short, and nobody waits for it.
        if (held.TryRemove(work.Order.Attempt, out _))
            work.Dispatcher.Tell(reply, ActorRefs.NoSender);
        return true;
    }

    private IWireMessage Solve(RunTask order, Lazy<SolverContext> context, CancellationToken cancellation)
    {
        using var span = ActivityContext.TryParse(order.TraceParent, null, isRemote: true, out var job)
            ? Release.Traces.StartActivity($"solve {order.Task.GetType().Name}", ActivityKind.Consumer, job)
            : null;
        var start = Stopwatch.GetTimestamp();
        try
        {
            var answer = run(order.Task, context.Value, cancellation);
            return new TaskSolved(order.Attempt, answer, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        catch (Exception fault)
        {
            if (!cancellation.IsCancellationRequested)
                span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            return new TaskFailed(order.Attempt, fault.Message, fault.ToString());
        }
    }
}
