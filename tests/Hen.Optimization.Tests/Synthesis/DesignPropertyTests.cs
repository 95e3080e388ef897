using Hen.Benchmarks;

namespace Hen.Optimization.Tests;

/// <summary>Whole runs on seeded random cases.</summary>
public class DesignPropertyTests
{
    private const double Gap = 0.01;

    /// <summary>SCIP's solutions may break its constraints by about this, relative to the cost.</summary>
    private const double ScipTolerance = 1e-4;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1000, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_network_beats_the_bound_and_scip_agrees(int seed)
    {
        var plant = RandomPlants.Draw(seed);

        var result = await Solve.Async(plant, Gap, (DualMethod)(seed % 2));

        var ours = SomeNetworks.Valid(new SolverContext(plant), 30).Min(network => (double?)network.Cost);
        var scip = Scip.Solve(plant, seconds: 600, Gap, nodes: 300);
        if (result.Status == DesignStatus.Infeasible)
        {
            Assert.Equal((null, null), (ours, scip.Cost));
            return;
        }
        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.False(scip.Infeasible);
        Assert.NotNull(ours ?? scip.Cost);
        Assert.False(result.LowerBound > ours, $"{result.LowerBound} is above a network of {ours}");
        Assert.False(
            result.LowerBound > scip.Cost * (1 + ScipTolerance), $"{result.LowerBound} is above SCIP's {scip.Cost}");
        if (plant.MeanTemperatureDifference == MeanKind.Chen)
            Assert.False(scip.Bound > result.TotalAnnualCost * (1 + ScipTolerance), $"SCIP proves {scip.Bound}");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Order_and_temperature_unit_do_not_change_the_answer(int seed)
    {
        var plant = RandomPlants.Draw(seed + 100);
        var reversed = Twins.Reordered(Twins.Shifted(plant, 273.15).Plant).Plant;

        var result = await Solve.Async(plant, Gap);
        var twin = await Solve.Async(reversed with { TemperatureUnit = TemperatureUnit.K }, Gap, seed: 2);

        Assert.Contains(result.Status, new[] { DesignStatus.Optimal, DesignStatus.Infeasible });
        Assert.Equal(result.Status, twin.Status);
        Assert.False(result.LowerBound > twin.TotalAnnualCost * (1 + 1e-7));
        Assert.False(twin.LowerBound > result.TotalAnnualCost * (1 + 1e-7));
    }
}
