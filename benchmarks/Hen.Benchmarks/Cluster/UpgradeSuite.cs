using System.CommandLine;
using System.Diagnostics;
using Hen.Benchmarks.Soak;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// Replaces the nodes of an earlier release one at a time. One job runs through it all, and a new one must get a
/// network after every step. A broken promise fails the command.
/// </summary>
internal static class UpgradeSuite
{
    private const string Example = "hydrotreater-3p";

    private static readonly Option<string> Earlier =
        new("--earlier") { Description = "Upgrade: the hen program of an earlier release." };

    public static Suite Suite { get; } = new("upgrade", "a rolling upgrade", RunAsync)
    {
        Options = [Earlier],
    };

    private static async Task RunAsync(Bench bench)
    {
        if (bench.Arguments!.GetValue(Earlier) is not { } earlier)
        {
            Console.WriteLine($"Left out: give {Earlier.Name} PATH.");
            return;
        }

        Header("store", "nodes replaced", "slowest step", "the long job's gap, before and after");
        foreach (var store in SoakSuite.Stores.Where(bench.Wants))
            await RunAsync(store, Path.GetFullPath(earlier), bench.Hen);
    }

    private static async Task RunAsync(string store, string earlier, string current)
    {
        await using var cluster = new SoakCluster(earlier, SoakSuite.PostgresControlFor(store), workers: 2);
        var promises = new Promises();
        var clients = new SoakClients(cluster, CaseFile.Read(Bench.Example(Example)), promises);
        using var stop = new CancellationTokenSource();
        try
        {
            await cluster.StartAsync();
            var watch = clients.WatchAsync(stop.Token);
            var id = await clients.SubmitAsync(gap: 0);
            var before = await clients.UntilAsync(id, job => job.Gap is not null);
            var steps = await ReplaceAllAsync(cluster, clients, current);
            await clients.CancelAsync(id);
            await clients.JudgeAsync(id);
            var after = await clients.UntilAsync(id, job => job.IsFinished);
            Row(store, $"{steps.Count}", Seconds(steps.Max()), $"{Percent(before?.Gap)}, {Percent(after?.Gap)}");
            await File.WriteAllTextAsync(
                Path.Combine(Bench.Folder, $"{Example}.{store}-upgrade.result.json"),
                await cluster.Http.GetStringAsync($"{cluster.Coordinators[0].Url}/api/jobs/{id}/result"));

            await stop.CancelAsync();
            await watch;
            foreach (var job in promises.Kept)
                await clients.JudgeAsync(job.Id);
        }
        finally
        {
            await stop.CancelAsync();
            await File.WriteAllTextAsync(Path.Combine(Bench.Folder, $"upgrade-{store}.log"), cluster.Log);
        }

        if (promises.Broken.Concat(clients.Failed.Values).ToList() is { Count: > 0 } broken)
            throw new InvalidOperationException(string.Join('\n', broken));
    }

    /// <summary>The coordinators go between the two workers, so that one worker always matches them.</summary>
    /// <returns>For each node, seconds from its SIGTERM until it was back and a new job had a network.</returns>
    private static async Task<List<double>> ReplaceAllAsync(SoakCluster cluster, SoakClients clients, string program)
    {
        List<double> steps = [];
        foreach (var node in (SoakNode[])[cluster.Workers[0], .. cluster.Coordinators, cluster.Workers[1]])
        {
            var clock = Stopwatch.StartNew();
            node.Process.Signal("TERM");
            await Wait.UntilAsync(() => Task.FromResult(node.Process.HasExited));
            node.Program = program;
            node.Start();
            await Wait.UntilAsync(
                () => Task.FromResult(node.Process.Errors.Contains("is in the cluster", StringComparison.Ordinal)));
            var probe = await clients.SubmitAsync(gap: 0.5);
            await clients.UntilAsync(probe, job => job.UpperBound is not null);
            steps.Add(clock.Elapsed.TotalSeconds);
            await clients.CancelAsync(probe);
        }

        await cluster.UntilWholeAsync();
        return steps;
    }
}
