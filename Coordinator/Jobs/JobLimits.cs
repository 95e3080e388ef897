namespace Hen.Coordinator.Jobs;

public sealed record JobLimits
{
    /// <summary>Jobs that run at once and share the workers.</summary>
    public int MostRunning { get; init; } = 8;

    /// <summary>Unfinished jobs, running ones included; a submission past this is refused.</summary>
    public int MostUnfinished { get; init; } = 256;

    /// <summary>How long a finished job is kept; null keeps it until it is deleted.</summary>
    public TimeSpan? KeepFor { get; init; }

    /// <summary>New jobs are refused once the stored ones take this much; null leaves it to the disk.</summary>
    public long? MostStoredBytes { get; init; }
}
