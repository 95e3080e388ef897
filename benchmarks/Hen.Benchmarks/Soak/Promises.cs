using Hen.Contracts.Jobs;

namespace Hen.Benchmarks.Soak;

/// <summary>What the service has told its clients, against which all that it says later is held.</summary>
internal sealed class Promises
{
    private readonly Dictionary<string, JobStatus> shown = [];
    private readonly HashSet<string> deleting = [], deleted = [];
    private readonly List<string> broken = [];
    private readonly Lock turn = new();

    public IReadOnlyList<string> Broken => Locked(() => broken.Distinct().ToList());

    public int Acknowledged => Locked(() => shown.Count);

    public int Deleted => Locked(() => deleted.Count);

    /// <summary>The jobs that must be there, as they were shown last.</summary>
    public List<JobStatus> Kept => Locked(() => shown.Values.Where(job => !deleting.Contains(job.Id)).ToList());

    public void Acknowledge(JobStatus job) => Locked(() => shown.TryAdd(job.Id, job));

    public void BeginDeleting(string id) => Locked(() => deleting.Add(id));

    public void EndDeleting(string id) => Locked(() => deleted.Add(id));

    public void Break(string what) => Locked(() =>
    {
        broken.Add(what);
        return true;
    });

    /// <summary>
    /// Checks a list of all jobs against what had been said before it was asked for. One caller at a time, so that
    /// each list is newer than the last. No two submissions have the same name.
    /// </summary>
    /// <returns>Whether there was an answer.</returns>
    public async Task<bool> CheckAsync(Func<Task<List<JobStatus>?>> list)
    {
        var (kept, gone) = Locked(() => (Kept, deleted.ToHashSet()));
        if (await list() is not { } jobs)
            return false;
        var listed = jobs.ToDictionary(job => job.Id);
        lock (turn)
        {
            broken.AddRange(jobs.Where(job => gone.Contains(job.Id)).Select(job => $"Deleted job {job.Id} is back."));
            broken.AddRange(jobs.CountBy(job => job.Name ?? "").Where(name => name.Value > 1)
                .Select(name => $"Submission {name.Key} became {name.Value} jobs."));
            foreach (var before in kept.Where(job => !deleting.Contains(job.Id)))
            {
                var now = listed.GetValueOrDefault(before.Id);
                if (Regression(before, now) is { } regression)
                    broken.Add($"Job {before.Id} {regression}.");
                shown[before.Id] = now ?? before;
            }
        }

        return true;
    }

    private static string? Regression(JobStatus before, JobStatus? now) =>
        now is null ? "is lost"
        : before.LowerBound > (now.LowerBound ?? double.NegativeInfinity)
            ? $"had a lower bound of {before.LowerBound}, and now of {now.LowerBound}"
        : before.UpperBound < (now.UpperBound ?? double.PositiveInfinity)
            ? $"had a cost of {before.UpperBound}, and now of {now.UpperBound}"
        : before.IsFinished && now != before ? "has changed since it finished"
        : null;

    private T Locked<T>(Func<T> work)
    {
        lock (turn)
            return work();
    }
}
