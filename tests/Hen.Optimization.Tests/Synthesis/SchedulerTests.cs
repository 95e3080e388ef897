using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Sizing;
using Hen.Optimization.Topology;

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
        var (round, search) = (new Tasks(threads, priority: 1000, waits), new Tasks(int.MaxValue, priority: 1));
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

    [Fact]
    public void A_large_tree_yields_once_the_transport_has_seen_a_sample_of_the_periods()
    {
        var example = Solve.Example("hydrotreater-3p");
        var context = new SolverContext(example with
        {
            Periods = [.. Enumerable.Range(0, 300).Select(p => example.Periods[p % 3] with { Name = $"p{p}" })],
        });
        var plant = Superstructure.Of(context);
        var ledger = new Ledger(context.Case, new DesignOptions(), new DirectPool(), new());
        ledger.Offer(new SizeTask([plant.UtilitiesOnly()], double.MaxValue)
            .Run(context, TestContext.Current.CancellationToken));
        var (tree, transport) = (new TreeSubsolver(plant, ledger, default), new TransportSubsolver(plant, ledger));
        Run(tree, 200);
        var (proven, alone) = (ledger.Bound, tree.Priority);

        Run(transport, 30);

        Assert.Equal(proven, ledger.Bound);
        Assert.InRange(tree.Priority, 0, alone / 10);

        void Run(Subsolver subsolver, int tasks)
        {
            for (; tasks > 0 && subsolver.Next() is { } work; tasks--)
            {
                var answer = (TimedAnswer)work.Task.Run(context, TestContext.Current.CancellationToken);
                subsolver.Spent += 0.01;
                work.Accept(answer with { Seconds = 0.01 });
            }
        }
    }

    [Fact]
    public void A_bound_stalls_when_twice_the_time_closes_little_of_the_gap_and_can_recover()
    {
        var headway = new Headway();

        var verdicts = new (double Spent, double Bound)[] { (1, 80), (3, 90), (5, 90), (7, 90.1), (15, 92) }
            .Select(point =>
            {
                headway.Note(point.Spent, point.Bound, cost: 100);
                return headway.IsStalled;
            });

        Assert.Equal([false, false, false, true, false], verdicts.ToArray());
    }

    private sealed class Tasks(int count, double priority, bool waits = true) : Subsolver
    {
        public TargetTask Task { get; } = new();

        public int Started { get; private set; }

        public int Answered { get; private set; }

        public double Importance { get; set; } = priority;

        public override double Priority => Importance;

        public override bool HasShortRounds => !waits;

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
