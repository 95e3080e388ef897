using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Designs in shells, within a budget, and both at once on a refinery's table.</summary>
internal static class BuildableSuite
{
    public static string[] Budget { get; } = ["--max-investment", "2000000"];

    public static Suite Suite { get; } = new("buildable", "shells and budgets, with default options", async bench =>
    {
        var cases = Path.Combine(Bench.Root, "tests", "Cases");
        (string Name, string Path, string[] Options)[] rows =
        [
            ("temperature-cross", Path.Combine(cases, "temperature-cross.json"), []),
            ("aromatics-9s in shells", AromaticsInShells(), []),
            ("ciric-floudas-5s, budget", Bench.Example("ciric-floudas-5s"), Budget),
            ("preheat-train", Path.Combine(cases, "Tables", "preheat-train.csv"), []),
        ];
        Header("case", "cost", "bound", "gap", "investment", "time", "peak memory");
        foreach (var (name, path, options) in rows.Where(row => bench.Wants(row.Name)))
        {
            var runs = await bench.SolveAsync(path, "buildable", options);
            double? Of(Func<DesignResult, double?> figure) => Median(runs.Select(run => figure(run.Result)));
            Row(
                name, Money(Of(result => result.TotalAnnualCost)), Money(Of(result => result.LowerBound)),
                Percent(Of(result => result.Gap)), Money(Of(result => result.Economics?.Investment)),
                Seconds(Median(runs.Select(run => (double?)run.Process.Seconds))),
                Megabytes(runs.Max(run => run.Process.PeakBytes)));
        }
    });

    /// <summary>In shells of at most 500 m², at an approach of 10 K, and with no limit past a target.</summary>
    public static string AromaticsInShells()
    {
        var plant = CaseFile.Read(Bench.Example("aromatics-9s"));
        return Bench.Save("aromatics-9s-shells", plant with
        {
            MinApproach = 10,
            Streams = [.. plant.Streams.Select(stream => stream with { Limit = null })],
            Utilities = [.. plant.Utilities.Select(utility => utility with { Limit = null })],
            ExchangerCost = new(10_000, 350, 0.8) { Type = ExchangerType.ShellAndTube, MaxArea = 500 },
        });
    }
}
