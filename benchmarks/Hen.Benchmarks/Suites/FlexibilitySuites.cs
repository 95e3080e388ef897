using System.Text.Json;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Problem;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Whole runs of <c>hen flex</c>, and of <c>hen solve</c> on cases with uncertain ranges.</summary>
internal static class FlexibilitySuites
{
    private const double Kelvin = 5, FlowPercent = 5, DairyPercent = 10;

    /// <summary>A network sized exactly for its nominal point has index 0, which takes no proof.</summary>
    private const double SpareArea = 0.25;

    public static Suite Index { get; } = new(
        "flex",
        $"the index of sized networks, with ±{Kelvin} K and ±{FlowPercent} % on each stream or a dairy's two flows",
        IndexAsync);

    public static Suite Design { get; } = new("flexible", "designs that are proven flexible", DesignAsync);

    private static async Task IndexAsync(Bench bench)
    {
        Header("network", "parameters", "degrees of freedom", "index", "proven", "time", "peak memory");
        string[] cases =
            [.. ((bool[])[false, true]).Select(flows => Bench.InStages(WithRanges("aromatics-9s", flows)))];
        var nominal = Bench.InStages(Bench.Example("aromatics-9s"));
        (string Name, string Case, double Spare, string[] Ranges)[] networks =
        [
            ($"nominal design with {100 * SpareArea} % more area", nominal, SpareArea, cases),
            ("flexible design", cases[1], 0, cases),
            ($"dairy-3p with {100 * SpareArea} % more area", Bench.Example("dairy-3p"), SpareArea, [Dairy()]),
        ];
        foreach (var (name, designCase, spare, tested) in networks.Where(network => bench.Wants(network.Name)))
        {
            var design =
                (await (bench with { Seeds = 1 }).SolveAsync(designCase, "flex", "--time-limit", "20"))[0].Result;
            var network = design.Network
                ?? throw new InvalidOperationException($"No network was found for {designCase}.");
            var path = Path.Combine(Bench.Folder, $"{Path.GetFileNameWithoutExtension(designCase)}.network.json");
            HenJson.WriteFile(path, network with
            {
                Exchangers =
                    [.. network.Exchangers.Select(exchanger => exchanger with { Area = exchanger.Area * (1 + spare) })],
            });
            foreach (var ranges in tested)
                await MeasureIndexAsync(bench, name, ranges, path);
        }
    }

    private static async Task MeasureIndexAsync(Bench bench, string name, string casePath, string networkPath)
    {
        var resultPath = Path.ChangeExtension(networkPath, $"{Path.GetFileNameWithoutExtension(casePath)}.flex.json");
        var runs = new List<TimedProcess>();
        while (runs.Count < bench.Seeds)
        {
            runs.Add(await TimedProcess.RunAsync(
                bench.Hen, "flex", casePath, networkPath, "--samples", "0", "--out", resultPath));
            if (runs[^1].ExitCode != 0)
                throw new InvalidOperationException(
                    $"hen flex {casePath} exited with {runs[^1].ExitCode}: {runs[^1].Errors}");
        }
        var result = JsonSerializer.Deserialize<FlexibilityResult>(
            await File.ReadAllTextAsync(resultPath), HenJson.Options)!;
        Row(
            name, $"{CaseFile.Read(casePath).Uncertainty.Count}", $"{result.DegreesOfFreedom}", $"{result.Index:F4}",
            result.Proven ? "yes" : result.Index == result.LowerBound ? "lower end" : "no",
            Seconds(Median(runs.Select(run => (double?)run.Seconds))),
            Megabytes(runs.Max(run => run.PeakBytes)));
    }

    private static async Task DesignAsync(Bench bench)
    {
        string[] asInThePaper = ["--areas", "unlimited", "--average-critical-points"];
        (string Name, string Case, string[] Options)[] rows =
        [
            ("escobar-1", Bench.Example("escobar-1"), []),
            ("escobar-2a", Bench.Example("escobar-2a"), []),
            ("escobar-2b", Bench.Example("escobar-2b"), []),
            ("escobar-2c", Bench.Example("escobar-2c"), []),
            ("escobar-1, as in the paper", Bench.Example("escobar-1"), asInThePaper),
            ("escobar-2b, as in the paper", Bench.Example("escobar-2b"), asInThePaper),
            ($"hydrotreater-3p, ±{Kelvin} K and ±{FlowPercent} %", WithRanges("hydrotreater-3p", flows: true),
                ["--gap", "0.03"]),
            ($"dairy-3p, ±{DairyPercent} % on two flows", Dairy(), []),
        ];
        Header("case", "cost", "bound", "gap", "index", "first flexible network", "time", "peak memory");
        foreach (var (name, path, options) in rows.Where(row => bench.Wants(row.Name)))
        {
            var runs = await bench.SolveAsync(path, options == asInThePaper ? "paper" : "flexible", options);
            double? Typical(Func<Solved, double?> figure) => Median(runs.Select(figure));
            Row(
                name, Money(Typical(run => run.Result.TotalAnnualCost)), Money(Typical(run => run.Result.LowerBound)),
                Percent(Typical(run => run.Result.Gap)), $"{Typical(run => run.Result.Flexibility?.Index):F4}",
                Seconds(Typical(FirstFlexible)), Seconds(Typical(run => run.Process.Seconds)),
                Megabytes(runs.Max(run => run.Process.PeakBytes)));
        }
    }

    private static double? FirstFlexible(Solved run) =>
        run.Result.FlexibilityRounds.FirstOrDefault(round =>
            round is { Proven: true, Index: >= Precision.Covered })?.Seconds
        + (run.Process.Seconds - run.Result.Seconds);

    public static string Dairy() => Bench.Save("dairy-3p-2-ranges", CaseFile.Read(Bench.Example("dairy-3p")) with
    {
        Uncertainty =
        [
            new("Raw milk", StreamParameter.Cp, DairyPercent, DairyPercent, Percent: true),
            new("Ammonia", StreamParameter.Cp, DairyPercent, DairyPercent, Percent: true),
        ],
    });

    public static string WithRanges(string example, bool flows)
    {
        var plant = CaseFile.Read(Bench.Example(example));
        UncertainParameter[] ranges =
        [
            .. plant.Streams.Select(
                stream => new UncertainParameter(stream.Name, StreamParameter.Supply, Kelvin, Kelvin)),
            .. plant.Streams.Where(_ => flows)
                .Select(stream =>
                    new UncertainParameter(stream.Name, StreamParameter.Cp, FlowPercent, FlowPercent, Percent: true)),
        ];
        return Bench.Save($"{example}-{ranges.Length}-ranges", plant with { Uncertainty = ranges });
    }
}
