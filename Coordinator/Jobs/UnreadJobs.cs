using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// A job that fails because a release cannot read it was most likely stored by a later one, in the middle of an
/// upgrade. That failure says nothing of the job, so each new registry tries it again.
/// </summary>
internal static class UnreadJobs
{
    public const string UnreadableRecord = "The stored job is unreadable.";

    /// <summary>How every release begins a fault in a job's case.</summary>
    private const string UnreadableCase = "stored case";

    public static bool IsUnread(this JobOutcome outcome) =>
        outcome is { State: JobState.Failed, Result: null } && Blames(outcome.Message);

    public static bool IsUnread(this JobStatus job) =>
        job is { State: JobState.Failed, HasResult: false } && Blames(job.Message);

    private static bool Blames(string? message) => message is not null
        && (message.StartsWith(UnreadableCase, StringComparison.Ordinal)
            || message.StartsWith(UnreadableRecord, StringComparison.Ordinal));
}
