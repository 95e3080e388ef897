using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using Hen.Coordinator.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Hen.Engine.Tests;

public sealed class UploadTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Two_cases_at_the_limit_are_read_in_a_gigabyte_and_come_back_no_larger()
    {
        var (api, file) = (await StartAsync(megabytes: 1024), LargestCase.Within(Limits.FileBytes));

        var answers = await Task.WhenAll(PostAsync(api, "/api/jobs", file), PostAsync(api, "/api/jobs", file));

        foreach (var answer in answers)
            Assert.True(answer.StatusCode == HttpStatusCode.Created, await answer.Content.ReadAsStringAsync(Token));
        var job = (await answers[0].Content.ReadFromJsonAsync<JobStatus>(HenJson.Options, Token))!;
        var back = await api.Http.GetByteArrayAsync($"/api/jobs/{job.Id}/case", Token);
        Assert.InRange(back.Length, Limits.FileBytes - 10_000, file.Length);
    }

    [Fact]
    public async Task A_server_refuses_what_its_memory_cannot_read_and_takes_the_rest()
    {
        var api = await StartAsync(megabytes: 256);
        foreach (var path in new[] { "/api/jobs", "/api/check", "/api/import" })
        {
            using var answer = await PostAsync(api, path, new byte[20 << 20]);
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
            Assert.Contains("the server has 256 MB", await answer.Content.ReadAsStringAsync(Token));
        }

        var file = sandbox.PathOf("case.json");
        File.WriteAllBytes(file, LargestCase.Within(5 << 20));
        var submit = await sandbox.HenAsync("submit", file, "--server", $"{api.Http.BaseAddress}");

        Assert.True(submit.ExitCode == 0, submit.Errors);
        var stored = await api.Client.CaseAsync(submit.Output.Trim(), Token);
        Assert.Equal(CaseFile.ToJson(CaseFile.Read(file)), CaseFile.ToJson(stored));
    }

    [Fact]
    public async Task A_case_that_was_stored_without_its_weights_of_one_is_given_with_them()
    {
        var plant = TestCases.WithPeriods(2);
        plant = plant with { Periods = [plant.Periods[0] with { Weight = 1 }, plant.Periods[1] with { Weight = 3 }] };
        var old = Encoding.UTF8.GetBytes(CaseFile.ToJson(plant).Replace("\"weight\": 1, ", ""));
        using var heavy = new HeavyWork();

        var stored = Packed.Write(file => file.Write(old));
        using var given = new StreamReader(await CaseText.OpenAsync(stored, heavy, Token));

        Assert.Equal("periods[0].weight", Assert.Throws<InputException>(() => CaseFile.Parse(old, "")).Faults[0].Place);
        Assert.Equal(CaseFile.ToJson(plant), await given.ReadToEndAsync(Token));
    }

    [Fact]
    public async Task A_case_that_the_first_release_laid_out_past_the_limit_is_given_without_its_spaces()
    {
        var spaces = new string(' ', Limits.FileBytes);
        var stored = Packed.Write(text => text.Write(Encoding.UTF8.GetBytes($"{{\"stages\":{spaces}1}}")));
        using var heavy = new HeavyWork();

        using var given = new StreamReader(await CaseText.OpenAsync(stored, heavy, Token));

        Assert.Equal("""{"stages":1}""", await given.ReadToEndAsync(Token));
    }

    [Fact]
    public async Task Uploads_that_stall_hold_up_nothing_and_a_trial_too_large_to_draw_is_refused()
    {
        var api = await StartAsync(megabytes: 256);
        foreach (var path in Enumerable.Repeat<string[]>(["import", "trials", "check"], 8).SelectMany(paths => paths))
        {
            // Enough is sent that the server waits minutes for the rest.
            var slow = sandbox.Own(new TcpClient("127.0.0.1", api.Http.BaseAddress!.Port));
            await slow.GetStream().WriteAsync(
                Encoding.ASCII.GetBytes($"POST /api/{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 200000\r\n"
                    + $"Content-Type: multipart/form-data; boundary=x\r\n\r\n{new string(' ', 100_000)}"),
                Token);
        }

        var plant = TestCases.WithPeriods(1);
        var many = plant with
        {
            Streams =
                [.. Enumerable.Range(0, Limits.Streams).Select(s => plant.Streams[s % 2] with { Name = $"s{s}" })],
            Periods = [.. Enumerable.Range(0, Limits.Periods).Select(p => Period.Nominal with { Name = $"p{p}" })],
        };
        using var drawn = await TryAsync(plant);
        using var refused = await TryAsync(many);

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.RequestEntityTooLarge), (drawn.StatusCode, refused.StatusCode));
        Assert.Contains("may come to 500,000", await refused.Content.ReadAsStringAsync(Token));

        Task<HttpResponseMessage> TryAsync(Case tried) => PostAsync(api, "/api/trials", Encoding.UTF8.GetBytes(
            $$"""{"network": {"exchangers": [], "paths": {} }, "case": {{CaseFile.ToJson(tried)}} }"""));
    }

    [Fact]
    public async Task Small_work_passes_large_work_that_waits_for_memory()
    {
        using var heavy = new HeavyWork();
        var held = new TaskCompletionSource<int>();
        var half = (int)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 21);
        var running = heavy.RunAsync(half, () => held.Task, Token);
        var waiting = heavy.RunAsync(100, () => Task.FromResult(2), Token);

        await heavy.RunAsync(MemoryNeed.ToDraw(parts: 40, periods: 12), () => Task.FromResult(3), Token).Soon();

        Assert.False(waiting.IsCompleted);
        held.SetResult(1);
        await Task.WhenAll(running, waiting).Soon();
    }

    [Fact]
    public async Task A_fault_in_the_middle_of_an_answer_breaks_the_connection()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var app = builder.Build();
        app.Use(Problems.CatchAsync).Run(context =>
        {
            System.Buffers.BuffersExtensions.Write(context.Response.BodyWriter, """{"half":"""u8);
            throw new InputException("answer", "The rest cannot be written.");
        });
        await app.StartAsync(Token);
        using var api = new Api(app.Urls.Single(), null);

        await Assert.ThrowsAsync<HttpRequestException>(() => api.Http.GetAsync("/", Token));
    }

    [Theory]
    [InlineData("", NetworkStructure.Free)]
    [InlineData("\"structure\": \"stagewise\",", NetworkStructure.Free)]
    [InlineData("\"structure\": \"free\",", NetworkStructure.Stagewise)]
    public void A_large_case_is_stored_with_the_structure_of_its_options(string own, NetworkStructure wanted)
    {
        var plant = Api.Example("escobar-nominal") with { Structure = wanted };
        var rest = CaseFile.ToJson(Api.Example("escobar-nominal"))[1..];
        var file = Encoding.UTF8.GetBytes($"{{{own}{new string(' ', Limits.FileBytes / 8)}{rest}");

        var stored = new JobRequest(CaseText.Of(plant, file)).ReadCase();

        Assert.Equal(CaseFile.ToJson(plant), CaseFile.ToJson(stored));
    }

    private static Task<HttpResponseMessage> PostAsync(Api api, string path, byte[] body) => api.Http.SendAsync(
        new(HttpMethod.Post, path) { Content = new ByteArrayContent(body), Headers = { ExpectContinue = true } },
        Token);

    private async Task<Api> StartAsync(long megabytes) => (await new Server(sandbox, threads: 0)
    {
        Variables = { ["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:x}" },
    }.StartAsync()).Api;
}
