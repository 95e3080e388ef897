using System.Net;
using System.Net.Http.Json;

namespace Hen.Engine.Tests;

public sealed class LoadTests : IDisposable
{
    /// <summary>What a process keeps for good: code that is compiled as it grows hot, and pools.</summary>
    private const long LastingBytes = 100 << 20;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Two_hundred_jobs_at_once_finish_or_are_refused_and_the_memory_comes_back()
    {
        var server = await new Server(sandbox, 2, "--max-jobs", "150").StartAsync();
        var api = server.Api;
        var submission = Api.Submission(TestCases.WithPeriods(2));
        await api.ValidResultAsync(await api.SubmitAsync(TestCases.WithPeriods(2)));
        var before = server.Process.MemoryBytes;

        var answers = await Task.WhenAll(Enumerable.Range(0, 200).Select(
            _ => api.Http.PostAsync("/api/jobs", new StringContent(submission, null, "application/json"), Token)));

        var accepted = answers.Where(answer => answer.StatusCode == HttpStatusCode.Created).ToList();
        Assert.InRange(accepted.Count, 150, 200);
        Assert.All(answers.Except(accepted), answer => Assert.Equal(HttpStatusCode.TooManyRequests, answer.StatusCode));
        await Until(
            async () => (await api.GetAsync<JobPage>("/api/jobs?state=completed&limit=1")).Total == accepted.Count + 1,
            "every job has finished");
        await Until(() => server.Process.MemoryBytes < before + LastingBytes, "the memory is back");
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{before >> 20} MB, then {server.Process.MemoryBytes >> 20} MB.");

        // Past several snapshots of the list, a restart still finds every job.
        server.Process.Kill();
        await server.StartAsync();
        var jobs = (await api.GetAsync<JobPage>("/api/jobs?limit=500")).Jobs.ToDictionary(job => job.Id);
        foreach (var answer in accepted)
        {
            var job = await answer.Content.ReadFromJsonAsync<JobStatus>(HenJson.Options, Token);
            Assert.Equal(DesignStatus.Optimal, jobs[job!.Id].Status);
        }
    }

    [Fact]
    public async Task A_case_of_ten_thousand_periods_is_solved_on_another_node()
    {
        var server = await new Server(sandbox, threads: 0).StartAsync();
        server.StartWorker();

        var id = await server.Api.SubmitAsync(TestCases.WithPeriods(10_000), new { gap = 0.9, timeLimitSeconds = 600 });

        Assert.Equal(10_000, (await server.Api.ValidResultAsync(id)).Periods.Count);
    }
}
