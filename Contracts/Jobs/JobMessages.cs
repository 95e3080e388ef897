using Hen.Contracts.Wire;

namespace Hen.Contracts.Jobs;

// What the API of any coordinator node asks of the one that runs the jobs. Any of it may be answered by Refusal.

/// <summary>Answered by <see cref="JobAccepted"/>, once the job is stored.</summary>
public sealed record SubmitJob(JobStatus Job, JobRequest Request, Idempotency? Idempotency) : IWireMessage;

/// <param name="Fingerprint">A hash of the request, which tells a retry from another job under the same key.</param>
public sealed record Idempotency(string Key, string Fingerprint);

/// <param name="IsNew">False where the idempotency key matched an earlier job.</param>
public sealed record JobAccepted(JobStatus Job, bool IsNew) : IWireMessage;

/// <summary>A message about one job.</summary>
public interface IJobMessage : IWireMessage
{
    string Id { get; }
}

/// <summary>Answered by <see cref="JobFound"/>, as are <see cref="CancelJob"/> and <see cref="DeleteJob"/>.</summary>
public sealed record GetJob(string Id) : IJobMessage;

public sealed record CancelJob(string Id) : IJobMessage;

public sealed record DeleteJob(string Id) : IJobMessage;

public sealed record JobFound(JobStatus Job) : IWireMessage;

public enum JobDocument { Case, Result, History, Options }

/// <summary>Answered by <see cref="DocumentFound"/>.</summary>
public sealed record GetDocument(string Id, JobDocument Document) : IJobMessage;

public sealed record DocumentFound(Packed Json) : IWireMessage;

/// <summary>Answered by <see cref="JobPage"/>.</summary>
/// <param name="Cursor">The <see cref="JobPage.Next"/> of the page before.</param>
public sealed record ListJobs(int Limit, long? Cursor, JobState? State) : IWireMessage;

/// <param name="Jobs">Newest first.</param>
/// <param name="Total">Jobs on all pages.</param>
/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record JobPage(IReadOnlyList<JobStatus> Jobs, int Total, long? Next) : IWireMessage;

/// <summary>Answered by <see cref="ClusterView"/>.</summary>
public sealed record GetCluster : IWireMessage;

public enum RefusalReason { NotFound, Conflict, KeyReused, QueueFull, Unavailable, StoreFull }

public sealed record Refusal(RefusalReason Reason, string Message) : IWireMessage;
