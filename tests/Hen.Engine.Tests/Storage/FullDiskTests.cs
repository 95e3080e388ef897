using System.Net;
using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;
using Microsoft.Data.Sqlite;

namespace Hen.Engine.Tests;

[Trait("Category", Scheduling.Faults)]
public sealed class FullDiskTests : IDisposable
{
    private static readonly Case Tiny = TestCases.WithPeriods(1);

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_server_on_a_full_disk_says_so_restarts_and_still_reads_and_deletes()
    {
        await using var disk = await SmallDisk.MountAsync(megabytes: 40);
        var server = await new Server(sandbox, threads: 1) { Data = disk.Path }.StartAsync();
        var api = server.Api;
        string[] finished = [await api.SubmitAsync(Tiny), await api.SubmitAsync(Tiny)];
        await Task.WhenAll(finished.Select(api.ValidResultAsync));
        var running = await api.SubmitAsync(Api.Example("hydrotreater-3p"), Api.Endless);
        using var watch = new BoundWatch(running, api);
        await api.UntilBoundedAsync(running);

        disk.Fill(leaving: 2 << 20);
        await Until(async () => (await api.ClusterAsync()).SpareBytes == 0, "the server has seen it");
        using var refused = await api.Http.PostAsync("/api/jobs", new StringContent(CaseFile.ToJson(Tiny)), Token);
        Assert.Equal(HttpStatusCode.InsufficientStorage, refused.StatusCode);
        Assert.Contains("disk is full", await refused.Content.ReadAsStringAsync(Token), StringComparison.Ordinal);

        server.Process.Signal("TERM");
        await server.Process.EndedAsync(Token).Soon();
        disk.Fill();
        await server.StartAsync();
        await Until(
            async () =>
            {
                TakeTheLogsRoom(disk);
                return await api.JobAsync(running) is { State: JobState.Waiting, Message: { } why }
                    && why.Contains("disk is full", StringComparison.Ordinal);
            },
            "the running job waits for room");
        await api.ValidResultAsync(finished[0]);
        await api.Client.DeleteAsync(finished[1], Token);

        disk.Empty();
        await Until(async () => (await api.JobAsync(running)).State == JobState.Running, "the job goes on");
        await api.ValidResultAsync(await api.SubmitAsync(Tiny));
        await api.Client.CancelAsync(running, Token);
        await watch.AssertNeverBackwardsAsync(await api.ValidResultAsync(running));
        Assert.DoesNotContain((await api.GetAsync<JobPage>("/api/jobs")).Jobs, job => job.Id == finished[1]);
    }

    [Fact]
    public async Task A_store_of_the_first_release_can_be_read_on_a_disk_without_a_free_byte()
    {
        await using var disk = await SmallDisk.MountAsync(megabytes: 8);
        File.Copy(
            Repository.PathOf("tests/Hen.Engine.Tests/Storage/Samples/0.1.0.db"), Path.Combine(disk.Path, "jobs.db"));
        Sql.OnSqlite(disk.Path, "PRAGMA journal_mode = WAL");
        disk.Fill();

        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(disk.Path));

        var designed = (await service.ListAsync()).Single(job => job.Name == "designed").Id;
        await service.EndsValidAsync(designed);
        await AssertFullAsync(() => service.SubmitAsync(Tiny), "disk is full");
        disk.Empty();
        await Until(
            async () => (await service.AskAsync<ClusterView>(new GetCluster())).SpareBytes > 0, "there is room");
        await service.AskAsync<JobFound>(new DeleteJob(designed));
    }

    [Fact]
    public async Task PostgreSQL_on_a_full_disk_refuses_new_jobs_and_still_reads_and_deletes()
    {
        await using var disk = await SmallDisk.MountAsync(megabytes: 16);
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), ChildProcess.FreePort());
        var connection = await postgres.CreateAsync("secret");
        await ChildProcess.RunAsync("chown", "postgres", disk.Path);
        Sql.OnPostgres(connection, $"CREATE TABLESPACE small LOCATION '{disk.Path}'");
        Sql.OnPostgres(connection, "ALTER DATABASE hen SET default_tablespace = small");
        await using var service = await LocalService.StartAsync(JobDatabase.OpenPostgres(connection));
        var id = await service.SubmitAsync(Tiny);
        await service.EndsValidAsync(id);

        disk.Fill();

        await AssertFullAsync(() => service.SubmitAsync(TestCases.WithPeriods(5000)), "disk is full");
        await service.EndsValidAsync(id);
        await service.AskAsync<JobFound>(new DeleteJob(id));
        Assert.Empty(await service.ListAsync());
    }

    [Fact]
    public async Task New_jobs_are_refused_at_the_limit_of_the_store_until_one_is_deleted()
    {
        var large = TestCases.WithPeriods(1000);
        var limits =
            new JobLimits { MostRunning = 0, MostStoredBytes = JobRequest.For(large).Case.Bytes.Length * 19 / 10 };
        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(sandbox.PathOf("data")), limits);
        var id = await service.SubmitAsync(large);

        await AssertFullAsync(() => service.SubmitAsync(large), "--max-store-mb");

        await service.AskAsync<JobFound>(new CancelJob(id));
        await service.UntilAsync(id, job => job.IsFinished);
        await service.AskAsync<JobFound>(new DeleteJob(id));
        await Until(
            async () =>
                (await service.AskAsync<ClusterView>(new GetCluster())).SpareBytes > 0.9 * limits.MostStoredBytes,
            "the room is back");
        await service.SubmitAsync(large);
    }

    /// <summary>SQLite writes its log over and over, so small checkpoints would go on fitting into it.</summary>
    private static void TakeTheLogsRoom(SmallDisk disk)
    {
        try
        {
            Sql.OnSqlite(disk.Path, "PRAGMA wal_checkpoint(TRUNCATE)");
        }
        catch (SqliteException)
        {
            // The log cannot be emptied into the database, so it will outgrow its room.
        }

        disk.Fill();
    }

    private static async Task AssertFullAsync(Func<Task> submit, string why)
    {
        var refused = await Assert.ThrowsAsync<RefusedException>(submit);
        Assert.Equal(RefusalReason.StoreFull, refused.Reason);
        Assert.Contains(why, refused.Message, StringComparison.Ordinal);
    }
}
