using System.Diagnostics;
using Hen.Optimization;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// Simulated: recorded tasks go through the real scheduler, dispatcher, sharding and serializer to stand-in solvers,
/// which wait for the recorded time and return the recorded answer. It shows what the engine loses while there are
/// tasks to be had, and not whether a design gains from that many threads.
/// </summary>
internal static class SimulatedSuite
{
    private const double WarmUpSeconds = 4;
    private const double MeasuredSeconds = 15;

    /// <summary>One task in this many is a straggler.</summary>
    private const int StragglerEvery = 50;

    private const int StragglerSlowdown = 20;

    public static Suite Suite { get; } = new("simulated", "many solver threads, with stand-ins that wait (simulated)", async bench =>
    {
        var recording = await Recording.GetAsync();
        var times = recording.Tasks.Select(task => task.Seconds).Order().ToArray();
        Console.WriteLine(
            $"{times.Length} recorded tasks, median {1000 * times[times.Length / 2]:F0} ms, longest {1000 * times[^1]:F0} ms. "
            + $"One in {StragglerEvery} takes {StragglerSlowdown} times as long.\n");
        Header("solver threads", "nodes", "tasks a second", "efficiency");
        foreach (var (nodes, threadsEach) in ((int, int)[])[(4, 2), (8, 4), (16, 8)])
        {
            var threads = nodes * threadsEach;
            if (!bench.Wants($"{threads} threads"))
                continue;
            var standIn = new StandIn(recording);
            await using (var cluster = await InProcessCluster.StartAsync())
            {
                await cluster.AddWorkersAsync(nodes, threadsEach, standIn.Run);
                await cluster.RunAsync((pool, _) => recording.ReplayAsync(pool, standIn.Tasks(), WarmUpSeconds + MeasuredSeconds + 0.5));
            }

            Row($"{threads}", $"{nodes}", $"{standIn.Finished / MeasuredSeconds:F0}", Percent(standIn.UsefulSeconds / MeasuredSeconds / threads));
        }
    });

    private sealed class StandIn(Recording recording)
    {
        private readonly Stopwatch clock = new();
        private readonly Lock gate = new();

        public int Finished { get; private set; }

        /// <summary>Waiting that was asked for and fell within the measured time. Oversleeping counts as a loss.</summary>
        public double UsefulSeconds { get; private set; }

        /// <summary>A task's number travels as its affinity.</summary>
        public IEnumerable<SolverTask> Tasks()
        {
            clock.Start();
            for (var number = 0; ; number++)
                yield return Recorded(number).Task with { Affinity = number };
        }

        public SolverAnswer Run(SolverTask task, SolverContext context, CancellationToken cancellation)
        {
            var number = task.Affinity!.Value;
            var slowdown = number % StragglerEvery == 0 ? StragglerSlowdown : 1;
            var milliseconds = (int)Math.Ceiling(1000 * Recorded(number).Seconds * slowdown);
            var (start, last) = (clock.Elapsed.TotalSeconds, WarmUpSeconds + MeasuredSeconds);
            var end = start + (milliseconds / 1000.0);

            // A task that is recalled before the measurement ends was wasted.
            if (cancellation.WaitHandle.WaitOne(milliseconds) && clock.Elapsed.TotalSeconds < last)
                throw new OperationCanceledException(cancellation);
            lock (gate)
            {
                UsefulSeconds += Math.Max(0, Math.Min(end, last) - Math.Max(start, WarmUpSeconds));
                Finished += end > WarmUpSeconds && end <= last ? 1 : 0;
            }

            return Recorded(number).Answer;
        }

        private RecordedTask Recorded(int number) => recording.Tasks[number % recording.Tasks.Length];
    }
}
