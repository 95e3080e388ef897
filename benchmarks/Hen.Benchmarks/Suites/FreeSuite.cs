using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>
/// Free networks, from four streams to many in many periods. Each run ends at its goal, or at its limit.
/// </summary>
internal static class FreeSuite
{
    private static readonly Plant[] Plants =
    [
        new("synheat-4s", 24, 0.01, 20),
        new("escobar-1-2p", 0, 0.01, 20),
        new("escobar-2b-4p", 0, 0.01, 20),
        new("spec2-6s", 0, 0.01, 20),
        new("hydrotreater-3p", 0, 0.01, 20),
        new("akpomiemie-smith-6s", 3, 0.03, 60) { IsUnlike = true },
        new("bjork-15s", 0, 0.015, 120),
        new("bjork-39s", 0, 0.025, 300),
        new("bjork-15s", 6, 0.04, 90) { IsCharted = true },
        new("bjork-15s", 52, 0.055, 120) { IsCharted = true },
        new("bjork-15s", 365, 0.07, 150) { IsCharted = true },
        new("bjork-15s", 8760, 0.08, 600) { IsCharted = true },
        new("bjork-39s", 4, 0.07, 150),
        new("bjork-39s", 12, 0.09, 300) { IsCharted = true },
        new("hydrotreater-3p", 8760, 0.015, 300),
    ];

    public static Suite Suite { get; } = new("free", "free networks, each until its goal or its limit", async bench =>
    {
        Header("case", "goal", "limit", "seed", "cost", "bound", "gap", "time", "peak memory");
        var chart = new GapChart();
        foreach (var plant in Plants.Where(plant => bench.Wants(plant.Name)))
        {
            var runs = await bench.SolveAsync(
                plant.Path(), "free", "--structure", "free", "--gap", $"{plant.Goal}", "--time-limit",
                $"{plant.Seconds}");
            foreach (var (i, (result, process)) in runs.Index())
            {
                Row(
                    plant.Name, Percent(plant.Goal), $"{plant.Seconds} s", $"{bench.FirstSeed + i}",
                    Money(result.TotalAnnualCost), Money(result.LowerBound), Percent(result.Gap),
                    Seconds(process.Seconds), Megabytes(process.PeakBytes));
            }
            if (plant.IsCharted)
                chart.Add(plant.Name, runs[0]);
        }
        await File.WriteAllTextAsync(Path.Combine(Bench.Folder, "gaps.svg"), chart.ToString());
    });

    /// <param name="Periods">0 keeps the example's own.</param>
    private sealed record Plant(string Example, int Periods, double Goal, double Seconds)
    {
        public string Name => Periods == 0 ? Example : $"{Example}, {Periods:N0} {(IsUnlike ? "unlike " : "")}periods";

        /// <summary>Whether its periods are <see cref="SyntheticPeriods.Unlike"/> each other.</summary>
        public bool IsUnlike { get; init; }

        public bool IsCharted { get; init; }

        public string Path() => Periods == 0 ? Bench.Example(Example)
            : IsUnlike ? Bench.Save(
                $"{Example}-unlike", SyntheticPeriods.Unlike(CaseFile.Read(Bench.Example(Example)), Periods))
            : Bench.WithPeriods(Example, Periods);
    }
}
