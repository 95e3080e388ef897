using System.Text.Json;

namespace Hen.Optimization.Tests;

/// <summary>Cases at the edges of the model, most of them small enough to be worked by hand.</summary>
public class AwkwardCaseTests
{
    private const double Gap = 1e-3;

    /// <summary>U is 1 everywhere, and an exchanger costs 1,000 + 10 × area.</summary>
    private static Case Plant(params ProcessStream[] streams) => new()
    {
        TemperatureUnit = TemperatureUnit.C,
        MinApproach = 10,
        Stages = 2,
        Streams = streams,
        Utilities = [new("Steam", Side.Hot, 300, 300, 2, 100), new("Brine", Side.Cold, -30, -30, 2, 20)],
        ExchangerCost = new CostLaw(1000, 10, 1),
    };

    private static ProcessStream Stream(string name, double supply, double target, double cp) =>
        new(name, supply > target ? Side.Hot : Side.Cold, supply, target, 2, Cp: cp);

    private static double UnitCost(double duty, double hotEnd, double coldEnd) =>
        1000 + (10 * duty * (hotEnd == coldEnd ? 1 / hotEnd : Math.Log(hotEnd / coldEnd) / (hotEnd - coldEnd)));

    private static async Task<DesignResult> CostsAsync(double expected, Case plant)
    {
        var result = await Solve.Async(plant, Gap);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.TotalAnnualCost!.Value, expected * (1 - 1e-7), expected * (1 + 1e-6));
        Assert.InRange(result.LowerBound!.Value, expected * (1 - Gap), expected * (1 + 1e-9));
        Assert.DoesNotMatch("NaN|Infinity", JsonSerializer.Serialize(result, HenJson.Options));
        return result;
    }

    [Fact]
    public Task Balanced_streams_with_equal_end_differences_need_no_utility() =>
        CostsAsync(UnitCost(1000, 20, 20), Plant(Stream("H", 150, 50, 10), Stream("C", 30, 130, 10)));

    [Fact]
    public Task An_approach_of_exactly_the_minimum_is_allowed() =>
        CostsAsync(UnitCost(1000, 10, 10), Plant(Stream("H", 103.3, 3.3, 10), Stream("C", -6.7, 93.3, 10)));

    [Fact]
    public Task Only_hot_streams_get_a_cooler_each() => CostsAsync(
        UnitCost(1000, 130, 30) + UnitCost(200, 110, 70) + (20 * 1200),
        Plant(Stream("H1", 100, 0, 10), Stream("H2", 80, 40, 5)));

    [Fact]
    public Task A_threshold_case_needs_no_heating() => CostsAsync(
        UnitCost(500, 100, 100) + UnitCost(500, 130, 80) + (20 * 500),
        Plant(Stream("H", 150, 50, 10), Stream("C", 0, 50, 10)));

    [Fact]
    public Task A_threshold_case_needs_no_cooling() => CostsAsync(
        UnitCost(500, 100, 100) + UnitCost(500, 200, 250) + (100 * 500),
        Plant(Stream("H", 150, 100, 10), Stream("C", 0, 100, 10)));

    [Fact]
    public Task A_condenser_may_heat_a_reboiler() => CostsAsync(
        UnitCost(800, 25, 25),
        Plant(new("Top", Side.Hot, 125, 125, 2, Duty: 800), new("Bottom", Side.Cold, 100, 100, 2, Duty: 800)));

    [Fact]
    public async Task Without_a_minimum_approach_the_area_sets_the_approach()
    {
        // At an approach of d the exchanger carries 10 (100 − d) kW, and each utility 10 d.
        var best = Enumerable.Range(1, 200_000).Select(step => step * 1e-4).Min(d =>
            UnitCost(10 * (100 - d), d, d) + UnitCost(10 * d, 150, 150 + d) + UnitCost(10 * d, 80 + d, 80)
                + (1200 * d));

        await CostsAsync(best, Plant(Stream("H", 150, 50, 10), Stream("C", 50, 150, 10)) with { MinApproach = 0 });
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e4)]
    public Task Without_a_fixed_charge_the_cost_scales_from_watts_to_gigawatts(double scale) => CostsAsync(
        scale * (UnitCost(1000, 20, 20) - 1000),
        Plant(Stream("H", 150, 50, 10 * scale), Stream("C", 30, 130, 10 * scale)) with
        {
            ExchangerCost = new CostLaw(0, 10, 1),
        });

    [Fact]
    public Task A_stream_of_watts_is_served_beside_one_of_gigawatts() => CostsAsync(
        UnitCost(1e6, 20, 20) + UnitCost(1e-3, 30, 20) + (20 * 1e-3),
        Plant(Stream("H", 150, 50, 1e4), Stream("C", 30, 130, 1e4), Stream("Drip", 0, -10, 1e-4)));

    [Fact]
    public Task A_shutdown_costs_nothing_but_its_share_of_the_year()
    {
        var off = new Dictionary<string, StreamOverride> { ["H"] = new(Cp: 0) };
        var plant = Plant(Stream("H", 100, 0, 10)) with { Periods = [Period.Nominal, new("shut", 3, off)] };

        return CostsAsync(UnitCost(1000, 130, 30) + (20 * 1000 / 4.0), plant);
    }

    [Fact]
    public async Task Too_few_stages_are_proven_so_and_the_stream_is_named()
    {
        // H must pass both cold streams in series, since branches mix at one temperature.
        var plant = Plant(Stream("H", 150, 50, 10), Stream("Warm", 90, 140, 10), Stream("Cool", 40, 90, 10));

        var result = await Solve.Async(plant with { Stages = 1, Utilities = [] });

        Assert.Equal(DesignStatus.Infeasible, result.Status);
        Assert.Contains("among stage-wise networks of 1 stage", result.Messages[0]);
        Assert.Contains("short of its target in period 'nominal'", result.Messages[1]);
        await CostsAsync(2 * UnitCost(500, 10, 10), plant with { Utilities = [] });
    }
}
