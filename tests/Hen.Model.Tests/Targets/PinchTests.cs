namespace Hen.Model.Tests;

public class PinchTests
{
    [Fact]
    public void A_pinched_problem_has_both_targets_and_a_pinch() =>
        Assert.Equal(
            [new("nominal", 450, 2100, 5100, new(590, 580))], Pinch.Targets(Plants.Example("synheat-4s")).Periods);

    [Fact]
    public void A_threshold_problem_has_no_pinch() =>
        Assert.Equal([new("nominal", 600, 0, 1000, null)], Pinch.Targets(Plants.Pair).Periods);

    [Fact]
    public void Streams_that_are_off_count_for_nothing()
    {
        var plant = Plants.Pair with
        {
            Periods = [Plants.Period("hot only", 1, ("C", new(Cp: 0))),
                Plants.Period("shut", 1, ("C", new(Cp: 0)), ("H", new(Duty: 0)))],
        };

        Assert.Equal([new("hot only", 0, 1000, 0, null), new("shut", 0, 0, 0, null)], Pinch.Targets(plant).Periods);
    }

    [Theory]
    [InlineData(100.1, 0, 200)]
    [InlineData(100.09, 300, 500)]
    public void Vapour_boils_a_liquid_only_if_it_is_the_minimum_approach_hotter(
        double condensing, double heating, double cooling)
    {
        var plant = Plants.Pair with
        {
            Streams = [new("Vapour", Side.Hot, condensing, condensing, 1, Duty: 500),
                new("Boil", Side.Cold, 90.1, 90.1, 1, Duty: 300)],
        };

        var targets = Pinch.Targets(plant).Periods[0];

        Assert.Equal((heating, cooling), (targets.MinHotUtility, targets.MinColdUtility));
    }

    [Fact]
    public void A_boiling_stream_makes_a_pinch_at_its_temperature()
    {
        // Above 110 °C, H has 400 kW for the 700 kW that boil at 100 °C.
        var plant =
            Plants.Pair with { Streams = [Plants.Pair.Streams[0], new("Boil", Side.Cold, 100, 100, 1, Duty: 700)] };

        Assert.Equal([new("nominal", 300, 600, 400, new(110, 100))], Pinch.Targets(plant).Periods);
    }

    [Fact]
    public void A_watt_is_not_lost_beside_a_gigawatt()
    {
        var plant = Plants.Pair with
        {
            Streams =
            [new("H", Side.Hot, 150, 50, 1, Duty: 1e6), new("C", Side.Cold, 160, 170, 1, Duty: 1e-3)]
        };

        Assert.Equal(1e-3, Pinch.Targets(plant).Periods[0].MinHotUtility, 12);
    }
}
