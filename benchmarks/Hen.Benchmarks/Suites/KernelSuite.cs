using System.Diagnostics;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Hen.Optimization.Tasks;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Why small LPs go to the dense kernel: the same period problems solved with it and with GLOP.</summary>
internal static class KernelSuite
{
    public static Suite Suite { get; } = new("kernel", "a period's transport problem by either LP solver", _ =>
    {
        Header("case", "variables", "dense kernel", "GLOP", "GLOP / dense", "difference of the bounds");
        foreach (var (example, slices) in ((string, int)[])[("synheat-4s", 3), ("hydrotreater-3p", 3),
            ("aromatics-9s", 12), ("bjork-15s", 20), ("bjork-39s", 20)])
        {
            var space = new DesignSpace(CaseFile.Read(Bench.InStages(Bench.Example(example))));
            var (dense, sparse) = (Measure(space, slices, useGlop: false), Measure(space, slices, useGlop: true));
            Row(
                example, $"{space.Streams * (slices + 1)}", $"{1000 * dense.Seconds:F2} ms",
                $"{1000 * sparse.Seconds:F2} ms",
                $"{sparse.Seconds / dense.Seconds:F1}", Percent(Math.Abs((sparse.Bound / dense.Bound) - 1)));
        }
        return Task.CompletedTask;
    });

    /// <summary>The fastest of the solves that fit in two seconds.</summary>
    private static (double Seconds, double Bound) Measure(DesignSpace space, int slices, bool useGlop)
    {
        var context = new SolverContext(space.Case);
        var (pairs, kernel) = (TransportPairs.Of(context), new DenseLp());
        var (fastest, bound) = (double.PositiveInfinity, 0.0);
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 2;)
        {
            var clock = Stopwatch.StartNew();
            using var glop = useGlop ? new GlopLp() : null;
            kernel.Clear();
            var curves = new Slicing(pairs, 0, null).Even(slices, null);
            var (budget, shares) = (Budget.Plain(pairs.All.Length), new double[pairs.All.Length]);
            bound = new TransportProblem(context, 0, budget, curves, shares, (ILinearProgram?)glop ?? kernel)
                .Solve(3e-4, CancellationToken.None).Constant;
            fastest = Math.Min(fastest, clock.Elapsed.TotalSeconds);
        }
        return (fastest, bound);
    }
}
