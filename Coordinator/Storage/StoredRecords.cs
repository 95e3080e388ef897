namespace Hen.Coordinator.Storage;

/// <summary>The records of the database are JSON, each under a name that ends in the version of its format.</summary>
internal static class StoredRecords
{
    public static WireFormat Format { get; } = new(
        ("listed-job.1", typeof(ListedJob)),
        ("job-unlisted.1", typeof(JobUnlisted)),
        ("job-list.1", typeof(JobListSnapshot)),
        ("job-submitted.1", typeof(JobSubmitted)),
        ("job-checkpoint.1", typeof(JobCheckpoint)),
        ("job-outcome.1", typeof(JobOutcome)),
        ("job-erased.1", typeof(JobErased)));
}

/// <summary>A record of the database. Every later release must still read it.</summary>
internal interface IStoredRecord;

/// <summary>A job in the list of jobs. As an event, it replaces whatever was listed under its id.</summary>
/// <param name="Number">Rises with each submission.</param>
internal sealed record ListedJob(long Number, JobStatus Job, Idempotency? Idempotency) : IStoredRecord
{
    /// <summary>How often in a row a crash has cut this job short soon after it started.</summary>
    public int Crashes { get; init; }
}

/// <summary>An event of the list that is stored as two records, both or neither: the entry and the request.</summary>
internal sealed record NewJob(ListedJob Listed, JobRequest Request);

/// <summary>The transaction that stores it also deletes all else of the job.</summary>
internal sealed record JobUnlisted(string Id) : IStoredRecord;

/// <summary>The whole list, so that a restart need not replay its history.</summary>
internal sealed record JobListSnapshot(IReadOnlyList<ListedJob> Jobs) : IStoredRecord;

internal sealed record JobSubmitted(JobRequest Request) : IStoredRecord;

/// <param name="State">
/// A <see cref="DesignCheckpoint"/>. It is read member by member, so the solver may add, drop and reshape those that
/// only save work. A member that changes its meaning takes a new name.
/// </param>
internal sealed record JobCheckpoint(DesignProgress Progress, IReadOnlyList<HistoryPoint> History, Packed State)
    : IStoredRecord
{
    /// <summary>The cluster's solver threads at the job's start, and at each change since.</summary>
    public IReadOnlyList<ThreadCount> Threads { get; init; } = [];
}

internal sealed record JobOutcome(JobState State, string? Message = null) : IStoredRecord
{
    /// <summary>The result file.</summary>
    public Packed? Result { get; init; }

    public DesignStatus? Status { get; init; }

    public DesignProgress? Progress { get; init; }

    public IReadOnlyList<HistoryPoint>? History { get; init; }

    /// <summary>The job as this outcome leaves it.</summary>
    public JobStatus Close(JobStatus job, DateTimeOffset now) => (Progress is null ? job : job.With(Progress)) with
    {
        State = State,
        Message = Message,
        Status = Status,
        HasResult = Result is not null,
        FinishedAt = now,
    };
}

/// <summary>What release 0.1.0 wrote as it began to delete a job. <see cref="Jobs.Migration"/> ends that.</summary>
internal sealed record JobErased : IStoredRecord;
