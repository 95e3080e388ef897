using System.Diagnostics;
using System.Net.Http.Json;
using Hen.Contracts.Jobs;
using Hen.Engine.Tests;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// A coordinator without workers at its heaviest chores, and how long it keeps other requests waiting.
/// </summary>
internal static class ServiceSuite
{
    private const int Expired = 1000;

    /// <summary>What .NET allows itself under the manifests' limit of 4Gi.</summary>
    private const long HeapBytes = 3L << 30;

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public static Suite Suite { get; } = new("service", "large uploads and expiry", async bench =>
    {
        Header("chore", "time", "peak memory", "slowest small submission meanwhile");
        var largest = LargestCase.Within(Limits.FileBytes);
        foreach (var count in (int[])[1, 4])
        {
            await MeasureAsync(
                bench, $"upload of a case at the limit, {count} at once", _ => Task.CompletedTask,
                url => Task.WhenAll(Enumerable.Range(0, count).Select(_ => SubmitAsync(url, largest))));
        }

        await MeasureAsync(
            bench, $"expiry of {Expired:N0} jobs",
            folder => OldJobs.StoreAsync(folder, CaseFile.Read(Bench.WithPeriods("hydrotreater-3p", 52)), Expired),
            url => Wait.UntilAsync(async () =>
                await Http.GetFromJsonAsync<JobPage>($"{url}/api/jobs?state=completed", HenJson.Options)
                    is { Total: 0 }));
    });

    private static async Task MeasureAsync(Bench bench, string name, Func<string, Task> store, Func<string, Task> chore)
    {
        if (!bench.Wants(name))
            return;
        var (data, url) = (Directory.CreateTempSubdirectory("hen-"), $"http://127.0.0.1:{ChildProcess.FreePort()}");
        try
        {
            await store(data.FullName);
            using var server = new ChildProcess(
                bench.Hen,
                ["serve", "--urls", url, "--cluster", "127.0.0.1:0", "--threads", "0", "--data", data.FullName],
                [new("HEN_KEEP_DAYS", "1"), new("DOTNET_GCHeapHardLimit", $"{HeapBytes:x}")]);
            await Wait.UntilAsync(
                () => Task.FromResult(server.Errors.Contains("runs the jobs", StringComparison.Ordinal)));

            var (small, slowest) = (File.ReadAllBytes(Bench.Example("escobar-nominal")), 0.0);
            var done = TimeAsync(chore(url));
            do
                slowest = Math.Max(slowest, await TimeAsync(SubmitAsync(url, small)));
            while (await Task.WhenAny(done, Task.Delay(TimeSpan.FromSeconds(0.5))) != done);
            Row(name, Seconds(await done), Megabytes(server.PeakMemoryBytes), Seconds(slowest));
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static async Task SubmitAsync(string url, byte[] file)
    {
        using var answer = await Http.PostAsync($"{url}/api/jobs", new ByteArrayContent(file));
        answer.EnsureSuccessStatusCode();
    }

    private static async Task<double> TimeAsync(Task work)
    {
        var clock = Stopwatch.StartNew();
        await work;
        return clock.Elapsed.TotalSeconds;
    }
}
