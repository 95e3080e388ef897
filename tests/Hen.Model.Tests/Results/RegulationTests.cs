namespace Hen.Model.Tests;

public class RegulationTests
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
                new("C", Side.Cold, 40, 40 + (800 / coldCp), 1, coldCp) { Limit = 150 },
            ],
        };

        // The ends are 70 and 30 K apart, and the area is that for 70 and 2 K. The wide end would close to 7.4 K.
        var state = StateOf(plant, 800, 800 / (0.5 * Plants.LogMean(70, 2)));

        Assert.Equal((ExchangerControl.Bypassed, side, 2), (state.Control, state.BypassSide, state.Approach));
        Assert.Equal(side == Side.Hot ? (42, 80) : (110, 148), (state.HotExit, state.ColdExit));
        Assert.Equal(28.0 / 108, state.Bypass!.Value, 6);
    }

    [Fact]
    public void The_side_that_would_pass_its_target_is_spared()
    {
        var hot = Plants.Pair.Streams[0] with { Target = 70 };
        var plant = Plants.Pair with { Streams = [hot, Plants.Pair.Streams[1]] };
        var roomy = Plants.PairDesign.With(0, unit => unit with { Area = 800 / (0.5 * Plants.LogMean(40, 30)) });

        var state = DesignResults.Describe(Plants.Header, plant, roomy with { Duties = [[800, 800, 0]] })
            .Periods[0].Exchangers["E1"];

        Assert.Equal((Side.Cold, 110, 70), (state.BypassSide, state.ColdExit, state.HotExit));
    }

    [Fact]
    public void A_heater_or_cooler_with_spare_area_is_throttled_and_overheats_nothing()
    {
        var roomy = Plants.PairDesign.With(1, unit => unit with { Area = 10 * unit.Area });

        var state = DesignResults.Describe(Plants.Header, Plants.Pair, roomy).Periods[0].Exchangers["Heater"];

        Assert.Equal((ExchangerControl.Throttled, 0.1), (state.Control, state.AreaUsed));
        Assert.Equal((120, 120, 80), (state.ColdOut, state.ColdExit, state.Approach));
        Assert.Equal((null, null), (state.Bypass, state.BypassSide));
    }

    [Theory]
    [InlineData(150, ExchangerControl.Throttled, 150)]
    [InlineData(100, ExchangerControl.Bypassed, 90.01)]
    public void A_side_that_only_boils_or_condenses_cannot_be_bypassed(
        double hotTarget, ExchangerControl control, double exit)
    {
        var plant = Plants.Pair with
        {
            Streams = [new("H", Side.Hot, 150, hotTarget, 1, Duty: 500), new("C", Side.Cold, 90, 90, 1, Duty: 500)],
        };

        var state = StateOf(plant, 500, 500 / (0.5 * Plants.LogMean(60, 0.01)));

        Assert.Equal((control, exit, 90), (state.Control, state.HotExit, state.ColdExit));
    }

    [Fact]
    public void The_approach_of_a_bypassed_condenser_is_that_at_its_dew_point()
    {
        // With a twentieth of the water led around, the rest leaves 80 / 0.95 K warmer than it came.
        var (exit, atDew, atBubble) = (20 + (80 / 0.95), 80 - (72 / 0.95), 80 - (8 / 0.95));
        var area = (100 * 3 / Plants.LogMean(120 - exit, atDew)) + (800 * 1.5 / Plants.LogMean(atDew, atBubble))
            + (100 * 2 / Plants.LogMean(atBubble, 60));

        var (vapour, water) = (Plants.Condensing.Streams[0], Plants.Condensing.Streams[1]);
        var plant = Plants.Condensing with { Streams = [vapour with { Limit = 80 }, water with { Limit = 105 }] };

        var state = StateOf(plant, 1000, area);

        Assert.Equal((Side.Cold, 0.05), (state.BypassSide, state.Bypass));
        Assert.Equal(atDew, state.Approach!.Value, 5);
    }

    /// <summary>3,500 kW take diesel from 200 to 60 °C, and water from 25 to 40 °C.</summary>
    [Theory]
    [InlineData(null, null, 60, 44.9, null)]
    [InlineData(null, 60.0, 60, 55, null)]
    [InlineData(null, null, 40, 40, 1 - (140 / 160.0))]
    [InlineData(50.0, null, 50.5, 45, 1 - (140 / 149.5))]
    public void Cooling_water_is_throttled_within_its_limit_and_beyond_that_the_stream_is_bypassed(
        double? dieselLimit, double? waterLimit, double dieselExit, double waterExit, double? bypass)
    {
        var plant = Plants.Pair with
        {
            Streams = [new("Diesel", Side.Hot, 200, 60, 1, 25) { Limit = dieselLimit }],
            Utilities = [new("CW", Side.Cold, 25, 40, 1, 10) { Limit = waterLimit }],
        };
        var area = 3500 / (0.5 * Plants.LogMean(200 - waterExit, dieselExit - 25));

        var run = Plants.Described(plant, Plants.Lone(plant, new("K", "Diesel", "CW", Area: area), 3500)).Periods[0];

        var state = run.Exchangers["K"];
        Assert.Equal(bypass is null ? ExchangerControl.Throttled : ExchangerControl.Bypassed, state.Control);
        Assert.Equal((dieselExit, waterExit, null), (state.HotExit, state.ColdExit, state.OtherBypass));
        Assert.Equal(bypass ?? -1, state.Bypass ?? -1, 6);
        Assert.Equal(3.6 * 3500 / (4.18 * (waterExit - 25)), run.Utilities!["CW"].TonnesPerHour!.Value, 0.1);
    }

    [Fact]
    public void Both_sides_are_bypassed_where_neither_is_enough()
    {
        var plant = Plants.Pair with
        {
            Streams =
                [new("H", Side.Hot, 150, 100, 1, 10) { Limit = 90 }, new("C", Side.Cold, 40, 65, 1, 20) { Limit = 80 }],
        };

        var state = StateOf(plant, 500, 500 / (0.5 * Plants.LogMean(150 - 79, 90 - 40)));

        Assert.Equal((90, 79, Side.Cold), (state.HotExit, state.ColdExit, state.BypassSide));
        Assert.Equal(1 - (25 / 39.0), state.Bypass!.Value, 6);
        Assert.Equal(1 - (50 / 60.0), state.OtherBypass!.Value, 6);
    }

    [Theory]
    [InlineData(0.5, ExchangerControl.Shut)]
    [InlineData(5, ExchangerControl.Bypassed)]
    public void An_exchanger_with_next_to_no_duty_is_shut(double duty, ExchangerControl control)
    {
        var network = Plants.Piped(Plants.Pair, "E H C, S Steam C, K H Water", "'H': ['E', 'K'], 'C': ['E', 'S']");

        var result = Plants.Described(Plants.Pair, new(network, [[duty, 1600 - duty, 1000 - duty]]));

        Assert.Equal(control, result.Periods[0].Exchangers["E"].Control);
    }

    private static ExchangerState StateOf(Case plant, double duty, double area)
    {
        var design = new Design(Plants.Piped(plant, "E H C", "'H': ['E'], 'C': ['E']"), [[duty]])
            .With(0, unit => unit with { Area = area });
        Assert.Empty(Verifier.Faults(plant, design));
        return DesignResults.Describe(Plants.Header, plant, design).Periods[0].Exchangers["E"];
    }
}
