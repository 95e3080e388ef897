using Hen.Benchmarks;
using Hen.Optimization.Search;
using Hen.Tables;

namespace Hen.Optimization.Tests;

/// <summary>Costs of networks that were found, and checked, independently of this code.</summary>
public class KnownAnswerTests
{
    [Theory]
    [InlineData("escobar-nominal", 92_402.24)]
    [InlineData("escobar-1-2p", 109_451.05)]
    [InlineData("escobar-2b-4p", 144_978.98)]
    [InlineData("synheat-4s", 154_995.48)]
    [InlineData("floudas-3p", 426_861.63)]
    [InlineData("spec2-6s", 630_922.29)]
    public async Task A_small_case_is_solved_to_its_known_cost(string name, double known)
    {
        var result = await Solve.Async(Solve.Example(name));

        Assert.Equal((DesignStatus.Optimal, StopReason.GapReached), (result.Status, result.StopReason));
        Assert.InRange(result.TotalAnnualCost!.Value, 0.998 * known, 1.002 * known);
        Assert.InRange(result.LowerBound!.Value, 0.99 * result.TotalAnnualCost.Value, known);
    }

    [Theory]
    [InlineData("fahrenheit.csv", NetworkStructure.Stagewise, 16_093)]
    [InlineData("fahrenheit.csv", NetworkStructure.Free, 16_093)]
    [InlineData("six-decimals.json", NetworkStructure.Stagewise, 6_229)]
    [InlineData("six-decimals.json", NetworkStructure.Free, 6_229)]
    [InlineData("just-touching.json", NetworkStructure.Stagewise, 16_117)]
    [InlineData("just-touching.json", NetworkStructure.Free, 16_117)]
    [InlineData("heater-first.json", NetworkStructure.Free, 75_712)]
    public async Task No_bound_of_a_run_is_above_a_network_at_the_edge_of_the_rules(
        string file, NetworkStructure structure, double known)
    {
        var path = Repository.PathOf($"tests/Cases/{file}");
        var plant = file.EndsWith(".csv", StringComparison.Ordinal)
            ? TableImport.Read([TableFile.Read(path)], new TableOptions([])).ToCase()
            : CaseFile.Read(path);

        var result = await Solve.Async(plant with { Structure = structure });

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.TotalAnnualCost!.Value, 0, known + 1);
        Assert.All(result.History, point => Assert.False(point.LowerBound > known + 1));
    }

    [Fact]
    public async Task A_bound_that_was_done_before_the_search_began_is_taken_up_again()
    {
        var table = TableFile.Read(Repository.PathOf("tests/Cases/fahrenheit.csv"));
        var plant = TableImport.Read([table], new TableOptions([])).ToCase() with { Structure = NetworkStructure.Free };

        var result = await Designer.SolveAsync(
            plant, new DesignOptions { TimeLimitSeconds = 60 }, new SearchLastPool(),
            stop: TestContext.Current.CancellationToken);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0.99 * 16_092.8, 16_092.9);
    }

    [Fact]
    public async Task Subgradient_steps_close_the_gap_too()
    {
        var result = await Solve.Async(Solve.Example("escobar-2b-4p"), gap: 0.05, DualMethod.Subgradient);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0.95 * 144_978.98, 144_978.98);
    }

    [Theory]
    [InlineData("hydrotreater-3p", 6_229_582.36)]
    [InlineData("aromatics-9s", 2_919_912.31)]
    [InlineData("spec3-10s", 64_424.88)]
    public async Task A_plant_gets_a_good_network_and_a_useful_bound(string name, double known)
    {
        var result = await Solve.Async(Solve.Example(name), gap: 0.03);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0.96 * known, known);
    }

    [Fact]
    public async Task Many_periods_are_searched_on_a_sample_and_served_in_full()
    {
        var plant = SyntheticPeriods.Around(Solve.Example("hydrotreater-3p"), 52, seed: 3);

        var result = await Solve.Async(plant, gap: 0.1);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        var exchangers = result.Network!.Exchangers;
        double[][] duties =
            [.. result.Periods.Select(period => exchangers.Select(e => period.Duties[e.Name]).ToArray())];
        Assert.Equal(52, duties.Length);
        Assert.Empty(Verifier.Faults(plant, new Design(result.Network, duties)));
    }

    /// <summary>Holds the walks back at first, so that the bounds measure their accuracy by a dear network.</summary>
    private sealed class SearchLastPool : ISolverPool
    {
        private readonly DirectPool pool = new();
        private readonly Task headStart = Task.Delay(TimeSpan.FromSeconds(1.5));

        public int Threads => 1;

        public async Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
        {
            if (task is AnnealTask)
                await headStart;
            return await pool.SolveAsync(plant, task, cancellation);
        }
    }
}
