namespace Hen.Coordinator;

/// <summary>Every job that the server knows, and the rules for which of them run.</summary>
internal sealed class JobList(JobLimits limits)
{
    /// <summary>
    /// A task that kills the last worker, or a coordinator that solves, takes the count of its crashes with it. So a
    /// job that is cut short again and again first runs alone, which clears the others, and then fails.
    /// </summary>
    private const int AloneAfterCrashes = 3;

    private const int MostCrashes = 5;

    private readonly Dictionary<string, ListedJob> byId = [];
    private readonly Dictionary<string, string> idByKey = [];
    private readonly SortedDictionary<long, ListedJob> unfinished = [];

    public long LastNumber { get; private set; }

    public IReadOnlyCollection<ListedJob> All => byId.Values;

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<ListedJob> Unfinished => unfinished.Values;

    public bool IsFull => unfinished.Count >= limits.MostUnfinished;

    public ListedJob? Find(string id) => byId.GetValueOrDefault(id);

    public ListedJob? FindByKey(string key) => idByKey.TryGetValue(key, out var id) ? byId[id] : null;

    public void Apply(IStoredRecord record)
    {
        switch (record)
        {
            case ListedJob listed:
                byId[listed.Job.Id] = listed;
                LastNumber = Math.Max(LastNumber, listed.Number);
                if (listed.Idempotency is { Key: var key })
                    idByKey[key] = listed.Job.Id;
                if (listed.Job.IsFinished)
                    unfinished.Remove(listed.Number);
                else
                    unfinished[listed.Number] = listed;
                break;
            case JobUnlisted unlisted when byId.Remove(unlisted.Id, out var gone):
                unfinished.Remove(gone.Number);
                if (gone.Idempotency is not null)
                    idByKey.Remove(gone.Idempotency.Key);
                break;
            case JobListSnapshot snapshot:
                foreach (var listed in snapshot.Jobs)
                    Apply(listed);
                break;
        }
    }

    public IEnumerable<ListedJob> In(JobState state) => Unfinished.Where(listed => listed.Job.State == state);

    /// <summary>The queued job that may start now, if any.</summary>
    public ListedJob? NextToStart()
    {
        var running = In(JobState.Running).ToList();
        if (running.Count >= limits.MostRunning || In(JobState.Queued).FirstOrDefault() is not { } next)
            return null;
        return running.Count > 0 && running.Append(next).Any(job => job.Crashes >= AloneAfterCrashes) ? null : next;
    }

    /// <summary>
    /// What becomes of a job that was running when the coordinator, the last worker or its own actor crashed.
    /// </summary>
    public static ListedJob AfterCrash(ListedJob listed, DateTimeOffset now) => listed with
    {
        Crashes = listed.Crashes + 1,
        Job = listed.Crashes + 1 < MostCrashes ? listed.Job with { State = JobState.Queued } : listed.Job with
        {
            State = JobState.Failed,
            FinishedAt = now,
            Message = $"Nodes crashed {MostCrashes} times in a row while they ran this job, at last with no other.",
        },
    };

    public IEnumerable<ListedJob> Expired(DateTimeOffset now) =>
        All.Where(listed => now - listed.Job.FinishedAt > limits.KeepFor);

    /// <summary>A job as it is shown, which says why it is not running.</summary>
    public static JobStatus Show(ListedJob listed, bool hasWorkers) => listed.Job switch
    {
        { State: JobState.Queued or JobState.Running } job when !hasWorkers => job with
        {
            State = JobState.Waiting,
            Message =
                "Waiting for a worker. Start one with `hen worker --join`; the time limit stands still until then.",
        },
        { State: JobState.Queued } job => job with { Message = "Waiting for earlier jobs to finish." },
        var job => job,
    };

    public JobPage Page(ListJobs query, bool hasWorkers)
    {
        var matches = All.Where(listed => query.State is null || Show(listed, hasWorkers).State == query.State)
            .ToList();
        var page = matches.Where(listed => listed.Number < (query.Cursor ?? long.MaxValue))
            .OrderByDescending(listed => listed.Number)
            .Take(query.Limit + 1)
            .ToList();
        return new JobPage(
            [.. page.Take(query.Limit).Select(listed => Show(listed, hasWorkers))],
            matches.Count,
            page.Count > query.Limit ? page[^2].Number : null);
    }
}
