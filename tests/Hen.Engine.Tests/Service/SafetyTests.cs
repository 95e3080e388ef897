using System.Net;

namespace Hen.Engine.Tests;

public sealed class SafetyTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("HEN_URLS", "http://0.0.0.0:0", "needs a token")]
    [InlineData("HEN_URLS", "http://127.0.0.1:0;http://*:0", "needs a token")]
    [InlineData("HEN_URLS", "http://127.0.0.1:port", "not an address")]
    [InlineData("HEN_CLUSTER", "0.0.0.0:0", "--tls")]
    [InlineData("HEN_BIND", "0.0.0.0", "--tls")]
    [InlineData("HEN_CLUSTER", "4053", "HOST:PORT")]
    [InlineData("HEN_THREADS", "many", "HEN_THREADS: --threads takes a whole number")]
    [InlineData("HEN_TLS", "no-such-folder", "certificates cannot be used")]
    [InlineData("HEN_DATABASE", "secret-words", "no PostgreSQL connection string")]
    public async Task A_server_with_an_unsafe_or_wrong_setting_does_not_start(string variable, string value, string why)
    {
        var variables = new Dictionary<string, string>
        {
            ["HEN_URLS"] = "http://127.0.0.1:0",
            ["HEN_CLUSTER"] = "127.0.0.1:0",
            ["HEN_DATA"] = sandbox.PathOf("data"),
            [variable] = value,
        };

        var server = await sandbox.Start(ChildProcess.Hen, ["serve"], variables).EndedAsync(Token).Soon();

        Assert.Equal(2, server.ExitCode);
        Assert.Contains(why, server.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(sandbox.PathOf("data")));
    }

    [Fact]
    public async Task A_node_with_a_wrong_certificate_or_none_is_refused()
    {
        var (ours, theirs) = (await sandbox.MakeSecretsAsync(), await sandbox.MakeSecretsAsync("other"));
        var server = await new Server(sandbox, 0, "--tls", $"{ours}/tls").StartAsync();

        // It trusts our authority, so it is the coordinator that must refuse.
        File.AppendAllText($"{theirs}/tls/ca.crt", File.ReadAllText($"{ours}/tls/ca.crt"));
        ChildProcess[] strangers = [server.StartWorker("--tls", $"{theirs}/tls"), server.StartWorker()];
        await Until(
            () => strangers.All(stranger => stranger.Errors.Contains("Association", StringComparison.Ordinal)),
            "both are turned away");
        var address = $"127.0.0.1:{ChildProcess.FreePort()}";
        server.StartWorker("--tls", $"{ours}/tls", "--cluster", address);

        await server.Api.UntilThreadsAsync(1);
        var nodes = (await server.Api.ClusterAsync()).Nodes;
        Assert.Equal(new[] { server.Address, address }.Order(), nodes.Select(node => node.Address).Order());
    }

    [Fact]
    public async Task A_server_refuses_other_sites_a_full_queue_a_flood_and_a_twin()
    {
        var server = await new Server(sandbox, 0, "--max-jobs", "1", "--rate-limit", "2").StartAsync();
        var http = server.Api.Http;

        foreach (var (header, value) in new[] { ("Host", "rebound.invalid"), ("Origin", "http://elsewhere.invalid") })
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "/api/jobs") { Headers = { { header, value } } };
            Assert.Equal(HttpStatusCode.Forbidden, (await http.SendAsync(request, Token)).StatusCode);
        }

        await server.Api.SubmitAsync(TestCases.WithPeriods(1));
        var full = await Assert.ThrowsAsync<IOException>(() => server.Api.SubmitAsync(TestCases.WithPeriods(1)));
        Assert.Contains("queue is full", full.Message, StringComparison.Ordinal);

        var flood = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => http.GetAsync("/api/jobs", Token)));
        Assert.Contains(
            flood, answer => answer is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null });
        Assert.True(await server.Api.IsReadyAsync());

        string[] serve = ["serve", "--urls", "http://127.0.0.1:0", "--threads", "0"];
        var sameData = await sandbox.HenAsync([.. serve, "--cluster", "127.0.0.1:0", "--data", server.Data]);
        var samePort = await sandbox.HenAsync(
            [.. serve, "--cluster", server.Address, "--data", sandbox.PathOf("twin")]);
        Assert.Equal((2, 1), (sameData.ExitCode, samePort.ExitCode));
        Assert.Contains("Another server is using", sameData.Errors, StringComparison.Ordinal);
        Assert.Contains($"cannot listen on {server.Address}", samePort.Errors, StringComparison.Ordinal);
    }
}
