using Hen.Coordinator.Storage;

namespace Hen.Engine.Tests;

public sealed class FailureTests : IDisposable
{
    private static readonly Case Plant = Api.Example("hydrotreater-3p");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Outages_of_the_database_are_not_held_against_a_job()
    {
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), ChildProcess.FreePort());
        await using var service =
            await LocalService.StartAsync(JobDatabase.OpenPostgres(await postgres.CreateAsync("secret")));
        var id = await service.SubmitAsync(Plant, gap: 0);
        await service.UntilAsync(id, job => job.UpperBound is not null);
        var gate = new Gate();
        service.BeforeTask = gate.Pass;

        for (var outage = 0; outage < 6; outage++)
        {
            await postgres.CrashAsync();
            await Until(
                async () =>
                    (await service.Jobs.TroubleAsync(Token))?.Contains("database", StringComparison.Ordinal) == true,
                "the coordinator blames its database");
            await postgres.StartAsync();
            Assert.False(
                (await service.UntilAsync(id, job => job.State == JobState.Running || job.IsFinished)).IsFinished);
        }

        gate.Open();
        await service.AskAsync<JobFound>(new CancelJob(id));
        Assert.Equal(JobState.Cancelled, (await service.EndsValidAsync(id)).State);
    }

    [Fact]
    public async Task A_job_that_fails_for_crashes_keeps_its_best_network()
    {
        string? id = null;
        for (var crash = 0; crash < 5; crash++)
        {
            await using var doomed = await StartAsync();
            id ??= await doomed.SubmitAsync(Plant, gap: 0);
            await doomed.UntilAsync(
                id, job => job is { State: JobState.Running, LowerBound: > 0, UpperBound: not null });
        }

        await using var service = await StartAsync();

        var failed = await service.EndsValidAsync(id!);
        Assert.Equal(JobState.Failed, failed.State);
        Assert.StartsWith("Nodes crashed 5 times", failed.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_with_a_work_limit_replays_after_a_crash_to_the_result_that_it_would_have_had()
    {
        const double Work = 1;
        var plant = Api.Example("spec3-10s");
        using var turns = new SemaphoreSlim(0);
        JobStatus midway;
        await using (var doomed = await StartAsync())
        {
            // One task for each look at the job, so it cannot end unseen.
            doomed.BeforeTask = turns.Wait;
            midway = await doomed.UntilAsync(await doomed.SubmitAsync(plant, gap: 0, Work), job =>
            {
                turns.Release();
                return job.UpperBound is not null;
            });
        }

        await using var service = await StartAsync();
        var whole = await service.EndsValidAsync(await service.SubmitAsync(plant, gap: 0, Work));

        Assert.False(midway.IsFinished);
        await service.EndsValidAsync(midway.Id);
        Assert.Equal(
            Timeless.Json(await service.ResultAsync(whole.Id)), Timeless.Json(await service.ResultAsync(midway.Id)));
    }

    [Fact]
    public async Task A_job_whose_task_throws_keeps_its_best_network()
    {
        await using var service = await StartAsync();
        var id = await service.SubmitAsync(Plant, gap: 0);
        var shown = await service.UntilAsync(id, job => job is { LowerBound: > 0, UpperBound: not null });

        service.BeforeTask = _ => throw new InvalidOperationException("no pivot");

        var failed = await service.EndsValidAsync(id);
        Assert.Equal(JobState.Failed, failed.State);
        Assert.EndsWith("failed: no pivot", failed.Message, StringComparison.Ordinal);
        Assert.True(failed.UpperBound <= shown.UpperBound && failed.LowerBound >= shown.LowerBound);
    }

    [Fact]
    public async Task A_thousand_expired_jobs_leave_no_row_behind()
    {
        var folder = Directory.CreateDirectory(sandbox.PathOf("data")).FullName;
        await OldJobs.StoreAsync(folder, TestCases.WithPeriods(20), count: 1000);
        var full = new FileInfo(Path.Combine(folder, "jobs.db")).Length;

        await using var service =
            await LocalService.StartAsync(JobDatabase.OpenSqlite(folder), new() { KeepFor = TimeSpan.FromDays(1) });

        var id = await service.SubmitAsync(TestCases.WithPeriods(1));
        await Until(async () => await service.ListAsync() is [var only] && only.Id == id, "they have expired");
        Assert.Equal(2L, Sql.OnSqlite(
            folder,
            """
            SELECT count(*) FROM (SELECT persistence_id FROM journal UNION SELECT persistence_id FROM snapshot)
            WHERE persistence_id <> 'migrations'
            """));
        await Until(
            () => new FileInfo(Path.Combine(folder, "jobs.db")).Length < full / 2, "the disk has the room back");
    }

    private Task<LocalService> StartAsync() => LocalService.StartAsync(JobDatabase.OpenSqlite(sandbox.PathOf("data")));
}
