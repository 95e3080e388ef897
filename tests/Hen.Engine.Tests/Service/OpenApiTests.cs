using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hen.Engine.Tests;

public sealed class OpenApiTests : IDisposable
{
    private const string Table = "Name,Supply (C),Target (C),CP (kW/K)\nH,150,50,2\nC,40,120,2\n";

    private readonly Sandbox sandbox = new();
    private ApiContract contract = null!;
    private Api api = null!;

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Real_answers_of_every_route_fit_the_document()
    {
        api = (await new Server(sandbox, threads: 1).StartAsync()).Api;
        contract = new ApiContract(await api.GetAsync<JsonObject>("/openapi/v1.json"));
        var plant = File.ReadAllText(Repository.Example("escobar-1"));
        var network = File.ReadAllText(Repository.Example("escobar-nominal.network"));

        var design = await SubmitAsync(
            $$$"""{"case": {{{plant}}}, "options": {"gap": 0.2, "dual": "subgradient", "timeLimitSeconds": 600}}""");
        var flexibility = await SubmitAsync(
            $$$"""{"case": {{{plant}}}, "network": {{{network}}}, "options": {"method": "vertex"}}""");
        var bare = await SubmitAsync(CaseFile.ToJson(TestCases.WithPeriods(2)));
        foreach (var id in new[] { design, flexibility, bare })
        {
            foreach (var part in new[] { "/events", "", "/case", "/options", "/history", "/result", "/views" })
                await SendAsync(HttpStatusCode.OK, HttpMethod.Get, $"/api/jobs/{id}{part}");
        }

        var result = await SendAsync(HttpStatusCode.OK, HttpMethod.Get, $"/api/jobs/{design}/result");
        await SubmitAsync($$"""{"case": {{plant}}, "network": {{result}}}""");
        string[] readable =
        [
            "/healthz", "/readyz", "/metrics", "/api/cluster", "/api/jobs?limit=1&state=completed", "/api/examples",
            "/api/examples/escobar-1", "/api/import/flags", "/api/import/template",
            .. "report.html diagram.svg tables.xlsx periods.csv".Split()
                .Select(file => $"/api/jobs/{design}/exports/{file}"),
            $"/api/jobs/{design}/region?x=2&y=0", $"/api/jobs/{flexibility}/exports/report.html",
        ];
        foreach (var path in readable)
            await SendAsync(HttpStatusCode.OK, HttpMethod.Get, path);
        await WorkbenchFitsAsync(design, bare, $$"""{"case": {{plant}}, "network": {{network}}, "resize": true}""");
        await SendAsync(HttpStatusCode.OK, HttpMethod.Post, "/api/check", Json(plant));
        await SendAsync(HttpStatusCode.OK, HttpMethod.Post, "/api/suggestions", Json(plant));
        await SendAsync(HttpStatusCode.OK, HttpMethod.Post, "/api/import", new MultipartFormDataContent
        {
            { new StringContent(Table), "file", "streams.csv" },
            { new StringContent("10"), "--min-approach" },
        });
        await SendAsync(
            HttpStatusCode.OK, HttpMethod.Post, "/api/import/cells?fields=name,cp&first=0", new StringContent("H\t2"));
        await SendAsync(HttpStatusCode.Conflict, HttpMethod.Get, $"/api/jobs/{bare}/region?x=0&y=1");
        await SendAsync(HttpStatusCode.OK, HttpMethod.Post, $"/api/jobs/{bare}/cancel");
        await SendAsync(HttpStatusCode.NoContent, HttpMethod.Delete, $"/api/jobs/{bare}");
        Assert.Empty(contract.Untried);

        var tooMany = $$$"""{"case": {{{plant}}}, "network": {{{network}}}, "options": {"samples": 10000001}}""";
        await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Post, "/api/jobs", Json(tooMany));
        await RefusalsFitAsync(design, flexibility);
        Assert.False(contract.Fits("Submission", $$$"""{"case": {{{plant}}}, "options": {"gap": 2}}"""));
        Assert.False(contract.Fits("Submission", $$$"""{"case": {{{plant}}}, "options": {"method": "vertex"}}"""));
        Assert.False(contract.Fits("Submission", tooMany));
        Assert.False(contract.Fits("JobResult", """{"index": 1}"""));
        Assert.True(
            contract.Fits("Network", """{"exchangers": [], "paths": {"C1": [[["E1", "S1"], ["E2"]], "S2"]}}"""));
        Assert.False(contract.Fits("Network", """{"exchangers": [], "paths": {"C1": [["E1", "E2"]]}}"""));
    }

    private static StringContent Json(string text) => new(text, null, "application/json");

    private async Task WorkbenchFitsAsync(string design, string other, string trial)
    {
        var sweep = $"/api/jobs/{other}/sweep";
        var usual = $"vary=min-approach={TestCases.WithPeriods(2).MinApproach}";
        string[] good = [$"case?{usual}&point=0", $"views?{usual}&jobs={other}", $"report.html?{usual}&jobs={other}"];
        string[] bad = [$"case?{usual}&point=1", "case?vary=size=1&point=0", $"views?{usual}&jobs={design}"];
        foreach (var path in good)
            await SendAsync(HttpStatusCode.OK, HttpMethod.Get, $"{sweep}/{path}");
        foreach (var path in bad)
            await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Get, $"{sweep}/{path}");
        await SendAsync(HttpStatusCode.OK, HttpMethod.Get, $"/api/jobs/{design}/comparison/{other}");
        await SendAsync(HttpStatusCode.NotFound, HttpMethod.Get, $"/api/jobs/{design}/comparison/none");
        foreach (var path in new[] { "/api/trials", "/api/trials/exports/report.html" })
        {
            await SendAsync(HttpStatusCode.OK, HttpMethod.Post, path, Json(trial));
            await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Post, path, Json(trial.Replace("resize", "size")));
        }
    }

    private async Task RefusalsFitAsync(string design, string flexibility)
    {
        foreach (var path in new[] { "/api/jobs", "/api/check", "/api/import" })
        {
            Assert.Contains(
                "\"faults\"", await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Post, path, Json("{}")));
            await SendAsync(
                HttpStatusCode.RequestEntityTooLarge, HttpMethod.Post, path, new ByteArrayContent(new byte[66 << 20]));
        }

        await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Get, "/api/jobs?limit=0");
        await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Get, "/api/jobs?limit=many");
        await SendAsync(HttpStatusCode.BadRequest, HttpMethod.Get, $"/api/jobs/{design}/exports/diagram.svg?period=x");
        await SendAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/api/examples/none");
        await SendAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/api/jobs/none/events");
        await SendAsync(HttpStatusCode.Conflict, HttpMethod.Get, $"/api/jobs/{flexibility}/exports/diagram.svg");
        api.Http.DefaultRequestHeaders.Add("Origin", "http://elsewhere.invalid");
        await SendAsync(HttpStatusCode.Forbidden, HttpMethod.Get, "/api/jobs");
        await SendAsync(HttpStatusCode.Forbidden, HttpMethod.Get, "/metrics");
    }

    private async Task<string> SubmitAsync(string body) =>
        JsonElement.Parse(await SendAsync(HttpStatusCode.Created, HttpMethod.Post, "/api/jobs", Json(body)))
            .GetProperty("id").GetString()!;

    private async Task<string> SendAsync(
        HttpStatusCode expected, HttpMethod method, string path, HttpContent? body = null)
    {
        using var response = await api.Http.SendAsync(
            new(method, path) { Content = body, Headers = { ExpectContinue = body is not null } }, Token);
        var answer = await contract.CheckAsync(response);
        Assert.True(response.StatusCode == expected, $"{path}: {response.StatusCode} {answer}");
        return answer;
    }
}
