using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Sampling;
using Hen.Reports;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class ProbabilityTests
{
    /// <summary>Its heater is full when C is 5 K colder than its 50 °C.</summary>
    private static readonly Network Heated = new(1, [Heater with { Area = 10 * Math.Log(155.0 / 50) }, Cooler]);

    private static readonly UncertainParameter Feed = new("C", StreamParameter.Supply, 10, 10);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    /// <summary>It runs unless H2 and C2 are together over 5 K colder: 1 − 15² / 800, or Φ(5 / (5 √2)).</summary>
    [Theory]
    [InlineData(Distribution.Uniform, 0.71875)]
    [InlineData(Distribution.Normal, 0.76025)]
    public async Task The_papers_nominal_network_has_the_hand_worked_odds(Distribution distribution, double exact)
    {
        var plant = CaseFile.Read(Repository.Example("escobar-1"));
        var ranges = plant.Uncertainty.Select(range => range with { Distribution = distribution });
        plant = plant with { Uncertainty = [.. ranges] };
        var network = NetworkFile.Read(Repository.Example("escobar-nominal.network"), plant);

        var probability = await EstimateAsync(plant, network, exact, 40_000, AreaMode.Unlimited);

        Assert.InRange(probability.High - probability.Low, 0.008, 0.009);
        Assert.Equal(new("E1's duty falls to zero", probability.Failed, 0), Assert.Single(probability.Limits));
    }

    [Fact]
    public async Task Periods_count_by_their_weights_also_one_that_fails_by_itself()
    {
        // Around 50 °C three quarters of the range run, and around 40 °C one quarter.
        Period At(string name, double weight, double supply) => Period.Nominal with
        {
            Name = name,
            Weight = weight,
            Streams = new Dictionary<string, StreamOverride> { ["C"] = new(supply) },
        };
        var plant = Pair with
        {
            Periods = [At("never", 0, 20), At("summer", 3, 50), At("winter", 1, 40)],
            Uncertainty = [Feed],
        };

        await EstimateAsync(plant, Heated, (0.75 * 0.75) + (0.25 * 0.25));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Utilities_and_film_coefficients_are_drawn_too(bool withPaths)
    {
        // Steam may be 4 K colder. A tenth of spare area makes up for a sixth less of the water's film.
        var plant = Pair with
        {
            Uncertainty =
                [new("steam", StreamParameter.Supply, 10, 10), new("water", StreamParameter.Film, 40, 40, true)],
        };
        var network = new Network(1,
            [Heater with { Area = 10 * Math.Log(146.0 / 46) }, Cooler with { Area = 110 * Math.Log(130.0 / 40) / 9 }]);

        var probability = await EstimateAsync(
            plant, withPaths ? Paths.Written(plant, network) : network, 0.7 * (40 + (100.0 / 6)) / 80);

        Assert.Equal(0, probability.Doubtful);
        Assert.Equal(
            ["cooler runs out of area", "heater runs out of area"],
            probability.Limits.Select(one => one.Limit).Order());
    }

    [Fact]
    public async Task A_failure_with_free_fractions_is_proven()
    {
        // B's branch needs 200 / (60 − supply) kW/K and A's 600 / (170 − supply). They add up to C's 10 at 25.76 °C.
        var plant = Pair with
        {
            Streams = [new("A", Side.Hot, 180, 180, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                Pair.Streams[1] with { Supply = 20, Limit = 180 }],
            Uncertainty = [Feed with { Minus = 0 }],
        };
        var network = Paths.Written(plant, new(1, [new("E1", "A", "C", 1), new("E2", "B", "C", 1), Heater]));

        var probability = await EstimateAsync(plant, network, (55 - Math.Sqrt(2425)) / 10, 1000);

        Assert.Equal(0, probability.Doubtful);
    }

    [Fact]
    public async Task A_failure_that_is_not_proven_is_doubtful_and_widens_the_interval()
    {
        var plant = Twins.CutIntoSegments(Pair) with { Uncertainty = [Feed] };

        var probability = await EstimateAsync(plant, Paths.Written(plant, Heated), 0.75, 300);

        Assert.Equal((0, 1), (probability.Failed, probability.High));
        Assert.Equal(0.25, probability.Doubtful / 300.0, 0.06);
        Assert.Equal(new("heater runs out of area", 0, probability.Doubtful), Assert.Single(probability.Limits));
    }

    [Fact]
    public async Task A_draw_that_stops_a_flow_is_doubtful()
    {
        var flow = new UncertainParameter("C", StreamParameter.Cp, 10, 10, true);
        var plant = Pair with { Uncertainty = [flow with { Distribution = Distribution.Normal, Sigma = 100 }] };

        var probability = await EstimateAsync(plant, new(1, [Heater, Cooler]), 0.8413);

        Assert.Equal((0, 1, false), (probability.Failed, probability.High, probability.Proven));
        Assert.Equal(0.8413, probability.Estimate, 0.02);
        Assert.StartsWith("C's flow falls to zero", Assert.Single(probability.Limits).Limit);
    }

    [Fact]
    public async Task Covered_uniform_ranges_are_certain_and_normal_ones_keep_their_tails()
    {
        var range = Feed with { Minus = 4, Plus = 4 };

        var uniform = await EstimateAsync(Pair with { Uncertainty = [range] }, Heated, 1);
        var normal = await EstimateAsync(
            Pair with { Uncertainty = [range with { Distribution = Distribution.Normal }] }, Heated, 0.99379);

        Assert.Equal((1, true), (uniform.Low, uniform.Proven));
        Assert.True(normal is { Proven: false, High: < 1 });
    }

    [Fact]
    public void Without_samples_only_what_the_index_nearly_settles_is_stated()
    {
        var plant = Pair with { Uncertainty = [Feed, Feed with { Stream = "H" }] };
        var trial = new Trial(plant, Heated, AreaMode.Installed, DirectPool.NewRun());

        var nearly = new ProbabilityEstimate(trial, 0.999, null).Result()!;

        Assert.Equal((0, 1, false), (nearly.Samples, nearly.High, nearly.Proven));
        Assert.Equal(0.999 * 0.999, nearly.Low, 2e-8);
        Assert.EndsWith("is at least 99.8 %, proven.", Odds.Of(nearly, areasIgnored: false));
        Assert.Null(new ProbabilityEstimate(trial, 0.9, null).Result());
    }

    [Fact]
    public void The_interval_is_Clopper_and_Pearsons()
    {
        Assert.Equal(Math.Pow(0.025, 0.01), ProbabilityEstimate.Interval(100, 0, 0).Low, 1e-9);
        Assert.Equal(1 - Math.Pow(0.025, 0.01), ProbabilityEstimate.Interval(100, 100, 0).High, 1e-9);
        Assert.Equal(0.187086, ProbabilityEstimate.Interval(10, 2, 3).Low, 1e-6);
        Assert.Equal(0.974789, ProbabilityEstimate.Interval(10, 2, 3).High, 1e-6);
        Assert.Equal(0.5 + (0.98 / Math.Sqrt(1e7)), ProbabilityEstimate.Interval(10_000_000, 5_000_000, 0).High, 1e-6);
    }

    [Fact]
    public void Points_of_random_free_networks_are_judged_as_a_rating_finds_them()
    {
        var outcomes = new List<Outcome>();
        for (var seed = 0; seed < 16; seed++)
        {
            var plant = RandomPlants.Free(seed, 5) with { Periods = [Period.Nominal] };
            var plain = plant.Streams.Where(stream => stream.Cp is not null).Select(stream => stream.Name).Take(2);
            plant = plant with
            {
                Uncertainty =
                [
                    .. plain.SelectMany(name => new UncertainParameter[]
                    {
                        new(name, StreamParameter.Supply, 3, 3), new(name, StreamParameter.Cp, 15, 15, true),
                        new(name, StreamParameter.Film, 30, 30, true),
                    }),
                    new(plant.Utilities[^1].Name, StreamParameter.Supply, 4, 0),
                ],
            };
            if (FreeNetworks.SizedFor(plant, 1).FirstOrDefault() is not { } design)
                continue;
            var (network, random) = (FreeNetworks.WithSpareArea(design.Network, 0.15), new Random(seed));
            var judge = new PointJudge(new(plant, network), 0, Stop);
            for (var sample = 0; sample < 12; sample++)
            {
                double[] deviations = [.. plant.Uncertainty.Select(range => Deviations.At(range, random.NextDouble()))];
                var point = plant.PeriodAt(OperatingPoint.Around(plant, plant.Periods[0], deviations));
                outcomes.Add(judge.Judge(deviations).Outcome);
                Assert.True(Flex.Runs(plant, network, point) == (outcomes[^1] == Outcome.Runs), $"Seed {seed}");
            }
        }
        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Runs), 20, 200);
        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Fails), 20, 200);
    }

    private static async Task<RunProbability> EstimateAsync(
        Case plant, Network network, double exact, int samples = 4000, AreaMode areas = AreaMode.Installed)
    {
        var probability = (await Flex.AnalyseAsync(plant, network, areas: areas, samples: samples)).Probability!;
        Assert.Equal(samples, probability.Samples);
        Assert.InRange(exact, probability.Low, probability.High);
        Assert.InRange(probability.Estimate, probability.Low, probability.High);
        return probability;
    }
}
