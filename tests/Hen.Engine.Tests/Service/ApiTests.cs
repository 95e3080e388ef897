using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hen.Coordinator.Api;

namespace Hen.Engine.Tests;

public sealed class SharedServer : IAsyncLifetime
{
    internal const string Secret = "correct-horse";

    internal Sandbox Sandbox { get; } = new();

    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Server = await new Server(Sandbox, threads: 2) { Variables = { ["HEN_TOKEN"] = Secret } }.StartAsync();

    public ValueTask DisposeAsync()
    {
        Sandbox.Dispose();
        return ValueTask.CompletedTask;
    }
}

public sealed class ApiTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private static readonly Case Tiny = TestCases.WithPeriods(1);

    private Api Api => shared.Server.Api;

    [Fact]
    public async Task The_commands_submit_follow_fetch_and_delete_a_job()
    {
        var file = shared.Sandbox.PathOf("result.json");

        var id = (await HenAsync("submit", Repository.Example("escobar-nominal"), "--gap", "0.02"))
            .Output.TrimEnd('\n');
        var result = await HenAsync("result", id, "--wait", "--out", file);

        Assert.Equal(0, result.ExitCode);
        var cost = (await Api.ValidResultAsync(id)).TotalAnnualCost;
        Assert.Equal(cost, (double?)JsonNode.Parse(File.ReadAllText(file))!["totalAnnualCost"]);
        Assert.Matches($"{id} .* completed, optimal", (await HenAsync("status")).Output);
        Assert.Equal(0, (await HenAsync("delete", id)).ExitCode);
        var gone = await HenAsync("status", id);
        Assert.Equal((2, $"hen: There is no job {id}.\n"), (gone.ExitCode, gone.Errors));
    }

    [Fact]
    public async Task The_structure_option_replaces_the_cases_own()
    {
        var id = await Api.SubmitAsync(Tiny, new { structure = "free", workLimit = 0.1 });

        Assert.Equal(NetworkStructure.Free, (await Api.Client.CaseAsync(id, Token)).Structure);
    }

    [Fact]
    public async Task A_jobs_options_can_be_submitted_again()
    {
        var first = await Api.SubmitAsync(Tiny, new { gap = 0.25, dual = "subgradient", seed = 7 });
        var options = await Api.GetAsync<JsonObject>($"/api/jobs/{first}/options");

        var copy = await Api.GetAsync<JsonObject>($"/api/jobs/{await Api.SubmitAsync(Tiny, options)}/options");

        Assert.Equal((0.25, "subgradient", 7), ((double)copy["gap"]!, (string?)copy["dual"], (int)copy["seed"]!));
        Assert.True(JsonNode.DeepEquals(options, copy));
    }

    [Fact]
    public async Task A_flexibility_job_gives_the_index()
    {
        var file = shared.Sandbox.PathOf("flexibility.json");
        var submit = await HenAsync(
            "submit", Repository.Example("escobar-1"), "--flex", Repository.Example("escobar-nominal.network"),
            "--areas", "unlimited", "--method", "active-set-lp", "--samples", "500");

        await HenAsync("result", submit.Output.Trim(), "--wait", "--out", file);

        var result = JsonSerializer.Deserialize<FlexibilityResult>(File.ReadAllText(file), HenJson.Options)!;
        Assert.Equal(("active-set-lp", true, 0.25), (result.Method, result.Proven, Math.Round(result.Index, 4)));
        Assert.Equal(500, result.Probability!.Samples);

        var region = $"/api/jobs/{submit.Output.Trim()}/region";
        Assert.Contains("E1's duty falls to zero", await Api.Http.GetStringAsync($"{region}?x=3&y=1", Token));
        foreach (var query in new[] { "x=1&y=1", "x=0&y=4", "x=0&y=1&period=-1", "x=0" })
            await ProblemAsync(HttpStatusCode.BadRequest, new(HttpMethod.Get, $"{region}?{query}"));
    }

    [Fact]
    public async Task Events_follow_a_job_until_a_cancel_ends_it_with_its_best_network()
    {
        var id = await Api.SubmitAsync(Api.Example("hydrotreater-3p"), Api.Endless);
        await Api.UntilBoundedAsync(id);
        await ProblemAsync(HttpStatusCode.Conflict, new(HttpMethod.Get, $"/api/jobs/{id}/result"));
        await ProblemAsync(HttpStatusCode.Conflict, new(HttpMethod.Delete, $"/api/jobs/{id}"));
        Assert.NotEmpty(await Api.GetAsync<HistoryPoint[]>($"/api/jobs/{id}/history"));
        await using var stream = await Api.Http.GetStreamAsync($"/api/jobs/{id}/events", Token);

        Assert.Equal($"Job {id} is cancelled.\n", (await HenAsync("cancel", id)).Output);

        var events = SseParser.Create(stream).Enumerate().ToList();
        Assert.Equal(["progress", "finished"], events.Select(change => change.EventType).Distinct());
        Assert.Equal("cancelled", (string?)JsonNode.Parse(events[^1].Data)!["state"]);
        Assert.Equal(StopReason.Cancelled, (await Api.ValidResultAsync(id)).StopReason);
    }

    [Fact]
    public async Task An_idempotency_key_names_one_job()
    {
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => Api.Http.SendAsync(Post(CaseFile.ToJson(Tiny), "k"), Token)));

        var jobs = await Task.WhenAll(
            answers.Select(answer => answer.Content.ReadFromJsonAsync<JobStatus>(HenJson.Options, Token)));
        var id = Assert.Single(jobs.Select(job => job!.Id).Distinct());
        var created = Assert.Single(answers, answer => answer.StatusCode == HttpStatusCode.Created);
        Assert.Equal($"/api/jobs/{id}", created.Headers.Location!.OriginalString);
        await ProblemAsync(HttpStatusCode.UnprocessableEntity, Post(Api.Submission(Tiny, new { gap = 0.5 }), "k"));
    }

    [Fact]
    public async Task Pages_list_each_job_once_and_newest_first()
    {
        List<string> ids = [];
        for (var i = 0; i < 3; i++)
            ids.Insert(0, await Api.SubmitAsync(Tiny));

        var first = await Api.GetAsync<JobPage>("/api/jobs?limit=2");
        var rest = await Api.GetAsync<JobPage>($"/api/jobs?cursor={first.Next}");

        Assert.Equal(ids, first.Jobs.Concat(rest.Jobs).Take(3).Select(job => job.Id));
        Assert.Equal((first.Total - 2, null), (rest.Jobs.Count, rest.Next));
        await ProblemAsync(HttpStatusCode.BadRequest, new(HttpMethod.Get, "/api/jobs?limit=0"));
        await ProblemAsync(HttpStatusCode.BadRequest, new(HttpMethod.Get, "/api/jobs?limit=many"));
        await ProblemAsync(HttpStatusCode.BadRequest, new(HttpMethod.Get, "/api/jobs?state=asleep"));
    }

    [Fact]
    public async Task A_bad_submission_gets_all_its_faults()
    {
        var body = Api.Submission(
            Tiny with { MinApproach = -1 }, new { gap = 2, dual = "newton", timeLimitSecond = 5 });

        var problem = await ProblemAsync(HttpStatusCode.BadRequest, Post(body));

        var faults = problem["faults"].Deserialize<InputFault[]>(HenJson.Options)!;
        Assert.Equal(["dual", "gap", "minApproach", "timeLimitSecond"], faults.Select(fault => fault.Place).Order());
        Assert.Contains(faults, fault => fault.Message.Contains("\"timeLimitSeconds\"?", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("{\"case\":")]
    [InlineData("{\"case\":null}")]
    [InlineData("{\"case\":{},\"\\ud800\":1}")]
    [InlineData("{\"case\":{},\"options\":{\"\\ud800\":1}}")]
    [InlineData("{\"case\":{},\"options\":{\"dual\":\"\\ud800\",\"gap\":1e999,\"seed\":null}}")]
    [InlineData("{\"case\":{},\"network\":3,\"options\":[]}")]
    public async Task A_body_that_is_no_submission_is_a_bad_request(string body) =>
        await ProblemAsync(HttpStatusCode.BadRequest, Post(body));

    [Fact]
    public async Task The_Python_example_of_the_manual_designs_a_network_from_a_table()
    {
        var (script, table) = (shared.Sandbox.PathOf("design.py"), shared.Sandbox.PathOf("streams.csv"));
        File.WriteAllText(
            script, File.ReadAllText(Repository.PathOf("docs/api.md")).Split("```python")[1].Split("```")[0]);
        File.WriteAllText(table, """
            name,kind,supply (°C),target (°C),cp (kW/K),h (kW/m2K),price (per kW year)
            H1,hot,150,50,10,1,
            C1,cold,60,160,9,1,
            steam,hot utility,200,200,,1,100
            water,cold utility,10,20,,1,10
            """);

        var python = await shared.Sandbox.Start(
            Programs.Need("python3"), [script, table],
            [new("HEN_SERVER", shared.Server.Url), new("HEN_TOKEN", SharedServer.Secret), new("no_proxy", "*")])
            .EndedAsync(Token).Soon();

        Assert.True(python.ExitCode == 0, python.Errors);
        Assert.Matches(@"(?s)completed [\d.]+ [\d.]+\noptimal [\d.]+\n.* H1 C1 [\d.]+\n", python.Output);
    }

    [Fact]
    public async Task An_oversized_body_is_refused_before_it_is_sent()
    {
        var request = Post(new string(' ', HeavyWork.MostBytes + 1));
        request.Headers.ExpectContinue = true;

        await ProblemAsync(HttpStatusCode.RequestEntityTooLarge, request);
    }

    [Theory]
    [InlineData("/api/jobs", "wrong")]
    [InlineData("/API/cluster", null)]
    [InlineData("/metrics", SharedServer.Secret + "x")]
    public async Task A_wrong_token_is_refused_and_probes_need_none(string path, string? token)
    {
        using var stranger = new Api(shared.Server.Url, token);

        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.Http.GetAsync(path, Token)).StatusCode);
        Assert.True(await stranger.IsReadyAsync());
    }

    private static HttpRequestMessage Post(string body, string? key = null) => new(HttpMethod.Post, "/api/jobs")
    {
        Content = new StringContent(body, null, "application/json"),
        Headers = { { "Idempotency-Key", key ?? $"{Guid.NewGuid()}" } },
    };

    private async Task<JsonObject> ProblemAsync(HttpStatusCode expected, HttpRequestMessage request)
    {
        using var response = await Api.Http.SendAsync(request, Token);
        Assert.Equal(expected, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        return (await response.Content.ReadFromJsonAsync<JsonObject>(Token))!;
    }

    private Task<ChildProcess> HenAsync(params string[] arguments) =>
        shared.Sandbox.HenAsync([.. arguments, "--server", shared.Server.Url, "--token", SharedServer.Secret]);
}
