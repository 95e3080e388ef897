using Hen.Coordinator.Dispatch;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Hosts one run of an algorithm's loop. The loop is ordinary asynchronous code; the actor gives it a lifetime, so that
/// when the job or the node stops, the loop is cancelled and its tasks are withdrawn from the workers.
/// </summary>
internal sealed class RunActor<T>(
    JobPool pool,
    Func<ISolverPool, CancellationToken, Task<T>> loop,
    TaskCompletionSource<T> outcome,
    CancellationToken stop) : UntypedActor, IDisposable
{
    private readonly CancellationTokenSource lifetime = CancellationTokenSource.CreateLinkedTokenSource(stop);

    public void Dispose() => lifetime.Dispose();

    protected override void PreStart()
    {
        var (self, token) = (Self, lifetime.Token);
        _ = Task.Run(() => loop(pool, token), CancellationToken.None).ContinueWith(
            run =>
            {
                pool.Close();
                outcome.TrySetFromTask(run);
                self.Tell(PoisonPill.Instance);
            },
            TaskScheduler.Default);
    }

    protected override void PostStop()
    {
        // Whatever the loop returns from here on was cut short by no wish of its caller's.
        outcome.TrySetCanceled(CancellationToken.None);
        lifetime.Cancel();
        pool.Close();
    }

    protected override void OnReceive(object message) => Unhandled(message);
}
