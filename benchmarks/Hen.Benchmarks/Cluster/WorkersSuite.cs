using System.Diagnostics;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>What a second worker process adds, and what the coordinator costs, on 1,000 periods.</summary>
internal static class WorkersSuite
{
    /// <summary>Leaves out the start, in which a process compiles its hot code.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(60);

    public static Suite Suite { get; } = new("workers", "one-thread workers on hydrotreater, 1000p", async bench =>
    {
        if (bench.Wants("same tasks"))
        {
            Header("workers", "time for the same tasks", "work a second");
            double? alone = null;
            foreach (var workers in (int[])[1, 2])
            {
                var seconds = await SecondsForRecordedTasksAsync(bench.Hen, workers);
                alone ??= seconds;
                Row($"{workers}", $"{seconds:F1} s", $"{alone / seconds:F2} ×");
            }

            Console.WriteLine();
        }

        if (bench.Wants("live job"))
        {
            Header("workers in a live job", "solver seconds a second", "coordinator's CPU", "with start-up", "memory");
            await MeasureJobAsync(bench.Hen, workers: 2);
        }
    });

    private static async Task<double> SecondsForRecordedTasksAsync(string hen, int workers)
    {
        var recording = await Recording.GetAsync();
        var tasks = recording.Tasks.Select(recorded => recorded.Task).ToArray();
        new Random(1).Shuffle(tasks);
        return await InProcessCluster.OnProcessesAsync(hen, workers, async (pool, _) =>
        {
            await recording.ReplayAsync(pool, tasks, WarmUp.TotalSeconds / 2);
            return await recording.ReplayAsync(pool, tasks);
        });
    }

    private static async Task MeasureJobAsync(string hen, int workers)
    {
        using var cluster = new ProcessCluster(hen);
        var coordinator = cluster.StartCoordinator();
        var processes = Enumerable.Range(0, workers).Select(_ => cluster.StartWorker()).ToList();
        await cluster.UntilAsync(view => view.Threads == workers);
        await cluster.SubmitAsync(Recording.ThousandPeriods());
        await Task.Delay(WarmUp);

        var (before, clock) = (await SampleAsync(), Stopwatch.StartNew());
        await Task.Delay(Measured);
        var after = await SampleAsync();

        Row(
            $"{workers}",
            $"{(after.Solving - before.Solving) / clock.Elapsed.TotalSeconds:F2}",
            Percent((after.Own - before.Own) / (after.All - before.All)),
            Percent(after.Own / after.All),
            Megabytes(coordinator.MemoryBytes));

        async Task<(double Solving, double Own, double All)> SampleAsync() => (
            (await cluster.ViewAsync()).Nodes.Sum(node => node.BusySeconds),
            coordinator.CpuTime.TotalSeconds,
            processes.Append(coordinator).Sum(process => process.CpuTime.TotalSeconds));
    }
}
