using System.Data.Common;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using Hen.Contracts.Jobs;
using Hen.Engine.Tests;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Hen.Benchmarks.Soak;

/// <summary>
/// Real processes whose every link, to each other and to PostgreSQL, passes through a <see cref="Switchboard"/>. On
/// PostgreSQL there are three coordinators, and on SQLite one.
/// </summary>
internal sealed class SoakCluster : IAsyncDisposable
{
    public const string Database = "database";

    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(5);

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("hen-soak-");
    private readonly Dictionary<SoakNode, int> databasePorts = [];
    private readonly int postgresPort = ChildProcess.FreePort();
    private readonly string hen;
    private string? connection;

    /// <param name="postgresControl">The path of <c>pg_ctl</c>; null for SQLite.</param>
    public SoakCluster(string hen, string? postgresControl, int workers)
    {
        this.hen = hen;
        Postgres = postgresControl is null ? null : new Postgres(postgresControl, postgresPort);
        Coordinators =
        [
            .. Enumerable.Range(1, Postgres is null ? 1 : 3)
                .Select(number => new SoakNode($"coordinator-{number}", $"127.0.1.{number}", Serve)),
        ];
        Workers =
        [
            .. Enumerable.Range(1, workers).Select(
                number => new SoakNode($"worker-{number}", $"127.0.2.{number}", Work)),
        ];
    }

    public Switchboard Links { get; } = new();

    public Postgres? Postgres { get; }

    public IReadOnlyList<SoakNode> Coordinators { get; }

    public IReadOnlyList<SoakNode> Workers { get; }

    public IReadOnlyList<SoakNode> Nodes => [.. Coordinators, .. Workers];

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = AnswerWithin };

    /// <summary>What every node has logged, in the order of time.</summary>
    public string Log => string.Join('\n', Nodes
        .SelectMany(node => node.Log.Select(line => $"{line} [{node.Name}]")).Order(StringComparer.Ordinal));

    public async Task StartAsync()
    {
        if (Postgres is not null)
            connection = await Postgres.CreateAsync($"{Guid.NewGuid():N}");
        foreach (var node in Nodes)
        {
            // Akka's handshake names the caller's host.
            Links.Forward(
                new(IPAddress.Parse(node.Host), node.Port), new(IPAddress.Loopback, node.Port), node.Name,
                first => Nodes
                    .FirstOrDefault(caller => first.AsSpan().IndexOf(Encoding.ASCII.GetBytes(caller.Host)) >= 0)
                    ?.Name ?? "");
        }

        foreach (var node in Postgres is null ? [] : Coordinators)
        {
            var door = new IPEndPoint(IPAddress.Loopback, databasePorts[node] = ChildProcess.FreePort());
            Links.Forward(door, new(IPAddress.Loopback, postgresPort), Database, _ => node.Name);
        }

        foreach (var node in Nodes)
            node.Start();
        await UntilWholeAsync();
    }

    /// <summary>A connection of the test's own, which no cut touches.</summary>
    public async Task<DbConnection> ConnectAsync()
    {
        DbConnection database = connection is null
            ? new SqliteConnection($"Data Source={Path.Combine(data.FullName, "jobs.db")};Pooling=false")
            : new NpgsqlConnection($"{connection};Pooling=false");
        await database.OpenAsync();
        return database;
    }

    /// <summary>Null where the coordinator gives no such answer just now.</summary>
    public async Task<T?> TryGetAsync<T>(SoakNode coordinator, string path)
        where T : class
    {
        using var answer = await TrySendAsync(new(HttpMethod.Get, coordinator.Url + path));
        return answer is { IsSuccessStatusCode: true }
            ? await answer.Content.ReadFromJsonAsync<T>(HenJson.Options)
            : null;
    }

    /// <summary>Null where there is no answer.</summary>
    public async Task<HttpResponseMessage?> TrySendAsync(HttpRequestMessage request)
    {
        try
        {
            return await Http.SendAsync(request);
        }
        catch (Exception fault) when (fault is HttpRequestException or OperationCanceledException
            or System.Net.Sockets.SocketException)
        {
            return null;
        }
    }

    public async Task<bool> IsReadyAsync(SoakNode node)
    {
        using var answer = await TrySendAsync(new(HttpMethod.Get, $"{node.Url}/readyz"));
        return answer is { IsSuccessStatusCode: true };
    }

    /// <summary>
    /// Waits until all coordinators show one cluster with every node up. Returns the one that runs the jobs.
    /// </summary>
    public async Task<SoakNode> UntilWholeAsync()
    {
        string? active = null;
        await Wait.UntilAsync(async () =>
        {
            // As a service manager would; a coordinator that starts while its database is down gives up.
            foreach (var node in Nodes.Where(node => node.Process.HasExited))
                node.Start();
            var views = await Task.WhenAll(Coordinators.Select(node => TryGetAsync<ClusterView>(node, "/api/cluster")));
            active = views[0]?.Nodes.FirstOrDefault(node => node.IsActiveCoordinator)?.Address;
            return views.All(view => view?.Threads == Workers.Count
                && view.Nodes.Count == Nodes.Count && view.Nodes.All(node => node.State == NodeState.Up));
        });
        return Coordinators.Single(node => node.Address == active);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var node in Nodes)
            node.Dispose();
        Links.Dispose();
        Http.Dispose();
        if (Postgres is not null)
            await Postgres.DisposeAsync();
        data.Delete(recursive: true);
    }

    private ChildProcess Serve(SoakNode node) => Start(
        node, ["serve", "--threads", "0", "--data", data.FullName, "--max-jobs", "1000"],
        connection is null
            ? []
            : [
                new(
                    "HEN_DATABASE",
                    $"{connection};Host=127.0.0.1:{databasePorts[node]};Application Name={node.Name}.{node.Starts}"),
            ]);

    private ChildProcess Work(SoakNode node) => Start(node, ["worker", "--threads", "1"], []);

    private ChildProcess Start(SoakNode node, string[] arguments, KeyValuePair<string, string>[] variables) => new(
        node.Program ?? hen,
        [
            .. arguments, "--urls", node.Url, "--cluster", node.Address, "--bind", "127.0.0.1",
            "--join", string.Join(',', Coordinators.Select(seed => seed.Address)),
        ],
        variables);
}
