using System.Text.Json.Serialization;
using Hen.Optimization.Synthesis;

namespace Hen.Contracts.Jobs;

public enum JobKind { Design, Flexibility }

public enum JobState
{
    /// <summary>Stored, and waiting for other jobs to end.</summary>
    Queued,

    /// <summary>Waiting for a worker, or for room on the disk. Its time limit stands still meanwhile.</summary>
    Waiting,

    Running,

    /// <summary>Told to stop, and putting together the best result so far.</summary>
    Cancelling,

    /// <summary>Ran to its end. Whether it found a network is in <see cref="JobStatus.Status"/>.</summary>
    Completed,

    Cancelled,

    Failed,
}

/// <summary>
/// A job as the API shows it. Its bounds are stored before they are shown, so no crash takes them back.
/// </summary>
public sealed record JobStatus
{
    private const double SummingError = 1e-11;

    public required string Id { get; init; }

    /// <summary>The case's name.</summary>
    public string? Name { get; init; }

    public JobKind Kind { get; init; }

    public JobState State { get; init; }

    /// <summary>Why the job waits or failed, or why it has no network.</summary>
    public string? Message { get; init; }

    /// <summary>The networks among which its bound, gap and status hold. Null in jobs of earlier releases.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NetworkStructure? Structure { get; init; }

    public int Streams { get; init; }

    public int Periods { get; init; }

    /// <summary>Null where only a work limit was given.</summary>
    public double? TimeLimitSeconds { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? WorkLimit { get; init; }

    public DateTimeOffset SubmittedAt { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>Time spent running.</summary>
    public double Seconds { get; init; }

    public double? LowerBound { get; init; }

    public double? UpperBound { get; init; }

    /// <summary>What the best network's utilities earn, which the gap allows for; null for nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Credits { get; init; }

    public double? Gap => Progress.Gap;

    public long Rounds { get; init; }

    public int FlexibilityRound { get; init; }

    public double? FlexibilityIndex { get; init; }

    /// <summary>Whether that index is of the structure alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreasIgnored { get; init; }

    /// <summary>Of a design's result.</summary>
    public DesignStatus? Status { get; init; }

    public bool HasResult { get; init; }

    public bool IsFinished => State is JobState.Completed or JobState.Cancelled or JobState.Failed;

    [JsonIgnore]
    public DesignProgress Progress => new(Seconds, LowerBound, UpperBound, Rounds, FlexibilityRound, FlexibilityIndex)
    {
        Credits = Credits,
        AreasIgnored = AreasIgnored,
    };

    /// <summary>
    /// The job with newer progress. Its bounds replace the old even if they are wider, since a design that keeps all
    /// its critical points starts them afresh when it adds one.
    /// </summary>
    public JobStatus With(DesignProgress progress) => this with
    {
        Seconds = Math.Max(Seconds, progress.Seconds),
        LowerBound = Newer(LowerBound, progress.LowerBound),
        UpperBound = Newer(UpperBound, progress.UpperBound),
        Credits = progress.Credits,
        Rounds = Math.Max(Rounds, progress.Rounds),
        FlexibilityRound = Math.Max(FlexibilityRound, progress.FlexibilityRound),
        FlexibilityIndex = progress.FlexibilityIndex ?? FlexibilityIndex,
    };

    /// <summary>A result adds up its cost in another order than the search did, which is no move of a bound.</summary>
    private static double? Newer(double? old, double? next) =>
        (old, next) is ({ } a, { } b) && Math.Abs(a - b) <= SummingError * Math.Abs(a) ? old : next;
}
