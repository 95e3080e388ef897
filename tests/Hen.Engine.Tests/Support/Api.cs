using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hen.Cli.Client;

namespace Hen.Engine.Tests;

/// <summary>A server's API: through the product's own client, and bare for the tests of HTTP itself.</summary>
internal sealed class Api(string url, string? token) : IDisposable
{
    /// <summary>Options with which a job on a plant-size case runs until it is cancelled.</summary>
    public static object Endless { get; } = new { gap = 0, timeLimitSeconds = 3600 };

    public JobClient Client { get; } = new(new Uri(url), token);

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(url),
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    public static string Submission(Case plant, object? options = null) =>
        JsonSerializer.Serialize(new { @case = JsonNode.Parse(CaseFile.ToJson(plant)), options });

    public static Case Example(string name) => CaseFile.Read(Repository.Example(name));

    public async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await Http.GetAsync("/readyz", Token);
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    public async Task<string> SubmitAsync(Case plant, object? options = null) =>
        (await Client.SubmitAsync(Submission(plant, options), $"{Guid.NewGuid()}", Token)).Id;

    public Task<JobStatus> JobAsync(string id) => Client.GetAsync(id, Token);

    public Task<ClusterView> ClusterAsync() => Client.ClusterAsync(Token);

    public async Task<T> GetAsync<T>(string path) => (await Http.GetFromJsonAsync<T>(path, HenJson.Options, Token))!;

    public Task UntilThreadsAsync(int threads) =>
        Until(async () => (await ClusterAsync()).Threads == threads, $"the cluster has {threads} threads");

    public Task UntilBoundedAsync(string id) =>
        Until(async () => await JobAsync(id) is { LowerBound: > 0, UpperBound: not null }, "the job has both bounds");

    /// <summary>Waits until every worker has solved more than it had.</summary>
    public async Task UntilAllWorkAsync()
    {
        var before = (await ClusterAsync()).Nodes.ToDictionary(node => node.Address, node => node.SolvedTasks);
        await Until(
            async () => await ClusterAsync() is { Threads: > 0 } now && now.Nodes
                .Where(node => node is { Threads: > 0, State: NodeState.Up })
                .All(node => node.SolvedTasks > before.GetValueOrDefault(node.Address)),
            "every worker is solving");
    }

    /// <summary>Waits for a job to end, and checks its network against its case with the verifier.</summary>
    public async Task<DesignResult> ValidResultAsync(string id)
    {
        var job = await Client.FollowAsync(id, _ => { }, Token).Soon();
        var plant = await Client.CaseAsync(id, Token);
        var result = await Client.ResultAsync<DesignResult>(id, Token);
        AssertValid(job, plant, result);
        return result;
    }

    public static void AssertValid(JobStatus job, Case plant, DesignResult result)
    {
        var network = Assert.IsType<Network>(result.Network);
        var duties = result.Periods
            .Select(period => network.Exchangers.Select(unit => period.Duties[unit.Name]).ToArray());
        var fractions = result.Periods.Select(period => plant.Streams
            .SelectMany(stream => period.Splits?.GetValueOrDefault(stream.Name) ?? [])
            .SelectMany(split => split).ToArray());
        Assert.Empty(Verifier.Faults(
            plant, new Design(network, [.. duties]) { Fractions = network.Paths is null ? null : [.. fractions] }));
        Assert.InRange(result.LowerBound!.Value, 0, result.TotalAnnualCost!.Value);
        Assert.Equal(job.LowerBound!.Value, result.LowerBound.Value, 1e-9 * result.TotalAnnualCost.Value);
        Assert.Equal(job.UpperBound!.Value, result.TotalAnnualCost.Value, 1e-9 * result.TotalAnnualCost.Value);
    }

    public void Dispose()
    {
        Client.Dispose();
        Http.Dispose();
    }
}
