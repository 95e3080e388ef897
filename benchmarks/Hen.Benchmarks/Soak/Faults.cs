namespace Hen.Benchmarks.Soak;

/// <param name="Target">No two faults of a round have the same.</param>
/// <param name="RunAsync">Brings the fault about, and ends it.</param>
internal sealed record Fault(string Kind, string Target, string Details, Func<Task> RunAsync);

/// <summary>Draws what goes wrong. Every draw takes the same random numbers, whatever the cluster did before.</summary>
internal sealed class Faults(SoakCluster cluster, Random random)
{
    private const int MostAtOnce = 4;

    /// <summary>Long enough for a node to be put out of the cluster, and for a lease to run out.</summary>
    private const double LongestSeconds = 11;

    private const double LatestStartSeconds = 2;

    /// <summary>The coordinator that runs the jobs is killed, so the lease must change hands.</summary>
    public static Fault Takeover(SoakNode active) =>
        new("kill", active.Name, $"kill {active.Name}", () => RestartAsync(active, "KILL", seconds: 0));

    /// <summary>Faults that overlap. A third of them go for the coordinator that runs the jobs.</summary>
    public List<Fault> Round(SoakNode active) =>
        [.. Enumerable.Range(0, random.Next(1, MostAtOnce + 1)).Select(_ => Draw(active)).DistinctBy(f => f.Target)];

    private Fault Draw(SoakNode active)
    {
        var (delay, seconds) = (random.NextDouble() * LatestStartSeconds, random.NextDouble() * LongestSeconds);
        var (any, coordinator) = (Pick(cluster.Nodes), Pick(cluster.Coordinators));
        var (node, caller) = random.Next(3) == 0 ? (active, active) : (any, coordinator);
        var others = cluster.Nodes.Where(other => other != node).Select(other => other.Name).ToList();
        var (peer, worker) = (Pick(others), Pick(cluster.Workers));
        var fault = random.Next(9) switch
        {
            0 or 1 => On("kill", node.Name, () => RestartAsync(node, "KILL", seconds / 4)),
            2 => On("restart", node.Name, () => RestartAsync(node, "TERM", seconds / 4)),
            3 => On("freeze", node.Name, () => FreezeAsync(node, seconds)),
            4 => On("cut", $"{node.Name} from all nodes", () => CutAsync(node.Name, others, seconds)),
            5 => On("cut", $"{node.Name} from {peer}", () => CutAsync(node.Name, [peer], seconds)),
            6 => On(
                "link", $"{active.Name} from {worker.Name}",
                () => CutAsync(active.Name, [worker.Name], LongestSeconds)),
            7 when cluster.Postgres is not null => On(
                "cut", $"{caller.Name} from the database",
                () => CutAsync(caller.Name, [SoakCluster.Database], seconds)),
            _ => On("outage", SoakCluster.Database, () => OutageAsync(seconds / 2)),
        };
        return fault;

        Fault On(string kind, string target, Func<Task> run) => new(
            kind, target, $"{kind} {target} at {delay:F1} s, length {seconds:F1}", async () =>
            {
                await WaitAsync(delay);
                await run();
            });
    }

    private static Task WaitAsync(double seconds) => Task.Delay(TimeSpan.FromSeconds(seconds));

    private static async Task RestartAsync(SoakNode node, string signal, double seconds)
    {
        node.Process.Signal(signal);
        await Wait.UntilAsync(() => Task.FromResult(node.Process.HasExited));
        await WaitAsync(seconds);
        node.Start();
    }

    private static async Task FreezeAsync(SoakNode node, double seconds)
    {
        node.Process.Signal("STOP");
        await WaitAsync(seconds);
        node.Process.Signal("CONT");
    }

    private async Task CutAsync(string one, List<string> others, double seconds)
    {
        others.ForEach(other => cluster.Links.Cut(one, other));
        await WaitAsync(seconds);
        others.ForEach(other => cluster.Links.Mend(one, other));
    }

    /// <summary>PostgreSQL crashes. SQLite has no server, so another program holds its lock.</summary>
    private async Task OutageAsync(double seconds)
    {
        if (cluster.Postgres is { } postgres)
        {
            await postgres.CrashAsync();
            await WaitAsync(seconds);
            await postgres.StartAsync();
            return;
        }

        await using var database = await cluster.ConnectAsync();
        await using var hold = await database.BeginTransactionAsync();
        await WaitAsync(seconds);
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
