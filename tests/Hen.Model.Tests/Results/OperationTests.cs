namespace Hen.Model.Tests;

public class OperationTests
{
    [Theory]
    [InlineData(10, 20, Side.Hot)]
    [InlineData(20, 10, Side.Cold)]
    public void A_bypass_shows_the_true_outlet_and_approach_on_the_side_that_strays_least(
        double hotCp, double coldCp, Side side)
    {
        var plant = Plants.Pair with
        {
            Streams =
            [
                new("H", Side.Hot, 150, 150 - (800 / hotCp), 1, hotCp),
                new("C", Side.Cold, 40, 40 + (800 / coldCp), 1, coldCp),
            ],
        };

        // The ends are 70 and 30 K apart, and the area is that for 70 and 2 K. The wide end would close to 7.4 K.
        var state = StateOf(plant, 800, 800 / (0.5 * Plants.LogMean(70, 2)));

        Assert.Equal((ExchangerControl.Bypassed, side, 2), (state.Control, state.BypassSide, state.Approach));
        Assert.Equal(side == Side.Hot ? (42, null) : (null, 148), (state.HotExit, state.ColdExit));
        Assert.Equal(28.0 / 108, state.Bypass, 6);
    }

    [Fact]
    public void The_side_that_would_pass_its_target_is_spared()
    {
        var hot = Plants.Pair.Streams[0] with { Target = 70 };
        var plant = Plants.Pair with { Streams = [hot, Plants.Pair.Streams[1]] };
        var roomy = Plants.PairDesign.With(0, unit => unit with { Area = 800 / (0.5 * Plants.LogMean(40, 30)) });

        var state = DesignResults.Describe(Plants.Header, plant, roomy with { Duties = [[800, 800, 0]] })
            .Periods[0].Exchangers["E1"];

        Assert.Equal((Side.Cold, 110, null), (state.BypassSide, state.ColdExit, state.HotExit));
    }

    [Fact]
    public void A_heater_or_cooler_with_spare_area_is_throttled_and_overheats_nothing()
    {
        var roomy = Plants.PairDesign.With(1, unit => unit with { Area = 10 * unit.Area });

        var state = DesignResults.Describe(Plants.Header, Plants.Pair, roomy).Periods[0].Exchangers["Heater"];

        Assert.Equal((ExchangerControl.Throttled, 0.1), (state.Control, state.AreaUsed));
        Assert.Equal((120, null, 80), (state.ColdOut, state.ColdExit, state.Approach));
    }

    [Theory]
    [InlineData(150, ExchangerControl.Throttled, null)]
    [InlineData(100, ExchangerControl.Bypassed, 90.01)]
    public void A_side_that_only_boils_or_condenses_cannot_be_bypassed(
        double hotTarget, ExchangerControl control, double? exit)
    {
        var plant = Plants.Pair with
        {
            Streams = [new("H", Side.Hot, 150, hotTarget, 1, Duty: 500), new("C", Side.Cold, 90, 90, 1, Duty: 500)],
        };

        var state = StateOf(plant, 500, 500 / (0.5 * Plants.LogMean(60, 0.01)));

        Assert.Equal((control, exit, null), (state.Control, state.HotExit, state.ColdExit));
    }

    [Fact]
    public void The_approach_of_a_bypassed_condenser_is_that_at_its_dew_point()
    {
        // With a twentieth of the water led around, the rest leaves 80 / 0.95 K warmer than it came.
        var (exit, atDew, atBubble) = (20 + (80 / 0.95), 80 - (72 / 0.95), 80 - (8 / 0.95));
        var area = (100 * 3 / Plants.LogMean(120 - exit, atDew)) + (800 * 1.5 / Plants.LogMean(atDew, atBubble))
            + (100 * 2 / Plants.LogMean(atBubble, 60));

        var state = StateOf(Plants.Condensing, 1000, area);

        Assert.Equal((Side.Cold, 0.05), (state.BypassSide, state.Bypass));
        Assert.Equal(atDew, state.Approach!.Value, 5);
    }

    private static ExchangerState StateOf(Case plant, double duty, double area)
    {
        var design = new Design(Plants.Piped(plant, "E H C", "'H': ['E'], 'C': ['E']"), [[duty]])
            .With(0, unit => unit with { Area = area });
        Assert.Empty(Verifier.Faults(plant, design));
        return DesignResults.Describe(Plants.Header, plant, design).Periods[0].Exchangers["E"];
    }
}
