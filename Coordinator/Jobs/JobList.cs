using Hen.Contracts.Cluster;
using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>Every job that the server knows, and the rules for which of them run.</summary>
internal sealed class JobList(JobLimits limits)
{
    /// <summary>
    /// A task that kills the last worker, or a coordinator that solves, takes the count of its crashes with it. So a
    /// job that is cut short again and again first runs alone, which clears the others, and then fails.
    /// </summary>
    private const int AloneAfterCrashes = 3;

    private const int MostCrashes = 5;

    /// <summary>Past this, even putting its best result together is taken to crash the coordinator.</summary>
    private const int MostCrashesWhileEnding = MostCrashes + 3;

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

    /// <summary>Going on without a record that cannot be read would in the end overwrite the jobs in it.</summary>
    public static IStoredRecord RecordOf(object stored) => stored as IStoredRecord ?? throw new StoreException(
        StoreFault.Unreachable, $"The list of jobs is unreadable. {((Unreadable)stored).Why}");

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
                if (gone.Idempotency is { Key: var its } && idByKey.GetValueOrDefault(its) == unlisted.Id)
                    idByKey.Remove(its);
                break;
            case JobListSnapshot snapshot:
                foreach (var entry in snapshot.Jobs)
                    Apply(entry);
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
    /// What becomes of a job that was under way when the coordinator, the last worker or its own actor crashed. One
    /// that fails is first cancelled, which keeps its best result.
    /// </summary>
    public static ListedJob AfterCrash(ListedJob before, DateTimeOffset now)
    {
        var listed = before with { Crashes = before.Crashes + 1 };
        return listed with
        {
            Job = listed switch
            {
                { Crashes: < MostCrashes, Job.State: JobState.Running } => listed.Job with { State = JobState.Queued },
                { Crashes: < MostCrashesWhileEnding } => listed.Job with { State = JobState.Cancelling },
                _ => new JobOutcome(JobState.Failed, FailureOf(listed)).Close(listed.Job, now),
            },
        };
    }

    /// <summary>Why a job that is being cancelled has failed; null if it has not.</summary>
    public static string? FailureOf(ListedJob listed) => listed.Crashes < MostCrashes
        ? null
        : $"Nodes crashed {listed.Crashes} times in a row while they ran this job, at last with no other.";

    public static ListedJob Requeued(ListedJob listed) => listed with
    {
        Job = listed.Job with
        {
            State = JobState.Queued,
            Message = null,
            Status = null,
            HasResult = false,
            FinishedAt = null,
        },
    };

    /// <summary>The jobs that change when a new registry takes over, as they then stand.</summary>
    /// <param name="afterCrash">False where the process is the same, and only lost its database or its cluster.</param>
    public List<ListedJob> Resumed(bool afterCrash, DateTimeOffset now) =>
    [
        .. All.Select(listed => listed switch
        {
            { Job.State: JobState.Running or JobState.Cancelling } when afterCrash => AfterCrash(listed, now),
            { Job.State: JobState.Running } => Requeued(listed),
            { Job: var job } when job.IsUnread() => Requeued(listed),
            _ => null,
        }).OfType<ListedJob>(),
    ];

    public IEnumerable<ListedJob> Expired(DateTimeOffset now) =>
        All.Where(listed => now - listed.Job.FinishedAt > limits.KeepFor);

    /// <summary>What jobs say while no worker takes their tasks.</summary>
    public static string WaitingFor(ClusterView cluster) =>
        cluster.Nodes.FirstOrDefault(node => node.State == NodeState.Incompatible) is { } other
            ? $"Waiting for a worker of release {Release.Version}, the coordinator's; "
                + $"{other.Address} runs {other.Version}."
            : "Waiting for a worker. Start one with `hen worker --join`; the time limit stands still until then.";

    /// <summary>A job as it is shown, which says why it is not running.</summary>
    /// <param name="obstacle">What keeps all jobs from running, if anything.</param>
    public static JobStatus Show(ListedJob listed, string? obstacle) => listed.Job switch
    {
        { State: JobState.Queued or JobState.Running } job when obstacle is not null =>
            job with { State = JobState.Waiting, Message = obstacle },
        { State: JobState.Queued } job => job with { Message = "Waiting for earlier jobs to finish." },
        var job => job,
    };

    public JobPage Page(ListJobs query, string? obstacle)
    {
        var matches = All.Where(listed => query.State is null || Show(listed, obstacle).State == query.State)
            .ToList();
        var page = matches.Where(listed => listed.Number < (query.Cursor ?? long.MaxValue))
            .OrderByDescending(listed => listed.Number)
            .Take(query.Limit + 1)
            .ToList();
        return new JobPage(
            [.. page.Take(query.Limit).Select(listed => Show(listed, obstacle))],
            matches.Count,
            page.Count > query.Limit ? page[^2].Number : null);
    }
}
