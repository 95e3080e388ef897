using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace Hen.Engine.Tests;

public sealed class MonitoringTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Every_query_of_the_Grafana_dashboard_gets_data_from_Prometheus()
    {
        var program = Programs.Need("prometheus");
        var server = await new Server(sandbox, threads: 2) { Variables = { ["HEN_TOKEN"] = "scrape-me" } }.StartAsync();
        var prometheus = StartPrometheus(program, server);
        var dashboard = JsonNode.Parse(File.ReadAllText(Repository.PathOf("deploy/grafana/dashboard.json")))!;
        var queries = dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray())
            .Select(target => ((string)target!["expr"]!).Replace("$job", ".+").Replace("$__rate_interval", "1m"))
            .ToList();
        Assert.NotEmpty(queries);

        var plant = Api.Example("hydrotreater-3p");
        var id = await server.Api.SubmitAsync(
            plant with { Uncertainty = [new(plant.Streams[0].Name, StreamParameter.Supply, 1, 1)] }, Api.Endless);

        foreach (var query in queries)
            await Until(() => HasDataAsync(prometheus, query), $"{query} has data");
        await server.Api.Client.CancelAsync(id, Token);
        await Until(async () => !await HasDataAsync(prometheus, $"{{job_id=\"{id}\"}}"), "the job's series are gone");
    }

    [Fact]
    public async Task One_trace_follows_a_job_from_the_request_to_the_solves_of_a_worker()
    {
        var endpoint = $"http://127.0.0.1:{ChildProcess.FreePort()}/";
        var received = Collect(endpoint);
        var server = new Server(sandbox, threads: 0);
        server.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint;
        server.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        server.Variables["OTEL_BSP_SCHEDULE_DELAY"] = server.Variables["OTEL_BLRP_SCHEDULE_DELAY"] = "200";
        server.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
        (await server.StartAsync()).StartWorker();
        var trace = ActivityTraceId.CreateRandom();

        server.Api.Http.DefaultRequestHeaders.Add("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01");
        await server.Api.Http.PostAsync(
            "/api/jobs", new StringContent(CaseFile.ToJson(TestCases.WithPeriods(2))), Token);

        // Protocol buffers hold names and ids as plain bytes.
        var id = Encoding.Latin1.GetString(Convert.FromHexString(trace.ToHexString()));
        string[][] expected =
        [
            ["/v1/traces", "hen-coordinator", "POST /api/jobs", id],
            ["/v1/traces", "hen-coordinator", "run job", id],
            ["/v1/traces", "hen-worker", "solve ", id],
            ["/v1/metrics", "hen.task.duration"],
            ["/v1/logs", "ended as Completed"],
        ];
        foreach (var parts in expected)
            await Until(() => received.Any(export => parts.All(export.Contains)), $"{parts[1]} arrives at {parts[0]}");
    }

    [Theory]
    [InlineData("TRACES", "/v1/logs", "/v1/metrics")]
    [InlineData("METRICS LOGS", "/v1/traces")]
    public async Task A_signal_whose_exporter_is_none_is_not_sent_and_the_service_has_the_name_given(
        string silenced, params string[] sent)
    {
        var endpoint = $"http://127.0.0.1:{ChildProcess.FreePort()}/";
        var received = Collect(endpoint);
        var server = new Server(sandbox, threads: 0);
        server.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint;
        server.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        server.Variables["OTEL_RESOURCE_ATTRIBUTES"] = "service.name=north-site";
        foreach (var signal in silenced.Split(' '))
            server.Variables[$"OTEL_{signal}_EXPORTER"] = "none";
        await (await server.StartAsync()).Api.ClusterAsync();
        await Until(
            async () => (await server.Api.Http.GetStringAsync("/metrics", Token)).Contains("hen_jobs_running"),
            "Prometheus gets its metrics all the same");

        // A node sends all that it has as it stops.
        server.Process.Signal("TERM");
        await server.Process.EndedAsync(Token).Soon();

        Assert.Equal(sent, received.Select(export => export.Split('\n')[0]).Distinct().Order());
        Assert.All(received, export => Assert.Contains("north-site", export));
    }

    private static async Task<bool> HasDataAsync(HttpClient prometheus, string query)
    {
        try
        {
            var answer = await prometheus.GetFromJsonAsync<JsonNode>(
                $"/api/v1/query?query={Uri.EscapeDataString(query)}", Token);
            return answer!["data"]!["result"]!.AsArray().Any(series => (string?)series!["value"]![1] != "NaN");
        }
        catch (HttpRequestException starting) when (starting.StatusCode is null or HttpStatusCode.ServiceUnavailable)
        {
            return false;
        }
    }

    /// <summary>With the configuration that the Compose file uses.</summary>
    private HttpClient StartPrometheus(string program, Server server)
    {
        var (token, settings, address) =
            (sandbox.PathOf("token"), sandbox.PathOf("prometheus.yaml"), $"127.0.0.1:{ChildProcess.FreePort()}");
        File.WriteAllText(token, server.Variables["HEN_TOKEN"]);
        File.WriteAllText(settings, File.ReadAllText(Repository.PathOf("deploy/prometheus.yaml"))
            .Replace("/etc/hen/token", token)
            .Replace("coordinator:8080", new Uri(server.Url).Authority));
        var data = sandbox.PathOf("tsdb");
        sandbox.Start(
            program, [$"--config.file={settings}", $"--storage.tsdb.path={data}", $"--web.listen-address={address}"]);
        return sandbox.Own(new Api($"http://{address}", null)).Http;
    }

    /// <summary>A stand-in for an OTLP collector, which keeps the path and the bytes of each export.</summary>
    private ConcurrentQueue<string> Collect(string endpoint)
    {
        var received = new ConcurrentQueue<string>();
        var listener = sandbox.Own(new HttpListener { Prefixes = { endpoint } });
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (listener.IsListening)
            {
                var export = await listener.GetContextAsync();
                using var body = new StreamReader(export.Request.InputStream, Encoding.Latin1);
                received.Enqueue(export.Request.RawUrl + await body.ReadToEndAsync());
                export.Response.Close();
            }
        });
        return received;
    }
}
