using System.Diagnostics;

namespace Hen.Benchmarks.Soak;

/// <summary>
/// Rounds of faults on a cluster in use: a takeover, and then random ones. After each, the cluster must take on a new
/// job and become whole again. At the end every process is killed, and every job is checked as the database has it.
/// </summary>
/// <param name="postgresControl">The path of <c>pg_ctl</c>; null for SQLite.</param>
internal sealed class SoakRun(string hen, string? postgresControl, Case plant, int seed)
{
    private const int Users = 2, Workers = 2;

    private readonly List<string> diary = [];

    public Promises Promises { get; } = new();

    /// <summary>The kind of each fault.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>For each round, seconds from the end of its last fault until a new job had a network.</summary>
    public List<double> Recoveries { get; } = [];

    public int Cancelled { get; private set; }

    public IReadOnlyCollection<string?> Failures { get; private set; } = [];

    public int Writes { get; private set; }

    public int Leases { get; private set; }

    /// <summary>The faults and the nodes' logs, in the order of time.</summary>
    public string Log { get; private set; } = "";

    /// <summary>No round starts after either limit is reached, and every wait has a limit of its own.</summary>
    public async Task<SoakRun> RunAsync(int faults, TimeSpan? time = null)
    {
        await using var cluster = new SoakCluster(hen, postgresControl, Workers);
        try
        {
            await SoakAsync(cluster, faults, time ?? TimeSpan.MaxValue);
        }
        catch (TimeoutException stuck)
        {
            Promises.Break($"Stuck after: {diary.LastOrDefault()} {stuck}");
        }
        finally
        {
            Log = string.Join('\n', cluster.Log.Split('\n').Concat(diary).Order(StringComparer.Ordinal));
        }

        return this;
    }

    private async Task SoakAsync(SoakCluster cluster, int count, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        await cluster.StartAsync();
        await WriteAudit.InstallAsync(cluster);
        var (clients, faults) = (new SoakClients(cluster, plant, Promises), new Faults(cluster, new Random(seed)));
        using var stop = new CancellationTokenSource();
        var use = Enumerable.Range(1, Users).Select(user => clients.UseAsync(new Random(seed + user), stop.Token))
            .Append(clients.WatchAsync(stop.Token)).ToList();
        try
        {
            // The audit sees a change of lease only if something was written under the first.
            await Wait.UntilAsync(() => Task.FromResult(Promises.Acknowledged > 0));
            await RoundAsync([Soak.Faults.Takeover(await cluster.UntilWholeAsync())], cluster, clients);
            while (Faults.Count < count && clock.Elapsed < time && Promises.Broken.Count == 0
                && !use.Any(user => user.IsFaulted))
            {
                await RoundAsync(faults.Round(await cluster.UntilWholeAsync()), cluster, clients);
            }
        }
        finally
        {
            await stop.CancelAsync();
        }

        await Task.WhenAll(use);
        foreach (var node in cluster.Nodes)
            node.Process.Kill();
        await cluster.UntilWholeAsync();
        await Wait.UntilAsync(() => Promises.CheckAsync(clients.ListAsync));
        foreach (var job in Promises.Kept)
            await clients.JudgeAsync(job.Id);

        var writes = await WriteAudit.ReadAsync(cluster);
        WriteAudit.Overlaps(writes).ToList().ForEach(Promises.Break);
        (Writes, Leases) = (writes.Count, writes.DistinctBy(write => write.Token).Count());
        (Cancelled, Failures) = (clients.Cancelled, [.. clients.Failed.Values]);
    }

    private async Task RoundAsync(List<Fault> round, SoakCluster cluster, SoakClients clients)
    {
        Note(string.Join("; ", round.Select(fault => fault.Details)));
        await Task.WhenAll(round.Select(fault => Task.Run(fault.RunAsync)));
        Faults.AddRange(round.Select(fault => fault.Kind));

        var clock = Stopwatch.StartNew();
        var whole = cluster.UntilWholeAsync();
        var probe = await clients.SubmitAsync(gap: 0.5);
        await clients.UntilAsync(probe, job => job.UpperBound is not null);
        Recoveries.Add(clock.Elapsed.TotalSeconds);
        await clients.CancelAsync(probe);
        await clients.JudgeAsync(probe);
        await whole;
        Note($"recovered in {Recoveries[^1]:F1} s, whole in {clock.Elapsed.TotalSeconds:F1} s");
    }

    private void Note(string what) => diary.Add($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ} SOAK {what}");
}
