using Hen.Optimization.Rating;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class RatingTests
{
    [Fact]
    public void The_papers_network_gets_the_areas_and_cost_that_are_known_for_it()
    {
        var plant = CaseFile.Read(Repository.Example("escobar-nominal"));

        var result = Rate(plant, NetworkFile.Read(Repository.Example("escobar-nominal.network"), plant));

        Assert.Equal(92_402.24, result.TotalAnnualCost!.Value, 0.01);
        Assert.Equal(8117, result.OperatingCost!.Value, 0.5);
    }

    [Theory]
    [InlineData(10.0, 500)]
    [InlineData(40.0, 800)]
    [InlineData(0.0, 0)]
    [InlineData(1e6, 900)]
    [InlineData(null, 900)]
    public void An_exchanger_recovers_what_its_area_or_the_approach_allows(double? area, double duty)
    {
        var result = Rate(Pair, new(1, [new("E1", "H", "C", 1, area), Heater, Cooler]));

        Assert.Equal(duty, result.Periods[0].Duties["E1"], 1e-5);
        Assert.Equal(area ?? 90, result.Network!.Exchangers[0].Area!.Value, 1e-5);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1e12)]
    public void With_no_minimum_approach_everything_stays_finite(double? area)
    {
        var result = Rate(Pair with { MinApproach = 0 }, new(1, [new("E1", "H", "C", 1, area), Heater, Cooler]));

        Assert.Equal(1000, result.Periods[0].Duties["E1"], 0.02);
        Assert.True(double.IsFinite(result.TotalAnnualCost!.Value));
    }

    [Fact]
    public void A_stream_that_is_off_leaves_its_exchangers_idle()
    {
        var off = new Period("off", 1, new Dictionary<string, StreamOverride> { ["H"] = new(Cp: 0) });

        var result = Rate(
            Pair with { Periods = [Period.Nominal, off] }, new(1, [new("E1", "H", "C", 1, 10), Heater, Cooler]));

        Assert.Equal([0, 1000, 0], result.Periods[1].Duties.Values.Select(duty => Math.Round(duty, 6)));
    }

    [Fact]
    public void A_condensing_stream_and_two_heaters_are_run_cheapest_first()
    {
        var plant = Pair with
        {
            Streams = [new("H", Side.Hot, 90, 90, 2, Duty: 500), Pair.Streams[1]],
            Utilities = [.. Pair.Utilities, new("low", Side.Hot, 130, 130, 2, 50)],
        };

        var duties =
            Rate(plant, new(1, [new("E1", "H", "C", 1), Heater, new("first", "low", "C"), Cooler])).Periods[0].Duties;

        Assert.Equal([300, 300, 400, 200], duties.Values.Select(duty => Math.Round(duty, 6)));
    }

    [Fact]
    public void Too_little_area_is_named_with_what_it_costs_the_target()
    {
        // Steam at 200 °C through 10 kW/K brings C to 200 − 150/e = 144.818 °C. It takes 10 ln 3 = 10.9861 m².
        var result = NetworkRating.Run(
            Pair, new(1, [Heater with { Area = 10 }, Cooler]), TestContext.Current.CancellationToken);

        Assert.Equal(DesignStatus.Infeasible, result.Status);
        Assert.Equal(
            [
                "In period nominal, C falls 51.82 kW (5.182 K) short of its target: heater runs out of area.",
                "It would run every period with 0.987 m² more in heater (9.9 %).",
            ],
            result.Messages);
    }

    [Theory]
    [InlineData(1e-7, 0, true)]
    [InlineData(2.2e-7, 0, true)]
    [InlineData(2.2e-7, 0.9e-7, true)]
    [InlineData(2.9e-7, 0.9e-7, true)]
    [InlineData(1e-5, 0, false)]
    public void Only_what_the_verifier_refuses_is_called_infeasible(double areaShort, double dutyShort, bool isValid)
    {
        var heater = Heater with { Area = 10 * Math.Log(3) * (1 - areaShort) };
        var network = new Network(1, [heater, Cooler with { Area = 99 }]);

        var result = NetworkRating.Run(Pair, network, TestContext.Current.CancellationToken);

        Assert.Equal(isValid, Verifier.Faults(Pair, new(network, [[1000 * (1 - dutyShort), 1000]])).Count == 0);
        Assert.Equal(isValid, result.Status != DesignStatus.Infeasible);
    }

    [Fact]
    public void A_tiny_exchanger_that_makes_up_for_a_shortfall_is_used()
    {
        // Across 1,000 K it carries 0.9 W, of which the 1,000 kW of C lack 0.8 without it.
        var plant = Pair with
        {
            Streams = [Pair.Streams[0] with { Target = 50.00008 }, Pair.Streams[1] with { Supply = 0, Target = 100 }],
            Utilities = [new("flame", Side.Hot, 1100, 1100, 2, 100)],
        };
        var network = new Network(1, [new("E1", "H", "C", 1, 99), new("trim", "flame", "C", Area: 9e-7)]);

        var result = NetworkRating.Run(plant, network, TestContext.Current.CancellationToken);

        Assert.Equal(DesignStatus.Feasible, result.Status);
        Assert.Equal(8e-4, result.Periods[0].Duties["trim"], 1e-6);
    }

    [Fact]
    public void A_missing_heater_is_named()
    {
        var result = NetworkRating.Run(Pair, new(1, [Cooler]), TestContext.Current.CancellationToken);

        Assert.Contains("C falls 1000 kW (100 K) short of its target: no heater", Assert.Single(result.Messages));
    }

    [Fact]
    public void Supplies_that_are_too_close_are_named_and_many_periods_are_summed_up()
    {
        var cold = new Dictionary<string, StreamOverride> { ["H"] = new(Supply: 55) };
        var plant = Pair with
        {
            Periods = [Period.Nominal, .. Enumerable.Range(1, 30).Select(p => new Period($"p{p}", 1, cold))],
        };

        var result = NetworkRating.Run(
            plant, new(1, [new("E1", "H", "C", 1), Heater, Cooler]), TestContext.Current.CancellationToken);

        Assert.Equal(
            "In period p1, E1 misses the minimum approach of 10 K even with no duty: H is 5 K warmer than C.",
            result.Messages[0]);
        Assert.StartsWith("The network fails in 30 of 31 periods.", result.Messages[^1]);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 9)]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 9)]
    [InlineData(50, 1)]
    public void Random_networks_run_at_no_more_than_the_cost_they_were_sized_for(double spare, double decades)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (plant, design) = RandomNetworks.Make(seed, spare, mostPerSide: 4, decades);
            Assert.Empty(Verifier.Faults(plant, design));

            var result = Rate(plant, design.Network);

            Assert.InRange(result.OperatingCost!.Value, 0, Costs.Of(plant, design).Operating * (1 + 1e-6));
        }
    }

    [Fact]
    public void Ten_thousand_periods_are_each_run_on_their_own_data()
    {
        var plant = Pair with
        {
            Periods = [.. Enumerable.Range(0, 10_000).Select(p =>
                new Period(
                    $"p{p}", 1, new Dictionary<string, StreamOverride> { ["H"] = new(Supply: 150 - (p / 1000.0)) }))],
        };

        var result = Rate(plant, new(1, [new("E1", "H", "C", 1, 10), Heater, Cooler]));

        Assert.All(result.Periods, (period, p) => Assert.Equal(500 - (p / 200.0), period.Duties["E1"], 1e-5));
    }

    private static DesignResult Rate(Case plant, Network network)
    {
        var result = NetworkRating.Run(plant, network, TestContext.Current.CancellationToken);
        Assert.True(result.Status == DesignStatus.Feasible, string.Join('\n', result.Messages));
        double[][] duties = [.. result.Periods.Select(period => period.Duties.Values.ToArray())];
        Assert.Empty(Verifier.Faults(plant, new(result.Network!, duties)));
        return result;
    }
}
