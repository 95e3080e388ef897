namespace Hen.Coordinator;

/// <summary>What the registry and its job actors say to each other. They always share a process.</summary>
internal static class JobProtocol
{
    /// <summary>Answered by <see cref="Stored"/>. A request that is stored already stays as it is.</summary>
    public sealed record Store(JobRequest Request, IActorRef Client, bool IsNew);

    /// <summary>Runs the job from its last checkpoint, until it is <see cref="Ended"/>.</summary>
    public sealed record Start;

    /// <summary>Drops the run and keeps its last checkpoint.</summary>
    public sealed record Suspend;

    /// <summary>Ends the job, running or not, with the best result so far.</summary>
    public sealed record Cancel;

    /// <summary>Answered by <see cref="Erased"/>.</summary>
    public sealed record Erase(IActorRef Client);

    /// <summary>What a job actor tells the registry.</summary>
    public abstract record News(string Id);

    public sealed record Stored(string Id, IActorRef Client, bool IsNew) : News(Id);

    /// <summary>Its bounds are in the database.</summary>
    public sealed record Progressed(string Id, DesignProgress Progress) : News(Id);

    public sealed record Ended(string Id, JobOutcome Outcome) : News(Id);

    /// <summary>The job was deleted, or a crash came before its request was stored and acknowledged.</summary>
    public sealed record Erased(string Id, IActorRef Client) : News(Id);

    /// <summary>A job actor sends it back, which shows that it is through with everything sent before.</summary>
    /// <param name="Sent">How many messages that was.</param>
    public sealed record Idle(string Id, long Sent);
}
