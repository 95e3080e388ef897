using Hen.Optimization.Synthesis;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class PartialRatingTests
{
    /// <summary>The heater brings C from 50 to 150 °C if its flow is at most 12 / ln 3 = 10.92 kW/K.</summary>
    private static readonly Network Heated = new(1, [Heater with { Area = 12 }, Cooler]);

    [Fact]
    public void The_periods_that_run_keep_their_duties_and_costs_and_the_result_stays_a_failure()
    {
        var plant = Pair with { Periods = [Flow("low", 1, 5), Flow("high", 2, 12), Flow("usual", 5, 10)] };

        var result = Rate(plant, Heated);

        Assert.Equal((DesignStatus.Infeasible, null, null), (result.Status, result.Network, result.TotalAnnualCost));
        Assert.Empty(result.Periods);
        var partial = result.Partial!;
        Assert.Equal(["high"], partial.Failed);
        Assert.Empty(partial.Doubtful);
        Assert.Equal((1.0 / 3, 0.25, 0.25), (partial.ShareOfPeriods, partial.ShareOfYear, partial.ProvenShareOfYear));
        Assert.Equal([500, 1000], partial.Periods.Select(period => Math.Round(period.Duties["heater"], 5)));
        Assert.Equal([60_000, 110_000], partial.PeriodCosts.Values.Select(cost => Math.Round(cost, 3)));
        Assert.Equal((60_000 + (5 * 110_000)) / 8.0, partial.OperatingCost, 0.01);
        Assert.Equal((60_000 + (5 * 110_000)) / 6.0, partial.MeanOperatingCost, 0.01);
    }

    [Fact]
    public void An_area_that_is_left_out_is_that_of_the_periods_that_run()
    {
        var high = new Period(
            "high", 1, new Dictionary<string, StreamOverride> { ["C"] = new(Cp: 12), ["H"] = new(Cp: 99) });

        var partial = Rate(Pair with { Periods = [Period.Nominal, high] }, Heated).Partial!;

        Assert.Equal(1000 / (90 / Math.Log(130.0 / 40)), partial.Network.Exchangers[1].Area!.Value, 1e-5);
        Assert.Contains("No area was given for cooler", Assert.Single(partial.Notes));
    }

    [Fact]
    public void A_miss_within_the_tolerances_is_doubtful_and_a_later_proof_settles_the_status()
    {
        var narrow = 12 / Math.Log(3) * (1 + 2.9e-7);
        Period[] periods = [Period.Nominal, .. Enumerable.Range(0, 10).Select(p => Flow($"narrow {p}", 1, narrow))];

        var (doubt, proof) = (
            Rate(Pair with { Periods = periods }, Heated),
            Rate(Pair with { Periods = [.. periods, Flow("high", 1, 12)] }, Heated));

        Assert.Equal((DesignStatus.Unknown, DesignStatus.Infeasible), (doubt.Status, proof.Status));
        Assert.Equal((0, 10), (doubt.Partial!.Failed.Count, doubt.Partial.Doubtful.Count));
        Assert.Equal((1, 10), (proof.Partial!.Failed.Count, proof.Partial.Doubtful.Count));
        Assert.Equal(1.0 / 12, proof.Partial.ProvenShareOfYear, 1e-12);
    }

    [Fact]
    public void The_remedy_for_many_periods_is_that_of_the_hardest()
    {
        // Only the 38th has 15 kW/K, which take 15 ln 3 = 16.479 m².
        var plant = Pair with
        {
            Periods = [.. Enumerable.Range(1, 60).Select(p => Flow($"{p}", 1, p == 38 ? 15 : 12))],
        };

        Assert.Contains("It would run every period with 4.48 m² more in heater (37 %).", Rate(plant, Heated).Messages);
    }

    [Fact]
    public void Periods_that_cost_nothing_may_be_the_only_ones_to_run()
    {
        var partial = Rate(Pair with { Periods = [Flow("start-up", 0, 5), Flow("high", 1, 12)] }, Heated).Partial!;

        Assert.Equal((1, 0), (partial.ShareOfYear, partial.OperatingCost));
    }

    [Fact]
    public void Without_a_period_that_runs_or_one_that_fails_there_is_no_part()
    {
        Assert.Null(Rate(Pair with { Periods = [Flow("high", 1, 12)] }, Heated).Partial);
        Assert.Null(Rate(Pair, Heated).Partial);
    }

    /// <summary>H can charge the tank with 1,000 kW, and the tank can bring C to 60 °C with 100 kW.</summary>
    [Theory]
    [InlineData(10, true, 0, "Tanks keep their level")]
    [InlineData(0, true, 100, "Tanks keep their level")]
    [InlineData(0, false, null, "stand still")]
    public void A_tank_gives_only_what_the_periods_that_run_put_in(
        double charge, bool hasHeater, int? steam, string note)
    {
        Period Hour(string name, double hot, double cold, double supply = 150) =>
            new(name, 1, new Dictionary<string, StreamOverride> { ["H"] = new(supply, Cp: hot), ["C"] = new(Cp: cold) })
            {
                Hours = 1,
            };
        var plant = Pair with
        {
            Streams = [Pair.Streams[0], Pair.Streams[1] with { Target = 60 }],
            Loops = [new("tank", 80, 100, 2, new(0, 1, 1))],
            Periods = [Hour("charge", charge, 0), Hour("too much", 1e4, 0), Hour("draw", 0, 10)],
        };
        var network = new Network(null,
        [
            new("in", "H", "tank", Area: 5), new("out", "tank", "C", Area: 5), Cooler with { Area = 20 },
            Heater with { Area = hasHeater ? 1 : 0 },
        ])
        {
            Paths = new Dictionary<string, IReadOnlyList<PathStep>>
            {
                ["H"] = [PathStep.Through("in"), PathStep.Through("cooler")],
                ["C"] = [PathStep.Through("out"), PathStep.Through("heater")],
            },
        }.With([new InstalledLoop("tank", 100, 80, 5000)]);

        var partial = Rate(plant, network).Partial!;

        var draw = partial.Periods.SingleOrDefault(period => period.Name == "draw");
        Assert.Equal(["too much"], partial.Failed);
        Assert.Equal(steam is null ? ["draw"] : [], partial.Doubtful);
        Assert.Equal(steam, draw is null ? null : (int)Math.Round(draw.Duties["heater"]));
        Assert.Contains(note, Assert.Single(partial.Notes));
    }

    private static Period Flow(string name, double weight, double cp) =>
        new(name, weight, new Dictionary<string, StreamOverride> { ["C"] = new(Cp: cp) });

    private static DesignResult Rate(Case plant, Network network) =>
        Baseline.Rate(plant, network, TestContext.Current.CancellationToken);
}
