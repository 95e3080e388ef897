using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Rating;
using Hen.Tables;

namespace Hen.Benchmarks;

/// <summary>What a design promises under uncertainty, against what its network costs at independent points.</summary>
internal static class ExpectationSuite
{
    private const int Points = 2000, Seconds = 120;

    public static Suite Suite { get; } = new("expected", "promised costs against independent points", async bench =>
    {
        var table = TableFile.Read(Path.Combine(Bench.Root, "examples", "chemical-plant.csv"));
        var plant = TableImport.Read([table], new([])).ToCase();
        var (path, atRandom) = (Bench.Save("chemical-plant", plant), AtRandom(plant));
        Header(
            "operating cost", "seed", "cost", "bound", "gap", "sample", "index", $"cost at {Points:N0} points",
            "difference");
        foreach (var basis in ((string[])["expected", "nominal"]).Where(bench.Wants))
        {
            var runs = await bench.SolveAsync(path, basis, "--operating-cost", basis, "--time-limit", $"{Seconds}");
            foreach (var (i, result) in runs.Select(run => run.Result).Index())
            {
                var rated = NetworkRating.Run(atRandom, result.Network!).TotalAnnualCost;
                Row(
                    basis, $"{bench.FirstSeed + i}", Money(result.TotalAnnualCost), Money(result.LowerBound),
                    Percent(result.Gap), $"{result.Samples?.Count}", $"{result.Flexibility?.Index:F4}", Money(rated),
                    Percent((rated / result.TotalAnnualCost) - 1));
            }
        }
    });

    /// <summary>With periods that are drawn one by one, by no rule.</summary>
    private static Case AtRandom(Case plant)
    {
        var random = new MersenneTwister(1);
        double[] Shares() => [.. plant.Uncertainty.Select(_ => random.Uniform(0, 1))];
        return plant with
        {
            Uncertainty = [],
            Periods = [.. Enumerable.Range(0, Points).Select(k =>
                plant.PeriodAt(CostSample.PointAt(plant, plant.Periods[0], Shares())) with { Name = $"point {k}" })],
        };
    }
}
