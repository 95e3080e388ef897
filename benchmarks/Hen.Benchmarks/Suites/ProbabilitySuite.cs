using System.Diagnostics;
using Hen.Optimization.Flexibility.Sampling;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// The sampling alone, on worker processes of one thread each. No sample is spared its solve by a proven index.
/// </summary>
internal static class ProbabilitySuite
{
    private const int Samples = 100_000;

    /// <summary>A new process compiles its hot code for some seconds, so the first run is timed apart.</summary>
    private const int Runs = 3;

    /// <summary>With much to spare most samples run, and with none nearly all must be proven to fail.</summary>
    private static readonly (NetworkStructure Structure, double SpareArea)[] Networks =
        [(NetworkStructure.Stagewise, 0.25), (NetworkStructure.Free, 0.25), (NetworkStructure.Free, 0.1),
            (NetworkStructure.Free, 0)];

    public static Suite Suite { get; } = new(
        "probability", $"{Samples:N0} samples of aromatics-9s with 18 ranges, on one worker and on two", RunAsync);

    private static async Task RunAsync(Bench bench)
    {
        Header(
            "network", "probability", "doubtful", "one new worker", "two new workers", "one worker", "two workers",
            "faster");
        var plant = CaseFile.Read(FlexibilitySuites.WithRanges("aromatics-9s", flows: true));
        var designs = new Dictionary<NetworkStructure, Network>();
        foreach (var (structure, spare) in Networks)
        {
            var kind = $"{structure}".ToLowerInvariant();
            var name = $"{kind}, {100 * spare} % more area";
            if (!bench.Wants(name))
                continue;
            if (!designs.TryGetValue(structure, out var design))
            {
                var solved = await (bench with { Seeds = 1 }).SolveAsync(
                    Bench.Example("aromatics-9s"), $"probability-{kind}", "--structure", kind, "--work-limit", "2");
                design = designs[structure] = solved[0].Result.Network!;
            }
            var network = design with
            {
                Exchangers = [.. design.Exchangers.Select(unit => unit with { Area = unit.Area * (1 + spare) })],
            };
            var one = await MeasureAsync(bench.Hen, plant with { Structure = structure }, network, workers: 1);
            var two = await MeasureAsync(bench.Hen, plant with { Structure = structure }, network, workers: 2);
            Row(
                name, Percent(two.Probability.Estimate), $"{two.Probability.Doubtful}", Seconds(one.First),
                Seconds(two.First), Seconds(one.Last), Seconds(two.Last), $"{one.Last / two.Last:F2} ×");
        }
    }

    private static async Task<(RunProbability Probability, double First, double Last)> MeasureAsync(
        string hen, Case plant, Network network, int workers)
    {
        return await InProcessCluster.OnProcessesAsync(hen, workers, async (pool, stop) =>
        {
            var runs = new List<(RunProbability Probability, double Seconds)>();
            while (runs.Count < Runs)
            {
                var clock = Stopwatch.StartNew();
                runs.Add((await SampleAsync(pool, stop), clock.Elapsed.TotalSeconds));
            }
            return (runs[0].Probability, runs[0].Seconds, runs[^1].Seconds);
        });

        async Task<RunProbability> SampleAsync(ISolverPool pool, CancellationToken stop)
        {
            var run = new Run(pool, new(), stop);
            var estimate = new ProbabilityEstimate(new(plant, network, AreaMode.Installed, run), 0, Samples);
            await estimate.SampleAsync(stop);
            return estimate.Result()!;
        }
    }
}
