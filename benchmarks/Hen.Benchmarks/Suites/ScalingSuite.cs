using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Problem;
using Hen.Optimization.Tasks;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>How a pass of the bound and the memory of a run grow with the number of periods.</summary>
internal static class ScalingSuite
{
    public static Suite Suite { get; } = new("scaling", "ten times the periods", async bench =>
    {
        Header("periods", "one pass on one thread", "growth", "peak memory of a 20 s run", "growth");
        (double Seconds, double Bytes)? last = null;
        foreach (var periods in (int[])[88, 876, 8760])
        {
            var path = Bench.WithPeriods("hydrotreater-3p", periods);
            var seconds = SecondsPerPass(CaseFile.Read(path));
            var bytes = (await (bench with { Seeds = 1 })
                .SolveAsync(path, "scaling", "--time-limit", "20"))[0].Process.PeakBytes;
            Row($"{periods:N0}", Seconds(seconds), $"{seconds / last?.Seconds:F1}", Megabytes(bytes),
                $"{bytes / last?.Bytes:F1}");
            last = (seconds, bytes);
        }
    });

    /// <summary>Every period's transport problem under budgets, after a pass that finds them and warms up.</summary>
    private static double SecondsPerPass(Case plant)
    {
        var context = new SolverContext(plant);
        var plain = Budget.Plain(DesignSpace.Of(context).Pairs.Length);
        var used = new TransportTask(0, 1, plain, 0).Run(context, CancellationToken.None).Cut.AreaCosts;
        var budget = new Budget(Array.ConvertAll(used, sum => sum / plant.Periods.Count), 0, plant.Periods.Count);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        new TransportTask(0, 1, budget, 0) { Accuracy = 1e-3 }.Run(context, CancellationToken.None);
        return clock.Elapsed.TotalSeconds;
    }
}
