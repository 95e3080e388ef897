namespace Hen.Model.Tests;

public class FreeVerifierTests
{
    private static readonly Design Nested = Plants.NestedDesign;

    private static readonly Design Condenser =
        new(Plants.Piped(Plants.Condensing, "E H C", "'H': ['E'], 'C': ['E']"), [[1000]]);

    private static readonly double CondenserArea = (100 * 3 / Plants.LogMean(20, 8))
        + (800 * 1.5 / Plants.LogMean(8, 72)) + (100 * 2 / Plants.LogMean(72, 60));

    [Fact]
    public void Temperatures_follow_branches_in_series_and_within_branches()
    {
        var states = DesignResults.Describe(Plants.Header, Plants.Pair, Nested).Periods[0].Exchangers;

        Assert.Empty(Verifier.Faults(Plants.Pair, Nested));
        Assert.Equal(
            [(40, 60, 0.5), (60, 100, 0.25), (40, 100, 0.25), (60, 80, 0.25), (80, 120, 1), (10, 20, 1)],
            states.Values.Select(state => (state.ColdIn, state.ColdOut, state.ColdSplit)));
        Assert.Equal([100, 120, 150, 200, 200, 80], states.Values.Select(state => state.HotIn));
    }

    [Theory]
    [InlineData("E2 has an approach of 5 K", 0.5, 0.25, 0.25, 4.0 / 11, 7.0 / 11)]
    [InlineData("around E2 and S1 has the fractions 0.5 and 0.6", 0.5, 0.25, 0.25, 0.5, 0.6)]
    [InlineData("has the fractions 0.5, 0.75 and -0.25", 0.5, 0.75, -0.25, 0.5, 0.5)]
    [InlineData("E3 carries 300 kW on a branch without flow", 0.5, 0.0, 0.5, 0.5, 0.5)]
    [InlineData("has the fractions NaN", double.NaN, 0.25, 0.25, 0.5, 0.5)]
    [InlineData("one fraction for every branch", 0.5, 0.25, 0.25)]
    public void Wrong_fractions_are_a_fault(string words, params double[] fractions) =>
        Assert.Contains(words, Verifier.Faults(Plants.Pair, Nested with { Fractions = [fractions] })[0]);

    [Fact]
    public void Without_fractions_branches_mix_at_one_temperature()
    {
        var run = DesignResults.Describe(Plants.Header, Plants.Pair, Nested with { Fractions = null }).Periods[0];

        Assert.Equal([80, 80, 80], "E2 S1 E3".Split(' ').Select(name => run.Exchangers[name].ColdOut));
        Assert.Equal([0.625, 0.375, 0], run.Splits!["C"][0]);
    }

    [Fact]
    public void Stages_take_no_fractions_and_are_valid_as_paths()
    {
        var written = Plants.PairDesign with { Network = Paths.Written(Plants.Pair, Plants.PairDesign.Network) };

        Assert.NotEmpty(Verifier.Faults(Plants.Pair, Plants.PairDesign with { Fractions = [[]] }));
        Assert.Empty(Verifier.Faults(Plants.Pair, written));
        Assert.Equal(Costs.Of(Plants.Pair, Plants.PairDesign), Costs.Of(Plants.Pair, written));
    }

    [Fact]
    public void The_approach_holds_at_a_kink_between_ends_that_are_wide()
    {
        Assert.Empty(Verifier.Faults(Plants.Condensing, Condenser));
        Assert.Contains(
            "E has an approach of 8 K",
            Assert.Single(Verifier.Faults(Plants.Condensing with { MinApproach = 8.001 }, Condenser)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void The_area_is_the_sum_over_the_zones_with_the_margin_on_top(double margin)
    {
        IReadOnlyList<string> Faults(double factor) => Verifier.Faults(
            Plants.Condensing with { AreaMargin = margin },
            Condenser.With(0, unit => unit with { Area = factor * (1 + margin) * CondenserArea }));

        Assert.Empty(Faults(1));
        Assert.Contains("its area allows", Assert.Single(Faults(1 - 1e-5)));
    }

    [Theory]
    [InlineData(true, 0.4, false)]
    [InlineData(true, 0.5, true)]
    [InlineData(false, 0.4, true)]
    public void A_branch_may_go_on_to_a_limit_unless_the_stream_ends_in_a_phase_change(
        bool boils, double share, bool isValid)
    {
        Segment[] segments = [new(60, Duty: 400), new(boils ? 60 : 61, Duty: 600)];
        var stream = new ProcessStream("C", Side.Cold, 40, segments[1].To, 1) { Segments = segments, Limit = 70 };
        var plant = Plants.Pair with { Streams = [stream] };
        var design = new Design(Plants.Piped(plant, "A Steam C, B Steam C", "'C': [[['A'], ['B']]]"), [[500, 500]]);

        Assert.Equal(
            isValid ? [] : ["In period nominal, A takes a branch past the end of its stream's last phase change."],
            Verifier.Faults(plant, design with { Fractions = [[share, 1 - share]] }));
    }

    [Fact]
    public void An_exchanger_without_a_duty_is_shut_and_has_no_limits()
    {
        var network = Plants.Piped(Plants.Pair, "E H C, S Steam C, K H Water", "'H': ['K', 'E'], 'C': ['S', 'E']");
        var shut = new Design(network, [[1e-12, 1600, 1000]]);

        var state = DesignResults.Describe(Plants.Header, Plants.Pair, shut).Periods[0].Exchangers["E"];

        Assert.Empty(Verifier.Faults(Plants.Pair, shut));
        Assert.Equal((ExchangerControl.Shut, 0, null), (state.Control, state.AreaUsed, state.Approach));
        Assert.Contains(
            "E has an approach of -", Assert.Single(Verifier.Faults(Plants.Pair, new(network, [[1, 1599, 999]]))));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(200, true)]
    [InlineData(201, false)]
    public void A_soft_stream_may_stop_short_but_not_go_on(double cooled, bool isValid)
    {
        var exhaust = Plants.Pair.Streams[0] with { Soft = true };
        var plant = Plants.Pair with { Streams = [exhaust, Plants.Pair.Streams[1]] };
        var design = Plants.PairDesign.With(2, unit => unit with { Area = 10 }) with { Duties = [[800, 800, cooled]] };

        Assert.Equal(isValid, Verifier.Faults(plant, design).Count == 0);
    }

    [Theory]
    [InlineData(25, true)]
    [InlineData(25.001, false)]
    public void A_match_needs_the_sum_of_its_sides_contributions(double contribution, bool isValid)
    {
        var cold = Plants.Pair.Streams[1] with { Contribution = contribution };

        var faults = Verifier.Faults(Plants.Pair with { Streams = [Plants.Pair.Streams[0], cold] }, Plants.PairDesign);

        Assert.Equal(isValid, faults.Count == 0);
    }
}
