using Hen.Contracts.Wire;
using Hen.Optimization.Tasks;

namespace Hen.Benchmarks;

/// <summary>
/// Any number of solver threads under a virtual clock. The real tasks run one after another, and each keeps a simulated
/// thread busy for the processor time that it took. The design loop's own time counts in full, with that of writing
/// its tasks and reading their answers. The simulated threads share one cache of the case, as those of one node do.
/// </summary>
/// <param name="roundTrip">Seconds that a task and its answer travel.</param>
internal sealed class VirtualPool(Case design, int threads, double roundTrip) : TimeProvider, ISolverPool
{
    private readonly SolverContext context = new(design);
    private readonly double[] freeAt = new double[threads];
    private readonly Queue<(SolverTask Task, double Arrival, TaskCompletionSource<SolverAnswer> Reply)> sent = [];
    private readonly PriorityQueue<Action, double> answers = new();
    private double atWaking, processorAtWaking = Processor;

    public int Threads => threads;

    public TimeProvider Clock => this;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    private static double Processor => Environment.CpuUsage.TotalTime.TotalSeconds;

    private double Now => atWaking + Processor - processorAtWaking;

    public override long GetTimestamp() => (long)(Now * TimestampFrequency);

    public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
    {
        var reply = new TaskCompletionSource<SolverAnswer>();
        WireFormat.Current.Write(task);
        sent.Enqueue((task, Now + (roundTrip / 2), reply));
        return reply.Task;
    }

    /// <summary>The loop sets a timer only when it has nothing to do but wait, so this is where time passes.</summary>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var now = Now;
        while (sent.TryDequeue(out var next))
            Run(next.Task, next.Arrival, next.Reply);
        var deadline = now + dueTime.TotalSeconds;
        var isAnswered = answers.TryPeek(out _, out var first) && first <= deadline;
        (atWaking, processorAtWaking) = (isAnswered ? Math.Max(now, first) : deadline, Processor);
        while (answers.TryPeek(out _, out var arrival) && arrival <= atWaking)
            answers.Dequeue()();
        var wait = isAnswered ? Timeout.InfiniteTimeSpan : TimeSpan.Zero;
        return System.CreateTimer(callback, state, wait, Timeout.InfiniteTimeSpan);
    }

    private void Run(SolverTask task, double arrival, TaskCompletionSource<SolverAnswer> reply)
    {
        var (wire, started) = (WireFormat.Current, Processor);
        var answer = task.Run(context, CancellationToken.None);
        var (name, bytes) = (wire.NameOf(answer), wire.Write(answer));
        var thread = Array.IndexOf(freeAt, freeAt.Min());
        freeAt[thread] = Math.Max(freeAt[thread], arrival) + Processor - started;
        answers.Enqueue(() => reply.SetResult((SolverAnswer)wire.Read(name, bytes)), freeAt[thread] + (roundTrip / 2));
    }
}
