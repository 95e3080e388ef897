using Hen.Optimization.Bounds;

namespace Hen.Optimization.Tests;

public class SchedulerTests
{
    [Theory]
    [InlineData(32, 16, true, false)]
    [InlineData(32, 30, true, true)]
    [InlineData(32, 30, false, false)]
    [InlineData(4, 2, true, true)]
    public async Task A_round_keeps_many_threads_unless_it_waits_for_stragglers(
        int threads, int answers, bool waits, bool lends)
    {
        var pool = new WaitingPool(threads);
        var (round, search) = (new Tasks(threads, waits), new Tasks(int.MaxValue) { Spent = 1e6 });
        var scheduler = Schedule(pool, new(), round, search);
        await scheduler.TryAdvanceAsync(TimeSpan.Zero);
        var before = search.Made;

        pool.Answer(round.Task, answers);
        while (await scheduler.TryAdvanceAsync(TimeSpan.Zero))
            continue;

        Assert.Equal((threads, answers), (round.Made, round.Answered));
        Assert.Equal(lends, search.Made > before);
    }

    [Fact]
    public async Task A_repeatable_run_waits_for_the_answer_that_is_due_and_keeps_its_threads_busy_meanwhile()
    {
        var pool = new WaitingPool(4);
        var (slow, quick) = (new Tasks(1), new Tasks(int.MaxValue));
        var scheduler = Schedule(pool, new() { WorkLimit = 1 }, slow, quick);
        await scheduler.TryAdvanceAsync(TimeSpan.Zero);

        pool.Answer(quick.Task, 4);
        var isEarly = await scheduler.TryAdvanceAsync(TimeSpan.Zero);
        var busy = pool.Busy;
        pool.Answer(slow.Task, 1);
        await scheduler.TryAdvanceAsync(TimeSpan.Zero);

        Assert.Equal((false, 1, 0), (isEarly, slow.Answered, quick.Answered));
        Assert.InRange(busy, 4, 6);
    }

    private static Scheduler Schedule(ISolverPool pool, RunLimits limits, params Subsolver[] subsolvers)
    {
        var stop = TestContext.Current.CancellationToken;
        return new(Solve.Example("synheat-4s"), new Run(pool, limits, stop), subsolvers, stop);
    }

    private sealed class Tasks(int count, bool waits = true) : Subsolver
    {
        public TargetTask Task { get; } = new();

        public int Made { get; private set; }

        public int Answered { get; private set; }

        public override double Standing => 0;

        public override bool HasShortRounds => !waits;

        public override Order? Next()
        {
            if (Made == count)
                return null;
            Made++;
            return Order.Of(Task, _ => Answered++);
        }
    }

    private sealed class WaitingPool(int threads) : ISolverPool
    {
        private readonly List<(SolverTask Task, TaskCompletionSource<SolverAnswer> Reply)> sent = [];

        public int Threads => threads;

        public int Busy => sent.Count(one => !one.Reply.Task.IsCompleted);

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
        {
            sent.Add((task, new()));
            return sent[^1].Reply.Task;
        }

        public void Answer(SolverTask task, int count)
        {
            foreach (var (_, reply) in sent.Where(one => ReferenceEquals(one.Task, task)).Take(count))
                reply.SetResult(new TargetAnswer(0) { Work = 0.01 });
        }
    }
}
