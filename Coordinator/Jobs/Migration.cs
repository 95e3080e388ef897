using Akka.Event;
using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Mends, once for each database and before any actor reads it, what release 0.1.0 could leave behind. Its coordinators
/// took no lease, so two of them could overwrite each other's records. Every step may be repeated.
/// </summary>
internal sealed class Migration(JobStore store, Lease lease, ILoggingAdapter log)
{
    /// <summary>A stream with an event for each migration that is done.</summary>
    private const string Done = "migrations";

    /// <summary>After so many, that release failed a job and left its network in its checkpoint.</summary>
    private const int CrashesOfFailure = 5;

    private readonly JobList list = new(new());

    public async Task RunAsync()
    {
        if (await ReadAsync(session => session.LastNumberAsync(Done)) > 0)
            return;
        try
        {
            await MendAsync();
        }
        catch (StoreException fault) when (fault.Fault == StoreFault.Full)
        {
            // The jobs must still be read and deleted. The next lease tries again.
        }
    }

    private async Task MendAsync()
    {
        var last = await ReadListAsync();
        var ended = await ReadAsync(session => session.StreamsWithAsync("job-outcome.1"));
        var erased = await ReadAsync(session => session.StreamsWithAsync("job-erased.1"));
        foreach (var id in await ReadAsync(session => session.JobIdsAsync()))
        {
            var stream = JournalTables.StreamOf(id);
            if (erased.Contains(stream))
            {
                await WriteAsync(session => session.EraseJobAsync(id));
                continue;
            }

            var listed = list.Find(id) ?? await FindAgainAsync(id);
            var isUnread = ended.Contains(stream) && (!listed.Job.IsFinished || listed.Job.IsUnread())
                && await DropUnreadOutcomeAsync(stream);
            list.Apply(Mended(listed, hasOutcome: ended.Contains(stream), isUnread));
        }

        await WriteAsync(async session =>
        {
            await session.SaveSnapshotAsync(JournalTables.ListStream, Row.Of(last, new JobListSnapshot([.. list.All])));
            await session.AppendAsync(Done, new Row(1, "first-release", []), nameof(Migration));
        });
    }

    private static ListedJob Mended(ListedJob listed, bool hasOutcome, bool isUnread) => listed switch
    {
        // The outcome took the place of the checkpoint, so the job starts over.
        _ when isUnread => JobList.Requeued(listed with
        {
            Job = (listed.Job with { Seconds = 0, Rounds = 0, FlexibilityRound = 0, FlexibilityIndex = null })
                .With(new DesignProgress(0, null, null, 0)),
        }),
        { Job.HasResult: true } when !hasOutcome => JobList.Requeued(listed),

        // Cancelling it puts its best result together, and it then fails again.
        { Crashes: CrashesOfFailure, Job: { State: JobState.Failed, HasResult: false, UpperBound: not null } job } =>
            listed with { Job = job with { State = JobState.Cancelling, Message = null, FinishedAt = null } },
        _ => listed,
    };

    /// <summary>Gives jobs that share a number their own. Returns the number of the list's last event.</summary>
    private async Task<long> ReadListAsync()
    {
        var snapshot = await ReadAsync(session => session.LastSnapshotAsync(JournalTables.ListStream, long.MaxValue));
        var from = snapshot?.Number ?? 0;
        var events = await ReadAsync(session => session.EventsAsync(JournalTables.ListStream, from + 1, long.MaxValue));
        foreach (var row in events.Prepend(snapshot).OfType<Row>())
            list.Apply(JobList.RecordOf(row.Read()));

        HashSet<long> taken = [];
        foreach (var listed in list.All.Where(listed => !taken.Add(listed.Number)).ToList())
            list.Apply(listed with { Number = list.LastNumber + 1 });
        return events.LastOrDefault()?.Number ?? from;
    }

    private async Task<ListedJob> FindAgainAsync(string id)
    {
        log.Warning("Job {0} was stored but not listed, and is listed again.", id);
        var job = new JobStatus { Id = id, SubmittedAt = DateTimeOffset.UtcNow };
        try
        {
            var stored = await ReadAsync(session => session.LastSnapshotAsync(JournalTables.StreamOf(id), 0));
            if (stored?.Read() is JobSubmitted { Request: var request })
                job = NewJobs.Describe(id, request.ReadCase(), request);
        }
        catch (InputException)
        {
            // Running it will say what is wrong.
        }

        var outcome = (await LastEventAsync(JournalTables.StreamOf(id)))?.Read() as JobOutcome;
        return new ListedJob(list.LastNumber + 1, outcome?.Close(job, job.SubmittedAt) ?? job, null);
    }

    /// <summary>That release stored its failure to read a job, which says nothing of the job.</summary>
    private async Task<bool> DropUnreadOutcomeAsync(string stream)
    {
        if (await LastEventAsync(stream) is not { } row || row.Read() is not JobOutcome outcome || !outcome.IsUnread())
            return false;
        await WriteAsync(session => session.DeleteEventsAsync(stream, row.Number));
        return true;
    }

    private async Task<Row?> LastEventAsync(string stream) =>
        (await ReadAsync(session => session.EventsAsync(stream, 0, long.MaxValue))).LastOrDefault();

    /// <summary>A large database may take longer than a lease lasts, so each step renews it.</summary>
    private async Task<T> ReadAsync<T>(Func<Session, Task<T>> read)
    {
        await store.RenewAsync(lease);
        return await store.ReadAsync(lease.Token, read);
    }

    private Task WriteAsync(Func<Session, Task> write) => store.WriteAsync(lease.Token, write);
}
