using System.Diagnostics;
using Hen.Optimization.Bounds;
using Hen.Optimization.Synthesis;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// Simulated: the time to one gap on many threads, with the real design loop and solvers in a
/// <see cref="VirtualPool"/>. A real run on two threads stands beside it as its check.
/// </summary>
internal static class SimulatedSuite
{
    private const double TimeLimit = 600, WarmUpSeconds = 3;
    private const int RoundTrips = 200;

    public static Suite Suite { get; } = new("simulated", "the time to a gap under a virtual clock", async bench =>
    {
        var roundTrip = await RoundTripAsync();
        Console.WriteLine($"A task and its answer travel for {1000 * roundTrip:F2} ms over loopback.\n");
        Header("case", "gap", "solver threads", "time, simulated", "speed-up, simulated", "time of a real run");
        if (bench.Wants("bjork-39s, 12 periods"))
            await MeasureAsync(bench, Bench.WithPeriods("bjork-39s", 12), 0.1, roundTrip, [2, 32, 128]);
        if (bench.Wants("hydrotreater-3p, 8760 periods"))
            await MeasureAsync(bench, Bench.WithPeriods("hydrotreater-3p", 8760), 0.025, roundTrip, [2, 32, 128]);
    });

    private static async Task MeasureAsync(Bench bench, string path, double gap, double roundTrip, int[] threadCounts)
    {
        var (plant, onFewest) = (CaseFile.Read(path), default(double?));
        await Designer.SolveAsync(plant, new() { TimeLimitSeconds = WarmUpSeconds }, new VirtualPool(plant, 1, 0));
        foreach (var threads in threadCounts)
        {
            var times = new List<double?>();
            foreach (var seed in Enumerable.Range(bench.FirstSeed, bench.Seeds))
            {
                using var reached = new CancellationTokenSource();
                var options = new DesignOptions { TimeLimitSeconds = TimeLimit, Gap = gap, Seed = seed };
                times.Add(TimeToGap(await Designer.SolveAsync(
                    plant, options, new VirtualPool(plant, threads, roundTrip), new StopAtGap(gap, reached),
                    stop: reached.Token)));
            }
            var real = threads > Environment.ProcessorCount ? null : await bench.SolveAsync(
                path, $"real-{threads}", "--time-limit", $"{TimeLimit}", "--gap", $"{gap}", "--threads", $"{threads}");
            var time = Median(times);
            onFewest ??= time;
            Row(plant.Name!, Percent(gap), $"{threads}", Seconds(time), $"{onFewest / time:F1}",
                real is null ? "" : Seconds(Median(real.Select(run => TimeToGap(run.Result)))));
        }

        double? TimeToGap(DesignResult result) => result.History
            .FirstOrDefault(point => point.UpperBound - point.LowerBound <= gap * point.UpperBound)?.Seconds;
    }

    /// <summary>The median, through the real dispatcher and sharding to a worker node that answers at once.</summary>
    private static async Task<double> RoundTripAsync()
    {
        var plant = CaseFile.Read(Bench.Example("synheat-4s"));
        await using var cluster = await InProcessCluster.StartAsync();
        await cluster.AddWorkersAsync(1, 1, (_, _, _) => new TargetAnswer(0));
        return await cluster.RunAsync(async (pool, cancellation) =>
        {
            var times = new List<double?>();
            while (times.Count < RoundTrips)
            {
                var clock = Stopwatch.StartNew();
                await pool.SolveAsync(plant, new TargetTask(), cancellation);
                times.Add(clock.Elapsed.TotalSeconds);
            }
            return Median(times)!.Value;
        });
    }

    /// <summary>A run would go on for its least time, which is long to simulate on many threads.</summary>
    private sealed class StopAtGap(double gap, CancellationTokenSource stop) : IDesignObserver
    {
        public void Report(DesignProgress progress)
        {
            if (progress.Gap <= gap)
                stop.Cancel();
        }

        public void Save(DesignCheckpoint checkpoint)
        {
        }
    }
}
