using System.Diagnostics;
using Hen.Engine.Tests;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Seconds from a fault until work resumes, as the API shows it, which lags by up to a second.</summary>
internal static class RecoverySuite
{
    private static Case Plant => CaseFile.Read(Bench.Example("hydrotreater-3p"));

    public static Suite Suite { get; } = new("recovery", "real processes killed during a job", async bench =>
    {
        Header("fault", "until", "seconds");
        if (bench.Wants("one coordinator"))
            await WithOneCoordinatorAsync(bench.Hen);
        if (!bench.Wants("three coordinators"))
            return;
        if (ChildProcess.Find("pg_ctl") is { } control)
            await FailOverAsync(bench.Hen, control);
        else
            Row("kill -9 of the active coordinator of three", "not run: PostgreSQL is not installed", "");
    });

    private static async Task WithOneCoordinatorAsync(string hen)
    {
        using var cluster = new ProcessCluster(hen);
        var coordinator = cluster.StartCoordinator();
        await cluster.UntilAsync(_ => true);
        await cluster.SubmitAsync(Plant);

        // The oldest worker also places the shards, so its loss is the worst.
        var oldest = cluster.StartWorker();
        await cluster.UntilSolvingAsync(1);
        var second = cluster.StartWorker();
        await cluster.UntilSolvingAsync(2);
        await TimeAsync("kill -9 of one of two workers", "the other solves its tasks", () => SilenceAsync(oldest.Kill));

        var third = cluster.StartWorker();
        await cluster.UntilSolvingAsync(2);
        await TimeAsync("SIGSTOP of one of two workers", "the other solves its tasks", () =>
            SilenceAsync(() => second.Signal("STOP")));
        await cluster.UntilAsync(view => view.Nodes.Count == 2);
        await TimeAsync("SIGCONT after it was put out", "it solves again", () =>
        {
            second.Signal("CONT");
            return cluster.UntilSolvingAsync(2);
        });

        var known = (await cluster.ViewAsync()).Nodes.Select(node => node.Address).ToHashSet();
        await TimeAsync("kill -9 of all workers, and a new one started", "it solves", () =>
        {
            second.Kill();
            third.Kill();
            cluster.StartWorker();
            return cluster.UntilAsync(
                view => view.Nodes.Any(node => node.SolvedTasks > 0 && !known.Contains(node.Address)));
        });

        await TimeAsync("kill -9 of the coordinator, started again", "the worker solves for the resumed job", () =>
        {
            coordinator.Kill();
            cluster.StartCoordinator();
            return cluster.UntilSolvingAsync(1);
        });

        async Task SilenceAsync(Action fault)
        {
            var retries = (await cluster.ViewAsync()).Retries;
            fault();
            await cluster.UntilAsync(view => view.Threads == 1 && view.Retries > retries);

            // Tasks that are sent again go first, behind those that the worker holds.
            var view = await cluster.ViewAsync();
            await cluster.UntilAsync(now => now.SolvedTasks >= view.SolvedTasks + view.PendingTasks);
        }
    }

    private static async Task FailOverAsync(string hen, string control)
    {
        await using var postgres = new Postgres(control, ChildProcess.FreePort());
        var database = await postgres.CreateAsync($"{Guid.NewGuid():N}");
        using var cluster = new ProcessCluster(hen, coordinators: 3, database);
        var coordinators = Enumerable.Range(0, 3).Select(cluster.StartCoordinator).ToArray();
        cluster.StartWorker();
        await cluster.UntilAsync(view => view.Nodes.Count == 4);
        await cluster.SubmitAsync(Plant);
        await cluster.UntilSolvingAsync(1);
        var active = (await cluster.ViewAsync()).Nodes.Single(node => node.IsActiveCoordinator);
        cluster.Asked = (cluster.NumberOf(active) + 1) % coordinators.Length;

        await TimeAsync("kill -9 of the active coordinator of three", "the worker solves for the resumed job", () =>
        {
            coordinators[cluster.NumberOf(active)].Kill();
            return cluster.UntilSolvingAsync(1);
        });
    }

    private static async Task TimeAsync(string fault, string until, Func<Task> run)
    {
        var clock = Stopwatch.StartNew();
        await run();
        Row(fault, until, $"{clock.Elapsed.TotalSeconds:F1}");
    }
}
