using System.Text.Json;
using Hen.Optimization.Synthesis;
using Hen.Tests;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Whether one work limit gives one result everywhere, and what the fixed order of answers costs.</summary>
internal static class RepeatSuite
{
    private const double Work = 10;

    private static readonly string[] Options = ["--work-limit", $"{Work}", "--gap", "0"];

    public static Suite Suite { get; } = new("repeat", "one result on any threads, and its price", async bench =>
    {
        (string Name, string Path)[] rows =
        [
            ("bjork-15s, stage-wise", Bench.InStages(Bench.Example("bjork-15s"))),
            ("crude-13s, retrofit", Bench.Example("crude-13s-retrofit")),
            ("hydrotreater, 200 periods", Bench.WithPeriods("hydrotreater-3p", 200)),
            ("hydrotreater-3p, flexible", FlexibilitySuites.WithRanges("hydrotreater-3p", flows: true)),
        ];
        Header("case", "cost", "bound", "2 threads", "8 threads", "a worker killed", "work a second in order", "not");
        foreach (var (name, path) in rows.Where(row => bench.Wants(row.Name)))
        {
            var one = await LocallyAsync(bench, path, threads: 1);
            DesignResult[] others =
                [await LocallyAsync(bench, path, 2), await LocallyAsync(bench, path, 8), await AsJobAsync(bench, path)];
            var (inOrder, asTheyCome) = await SpeedsAsync(CaseFile.Read(path));
            Row([
                name, Money(one.TotalAnnualCost), Money(one.LowerBound),
                .. others.Select(other => Timeless.Json(other) == Timeless.Json(one) ? "the same" : "DIFFERS"),
                $"{inOrder:F2}", $"{asTheyCome:F2}",
            ]);
        }
    });

    private static Task<DesignResult> LocallyAsync(Bench bench, string path, int threads) =>
        ResultOfAsync(bench, path, $"{threads}", ["solve", path, "--threads", $"{threads}", .. Options]);

    private static async Task<DesignResult> AsJobAsync(Bench bench, string path)
    {
        using var cluster = new ProcessCluster(bench.Hen);
        cluster.StartCoordinator();
        cluster.StartWorker();
        var doomed = cluster.StartWorker();
        await cluster.UntilAsync(view => view.Threads == 2);
        var job = await TimedProcess.RunAsync(bench.Hen, ["submit", path, "--server", cluster.Url, .. Options]);
        await cluster.UntilAsync(view => view.Nodes.Sum(node => node.BusySeconds) > Work / 3);
        doomed.Kill();
        var id = job.Output.Trim();
        return await ResultOfAsync(bench, path, "job", ["result", id, "--server", cluster.Url, "--wait"]);
    }

    private static async Task<DesignResult> ResultOfAsync(Bench bench, string path, string label, string[] command)
    {
        var file = Path.Combine(Bench.Folder, $"{Path.GetFileNameWithoutExtension(path)}.repeat-{label}.result.json");
        var process = await TimedProcess.RunAsync(bench.Hen, [.. command, "--out", file]);
        return process.ExitCode == 0
            ? JsonSerializer.Deserialize<DesignResult>(await File.ReadAllTextAsync(file), HenJson.Options)!
            : throw new InvalidOperationException($"hen {command[0]} failed on {path}: {process.Errors}");
    }

    /// <summary>On one worker of two threads, after a run that warms it up.</summary>
    private static async Task<(double? InOrder, double? AsTheyCome)> SpeedsAsync(Case plant)
    {
        await using var cluster = await InProcessCluster.StartAsync();
        await cluster.AddWorkersAsync(1, 2, (task, context, cancellation) => task.Run(context, cancellation));
        await SolveAsync(new() { Gap = 0, WorkLimit = Work / 2 });
        var inOrder = await SolveAsync(new() { Gap = 0, WorkLimit = 2 * Work });
        var asTheyCome = await SolveAsync(new() { Gap = 0, TimeLimitSeconds = inOrder.Seconds });
        return (inOrder.Work / inOrder.Seconds, asTheyCome.Work / asTheyCome.Seconds);

        Task<DesignResult> SolveAsync(DesignOptions options) =>
            cluster.RunAsync((pool, stop) => Designer.SolveAsync(plant, options, pool, stop: stop));
    }
}
