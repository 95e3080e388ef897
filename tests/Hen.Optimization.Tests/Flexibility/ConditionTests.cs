using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Reports;
using static Hen.Optimization.Flexibility.FlexibilityMethod;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

/// <summary>Ranges on the temperatures of utilities, and on film coefficients.</summary>
public sealed class ConditionTests
{
    private static readonly FlexibilityMethod[] Methods = [Vertex, ActiveSetLp, ActiveSet, Linearized, Global];

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Warmer_water_takes_a_cooler_to_its_approach_at_the_outlet_too()
    {
        // Water from 10 to 135 °C is 15 K below H at the hot end, and 40 K at the cold one.
        var plant = Pair with
        {
            Utilities = [Pair.Utilities[0], Pair.Utilities[1] with { Target = 135 }],
            Uncertainty = [new("water", StreamParameter.Supply, 1, 4)],
        };

        var result = await AgreedAsync(plant, new(1, [Heater, Cooler]), 5.0 / 4, AreaMode.Unlimited);

        Assert.Equal("cooler reaches the minimum approach of 10 K at its hot end when water is 5 K warmer.",
            Assert.Single(result.Limits));
        var water = result.CriticalPoint!.Utilities!["water"];
        Assert.Equal((15, 140), (Math.Round(water.Supply!.Value, 3), Math.Round(water.Target!.Value, 3)));
    }

    [Fact]
    public async Task Colder_steam_uses_up_a_heaters_area()
    {
        var plant = Pair with { Uncertainty = [new("steam", StreamParameter.Supply, 5, 5, Percent: true)] };
        var network = new Network(1, [Heater with { Area = 10 * Math.Log(146.0 / 46) }, Cooler]);

        var result = await AgreedAsync(plant, network, 4.0 / 10);

        Assert.Equal("heater runs out of area when steam is 4 K colder.", Assert.Single(result.Limits));
        Assert.Equal(
            [("+", 1000), ("-", 0.4)], result.Vertices!.Select(one => (one.Direction, Math.Round(one.Index, 4))));
    }

    [Theory]
    [InlineData("C")]
    [InlineData("steam")]
    public async Task A_tenth_of_spare_area_makes_up_for_a_sixth_less_of_one_film(string side)
    {
        // 1/U = 0.5 + 0.5 / (1 − x) may rise to 1.1.
        var plant = Pair with { Uncertainty = [new(side, StreamParameter.Film, 20, 20, Percent: true)] };
        var network = new Network(1, [Heater with { Area = 11 * Math.Log(3) }, Cooler]);

        var result = await AgreedAsync(plant, network, 5.0 / 6);

        Assert.Equal($"heater runs out of area when {side} has 16.67 % less h.", Assert.Single(result.Limits));
    }

    [Fact]
    public async Task A_film_a_utility_and_a_supply_press_on_one_area_together()
    {
        // At half of the ranges steam is at 196 °C, C comes at 44 °C, and its h is 1.6.
        var plant = Pair with
        {
            Uncertainty = [new("steam", StreamParameter.Supply, 8, 8), new("C", StreamParameter.Film, 40, 10, true),
                new("C", StreamParameter.Supply, 12, 12)],
        };
        var network = new Network(1, [Heater with { Area = 11.25 * Math.Log(152.0 / 46) }, Cooler]);

        var result = await AgreedAsync(plant, network, 0.5);

        Assert.Equal("heater runs out of area when C is 6 K colder, steam is 4 K colder and C has 20 % less h.",
            Assert.Single(result.Limits));
        Assert.Equal("---", result.Vertices!.MinBy(vertex => vertex.Index)!.Direction);
    }

    [Fact]
    public async Task A_film_follows_both_its_range_and_its_flow()
    {
        // At half of the ranges C has 0.8 of its h at the usual flow, and 1.21 times that flow: h = 1.76.
        var plant = Pair with
        {
            Streams = [Pair.Streams[0], Pair.Streams[1] with { FlowExponent = 0.5 }],
            Uncertainty = [new("C", StreamParameter.Film, 40, 0, true), new("C", StreamParameter.Cp, 0, 42, true)],
        };
        var network = new Network(1, [Heater with { Area = 12.1 * (0.5 + (1 / 1.76)) * Math.Log(3) }, Cooler]);

        var result = await Flex.AnalyseAsync(plant, network);

        Assert.InRange(result.LowerBound, 0.499, 0.5001);
        Assert.Equal(1.76, plant.StreamsIn(plant.PeriodAt(result.CriticalPoint!))[1].H, 1e-3);
    }

    [Theory]
    [InlineData(StreamParameter.Film, "water has 5.263 % more h")]
    [InlineData(StreamParameter.Supply, "water is 3 K colder")]
    public async Task A_better_film_or_colder_water_can_make_a_cooler_too_large(StreamParameter parameter, string words)
    {
        // Turned down to 45 and 25 °C, the cooler has ends of 125 and 35 K. At U = 1 / 0.975, or 38 K, it is just full.
        var isFilm = parameter == StreamParameter.Film;
        var (resistance, coldEnd) = isFilm ? (0.975, 35.0) : (1, 38);
        var area = 1000 * resistance * Math.Log(125 / coldEnd) / (125 - coldEnd) / (1 - (Tolerance.Turndown / 2));
        var plant = Pair with
        {
            Streams = [Pair.Streams[0] with { Limit = 45 }, Pair.Streams[1]],
            Utilities = [Pair.Utilities[0], Pair.Utilities[1] with { Limit = 25 }],
            Uncertainty = [isFilm ? new("water", parameter, 1, 10, true) : new("water", parameter, 6, 1)],
        };

        var result = await Flex.AnalyseAsync(plant, new(1, [Heater, Cooler with { Area = area }]));

        Assert.InRange(result.LowerBound / (isFilm ? 1 / 1.9 : 0.5), 0.999, 1.0001);
        Assert.Contains("too large to be turned down", result.Limits[0]);
        Assert.EndsWith($"when {words}.", result.Limits[0]);
    }

    [Fact]
    public async Task Superheated_steam_moves_with_its_saturation()
    {
        var plant = Pair with
        {
            Utilities = [Pair.Utilities[0] with { Supply = 230, Target = 180, Saturation = 180 }, Pair.Utilities[1]],
            Uncertainty = [new("steam", StreamParameter.Supply, 10, 10)],
        };
        var colder = Period.Nominal.With(OperatingPoint.Around(plant, Period.Nominal, [-6]));
        var sized = NetworkRating.Run(plant with { Periods = [colder] }, new(1, [Heater, Cooler]), Stop).Network!;

        var result = await Flex.AnalyseAsync(plant, sized with { Exchangers = [sized.Exchangers[0], Cooler] });

        Assert.InRange(result.LowerBound, 0.599, 0.6001);
        Assert.Equal(174, result.CriticalPoint!.Utilities!["steam"].Segments![^1].To, 1e-2);
    }

    [Fact]
    public async Task An_index_ends_where_a_utility_reaches_its_limit()
    {
        var plant = Pair with
        {
            Utilities = [Pair.Utilities[0], Pair.Utilities[1] with { Limit = 26 }],
            Uncertainty = [new("water", StreamParameter.Supply, 4, 4)],
        };

        var result = await AgreedAsync(plant, new(1, [Heater, Cooler]), 1.5, AreaMode.Unlimited);

        Assert.Equal("Nothing gives way before water's outlet temperature reaches its \"limit\".", result.Limits[0]);
    }

    [Fact]
    public async Task With_unlimited_areas_a_range_on_h_has_no_effect_and_that_is_said()
    {
        var plant = Pair with { Uncertainty = [new("C", StreamParameter.Film, 50, 50, true)] };

        var result = await AgreedAsync(
            plant, new(1, [Heater with { Area = 11 }, Cooler]), Precision.LargestIndex, AreaMode.Unlimited);

        Assert.Contains("the ranges on h have no effect", Assert.Single(result.Messages));
        Assert.EndsWith("Areas were ignored.", Verdict.Of(result));
    }

    [Fact]
    public async Task The_exact_methods_agree_on_random_networks()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var (plant, network) = Stagewise(seed, flows: false);
            var expected = await Flex.AnalyseAsync(plant, network, Global);
            Assert.True(expected.Proven, $"Seed {seed}");
            foreach (var method in expected.DegreesOfFreedom <= 4 ? Methods[..3] : [Vertex, ActiveSet])
            {
                // Each is asked alone, since the analysis would go on to correct it.
                var index = new IndexBracket(new(plant, network, AreaMode.Installed, DirectPool.NewRun()));
                await index.CheckPeriodsAsync(Stop);
                await (method == Vertex
                    ? index.FollowVerticesAsync(Stop)
                    : index.SolveActiveSetsAsync(method == ActiveSet, Stop));
                Assert.True(index.Searched, $"Seed {seed}, {method}");
                Assert.True(
                    Math.Abs(index.Upper - expected.Index) <= Precision.Around(expected.Index) + 1e-6,
                    $"Seed {seed}, {method}: {index.Upper}, not {expected.Index}");
            }
        }
    }

    [Theory]
    [InlineData(false, 30)]
    [InlineData(true, 16)]
    public async Task Ratings_bear_out_the_proof_and_it_refuses_ranges_past_the_critical_point(bool isFree, int seeds)
    {
        var limited = 0;
        for (var seed = 0; seed < seeds; seed++)
        {
            if ((isFree ? Free(seed) : Stagewise(seed, flows: true)) is not var (plant, network))
                continue;
            var index = new IndexBracket(new(plant, network, AreaMode.Installed, DirectPool.NewRun()));
            await index.CheckPeriodsAsync(Stop);
            await index.SearchAsync(Stop);
            await (index.IsLocal ? index.ClimbAsync(Stop, boxesAPeriod: 100) : index.CloseAsync(Stop));

            Assert.True(index.IsLocal ? index.Lower >= 0.59 * index.Upper : index.IsClosed, $"Seed {seed}");
            var (random, proven) = (new Random(seed), 0.9999 * Math.Min(index.Lower, index.Unwatched));
            for (var sample = 0; sample < 10; sample++)
            {
                var point = Flex.RandomPoint(plant, Period.Nominal, proven, random);
                Assert.True(Flex.Runs(plant, network, point), $"Seed {seed}");
            }
            if (index.Nearest is not { IsAtNominal: false } nearest || 1.02 * nearest.Size > index.Reach.Usable)
                continue;
            limited++;
            var proof = new RangeProof(index.Trial, 1.02 * nearest.Size);
            await proof.RunAsync(Stop, budget: 100);
            Assert.False(proof.IsComplete, $"Seed {seed}");
            var beyond = PointWords.Locate(plant, new(0, Ranges.Scaled(nearest.Point.Shifts, 1.02)));
            Assert.False(Flex.Runs(plant, network, plant.PeriodAt(beyond)), $"Seed {seed}");
        }
        Assert.InRange(limited, seeds / 3, seeds);
    }

    [Fact]
    public async Task A_design_is_sized_for_the_poorest_conditions()
    {
        var plant = Pair with
        {
            Forbidden = [new("H", "C")],
            Uncertainty = [new("steam", StreamParameter.Supply, 10, 10), new("C", StreamParameter.Film, 20, 20, true)],
        };

        var result = await Solve.Async(plant, gap: 0.05);

        Assert.True(result.Flexibility is { Proven: true, Index: >= Precision.Covered });
        var heater = result.Network!.Exchangers.Single(exchanger => exchanger.Hot == "steam");
        Assert.Equal(11.25 * Math.Log(140.0 / 40), heater.Area!.Value, 1e-2);
        Assert.Contains(result.CriticalPoints, point => point.Utilities!["steam"].Supply == 190);
    }

    [Fact]
    public async Task A_design_for_unlimited_areas_says_so_in_its_messages_and_in_every_round()
    {
        var plant = Pair with { Uncertainty = [new("water", StreamParameter.Supply, 5, 5)] };
        var options = new DesignOptions { Areas = AreaMode.Unlimited, Gap = 0.1, WorkLimit = 2 };

        var result = await Designer.SolveAsync(plant, options, new DirectPool(), stop: Stop);

        Assert.Contains(result.Messages, message => message.Contains("areas ignored", StringComparison.Ordinal));
        Assert.All(result.FlexibilityRounds, round => Assert.EndsWith("(areas ignored)", Figures.Index(round)));
        Assert.EndsWith("Areas were ignored.", Verdict.Of(result.Flexibility!));
    }

    /// <summary>The result of the vertex method, once every method has proven an index.</summary>
    private static async Task<FlexibilityResult> AgreedAsync(
        Case plant, Network network, double index, AreaMode areas = AreaMode.Installed)
    {
        var results = await Task.WhenAll(Methods.Select(method => Flex.AnalyseAsync(plant, network, method, areas)));
        Assert.All(results, result => Assert.True(result.Proven, result.Method));
        Assert.All(results, result => Assert.Equal(index, result.Index, 2e-5));
        return results[0];
    }

    private static (Case Plant, Network Network) Stagewise(int seed, bool flows)
    {
        var ((plant, design), random) = (RandomNetworks.Make(seed, 0.6), new Random(seed));
        var ranges = plant.Streams.Take(3).Select((stream, s) => flows && s > 0
            ? new UncertainParameter(stream.Name, StreamParameter.Cp, 5, 5, Percent: true)
            : new(stream.Name, StreamParameter.Supply, 1, 1));
        return (WithConditions(plant with { Uncertainty = [.. ranges] }, random), design.Network);
    }

    private static (Case Plant, Network Network)? Free(int seed)
    {
        var plant = RandomPlants.Free(seed, 5) with { Periods = [Period.Nominal] };
        var supplies = plant.Streams.Where(stream => stream.State().Pieces[0].Slope != 0).Take(seed % 2)
            .Select(stream => new UncertainParameter(stream.Name, StreamParameter.Supply, 2, 2));
        plant = WithConditions(plant with { Uncertainty = [.. supplies] }, new(seed));
        return FreeNetworks.SizedFor(plant, 1).FirstOrDefault() is { } design
            ? (plant, FreeNetworks.WithSpareArea(design.Network, 0.3))
            : null;
    }

    private static Case WithConditions(Case plant, Random random)
    {
        var temperatures = plant.Utilities.Where(_ => random.Next(4) > 0)
            .Select(utility => new UncertainParameter(utility.Name, StreamParameter.Supply, random.Next(4), 2));
        var films = plant.Streams.Select(stream => stream.Name).Concat(plant.Utilities.Select(utility => utility.Name))
            .OrderBy(_ => random.Next()).Take(1 + random.Next(2))
            .Select(name => new UncertainParameter(name, StreamParameter.Film, 25, 5 * random.Next(4), Percent: true));
        return plant with { Uncertainty = [.. plant.Uncertainty, .. temperatures, .. films] };
    }
}
