using System.Net.Http.Json;
using System.Text.Json;
using Hen.Contracts.Jobs;
using Hen.Engine.Tests;

namespace Hen.Benchmarks;

/// <summary>Real <c>hen serve</c> and <c>hen worker</c> processes on loopback. Coordinators do no solving.</summary>
internal sealed class ProcessCluster(string hen, int coordinators = 1, string? database = null) : IDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("hen-benchmark-");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<ChildProcess> started = [];

    private readonly (string Url, string Address)[] places =
    [
        .. Enumerable.Range(0, coordinators)
            .Select(_ => ($"http://127.0.0.1:{ChildProcess.FreePort()}", $"127.0.0.1:{ChildProcess.FreePort()}")),
    ];

    /// <summary>The number of the coordinator whose API is used.</summary>
    public int Asked { get; set; }

    public string Url => places[Asked].Url;

    private string Api => $"{Url}/api";

    private string Seeds => string.Join(',', places.Select(place => place.Address));

    public ChildProcess StartCoordinator(int number = 0) => Start(
    [
        "serve", "--urls", places[number].Url, "--cluster", places[number].Address, "--join", Seeds,
        "--data", data.FullName, "--threads", "0",
    ]);

    public int NumberOf(NodeView coordinator) => Array.FindIndex(places, place => place.Address == coordinator.Address);

    public ChildProcess StartWorker() => Start(["worker", "--join", Seeds, "--threads", "1"]);

    /// <summary>Submits a job that outlasts the benchmark.</summary>
    public async Task SubmitAsync(Case plant)
    {
        using var file = JsonDocument.Parse(CaseFile.ToJson(plant));
        var body = new { @case = file.RootElement, options = new { gap = 0, timeLimitSeconds = 3600 } };
        using var response = await http.PostAsJsonAsync($"{Api}/jobs", body);
        response.EnsureSuccessStatusCode();
    }

    public async Task<ClusterView> ViewAsync() =>
        (await http.GetFromJsonAsync<ClusterView>($"{Api}/cluster", HenJson.Options))!;

    /// <summary>
    /// Asks afresh each time, since a question that was on its way to a dead coordinator is never answered.
    /// </summary>
    public Task UntilAsync(Func<ClusterView, bool> holds) => Wait.UntilAsync(async () =>
    {
        try
        {
            return holds(await ViewAsync().WaitAsync(TimeSpan.FromSeconds(0.5)));
        }
        catch (Exception fault) when (fault is HttpRequestException or TimeoutException)
        {
            return false;
        }
    });

    public Task UntilSolvingAsync(int workers) => UntilAsync(view =>
        view.Threads == workers
        && view.Nodes.Count(node => node is { State: NodeState.Up, SolvedTasks: > 0 }) == workers);

    public void Dispose()
    {
        started.ForEach(process => process.Dispose());
        http.Dispose();
        data.Delete(recursive: true);
    }

    private ChildProcess Start(string[] arguments)
    {
        started.Add(new ChildProcess(hen, arguments, database is null ? null : [new("HEN_DATABASE", database)]));
        return started[^1];
    }
}
