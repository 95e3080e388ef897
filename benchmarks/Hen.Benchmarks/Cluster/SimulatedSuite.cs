using System.Diagnostics;
using Hen.Optimization;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// Simulated: the real design loop, dispatcher, sharding and serializer, with a <see cref="StandIn"/> for the solvers.
/// Efficiency is the part of the threads' time that goes to tasks. It does not say how much a design gains from them.
/// </summary>
internal static class SimulatedSuite
{
    private const double WarmUpSeconds = 4;
    private const double MeasuredSeconds = 15;

    public static Suite Suite { get; } = new("simulated", "many threads, with stand-ins that wait", async bench =>
    {
        var recording = await Recording.GetAsync();
        var times = recording.Tasks.Select(task => 1000 * task.Seconds).Order().ToArray();
        Console.WriteLine(
            $"{times.Length} recorded tasks, median {times[times.Length / 2]:F0} ms, longest {times[^1]:F0} ms. "
            + $"One in {StandIn.StragglerEvery} takes {StandIn.StragglerSlowdown} times as long.\n");
        Header("solver threads", "nodes", $"efficiency over {MeasuredSeconds} s", "a round of the transport bound");
        foreach (var (nodes, threadsEach) in ((int, int)[])[(2, 4), (4, 8), (8, 16)])
        {
            if (bench.Wants($"{nodes * threadsEach} threads"))
                await MeasureAsync(recording, nodes, threadsEach);
        }
    });

    private static async Task MeasureAsync(Recording recording, int nodes, int threadsEach)
    {
        var (standIn, start) = (new StandIn(recording), 0L);
        await using (var cluster = await InProcessCluster.StartAsync())
        {
            await cluster.AddWorkersAsync(nodes, threadsEach, standIn.Run);
            await cluster.RunAsync(async (pool, _) =>
            {
                await DesignAsync(pool, WarmUpSeconds);
                start = Stopwatch.GetTimestamp();
                return await DesignAsync(pool, MeasuredSeconds);
            });
        }

        var threads = nodes * threadsEach;
        var efficiency = standIn.UsefulSeconds(start, MeasuredSeconds) / MeasuredSeconds / threads;
        Row($"{threads}", $"{nodes}", Percent(efficiency), PaceOfRounds(standIn.RoundStarts));

        async Task<DesignResult> DesignAsync(ISolverPool pool, double seconds)
        {
            using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
            var standIns = standIn.NewRunOn(pool);
            return await Designer.SolveAsync(recording.Plant, Recording.Options, standIns, null, null, stop.Token);
        }
    }

    /// <summary>A round waits for its slowest task, so the pace of rounds shows what busy threads hide.</summary>
    private static string PaceOfRounds(List<long> starts) => starts.Count < 2
        ? "longer than the run"
        : Seconds(Stopwatch.GetElapsedTime(starts[0], starts[^1]).TotalSeconds / (starts.Count - 1));
}
