using System.Collections.Concurrent;
using System.Diagnostics;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;

namespace Hen.Benchmarks;

internal sealed record RecordedTask(SolverTask Task, SolverAnswer Answer, double Seconds);

/// <summary>The first tasks of a real design run on 1,000 periods, with their answers and times.</summary>
internal sealed record Recording(Case Plant, RecordedTask[] Tasks)
{
    private const double RunSeconds = 15;

    private static readonly Lazy<Task<Recording>> Made = new(MakeAsync);

    public static DesignOptions Options { get; } = new() { Gap = 0, TimeLimitSeconds = 300 };

    public static Case ThousandPeriods() => CaseFile.Read(Bench.WithPeriods("hydrotreater-3p", 1000));

    public static Task<Recording> GetAsync() => Made.Value;

    /// <summary>Runs tasks through the design loop's own scheduler until they run out or time is up.</summary>
    /// <returns>The seconds that it took.</returns>
    public async Task<double> ReplayAsync(
        ISolverPool pool, IEnumerable<SolverTask> tasks, double seconds = double.PositiveInfinity)
    {
        using var abandon = new CancellationTokenSource();
        using var source = tasks.GetEnumerator();
        var clock = Stopwatch.StartNew();
        var run = new Run(pool, Options, abandon.Token);
        var scheduler = new Scheduler(Plant, run, [new Replay(source)], abandon.Token);
        while (!scheduler.IsIdle && clock.Elapsed.TotalSeconds < seconds)
            await scheduler.TryAdvanceAsync(TimeSpan.FromSeconds(0.1));
        await abandon.CancelAsync();
        return clock.Elapsed.TotalSeconds;
    }

    private static async Task<Recording> MakeAsync()
    {
        var plant = ThousandPeriods();
        var recorded = new ConcurrentQueue<RecordedTask>();
        await using var cluster = await InProcessCluster.StartAsync();
        await cluster.AddWorkersAsync(1, 2, (task, context, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            var answer = task.Run(context, cancellation);
            recorded.Enqueue(new RecordedTask(task, answer, clock.Elapsed.TotalSeconds));
            return answer;
        });
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(RunSeconds));
        await cluster.RunAsync((pool, _) => Designer.SolveAsync(plant, Options, pool, null, null, stop.Token));
        return new Recording(plant, [.. recorded]);
    }

    private sealed class Replay(IEnumerator<SolverTask> tasks) : Subsolver
    {
        public override double Standing => 0;

        public override Order? Next() => tasks.MoveNext() ? new Order(tasks.Current, _ => { }) : null;
    }
}
