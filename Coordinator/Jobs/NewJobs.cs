using Hen.Optimization.Synthesis;

namespace Hen.Coordinator.Jobs;

internal static class NewJobs
{
    private const int LongestName = 200;

    /// <summary>A job as it is first listed.</summary>
    public static JobStatus Describe(string id, Case plant, JobRequest request) => new()
    {
        Id = id,
        Name = plant.Name is { Length: > LongestName } name ? $"{name[..LongestName]}…" : plant.Name,
        Kind = request.Network is null ? JobKind.Design : JobKind.Flexibility,
        Structure = plant.IsFree ? NetworkStructure.Free : NetworkStructure.Stagewise,
        Streams = plant.Streams.Count,
        Periods = plant.Periods.Count,
        TimeLimitSeconds =
            request.Network is null ? request.Design.TimeLimitSeconds : request.Flexibility.TimeLimitSeconds,
        WorkLimit = request.Network is null ? request.Design.WorkLimit : request.Flexibility.WorkLimit,
        AreasIgnored =
            (request.Network is null ? request.Design.Areas : request.Flexibility.Areas) == AreaMode.Unlimited,
        SubmittedAt = DateTimeOffset.UtcNow,
    };
}
