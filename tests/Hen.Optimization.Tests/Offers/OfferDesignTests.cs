using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

public class OfferDesignTests
{
    private const double Work = 0.5;

    /// <summary>
    /// H condenses at 40 °C and C boils at 80 °C, so they cannot meet. U is 1, and a m² costs 10. Steam and water alone
    /// cost 1,000 × 100 + 750 × 10 and 25 + 25 m², which is 108,000.
    /// </summary>
    private static readonly Case Lift = new()
    {
        TemperatureUnit = TemperatureUnit.C,
        MinApproach = 5,
        Stages = 1,
        Structure = NetworkStructure.Free,
        Streams = [new("H", Side.Hot, 40, 40, 2, Duty: 750), new("C", Side.Cold, 80, 80, 2, Duty: 1000)],
        Utilities = [new("heating", Side.Hot, 120, 120, 2, 100), new("cooling", Side.Cold, 10, 10, 2, 10)],
        ExchangerCost = new(0, 10, 1),
        Electricity = new(120),
        HeatPumps = [new("pump", 30, 90, 2, new(5000, 20, 1)) { Cop = 4 }],
    };

    /// <summary>H has 600 kW for two hours, and then C needs 200 kW for six.</summary>
    private static readonly Case Batch = Lift with
    {
        Streams = [new("H", Side.Hot, 100, 100, 2, Duty: 600), new("C", Side.Cold, 40, 40, 2, Duty: 200)],
        Periods = [Without("C", hours: 2), Without("H", hours: 6)],
        Electricity = new(),
        HeatPumps = [],
        Loops = [new("tank", 60, 80, 2, new(1000, 2, 1))],
    };

    /// <summary>The pump does not pay. A kW of heating emits 1.6 t a year, and one from the pump 0.2 t.</summary>
    private static readonly Case Emitting = Lift with
    {
        Utilities = [Lift.Utilities[0] with { Co2 = 0.2 }, Lift.Utilities[1]],
        Electricity = new(600, Co2: 0.1),
        Economics = new() { HoursPerYear = 8000 },
    };

    [Fact]
    public async Task A_pump_that_pays_takes_all_the_heat()
    {
        var result = await DesignAsync(Lift);

        // 250 kW of power at 120, a pump for 5,000 + 20 × 1,000, and 75 + 100 m².
        AssertProven(30_000 + 25_000 + 1750, result);
        Assert.Equal(1000, Assert.Single(result.Network!.HeatPumps!).Capacity, 0.01);
        Assert.Equal(250, Assert.Single(result.HeatPumps!).MeanPower, 0.01);
    }

    [Fact]
    public async Task A_tank_carries_the_heat_of_one_period_to_the_next()
    {
        var result = await DesignAsync(Batch);

        // A tank for 1,000 + 2 × 1,200 kWh, and 600 + 200 kW across 40 and 20 K, whose mean is 20 / ln 2.
        AssertProven(3400 + (10 * 800 * Math.Log(2) / 20), result);
        Assert.Equal(1200, Assert.Single(result.Network!.Loops!).Capacity!.Value, 0.01);
    }

    [Fact]
    public async Task A_tank_gives_back_what_it_takes_and_stays_within_its_capacity()
    {
        var plant = Batch with
        {
            Periods = [Without("C", 2), Without("H", 3), Without("C", 0.5), Without("H", 6)],
            Loops = [Batch.Loops[0] with { MaxCapacity = 700 }],
        };

        var result = await DesignAsync(plant);

        var (capacity, level) = (result.Network!.Loops![0].Capacity!.Value, result.Periods[^1].Loops!["tank"].Level);
        Assert.Equal(700, capacity, 0.01);
        foreach (var (period, run) in plant.Periods.Zip(result.Periods))
        {
            var gain = result.Network.Exchangers.Sum(unit =>
                run.Duties[unit.Name] * (unit.Cold == "tank" ? 1 : unit.Hot == "tank" ? -1 : 0));
            level += period.Hours * gain;
            Assert.Equal(level!.Value, run.Loops!["tank"].Level!.Value, 0.01);
            Assert.InRange(level.Value, -0.01, capacity + 0.01);
        }

        // It fills, gives 600 kWh, gets 300 and gives the last 400.
        var given = plant.Periods.Zip(result.Periods, (period, run) => period.Hours * run.Loops!["tank"].Given).Sum();
        Assert.Equal(1000, given!.Value, 0.1);
    }

    [Fact]
    public async Task A_loop_without_a_tank_joins_streams_that_may_not_meet()
    {
        var result = await DesignAsync(Batch with
        {
            Periods = [Period.Nominal],
            Forbidden = [new("H", "C")],
            Loops = [new("ring", 60, 80, 2, null)],
        });

        // 200 kW go round. The other 400 are cooled at 10 each, across 90 K.
        AssertProven((10 * 400 * Math.Log(2) / 20) + 4000 + (10 * 400 / 90.0), result);
    }

    [Theory]
    [InlineData(120, 100, 100)]
    [InlineData(600, 20, 100)]
    [InlineData(120, 20, 30)]
    public async Task A_pump_that_does_not_pay_is_not_bought(double power, double perKilowatt, double heating)
    {
        var result = await DesignAsync(Lift with
        {
            Utilities = [Lift.Utilities[0] with { Price = heating }, Lift.Utilities[1]],
            Electricity = new(power),
            HeatPumps = [Lift.HeatPumps[0] with { Cost = new(5000, perKilowatt, 1) }],
        });

        AssertProven((1000 * heating) + 8000, result);
        Assert.Empty(result.Network!.Installations());
    }

    [Fact]
    public async Task Offers_never_make_a_design_dearer()
    {
        var plain = HandWorked.Pair with { Structure = NetworkStructure.Free, ExchangerCost = new(500, 30, 0.8) };
        var offered = plain with
        {
            Electricity = new(300),
            HeatPumps = [new("pump", new(30, 60), new(120, 170), 2, new(2000, 30, 0.9))],
            Loops = [new("ring", new(50, 80), new(100, 140), 2, null)],
        };

        var (without, with) = (await DesignAsync(plain), await DesignAsync(offered));

        Assert.InRange(with.TotalAnnualCost!.Value, 0, without.TotalAnnualCost!.Value * (1 + 1e-6));
    }

    [Fact]
    public async Task A_pump_runs_when_power_earns_money_and_stands_when_it_is_dear()
    {
        Period At(double price) => Period.Nominal with { Name = $"at {price}", Electricity = new(price) };

        var result = await DesignAsync(Lift with { Periods = [At(-200), At(1000)] });

        // Half of −200 × 250 and half of 107,500, with the pump and both sets of exchangers.
        AssertProven(-25_000 + 53_750 + 25_000 + 1750 + 500, result);
        Assert.Equal(500, Assert.Single(result.HeatPumps!).MeanDuty, 0.01);
    }

    [Fact]
    public async Task A_cap_on_CO2_buys_just_enough_of_a_pump()
    {
        var result = await DesignAsync(Emitting with { Limits = new() { Co2 = 900 } });

        // Half of each duty: 125 kW of power at 600, a pump for 15,000, half of 1,750 and half of 108,000.
        AssertProven(75_000 + 15_000 + 875 + 54_000, result);
        Assert.Equal(900, result.Economics!.Co2!.Value, 0.01);
    }

    [Fact]
    public async Task A_price_of_CO2_can_make_a_pump_pay()
    {
        var result = await DesignAsync(Emitting with { Economics = Emitting.Economics with { Co2Price = 100 } });

        AssertProven(150_000 + (200 * 100) + 25_000 + 1750, result);
    }

    [Fact]
    public async Task A_cap_below_what_the_pump_alone_emits_has_no_network()
    {
        var justBelow = await Solve.WithinAsync(Emitting with { Limits = new() { Co2 = 190 } }, Work);
        var farBelow = await Solve.WithinAsync(Emitting with { Limits = new() { Co2 = 50 } }, 10 * Work);

        Assert.Null(justBelow.Network);
        Assert.Equal(DesignStatus.Infeasible, farBelow.Status);
    }

    [Fact]
    public async Task A_pump_heats_a_stream_for_which_no_utility_is_hot_enough()
    {
        var plant = Lift with { Utilities = [Lift.Utilities[0] with { Supply = 70, Target = 70 }, Lift.Utilities[1]] };

        var without = await Solve.WithinAsync(plant with { HeatPumps = [] }, Work);

        Assert.Equal(DesignStatus.Infeasible, without.Status);
        AssertProven(56_750, await DesignAsync(plant));
    }

    [Fact]
    public async Task A_pump_of_today_pays_only_for_the_capacity_that_is_added()
    {
        var smaller = Lift with { HeatPumps = [Lift.HeatPumps[0] with { MaxCapacity = 400 }] };
        var today = (await DesignAsync(smaller)).Network;

        var result = await DesignAsync(Lift with { Existing = today });

        // 600 kW more, and 60 % of the 175 m².
        AssertProven(30_000 + 5000 + (20 * 600) + 1050, result);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(3)]
    [InlineData(26)]
    [InlineData(35)]
    [InlineData(36)]
    public async Task No_valid_network_of_a_random_case_is_below_its_bound(int seed)
    {
        var (plant, networks) = OfferPlants.WithNetworks(seed);

        var result = await DesignAsync(plant);

        Assert.InRange(result.LowerBound!.Value, 0, Costs.Of(plant, networks[0]).Total);
    }

    [Fact]
    public void A_cycle_is_rated_where_rounding_leaves_a_trace_of_a_gain()
    {
        var plant = CaseFile.Read(Repository.PathOf("tests/Cases/trace-of-gain.json"));

        var rated = NetworkRating.Run(plant, plant.Existing!, TestContext.Current.CancellationToken);

        Assert.NotNull(rated.TotalAnnualCost);
    }

    private static Period Without(string stream, double hours) =>
        new($"{hours} h without {stream}", hours, new Dictionary<string, StreamOverride> { [stream] = new(Duty: 0) })
        {
            Hours = hours,
        };

    /// <summary>One that the verifier passes, and whose rating gives its cost back.</summary>
    private static async Task<DesignResult> DesignAsync(Case plant)
    {
        var result = await Solve.WithinAsync(plant, Work);
        Assert.NotNull(result.Network);
        Assert.Empty(Verifier.Faults(plant, DesignResults.DesignOf(plant, result)));
        var rated = NetworkRating.Run(plant, result.Network, TestContext.Current.CancellationToken);
        Assert.Equal(1, rated.TotalAnnualCost / result.TotalAnnualCost ?? 0, 1e-5);
        return result;
    }

    private static void AssertProven(double byHand, DesignResult result)
    {
        Assert.Equal(byHand, result.TotalAnnualCost!.Value, 1e-5 * byHand);
        Assert.InRange(result.LowerBound ?? 0, 0.99 * byHand, byHand);
    }
}
