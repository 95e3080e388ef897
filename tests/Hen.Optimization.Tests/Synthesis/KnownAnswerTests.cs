using Hen.Benchmarks;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;
using Hen.Tables;

namespace Hen.Optimization.Tests;

/// <summary>Costs of networks that were found, and checked, independently of this code.</summary>
public class KnownAnswerTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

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
        Assert.NotNull(result.LowerBound);
        Assert.All(result.History, point => Assert.False(point.LowerBound > known + 1));
    }

    [Fact]
    public void A_bound_that_was_done_before_the_search_began_is_taken_up_again()
    {
        var table = TableFile.Read(Repository.PathOf("tests/Cases/fahrenheit.csv"));
        var plant = TableImport.Read([table], new TableOptions([])).ToCase() with { Structure = NetworkStructure.Free };
        var (context, ledger) = (new SolverContext(plant), new Ledger(plant, new(), DirectPool.NewRun(), new()));
        var space = DesignSpace.Of(context);
        var bound = new ColumnSubsolver(new(space.Case), ledger, default);

        // The bound measures its accuracy by a dear network at first.
        ledger.Offer(new SizeTask([space.UtilitiesOnly()], double.MaxValue).Run(context, Cancellation));
        Advance(bound, 2000);
        Advance(new SearchSubsolver(space, ledger, [], seed: 1, withAlternatives: false), 50);
        Advance(bound, 2000);

        Assert.True(ledger.GapIsReached);
        Assert.InRange(ledger.Bound, 0.99 * 16_092.8, 16_092.9);

        void Advance(Subsolver subsolver, int tasks)
        {
            for (; tasks > 0 && subsolver.Next() is { } order; tasks--)
                order.Accept(order.Task.Run(context, Cancellation));
        }
    }

    [Fact]
    public async Task A_small_tree_that_cannot_close_leaves_the_work_to_another_bound()
    {
        var result = await Solve.Async(CaseFile.Read(Repository.PathOf("tests/Cases/starved-bound.json")));

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0.99 * 157_132, 157_133);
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
        var result = await Solve.Async(Solve.Example(name) with { Structure = NetworkStructure.Stagewise }, gap: 0.03);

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
}
