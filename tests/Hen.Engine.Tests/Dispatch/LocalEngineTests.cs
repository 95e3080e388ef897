using Hen.Cli;

namespace Hen.Engine.Tests;

public sealed class LocalEngineTests
{
    private static readonly Case Plant = TestCases.WithPeriods(3);

    [Fact]
    public async Task Two_engines_run_side_by_side_on_threads_of_their_own_without_serializing()
    {
        await using var one = await LocalEngine.StartAsync(1).Soon();
        await using var two = await LocalEngine.StartAsync(2).Soon();

        // The serializer does not know Echo, so an answer shows that it was not used.
        var runs = await Task.WhenAll(new[] { one, two }.Select(engine => engine.RunAsync(
            (pool, stop) => Task.WhenAll(
                Enumerable.Range(0, 2000).Select(n => pool.SolveAsync(Plant, new Echo(n), stop))),
            Token))).Soon();

        var expected = Enumerable.Range(0, 2000).Select(number => (number, 3, false));
        Assert.All(runs, answers => Assert.Equal(
            expected, answers.Cast<Echoed>().Select(answer => (answer.Number, answer.Periods, answer.OnPoolThread))));
    }

    [Fact]
    public async Task It_designs_a_network_and_tests_one()
    {
        await using var engine = await LocalEngine.StartAsync(2).Soon();
        var plant = CaseFile.Read(Repository.Example("escobar-1"));
        var network = NetworkFile.Read(Repository.Example("escobar-nominal.network"), plant);
        List<DesignProgress> reports = [];

        var design = await engine.DesignAsync(Plant, new DesignOptions(), reports.Add, Token).Soon();
        var flexibility = await engine.FlexAsync(plant, network, new() { Areas = AreaMode.Unlimited }, Token).Soon();

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.Equal(design.LowerBound, reports[^1].LowerBound);
        Assert.Equal(0.25, flexibility.Index, 4);
    }

    [Fact]
    public async Task A_cancel_ends_the_wait_and_reaches_the_running_task()
    {
        await using var engine = await LocalEngine.StartAsync(1).Soon();
        using var stop = new CancellationTokenSource();
        var gate = new Gate();
        var run = engine.RunAsync((pool, token) => pool.SolveAsync(Plant, gate.Task, token), stop.Token);
        await Until(() => gate.Waiting == 1, "the task has started");

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run.Soon());
        await Until(() => gate.Waiting == 0, "the task has stopped");
    }

    [Fact]
    public async Task The_end_of_a_run_stops_its_tasks_and_frees_its_case()
    {
        await using var engine = await LocalEngine.StartAsync(1).Soon();
        var gate = new Gate();

        var plant = await engine.RunAsync(
            async (pool, _) =>
            {
                var own = TestCases.WithPeriods(2);
                var forgotten = pool.SolveAsync(own, gate.Task, CancellationToken.None);
                await Until(() => gate.Waiting == 1, "the task has started");
                return new WeakReference(own);
            },
            Token).Soon();

        await Until(() => gate.Waiting == 0, "the task has stopped");
        await Until(
            () =>
            {
                GC.Collect();
                return !plant.IsAlive;
            },
            "the case is collected");
    }
}
