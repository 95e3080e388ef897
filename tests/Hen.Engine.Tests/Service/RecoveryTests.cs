using System.Diagnostics;
using System.Text.Json.Nodes;
using Hen.Coordinator.Dispatch;

namespace Hen.Engine.Tests;

/// <summary>Real processes are killed, frozen and stopped in the middle of a job.</summary>
[Trait("Category", Scheduling.Faults)]
public sealed class RecoveryTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_job_waits_for_workers_and_three_of_them_find_the_optimum_of_one_node()
    {
        var server = await new Server(sandbox, threads: 0).StartAsync();
        var id = await server.Api.SubmitAsync(TestCases.WithPeriods(2));
        var waiting = await server.Api.JobAsync(id);
        Assert.Equal((JobState.Waiting, 0), (waiting.State, waiting.Seconds));
        Assert.Contains("worker", waiting.Message, StringComparison.Ordinal);

        for (var i = 0; i < 3; i++)
            server.StartWorker();
        await server.Api.UntilThreadsAsync(3);
        var spread = await server.Api.ValidResultAsync(
            await server.Api.SubmitAsync(Api.Example("escobar-2b-4p"), new { timeLimitSeconds = 600 }));
        Assert.Equal(DesignStatus.Optimal, (await server.Api.ValidResultAsync(id)).Status);

        var file = sandbox.PathOf("alone.json");
        await sandbox.HenAsync("solve", Repository.Example("escobar-2b-4p"), "--time-limit", "600", "--out", file);
        var alone = System.Text.Json.JsonSerializer.Deserialize<DesignResult>(File.ReadAllText(file), HenJson.Options)!;
        Assert.Equal((DesignStatus.Optimal, DesignStatus.Optimal), (alone.Status, spread.Status));
        Assert.InRange(spread.TotalAnnualCost!.Value, alone.LowerBound!.Value, alone.TotalAnnualCost!.Value / 0.99);
        Assert.InRange(alone.TotalAnnualCost.Value, spread.LowerBound!.Value, spread.TotalAnnualCost.Value / 0.99);
    }

    [Fact]
    public async Task A_job_outlives_workers_that_freeze_drain_and_are_killed()
    {
        Programs.Need("sh");
        var server = await new Server(sandbox, threads: 0).StartAsync();
        var api = server.Api;
        var (first, second) =
            (server.StartWorker("--cluster", $"127.0.0.1:{ChildProcess.FreePort()}"), server.StartWorker());
        var id = await api.SubmitAsync(Api.Example("hydrotreater-3p"), Api.Endless);
        using var watch = new BoundWatch(id, api);
        await WorksWithAsync(api, threads: 2);
        await api.UntilBoundedAsync(id);

        // Frozen for so long that it is put out of the cluster, it comes back by itself.
        first.Signal("STOP");
        await WorksWithAsync(api, threads: 1);
        await Until(async () => (await api.ClusterAsync()).Nodes.Count == 2, "the frozen worker is put out");
        first.Signal("CONT");
        await WorksWithAsync(api, threads: 2);

        second.Kill();
        await WorksWithAsync(api, threads: 1);
        Assert.True((await api.ClusterAsync()).Retries > 0);

        first.Kill();
        await Until(async () => (await api.JobAsync(id)).State == JobState.Waiting, "the job waits");
        var (third, _) = (server.StartWorker(), server.StartWorker());
        await WorksWithAsync(api, threads: 2);
        Assert.All(
            (await api.ClusterAsync()).Nodes.Where(node => node.Threads > 0), node => Assert.NotEmpty(node.Shards));

        // Shards move as workers come, and a task that is lost with one is sent again a while later.
        var (retries, unchanged) = (-1L, Stopwatch.StartNew());
        await Until(
            async () =>
            {
                if ((await api.ClusterAsync()).Retries is var now && now != retries)
                    (retries, unchanged) = (now, Stopwatch.StartNew());
                return unchanged.Elapsed > 1.5 * TaskBoard.LostAfter;
            },
            "the shards have settled");
        third.Signal("TERM");
        Assert.Equal(0, (await third.EndedAsync(Token).Soon()).ExitCode);
        await WorksWithAsync(api, threads: 1);
        Assert.Equal(retries, (await api.ClusterAsync()).Retries);

        await api.Client.CancelAsync(id, Token);
        var result = await api.ValidResultAsync(id);
        await watch.AssertNeverBackwardsAsync(result);
        Assert.Equal([2, 1], result.Threads!.TakeLast(2).Select(count => count.Threads));
        Assert.Equal(0, result.Threads![0].Seconds);
    }

    [Fact]
    public async Task A_free_network_of_segmented_streams_outlives_its_coordinator_whose_worker_rejoins_by_itself()
    {
        Programs.Need("sh");
        var server = await new Server(sandbox, threads: 0).StartAsync();
        var api = server.Api;
        server.StartWorker();
        var id = await api.SubmitAsync(Api.Example("dairy-3p"), Api.Endless);
        using var watch = new BoundWatch(id, api);
        await api.UntilBoundedAsync(id);

        var justAcknowledged = await api.SubmitAsync(TestCases.WithPeriods(2));
        server.Process.Kill();
        await server.StartAsync();
        Assert.Equal(DesignStatus.Optimal, (await api.ValidResultAsync(justAcknowledged)).Status);

        server.Process.Signal("TERM");
        Assert.Equal(0, (await server.Process.EndedAsync(Token).Soon()).ExitCode);
        await server.StartAsync();
        await WorksWithAsync(api, threads: 1);

        // The targets alone leave a far wider gap, so the tasks of both the search and the bound have crossed the wire.
        await Until(async () => (await api.JobAsync(id)).Gap < 0.15, "the job has come some way");
        await api.Client.CancelAsync(id, Token);
        var result = await api.ValidResultAsync(id);
        await watch.AssertNeverBackwardsAsync(result);
        Assert.Equal(JobState.Cancelled, (await api.JobAsync(id)).State);
        Assert.NotEmpty(result.Network!.Paths!);
        var contract = new ApiContract(await api.GetAsync<JsonObject>("/openapi/v1.json"));
        foreach (var part in new[] { "case", "result", "views" })
        {
            using var answer = await api.Http.GetAsync($"/api/jobs/{id}/{part}", Token);
            await contract.CheckAsync(answer.EnsureSuccessStatusCode());
        }

        await api.ValidResultAsync(justAcknowledged);
    }

    private static async Task WorksWithAsync(Api api, int threads)
    {
        await api.UntilThreadsAsync(threads);
        await api.UntilAllWorkAsync();
    }
}
