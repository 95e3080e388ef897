using Hen.Optimization.Bounds;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Tests;

public class SchedulerTests
{
    [Theory]
    [InlineData(32, 16, false)]
    [InlineData(32, 30, true)]
    [InlineData(4, 2, true)]
    public async Task A_round_keeps_many_threads_until_only_stragglers_are_left(int threads, int answers, bool lends)
    {
        var pool = new WaitingPool(threads);
        var (round, search) = (new Tasks(threads, priority: 1000), new Tasks(int.MaxValue, priority: 1));
        var scheduler = new Scheduler(
            Solve.Example("synheat-4s"), pool, [round, search], TestContext.Current.CancellationToken);
        scheduler.Dispatch();
        var before = search.Started;

        pool.Answer(round.Task, answers);
        while (round.Answered < answers)
            await scheduler.CollectAsync(TimeSpan.FromSeconds(1));
        scheduler.Dispatch();

        Assert.Equal(threads, round.Started);
        Assert.Equal(lends ? answers : 0, search.Started - before);
    }

    [Fact]
    public async Task Work_done_at_a_low_priority_does_not_hold_a_subsolver_back_once_it_leads()
    {
        var pool = new WaitingPool(1);
        var (bound, search) = (new Tasks(int.MaxValue, priority: 0.01), new Tasks(int.MaxValue, priority: 1));
        var scheduler = new Scheduler(
            Solve.Example("synheat-4s"), pool, [bound, search], TestContext.Current.CancellationToken);
        scheduler.Dispatch();
        pool.Answer(bound.Task, 1);
        pool.Answer(search.Task, 1);
        while (scheduler.InFlight > 0)
            await scheduler.CollectAsync(TimeSpan.FromSeconds(1));

        bound.Importance = 2;
        scheduler.Dispatch();

        Assert.Equal(2, bound.Started);
    }

    private sealed class Tasks(int count, double priority) : Subsolver
    {
        public TargetTask Task { get; } = new();

        public int Started { get; private set; }

        public int Answered { get; private set; }

        public double Importance { get; set; } = priority;

        public override double Priority => Importance;

        public override Work? Next()
        {
            if (Started == count)
                return null;
            Started++;
            return Work.Of(Task, _ => Answered++);
        }
    }

    private sealed class WaitingPool(int threads) : ISolverPool
    {
        private readonly List<(SolverTask Task, TaskCompletionSource<SolverAnswer> Reply)> sent = [];

        public int Threads => threads;

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
        {
            sent.Add((task, new()));
            return sent[^1].Reply.Task;
        }

        public void Answer(SolverTask task, int count)
        {
            foreach (var (_, reply) in sent.Where(one => ReferenceEquals(one.Task, task)).Take(count))
                reply.SetResult(new TargetAnswer(0) { Seconds = 0.01 });
        }
    }
}
