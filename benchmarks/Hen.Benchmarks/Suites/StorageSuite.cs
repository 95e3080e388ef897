using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Designs with heat pumps and tanks on offer.</summary>
internal static class StorageSuite
{
    private static readonly (string Name, Func<string> Case, double Gap, int Seconds)[] Rows =
    [
        ("heat-pump-4s", () => Bench.Example("heat-pump-4s"), 0.02, 60),
        ("dairy-heat-pump-3p", () => Bench.Example("dairy-heat-pump-3p"), 0.02, 60),
        ("batch-4s", () => Bench.Example("batch-4s"), 0.05, 60),
        ("brewery, a week", () => Bench.Example("brewery-week"), 0.1, 120),
        ("brewery, a week, tank alone", () => Bench.Save("brewery-tank", Week() with { HeatPumps = [] }), 0.1, 120),
        ("brewery, a week, pumps alone", () => Bench.Save("brewery-pumps", Week() with { Loops = [] }), 0.1, 120),
        ("brewery, a year", () => Bench.Save("brewery-year", Year()), 0.15, 600),
    ];

    public static Suite Suite { get; } = new("storage", "heat pumps and tanks, until a gap or a time", async bench =>
    {
        Header("case", "goal", "limit", "cost", "bound", "gap", "time", "peak memory");
        foreach (var (name, path, gap, seconds) in Rows.Where(row => bench.Wants(row.Name)))
        {
            var runs = await bench.SolveAsync(path(), "storage", "--gap", $"{gap}", "--time-limit", $"{seconds}");
            double? Of(Func<DesignResult, double?> figure) => Median(runs.Select(run => figure(run.Result)));
            Row(
                name, Percent(gap), Seconds(seconds), Money(Of(result => result.TotalAnnualCost)),
                Money(Of(result => result.LowerBound)), Percent(Of(result => result.Gap)),
                Seconds(Median(runs.Select(run => (double?)run.Process.Seconds))),
                Megabytes(runs.Max(run => run.Process.PeakBytes)));
        }
    });

    private static Case Week() => CaseFile.Read(Bench.Example("brewery-week"));

    /// <summary>The week's streams again and again, with a price of power that follows day and season.</summary>
    private static Case Year()
    {
        var (week, random) = (Week(), new MersenneTwister(1));
        double[] noise = [.. Enumerable.Range(0, 8760 / 2).SelectMany(_ => TwoNormal())];
        return week with
        {
            Name = "brewery-year",
            Periods = [.. noise.Select((deviation, hour) => week.Periods[hour % week.Periods.Count] with
            {
                Name = $"hour {hour + 1}",
                Electricity = new(new(Math.Round(UsualPrice(hour) + (35 * deviation), 1), IsPerMWh: true)),
            })],
        };

        static double UsualPrice(int hour) =>
            105 + (55 * Math.Cos(Math.Tau * (hour - 7) / 12)) + (20 * Math.Cos(Math.Tau * hour / 8760));

        // Box and Muller's transform.
        double[] TwoNormal()
        {
            var (angle, radius) = (random.Uniform(0, Math.Tau), Math.Sqrt(-2 * Math.Log(1 - random.Uniform(0, 1))));
            return [radius * Math.Cos(angle), radius * Math.Sin(angle)];
        }
    }
}
