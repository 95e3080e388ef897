using Hen.Coordinator.Storage;

namespace Hen.Coordinator.Jobs;

/// <summary>What the registry and its job actors say to each other. They always share a process.</summary>
internal static class JobProtocol
{
    /// <summary>Runs the job from its last checkpoint, until it is <see cref="Ended"/>.</summary>
    public sealed record Start;

    /// <summary>Drops the run and keeps its last checkpoint.</summary>
    public sealed record Suspend;

    /// <summary>Ends the job, running or not, with the best result so far. It may be repeated.</summary>
    /// <param name="Failure">Why the job has failed; null where it was asked to stop.</param>
    public sealed record Cancel(string? Failure);

    /// <summary>What a job actor tells the registry.</summary>
    public abstract record News(string Id);

    /// <summary>Its bounds are in the database.</summary>
    public sealed record Progressed(string Id, DesignProgress Progress) : News(Id);

    public sealed record Ended(string Id, JobOutcome Outcome) : News(Id);

    /// <summary>The disk had no room for a checkpoint or an outcome, so the run was dropped.</summary>
    public sealed record OutOfRoom(string Id) : News(Id);

    /// <summary>A job actor sends it back, which shows that it is through with everything sent before.</summary>
    /// <param name="Sent">How many messages that was.</param>
    public sealed record Idle(string Id, long Sent);
}
