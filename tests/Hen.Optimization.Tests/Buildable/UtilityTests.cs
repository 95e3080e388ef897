using Hen.Optimization.Targets;

namespace Hen.Optimization.Tests;

/// <summary>Steam that boils and condenses, water that differs by season, and sources that run out.</summary>
public sealed class UtilityTests
{
    private const double Rounding = 0.01;

    /// <summary>No stage-wise network has a heater in the middle of a stream, and the best one costs 858,228.</summary>
    [Fact]
    public async Task Cheap_steam_heats_a_stream_before_the_effluent_does()
    {
        var result = await Solve.Async(Solve.Table("cheap-steam-first"));

        Assert.Equal(243_679, result.TotalAnnualCost!.Value, 25.0);
        Assert.InRange(result.LowerBound!.Value, 0.99 * 243_679, 243_680);
    }

    /// <summary>1,900 kW lie above 160 °C. They boil the water, whose preheating adds a tenth.</summary>
    [Fact]
    public async Task Only_the_heat_above_its_saturation_raises_steam()
    {
        foreach (var plant in new[] { Solve.Example("raised-steam"), Solve.Table("raised-steam") })
        {
            var steam = (await Solve.Async(plant)).Utilities.Single(utility => utility.Cost < 0);

            Assert.InRange(steam.MeanDuty, 2040, 2080);
            Assert.Equal(steam.MeanDuty * 3.6 / (2745.9 - 440.2), steam.MeanTonnesPerHour!.Value, 0.01);
        }
    }

    [Fact]
    public async Task Superheated_steam_gives_most_of_its_heat_where_it_condenses() => Assert.InRange(
        Solve.DutyOf(await Solve.Async(Solve.Example("superheated-steam")), "LP superheated"), 1200, 1330);

    [Fact]
    public async Task Each_season_has_its_own_water()
    {
        var result = await Solve.Async(Solve.Table("summer-water"));

        Assert.Equal([15, 29], result.Periods.Select(period => Assert.Single(period.Exchangers).Value.ColdIn));
        Assert.Equal(1, result.Periods[1].Exchangers.Single().Value.AreaUsed, 1e-3);
    }

    [Fact]
    public async Task No_more_is_taken_of_a_source_than_it_has()
    {
        var result = await Solve.Async(Solve.Table("surplus-steam"), gap: 0.02);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.Equal(2000, Solve.DutyOf(result, "Surplus LP steam"), Rounding);
    }

    [Fact]
    public async Task A_flue_gas_that_cannot_cool_so_far_is_told_of_the_efficiency()
    {
        var result = await Solve.Async(Solve.Example("cold-stack"));

        Assert.Equal(DesignStatus.Infeasible, result.Status);
        Assert.Contains("efficiency", Assert.Single(result.Messages));
    }

    /// <summary>The feed needs 9,000 kW, of which the product can give 5,400.</summary>
    [Theory]
    [InlineData(false, 3600, 1600, 0)]
    [InlineData(true, 9000, 7000, 5400)]
    public void Targets_fill_the_cheapest_utility_first_and_respect_forbidden_matches(
        bool isForbidden, double heating, double dearSteam, double water)
    {
        var plant = Solve.Table("surplus-steam") with { Forbidden = isForbidden ? [new("Product", "Feed")] : [] };

        var targets = Assert.Single(UtilityTargets.Of(plant, TestContext.Current.CancellationToken).Periods);

        Assert.Equal(heating, targets.MinHotUtility, Rounding);
        Assert.Equal(water, targets.MinColdUtility, Rounding);
        Assert.Equal([2000, dearSteam, water], targets.Utilities!.Values.Select(duty => Math.Round(duty, 2)));
    }

    /// <summary>The product and the feed never run together, so each has half of its duty on average.</summary>
    [Theory]
    [InlineData(false, 1800, 0)]
    [InlineData(true, 4500, 2700)]
    public void The_time_average_respects_forbidden_matches(bool isForbidden, double heating, double cooling)
    {
        static Period Without(string stream) =>
            new($"no {stream}", 1, new Dictionary<string, StreamOverride> { [stream] = new() { Flow = 0 } });
        var plant = Solve.Table("surplus-steam") with
        {
            Forbidden = isForbidden ? [new("Product", "Feed")] : [],
            Periods = [Without("Product"), Without("Feed")],
        };

        var stored = UtilityTargets.Of(plant, TestContext.Current.CancellationToken).TimeAverage!;

        Assert.Equal(heating, stored.MinHotUtility, Rounding);
        Assert.Equal(cooling, stored.MinColdUtility, Rounding);
    }

    [Fact]
    public void The_target_of_raised_steam_is_what_a_design_can_raise() => Assert.InRange(
        UtilityTargets.Of(Solve.Example("raised-steam"), TestContext.Current.CancellationToken).Periods[0]
            .Utilities!["LP steam"],
        2060, 2080);
}
