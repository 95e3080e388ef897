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

    /// <summary>Rounds wait for their slowest task, so their pace shows what a busy thread hides.</summary>
    private const int TimedRounds = 10;

    public static Suite Suite { get; } = new("simulated", "many threads, with stand-ins that wait (simulated)", async bench =>
    {
        var recording = await Recording.GetAsync();
        var times = recording.Tasks.Select(task => 1000 * task.Seconds).Order().ToArray();
        Console.WriteLine(
            $"{times.Length} recorded tasks, median {times[times.Length / 2]:F0} ms, longest {times[^1]:F0} ms. "
            + $"One in {StandIn.StragglerEvery} takes {StandIn.StragglerSlowdown} times as long.\n");
        Header("solver threads", "nodes", $"efficiency over {MeasuredSeconds} s", $"{TimedRounds} multiplier rounds");
        foreach (var (nodes, threadsEach) in ((int, int)[])[(2, 4), (4, 8), (8, 16)])
        {
            if (bench.Wants($"{nodes * threadsEach} threads"))
                await MeasureAsync(recording, nodes, threadsEach);
        }
    });

    private static async Task MeasureAsync(Recording recording, int nodes, int threadsEach)
    {
        var (standIn, rounds, start) = (new StandIn(recording), new RoundTimer(), 0L);
        await using (var cluster = await InProcessCluster.StartAsync())
        {
            await cluster.AddWorkersAsync(nodes, threadsEach, standIn.Run);
            await cluster.RunAsync(async (pool, _) =>
            {
                await DesignAsync(pool, null, WarmUpSeconds);
                start = Stopwatch.GetTimestamp();
                return await DesignAsync(pool, rounds, MeasuredSeconds);
            });
        }

        var threads = nodes * threadsEach;
        var efficiency = standIn.UsefulSeconds(start, MeasuredSeconds) / MeasuredSeconds / threads;
        Row($"{threads}", $"{nodes}", Percent(efficiency), rounds.Seconds is null ? "longer" : Seconds(rounds.Seconds));

        async Task<DesignResult> DesignAsync(ISolverPool pool, IDesignObserver? observer, double seconds)
        {
            using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
            var standIns = standIn.NewRunOn(pool);
            return await Designer.SolveAsync(recording.Plant, Recording.Options, standIns, observer, null, stop.Token);
        }
    }

    private sealed class RoundTimer : IDesignObserver
    {
        public double? Seconds { get; private set; }

        public void Report(DesignProgress progress) => Seconds ??= progress.Rounds >= TimedRounds ? progress.Seconds : null;

        public void Save(DesignCheckpoint checkpoint)
        {
        }
    }
}
