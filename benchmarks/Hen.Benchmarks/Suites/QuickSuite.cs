using System.CommandLine;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// A case of every kind at fixed work. Costs and bounds repeat exactly, so a change in them is a change in the
/// algorithms, and a change in the work a second is one in their speed.
/// </summary>
internal static class QuickSuite
{
    private static readonly Option<string> Against = new("--against")
    {
        Description = "For the suite quick: another hen, which gets the wall time that each row took.",
    };

    private static readonly string[] Free = ["--structure", "free"];

    private static readonly (string Name, Func<string> Case, double Work, string[] Options)[] Rows =
    [
        ("escobar-2b-4p", () => Bench.Example("escobar-2b-4p"), 3, []),
        ("aromatics-9s, stage-wise", () => Bench.InStages(Bench.Example("aromatics-9s")), 12, []),
        ("bjork-15s, stage-wise", () => Bench.InStages(Bench.Example("bjork-15s")), 16, []),
        ("bjork-39s, stage-wise", () => Bench.InStages(Bench.Example("bjork-39s")), 40, []),
        ("crude-13s", () => Bench.Example("crude-13s"), 14, []),
        ("synheat-4s, 24 periods, free", () => Bench.WithPeriods("synheat-4s", 24), 10, Free),
        ("bjork-15s, 6 periods, free", () => Bench.WithPeriods("bjork-15s", 6), 30, Free),
        ("hydrotreater, 52 periods", () => Bench.WithPeriods("hydrotreater-3p", 52), 14, []),
        ("hydrotreater, 1,000 periods", () => Bench.WithPeriods("hydrotreater-3p", 1000), 24, []),
        ("akpomiemie-smith-6s, retrofit", () => Bench.Example("akpomiemie-smith-6s"), 10, []),
        ("crude-13s, retrofit", () => Bench.Example("crude-13s-retrofit"), 24, []),
        ("hydrotreater-3p, flexible", () => FlexibilitySuites.WithRanges("hydrotreater-3p", flows: true), 10, []),
        ("dairy-3p, flexible", FlexibilitySuites.Dairy, 12, []),
        ("aromatics-9s in shells", BuildableSuite.AromaticsInShells, 12, []),
        ("ciric-floudas-5s, budget", () => Bench.Example("ciric-floudas-5s"), 8, BuildableSuite.Budget),
        ("dairy-heat-pump-3p", () => Bench.Example("dairy-heat-pump-3p"), 6, []),
        ("batch-4s", () => Bench.Example("batch-4s"), 20, []),
    ];

    public static Suite Suite { get; } = new("quick", "cost and bound at fixed work", RunAsync) { Options = [Against] };

    private static async Task RunAsync(Bench bench)
    {
        var other = bench.Arguments?.GetValue(Against) is { } path ? bench with { Hen = Path.GetFullPath(path) } : null;
        Header("case", "work", "cost", "bound", "gap", "time", "work a second");
        foreach (var (name, makeCase, work, own) in Rows.Where(row => bench.Wants(row.Name)))
        {
            var (file, options) = (makeCase(), own.Append("--gap").Append("0").ToArray());
            var runs = await bench.SolveAsync(file, "quick", ["--work-limit", $"{work}", .. options]);
            Print(name, $"{work}", runs);
            if (other is null)
                continue;
            var seconds = Median(runs.Select(run => (double?)run.Process.Seconds));
            Print("the other", "", await other.SolveAsync(file, "other", ["--time-limit", $"{seconds}", .. options]));
        }
    }

    private static void Print(string name, string work, Solved[] runs)
    {
        double? Typical(Func<Solved, double?> figure) => Median(runs.Select(figure));
        string WithSpread(Func<Solved, double?> figure) => Money(Typical(figure))
            + (runs.Length > 1 ? $" ({Money(runs.Min(figure))} to {Money(runs.Max(figure))})" : "");
        Row(
            name, work, WithSpread(run => run.Result.TotalAnnualCost), WithSpread(run => run.Result.LowerBound),
            Percent(Typical(run => run.Result.Gap)), Seconds(Typical(run => run.Process.Seconds)),
            $"{Typical(run => run.Result.Work / run.Result.Seconds):F2}");
    }
}
