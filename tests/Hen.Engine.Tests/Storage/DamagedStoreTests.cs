using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;

namespace Hen.Engine.Tests;

/// <summary>The sample of release 0.1.0, with what its faults could do to a store.</summary>
public sealed class DamagedStoreTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly string folder;

    public DamagedStoreTests()
    {
        folder = Directory.CreateDirectory(sandbox.PathOf("data")).FullName;
        File.Copy(
            Repository.PathOf("tests/Hen.Engine.Tests/Storage/Samples/0.1.0.db"), Path.Combine(folder, "jobs.db"));
    }

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Jobs_that_two_coordinators_listed_in_turn_under_the_same_numbers_all_run()
    {
        var submissions =
            Enumerable.Range(0, 6).Select(_ => LocalService.Submission(TestCases.WithPeriods(1))).ToList();
        await WriteAsync(async session =>
        {
            foreach (var (place, submit) in submissions.Index())
            {
                var listed = new ListedJob(1000 + (place / 2), submit.Job, null);
                await session.AppendAsync("jobs", Row.Of(600 + place, listed), $"writer {place % 2}");
                await session.SaveSnapshotAsync($"job-{submit.Job.Id}", Row.Of(0, new JobSubmitted(submit.Request)));
            }
        });

        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(folder));

        List<string> paged = [];
        for (long? cursor = null; paged.Count == 0 || cursor is not null;)
        {
            var page = await service.AskAsync<JobPage>(new ListJobs(1, cursor, null));
            paged.Add(page.Jobs.Single().Id);
            cursor = page.Next;
        }

        Assert.Equal(12, paged.Distinct().Count());
        foreach (var submit in submissions)
            await service.EndsValidAsync(submit.Job.Id);
    }

    [Fact]
    public async Task Jobs_that_the_list_has_lost_are_found_again_with_their_results()
    {
        Sql.OnSqlite(
            folder,
            "DELETE FROM journal WHERE persistence_id = 'jobs'; DELETE FROM snapshot WHERE persistence_id = 'jobs'");

        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(folder));

        Assert.Equal(6, (await service.ListAsync()).Count);
        var designed = (await service.ListAsync()).Single(job => job.Name == "designed");
        Assert.Equal(DesignStatus.Optimal, (await service.EndsValidAsync(designed.Id)).Status);
    }

    [Fact]
    public async Task A_job_that_failed_with_a_checkpoint_gets_its_best_network_and_one_without_a_request_goes()
    {
        var running = await ListedAsync("running");
        var failed = new ListedJob(1000, running with { State = JobState.Failed }, null) { Crashes = 5 };
        await WriteAsync(async session =>
        {
            await session.AppendAsync("jobs", Row.Of(600, failed), "release");
            await session.AppendAsync(
                "jobs", Row.Of(601, new ListedJob(1001, new() { Id = "hollow" }, null)), "release");
        });

        await using var service = await StartIdleAsync();

        var job = await service.EndsValidAsync(running.Id);
        Assert.Equal((JobState.Failed, running.UpperBound), (job.State, job.UpperBound));
        Assert.DoesNotContain(await service.ListAsync(), listed => listed.Id == "hollow");
    }

    [Fact]
    public async Task A_job_that_an_earlier_release_failed_for_a_field_that_it_does_not_know_runs_again()
    {
        var submit = LocalService.Submission(TestCases.WithPeriods(1));
        var unread = new JobOutcome(JobState.Failed, "stored case: streams[0].segments: is not a known field.");
        await WriteAsync(async session =>
        {
            var listed = new ListedJob(1000, unread.Close(submit.Job, DateTimeOffset.UtcNow), null);
            await session.AppendAsync("jobs", Row.Of(600, listed), "release");
            await session.SaveSnapshotAsync($"job-{submit.Job.Id}", Row.Of(0, new JobSubmitted(submit.Request)));
            await session.AppendAsync($"job-{submit.Job.Id}", Row.Of(1, unread), "release");
        });

        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(folder));

        Assert.Equal(JobState.Completed, (await service.EndsValidAsync(submit.Job.Id)).State);
    }

    [Fact]
    public async Task A_deletion_that_was_begun_is_ended_and_a_result_that_was_overwritten_is_worked_out_again()
    {
        var (begun, overwritten) = ((await ListedAsync("cancelled")).Id, (await ListedAsync("designed")).Id);
        await WriteAsync(session => session.AppendAsync($"job-{begun}", Row.Of(600, new JobErased()), "release"));
        Sql.OnSqlite(folder, $"DELETE FROM journal WHERE persistence_id = 'job-{overwritten}'");

        await using var service = await LocalService.StartAsync(JobDatabase.OpenSqlite(folder));

        Assert.DoesNotContain(await service.ListAsync(), job => job.Id == begun);
        Assert.Equal(0L, Sql.OnSqlite(folder, $"SELECT count(*) FROM snapshot WHERE persistence_id = 'job-{begun}'"));
        Assert.Equal(DesignStatus.Optimal, (await service.EndsValidAsync(overwritten)).Status);
    }

    [Fact]
    public async Task A_record_of_a_later_release_is_neither_passed_over_nor_overwritten()
    {
        const string Count = "SELECT count(*) FROM journal";
        Sql.OnSqlite(
            folder,
            "UPDATE journal SET manifest = 'listed-job.9' WHERE persistence_id = 'jobs' AND sequence_number = 510");
        var rows = Sql.OnSqlite(folder, Count);

        var server = sandbox.Start(
            ChildProcess.Hen, ["serve", "--data", folder, "--urls", "http://127.0.0.1:0", "--cluster", "127.0.0.1:0"]);

        await Until(
            () => server.Errors.Contains("does not know 'listed-job.9'", StringComparison.Ordinal), "it says why");
        Assert.Equal(rows, Sql.OnSqlite(folder, Count));
    }

    /// <summary>Reads the sample's list without a server, which would migrate it.</summary>
    private async Task<JobStatus> ListedAsync(string name)
    {
        var list = new JobList(new());
        await WriteAsync(async session =>
        {
            var snapshot = (await session.LastSnapshotAsync("jobs", long.MaxValue))!;
            foreach (var row in (await session.EventsAsync("jobs", snapshot.Number + 1, 599)).Prepend(snapshot))
                list.Apply(JobList.RecordOf(row.Read()));
        });
        return list.All.Single(listed => listed.Job.Name == name).Job;
    }

    private Task<LocalService> StartIdleAsync() =>
        LocalService.StartAsync(JobDatabase.OpenSqlite(folder), new() { MostRunning = 0 });

    private async Task WriteAsync(Func<Session, Task> write)
    {
        using var store = new SqliteStore(folder);
        using var lease = (await store.AcquireAsync("test"))!;
        await store.WriteAsync(lease.Token, write);
    }
}
