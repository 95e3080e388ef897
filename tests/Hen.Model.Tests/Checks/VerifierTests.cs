namespace Hen.Model.Tests;

public class VerifierTests
{
    private static readonly Design Roomy = Plants.PairDesign with
    {
        Network = new(1, [.. Plants.PairDesign.Network.Exchangers.Select(unit => unit with { Area = 1e4 })]),
    };

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e5)]
    public void A_millionth_too_little_area_or_duty_is_seen_at_any_scale(double scale)
    {
        var scaled = Plants.Pair.Streams.Select(stream => stream with { Cp = stream.Cp * scale });
        var plant = Plants.Pair with { Streams = [.. scaled] };
        var design = new Design(
            new(1, [.. Plants.PairDesign.Network.Exchangers.Select(unit => unit with { Area = unit.Area * scale })]),
            [[800 * scale, 800 * scale, 200 * scale]]);

        Assert.Empty(Verifier.Faults(plant, design));
        Assert.Contains("E1 carries",
            Assert.Single(Verifier.Faults(plant, design.With(0, unit => unit with { Area = unit.Area * (1 - 1e-6) }))));
        Assert.Contains("H exchanges", Assert.Single(
            Verifier.Faults(plant, design with { Duties = [[800 * scale, 800 * scale, 199.999 * scale]] })));
    }

    [Fact]
    public void The_approach_holds_to_a_hundred_thousandth_of_a_kelvin()
    {
        Assert.Empty(Verifier.Faults(Plants.Pair with { MinApproach = 30.000005 }, Roomy));
        Assert.Contains("E1 has an approach of 30 K",
            Assert.Single(Verifier.Faults(Plants.Pair with { MinApproach = 30.00002 }, Roomy)));
    }

    [Fact]
    public void An_idle_exchanger_keeps_the_approach_unless_a_stream_is_off()
    {
        Case With(StreamOverride hot) => Plants.Pair with { Periods = [Plants.Period("low", 1, ("H", hot))] };

        Assert.Equal(
            ["In period low, E1 has an approach of 5 K, below the minimum of 10 K."],
            Verifier.Faults(With(new(Supply: 45, Target: 35)), Roomy with { Duties = [[0, 1600, 100]] }));
        Assert.Empty(Verifier.Faults(With(new(Supply: 45, Target: 35, Cp: 0)), Roomy with { Duties = [[0, 1600, 0]] }));
        Assert.Contains(
            "is off", Assert.Single(Verifier.Faults(With(new(Cp: 0)), Roomy with { Duties = [[1, 1599, 0]] })));
    }

    [Fact]
    public void No_area_carries_heat_across_an_end_of_zero()
    {
        var plant = Plants.Pair with { MinApproach = 0, Periods = [Plants.Period("p", 1, ("H", new(Target: 40)))] };

        Assert.Contains("E1 carries 1100 kW but its area allows 0 kW",
            Assert.Single(Verifier.Faults(plant, Roomy with { Duties = [[1100, 500, 0]] })));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1)]
    public void A_duty_or_area_that_is_no_amount_is_a_fault(double value)
    {
        Assert.NotEmpty(Verifier.Faults(Plants.Pair, Roomy with { Duties = [[value, 1600 - value, 1000 - value]] }));
        Assert.NotEmpty(Verifier.Faults(Plants.Pair, Roomy.With(0, unit => unit with { Area = value })));
    }

    [Fact]
    public void Faults_of_structure_come_before_any_period_is_run()
    {
        Assert.Contains(
            "forbids", Assert.Single(Verifier.Faults(Plants.Pair with { Forbidden = [new("H", "C")] }, Roomy)));
        Assert.Contains(
            "no area", Assert.Single(Verifier.Faults(Plants.Pair, Roomy.With(0, unit => unit with { Area = null }))));
        Assert.Contains("every period", Assert.Single(Verifier.Faults(Plants.Pair, Roomy with { Duties = [] })));
    }

    [Fact]
    public void Branches_mix_at_one_temperature_and_heaters_go_coldest_first()
    {
        var plant = Plants.Pair with
        {
            Streams = [.. Plants.Pair.Streams, new("Vapour", Side.Hot, 130, 130, 1, Duty: 200)],
            Utilities = [.. Plants.Pair.Utilities, new("Warm", Side.Hot, 110, 110, 1, 1)],
        };
        var design = new Design(
            new(1, [.. Roomy.Network.Exchangers, new("E2", "Vapour", "C", 1, 1e4),
                new("Preheater", "Warm", "C", Area: 1e4)]),
            [[600, 400, 400, 200, 400]]);

        var states = DesignResults.Describe(Plants.Header, plant, design).Periods[0].Exchangers;

        Assert.Empty(Verifier.Faults(plant, design));
        Assert.Equal((130, 80, 0.25), (states["E2"].HotOut, states["E2"].ColdOut, states["E2"].ColdSplit));
        Assert.Equal(
            (80, 100, 100, 120), (states["Preheater"].ColdIn, states["Preheater"].ColdOut, states["Heater"].ColdIn,
                states["Heater"].ColdOut));
    }

    [Fact]
    public void The_last_of_ten_thousand_periods_is_checked_too()
    {
        var plant =
            Plants.Pair with { Periods = [.. Enumerable.Range(1, 10_000).Select(p => Plants.Period($"p{p}", 1))] };
        var design = Roomy with { Duties = [.. Enumerable.Repeat(Roomy.Duties[0], 9_999), [800, 799, 200]] };

        Assert.StartsWith("In period p10000, C exchanges 1599 kW", Assert.Single(Verifier.Faults(plant, design)));
    }

    [Fact]
    public void Heaters_and_coolers_have_their_own_costs_and_periods_their_weights()
    {
        var plant = Plants.Pair with
        {
            HeaterCost = new(7, 1, 0.5),
            CoolerCost = new(5, 0, 1),
            Periods = [Plants.Period("a", 3), Plants.Period("b", 1), Plants.Period("c", 0)],
        };

        var costs = Costs.Of(plant, Roomy with { Duties = [[800, 800, 200], [0, 1600, 1000], [0, 1600, 1000]] });

        Assert.Equal(new Costs((0.75 * 82_000) + (0.25 * 170_000), 1_001_000 + 107 + 5), costs);
    }
}
