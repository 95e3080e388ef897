using Hen.Contracts.Jobs;
using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;

namespace Hen.Benchmarks;

internal static class OldJobs
{
    /// <summary>
    /// Makes a SQLite store of jobs that ended a year ago, each with its case in the place of a result.
    /// </summary>
    public static async Task StoreAsync(string folder, Case plant, int count)
    {
        var request = JobRequest.For(plant);
        var outcome = new JobOutcome(JobState.Completed) { Result = request.Case };
        using var store = new SqliteStore(folder);
        await store.PrepareAsync();
        using var lease = (await store.AcquireAsync("benchmark"))!;
        await store.WriteAsync(lease.Token, async session =>
        {
            for (var number = 1; number <= count; number++)
            {
                var job =
                    outcome.Close(NewJobs.Describe($"old{number}", plant, request), DateTimeOffset.UtcNow.AddYears(-1));
                await session.AppendAsync(
                    JournalTables.ListStream, Row.Of(number, new ListedJob(number, job, null)), "old");
                await session.SaveSnapshotAsync(JournalTables.StreamOf(job.Id), Row.Of(0, new JobSubmitted(request)));
                await session.AppendAsync(JournalTables.StreamOf(job.Id), Row.Of(1, outcome), "old");
            }
        });
    }
}
