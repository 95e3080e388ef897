using Hen.Coordinator.Storage;

namespace Hen.Engine.Tests;

/// <summary>The steps of docs/cluster.md, on a store that is being written to.</summary>
public sealed class BackupTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task SQLite_is_backed_up_while_it_runs_and_restored_to_a_new_folder()
    {
        var (data, restored, file) = (sandbox.PathOf("data"), sandbox.PathOf("restored"), sandbox.PathOf("backup.db"));
        Assert.Contains(
            "no jobs.db", (await sandbox.HenAsync("backup", file, "--data", data)).Errors, StringComparison.Ordinal);

        await RestoresAsync(JobDatabase.OpenSqlite(data), async () =>
        {
            Assert.Equal(
                $"Wrote {file}, with 2 jobs.\n", (await sandbox.HenAsync("backup", file, "--data", data)).Output);
            Assert.Equal(2, (await sandbox.HenAsync("backup", file, "--data", data)).ExitCode);
            File.Copy(file, Path.Combine(Directory.CreateDirectory(restored).FullName, "jobs.db"));
            return JobDatabase.OpenSqlite(restored);
        });
    }

    [Fact]
    public async Task PostgreSQL_is_dumped_while_it_runs_and_restored_to_a_new_database()
    {
        var (port, file) = (ChildProcess.FreePort(), sandbox.PathOf("jobs.dump"));
        await using var postgres = new Postgres(Programs.Need("pg_ctl"), port);
        var connection = await postgres.CreateAsync("secret");
        var server = $"postgresql://hen:secret@127.0.0.1:{port}";

        await RestoresAsync(JobDatabase.OpenPostgres(connection), async () =>
        {
            await ChildProcess.RunAsync(
                Programs.Need("pg_dump"), "--format=custom", $"--file={file}", $"--dbname={server}/hen");
            await ChildProcess.RunAsync(Programs.Need("createdb"), $"--maintenance-db={server}/hen", "restored");
            await ChildProcess.RunAsync(
                Programs.Need("pg_restore"), "--single-transaction", $"--dbname={server}/restored", file);
            return JobDatabase.OpenPostgres($"{connection};Database=restored");
        });
    }

    private static async Task RestoresAsync(JobDatabase database, Func<Task<JobDatabase>> backUpAndRestore)
    {
        JobStatus finished, running;
        JobDatabase copy;
        await using (var service = await LocalService.StartAsync(database))
        {
            finished = await service.EndsValidAsync(await service.SubmitAsync(TestCases.WithPeriods(2)));
            var id = await service.SubmitAsync(Api.Example("hydrotreater-3p"), gap: 0);
            running = await service.UntilAsync(id, job => job is { LowerBound: > 0, UpperBound: not null });
            copy = await backUpAndRestore();
        }

        await using var restored = await LocalService.StartAsync(copy);

        Assert.Equal(finished, await restored.EndsValidAsync(finished.Id));
        await restored.UntilAsync(running.Id, job => job.State == JobState.Running);
        await restored.AskAsync<JobFound>(new CancelJob(running.Id));
        var resumed = await restored.EndsValidAsync(running.Id);
        Assert.True(resumed.LowerBound >= running.LowerBound && resumed.UpperBound <= running.UpperBound);
    }
}
