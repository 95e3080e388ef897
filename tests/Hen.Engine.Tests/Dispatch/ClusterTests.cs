using Akka.Actor;
using Hen.Coordinator.Dispatch;

namespace Hen.Engine.Tests;

public sealed class ClusterTests
{
    private static readonly Case Plant = TestCases.WithPeriods(1);

    [Fact]
    public async Task A_case_of_ten_thousand_periods_reaches_each_node_once_and_every_thread_works()
    {
        await using var cluster = await TestCluster.StartAsync();
        TestWorker[] workers = [await cluster.AddWorkerAsync(1), await cluster.AddWorkerAsync(3)];
        var gate = new Gate();

        var tasks = Enumerable.Repeat(gate.Task, 4)
            .Concat<SolverTask>(Enumerable.Range(0, 200).Select(number => new Echo(number)));
        var run = cluster.SolveAsync(TestCases.WithPeriods(10_000), tasks);
        await Until(() => gate.Waiting == 4, "every thread is busy");
        gate.Open();

        var answers = (await run.Soon()).Cast<Echoed>().ToList();
        Assert.Equal(Enumerable.Range(0, 200), answers.Skip(4).Select(answer => answer.Number));
        Assert.All(answers, answer => Assert.Equal(10_000, answer.Periods));
        Assert.All(workers, worker => Assert.Single(worker.Contexts.Distinct()));

        var failure = await Assert.ThrowsAsync<SolverTaskException>(
            () => cluster.SolveAsync(Plant, [new Throw("no pivot")]).Soon());
        Assert.Equal("A task (Throw) failed: no pivot", failure.Message);
    }

    [Fact]
    public async Task Tasks_wait_for_a_worker_and_outlive_one_that_drains_and_one_that_vanishes()
    {
        await using var cluster = await TestCluster.StartAsync();
        var gate = new Gate();
        var run = cluster.SolveAsync(Plant, [gate.Task]);

        var first = await cluster.AddWorkerAsync(1);
        await Until(() => gate.Waiting == 1, "the task has started");
        var second = await cluster.AddWorkerAsync(1);
        await first.Node.DrainAsync(TimeSpan.Zero);
        await Until(() => !second.Contexts.IsEmpty && cluster.Dispatcher.Threads == 1, "the task has moved");

        var third = await cluster.AddWorkerAsync(1);
        await second.System.Terminate();
        await Until(() => !third.Contexts.IsEmpty, "the task has been sent again");
        gate.Open();

        Assert.Single(await run.Soon());
    }

    [Fact]
    public async Task A_worker_that_has_stopped_placing_shards_makes_way()
    {
        await using var cluster = await TestCluster.StartAsync();
        var oldest = await cluster.AddWorkerAsync(1);
        var placer = oldest.System.ActorSelection("/system/sharding/period-workersCoordinator");
        await (await placer.ResolveOne(Limit, Token)).GracefulStop(Limit);

        var newcomer = await cluster.StartWorkerAsync(2);

        await Until(() => cluster.Dispatcher.Threads == 2, "the newcomer has taken its place");
        await cluster.SolveAsync(Plant, [new Echo(1)]).Soon();
        Assert.NotEmpty(newcomer.Contexts);
    }

    [Fact]
    public async Task A_task_that_keeps_killing_workers_fails_its_own_job_only()
    {
        await using var cluster = await TestCluster.StartAsync();
        List<TestWorker> workers = [];
        for (var i = 0; i < 4; i++)
            workers.Add(await cluster.AddWorkerAsync(2));
        var gate = new Gate();
        var bystander = cluster.SolveAsync(Plant, [gate.Task]);
        await Until(() => gate.Waiting == 1, "the other job's task has started");

        var killer = cluster.SolveAsync(Plant, [new Crash()]);
        await Until(() => Dead() >= 2, "two workers have died");
        gate.Open();

        // A busy machine can lose healthy workers as well, and the job would wait for more.
        await Until(() => killer.IsCompleted || Dead() == workers.Count, "the task has failed or no worker is left");
        while (!killer.IsCompleted && workers.Count < 8)
        {
            workers.Add(await cluster.StartWorkerAsync(2));
            await Until(() => killer.IsCompleted || Dead() == workers.Count, "the same with a new worker");
        }
        workers.Add(await cluster.StartWorkerAsync(2));

        var failure = await Assert.ThrowsAsync<SolverTaskException>(() => killer.Soon());
        Assert.Contains("took down 3 workers", failure.Message, StringComparison.Ordinal);
        Assert.Single(await bystander.Soon());
        Assert.Single(await cluster.SolveAsync(Plant, [new Echo(1)]).Soon());


        int Dead() => workers.Count(worker => worker.System.WhenTerminated.IsCompleted);
    }
}
