using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using static Hen.Optimization.Flexibility.FlexibilityMethod;

namespace Hen.Optimization.Tests;

public sealed class RandomNetworkTests
{
    private const int Networks = 105;

    [Theory]
    [InlineData(AreaMode.Installed, 0.6)]
    [InlineData(AreaMode.Installed, 0)]
    [InlineData(AreaMode.Unlimited, 0)]
    public async Task The_exact_methods_agree_on_uncertain_temperatures(AreaMode areas, double spare)
    {
        for (var seed = 0; seed < Networks / 3; seed++)
        {
            var (plant, network) = Make(seed, spare, flows: false);
            var expected = await Flex.AnalyseAsync(plant, network, Vertex, areas);
            var global = await Flex.AnalyseAsync(plant, network, Global, areas);
            Assert.True(expected.Proven && global.Proven, $"Seed {seed}");
            AssertClose(expected.Index, global.Index, seed);

            // The active sets are asked alone, since the analysis would go on to correct them. Listing them all is for
            // networks with few degrees of freedom.
            foreach (var asMilp in expected.DegreesOfFreedom <= 4 ? [true, false] : new[] { true })
            {
                var index = new IndexBracket(new(plant, network, areas, DirectPool.NewRun()));
                await index.CheckPeriodsAsync(TestContext.Current.CancellationToken);
                await index.SolveActiveSetsAsync(asMilp, TestContext.Current.CancellationToken);
                Assert.True(index.Searched, $"Seed {seed}");
                AssertClose(expected.Index, index.Upper, seed);
            }
        }
    }

    [Fact]
    public async Task The_methods_agree_on_flows_from_watts_to_gigawatts()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (plant, network) = Make(seed, 0.6, flows: false, decades: 9);
            var expected = await Flex.AnalyseAsync(plant, network, Vertex);
            foreach (var method in new[] { Global, ActiveSet })
                AssertClose(expected.Index, (await Flex.AnalyseAsync(plant, network, method)).Index, seed);
        }
    }

    [Theory]
    [InlineData(AreaMode.Installed, 0.6)]
    [InlineData(AreaMode.Installed, 5)]
    [InlineData(AreaMode.Unlimited, 0)]
    public async Task Points_inside_the_index_run_and_one_just_past_the_critical_point_does_not(
        AreaMode areas, double spare)
    {
        var limited = 0;
        for (var seed = 0; seed < Networks; seed++)
        {
            var (plant, network) = Make(seed, spare, flows: true);
            var result = await Flex.AnalyseAsync(plant, network, Auto, areas);
            Assert.True(result.Proven, $"Seed {seed}: {result.LowerBound} to {result.UpperBound}");

            if (areas == AreaMode.Unlimited)
                network =
                    network with { Exchangers = [.. network.Exchangers.Select(each => each with { Area = null })] };
            var random = new Random(seed);
            for (var sample = 0; sample < 40; sample++)
            {
                var point = Flex.RandomPoint(plant, Period.Nominal, 0.9999 * result.LowerBound, random);
                Assert.True(Flex.Runs(plant, network, point), $"Seed {seed}, sample {sample}");
            }
            if (result.Index == 0 || result.Limits[0].StartsWith("Nothing", StringComparison.Ordinal))
                continue;
            limited++;
            Assert.False(Flex.Runs(plant, network, Beyond(plant, result.CriticalPoint!, 1.001)), $"Seed {seed}");
        }
        Assert.InRange(limited, Networks / 5, Networks);
    }

    /// <summary>
    /// The search nearly always finds the critical point first, which would hide a proof that passes too much.
    /// </summary>
    [Theory]
    [InlineData(AreaMode.Installed)]
    [InlineData(AreaMode.Unlimited)]
    public async Task The_proof_alone_refuses_ranges_just_wider_than_the_index(AreaMode areas)
    {
        for (var seed = 0; seed < Networks; seed++)
        {
            var (plant, network) = Make(seed, 0.6, flows: true);
            var result = await Flex.AnalyseAsync(plant, network, Auto, areas);
            var ranges = new Ranges(plant, Period.Nominal);
            var wider = (1.001 * result.Index) + 1e-4;
            if (wider >= ranges.Reach(ranges.Lightest()).Multiple)
                continue;

            var proof = new RangeProof(new(plant, network, areas, DirectPool.NewRun()), wider);

            Assert.True(await proof.RunAsync(TestContext.Current.CancellationToken) is not null, $"Seed {seed}");
        }
    }

    private static void AssertClose(double expected, double index, int seed) => Assert.True(
        Math.Abs(index - expected) <= Precision.Around(expected) + 1e-6,
        $"Seed {seed}: {index}, not {expected}");

    private static (Case Plant, Network Network) Make(int seed, double spare, bool flows, double decades = 1)
    {
        var (plant, design) = RandomNetworks.Make(seed, spare, decades: decades);
        var random = new Random(seed);
        var ranges = plant.Streams.Select(stream => Range(stream, StreamParameter.Supply, 2))
            .Concat(flows
                ? plant.Streams.Select(stream => Range(stream, StreamParameter.Cp, 20) with { Percent = true }) : []);
        return (plant with { Uncertainty = [.. ranges.Where((_, i) => i == 0 || random.Next(4) > 0)] }, design.Network);

        UncertainParameter Range(ProcessStream stream, StreamParameter parameter, double most) =>
            new(stream.Name, parameter, most * random.Next(4) / 3, most * random.Next(4) / 3);
    }

    private static Period Beyond(Case plant, OperatingPoint point, double factor) => Period.Nominal.With(new(
        point.Period, plant.Streams
        .Where(stream => point.Streams.ContainsKey(stream.Name))
        .ToDictionary(stream => stream.Name, stream => new StreamOverride(
            Supply: double.Lerp(stream.Supply, point.Streams[stream.Name].Supply!.Value, factor),
            Cp: double.Lerp(stream.Cp!.Value, point.Streams[stream.Name].Cp!.Value, factor)))));
}
