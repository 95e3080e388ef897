using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Hen.Contracts.Jobs;

namespace Hen.Benchmarks.Soak;

/// <summary>Users who submit, cancel and delete through any coordinator, and try again as the API says to.</summary>
internal sealed class SoakClients(SoakCluster cluster, Case plant, Promises promises)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(300);

    private readonly ConcurrentDictionary<string, bool> cancelled = [];
    private int submissions, turn;

    public int Cancelled => cancelled.Count;

    /// <summary>Jobs that the service gave up on, each with its best result.</summary>
    public ConcurrentDictionary<string, string?> Failed { get; } = [];

    /// <summary>Lists the jobs over and over, and holds each list against the promises.</summary>
    public async Task WatchAsync(CancellationToken stop)
    {
        for (; !stop.IsCancellationRequested; await Task.Delay(LookEvery, CancellationToken.None))
            await promises.CheckAsync(ListAsync);
    }

    public async Task UseAsync(Random random, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var (isCancelled, isDeleted) = (random.Next(2) == 0, random.Next(2) == 0);
            var pause = TimeSpan.FromSeconds(random.NextDouble() * 4);

            // With no gap allowed a job goes on improving its bounds, and storing them, until it is cancelled.
            var id = await SubmitAsync(gap: isCancelled ? 0 : 0.05);
            await Task.Delay(pause, CancellationToken.None);
            if (isCancelled)
                await CancelAsync(id);

            // Faults may hold a job up for any time. It must end once they stop.
            while (!stop.IsCancellationRequested && await GetAsync<JobStatus>(PathOf(id)) is { IsFinished: false })
                await Task.Delay(LookEvery, CancellationToken.None);
            await JudgeAsync(id);
            if (isDeleted)
            {
                promises.BeginDeleting(id);
                using var answer = await InsistAsync(url => new(HttpMethod.Delete, $"{url}/api/jobs/{id}"));
                if (answer.StatusCode is not (HttpStatusCode.NoContent or HttpStatusCode.NotFound))
                    promises.Break($"Deleting job {id} was answered with {answer.StatusCode}.");
                promises.EndDeleting(id);
            }
        }
    }

    public async Task<string> SubmitAsync(double gap)
    {
        var name = $"soak-{Interlocked.Increment(ref submissions)}";
        var body = new
        {
            @case = JsonNode.Parse(CaseFile.ToJson(plant with { Name = name })),
            options = new { gap, timeLimitSeconds = 3600 },
        };
        using var answer = await InsistAsync(url => new(HttpMethod.Post, $"{url}/api/jobs")
        {
            Content = JsonContent.Create(body),
            Headers = { { "Idempotency-Key", name } },
        });
        var job = (await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JobStatus>(HenJson.Options))!;
        promises.Acknowledge(job);
        return job.Id;
    }

    public async Task CancelAsync(string id)
    {
        cancelled[id] = true;
        (await InsistAsync(url => new(HttpMethod.Post, $"{url}/api/jobs/{id}/cancel"))).Dispose();
    }

    /// <summary>Waits until a job has got that far or has ended. Null if it is gone.</summary>
    public async Task<JobStatus?> UntilAsync(string id, Func<JobStatus, bool> holds)
    {
        JobStatus? job = null;
        await Wait.UntilAsync(
            async () => (job = await GetAsync<JobStatus>(PathOf(id))) is null or { IsFinished: true }
                || holds(job));
        return job;
    }

    /// <summary>Waits for a job to end, and checks its result with the verifier.</summary>
    public async Task JudgeAsync(string id)
    {
        var job = await UntilAsync(id, _ => false);
        var result = job is { HasResult: true } ? await GetAsync<DesignResult>($"/api/jobs/{id}/result") : null;
        if (job?.State == JobState.Failed)
            Failed[id] = job.Message;
        if (FaultOf(job, result) is { } fault)
            promises.Break($"Job {id} {fault}.");
    }

    /// <summary>Null where no coordinator gave the whole list.</summary>
    public async Task<List<JobStatus>?> ListAsync()
    {
        List<JobStatus> jobs = [];
        var coordinator = Next();
        var cursor = "";
        while (await cluster.TryGetAsync<JobPage>(coordinator, $"/api/jobs?limit=500{cursor}") is { } page)
        {
            jobs.AddRange(page.Jobs);
            if (page.Next is null)
                return jobs;
            cursor = $"&cursor={page.Next}";
        }

        return null;
    }

    private static string PathOf(string id) => $"/api/jobs/{id}";

    private string? FaultOf(JobStatus? job, DesignResult? result)
    {
        if (job is null)
            return "is lost";
        if (job.State == JobState.Cancelled && !cancelled.ContainsKey(job.Id))
            return "was cancelled by nobody";
        if (result is not { Network: { } network, TotalAnnualCost: { } cost })
            return job is { State: JobState.Cancelled, UpperBound: null } ? null : $"has no network. {job.Message}";
        var duties =
            result.Periods.Select(period => network.Exchangers.Select(unit => period.Duties[unit.Name]).ToArray());
        return Verifier.Faults(plant, new Design(network, [.. duties])) is [var first, ..]
            ? $"fails the verifier: {first}"
            : !(Math.Abs(cost - (job.UpperBound ?? double.NaN)) <= 1e-9 * cost) ? "shows another cost than its result"
            : result.LowerBound > cost ? "has a bound above its cost"
            : null;
    }

    private async Task<T?> GetAsync<T>(string path)
        where T : class
    {
        using var answer = await InsistAsync(url => new(HttpMethod.Get, url + path));
        return answer.IsSuccessStatusCode ? await answer.Content.ReadFromJsonAsync<T>(HenJson.Options) : null;
    }

    private async Task<HttpResponseMessage> InsistAsync(Func<string, HttpRequestMessage> request)
    {
        HttpResponseMessage? answer = null;
        await Wait.UntilAsync(async () =>
        {
            answer?.Dispose();
            answer = await cluster.TrySendAsync(request(Next().Url));
            return answer is { StatusCode: not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests) };
        });
        return answer!;
    }

    private SoakNode Next() => cluster.Coordinators[Interlocked.Increment(ref turn) % cluster.Coordinators.Count];
}
