using Hen.Optimization.Flexibility;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class FlexibilityAnalysisTests
{
    /// <summary>Steam at 200 °C through this area brings C to its target from 45 °C, and from no lower.</summary>
    private static readonly Network Utilities = new(1, [Heater with { Area = 10 * Math.Log(155.0 / 50) }, Cooler]);

    private static readonly Case Drifting = Pair with { Uncertainty = [new("C", StreamParameter.Supply, 10, 10)] };

    public static TheoryData<FlexibilityMethod> Methods => [.. Enum.GetValues<FlexibilityMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task Installed_areas_count_unless_they_are_waived(FlexibilityMethod method)
    {
        var installed = await Flex.AnalyseAsync(Drifting, Utilities, method);
        var waived = await Flex.AnalyseAsync(Drifting, Utilities, method, AreaMode.Unlimited);

        Assert.Equal((0.5, true), (Math.Round(installed.Index, 5), installed.Proven));
        Assert.Equal(["heater runs out of area when C is 5 K colder."], installed.Limits);
        Assert.Equal((10, true), (waived.Index, waived.Proven));
        Assert.Equal(["Nothing gives way before C's supply temperature reaches its target."], waived.Limits);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task Where_nothing_limits_the_index_it_says_so(FlexibilityMethod method)
    {
        var plant = Pair with
        {
            Uncertainty = [new("H", StreamParameter.Supply, 0, 10), new("C", StreamParameter.Supply, 0, 0)],
        };

        var result = await Flex.AnalyseAsync(plant, Utilities, method);

        Assert.True(result is { Unlimited: true, Proven: true, CriticalPoint: null, UpperBound: null });
        Assert.StartsWith("Nothing limits the index", Assert.Single(result.Limits));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task A_pinch_that_the_ranges_do_not_press_is_no_limit(FlexibilityMethod method)
    {
        // E1 is idle and at the minimum approach. Warming H only relieves it, until the cooler is full at 160 °C.
        var plant = Pair with
        {
            Streams = [new("H", Side.Hot, 60, 50, 2, Cp: 10), Pair.Streams[1]],
            Uncertainty = [new("H", StreamParameter.Supply, 0, 20)],
        };
        var cooler = Cooler with { Area = 1100 / MeanDifference.Of(MeanKind.Log, 140, 40) };

        var result = await Flex.AnalyseAsync(plant, new(1, [new("E1", "H", "C", 1, 0), Heater, cooler]), method);

        Assert.Equal((5, true), (Math.Round(result.Index, 4), result.Proven));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task A_group_without_utilities_has_no_freedom(FlexibilityMethod method)
    {
        var plant = Drifting with { Streams = [new("H", Side.Hot, 180, 80, 2, Cp: 10), Pair.Streams[1]] };

        var result = await Flex.AnalyseAsync(plant, new(1, [new("E1", "H", "C", 1)]), method);

        Assert.Equal((0, true, 0), (result.Index, result.Proven, result.DegreesOfFreedom));
        Assert.Matches(
            "^No (heater|cooler) .* H and C as soon as C is (colder|warmer).$", Assert.Single(result.Limits));
    }

    [Fact]
    public async Task The_index_is_the_least_over_the_periods()
    {
        var plant = Drifting with
        {
            Periods =
            [
                Period.Nominal,
                new("winter", 0, new Dictionary<string, StreamOverride> { ["C"] = new(Supply: 47) }),
                new("shutdown", 1, new Dictionary<string, StreamOverride> { ["C"] = new(Cp: 0) }),
            ],
        };
        foreach (var method in Enum.GetValues<FlexibilityMethod>())
        {
            var result = await Flex.AnalyseAsync(plant, Utilities, method);

            Assert.Equal((0.2, "winter"), (Math.Round(result.Index, 5), result.CriticalPoint!.Period));
            Assert.Equal(["In period winter, heater runs out of area when C is 2 K colder."], result.Limits);
        }
    }

    [Fact]
    public async Task A_stream_given_by_its_duty_keeps_its_flow_as_its_supply_moves()
    {
        var plant = Drifting with { Streams = [Pair.Streams[0], new("C", Side.Cold, 50, 150, 2, Duty: 1000)] };

        var result = await Flex.AnalyseAsync(plant, Utilities);

        Assert.Equal((0.5, 10), (Math.Round(result.Index, 5), result.CriticalPoint!.Streams["C"].Cp));
    }

    [Fact]
    public async Task A_network_that_fails_at_the_nominal_point_is_told_why()
    {
        var result = await Flex.AnalyseAsync(Drifting, new(1, [Heater with { Area = 10 }, Cooler]));

        Assert.Equal(0, result.Index);
        Assert.Contains("fails at the nominal point", Assert.Single(result.Messages));
        Assert.Contains("heater runs out of area", Assert.Single(result.Limits));
    }

    [Fact]
    public async Task Thirty_parameters_are_proven_without_their_vertices()
    {
        var streams = Enumerable.Range(1, 15)
            .Select(i => Pair.Streams[1] with { Name = $"C{i}", Supply = 50 + i }).ToList();
        var plant = Pair with
        {
            Streams = streams,
            Uncertainty = [.. streams.SelectMany(stream => new UncertainParameter[]
            {
                new(stream.Name, StreamParameter.Supply, 12, 12), new(stream.Name, StreamParameter.Cp, 1, 0),
            })],
        };
        var network = new Network(1, [.. streams.Select(
            stream => Utilities.Exchangers[0] with { Name = $"E{stream.Name}", Cold = stream.Name })]);

        var result = await Flex.AnalyseAsync(plant, network);

        Assert.Equal((0.5, true), (Math.Round(result.Index, 5), result.Proven));
        Assert.Equal(["EC1 runs out of area when C1 is 6 K colder."], result.Limits);
        await Assert.ThrowsAsync<InputException>(() => Flex.AnalyseAsync(plant, network, FlexibilityMethod.Vertex));
    }

    [Theory]
    [InlineData(1, 0, null)]
    [InlineData(2, 0.5, 0.5)]
    public async Task An_analysis_that_is_cut_short_is_not_called_proven(int tasks, double index, double? upperBound)
    {
        using var pool = new StoppingPool(tasks);

        var result = await FlexibilityAnalysis.RunAsync(
            Drifting, Utilities, new() { Method = FlexibilityMethod.Global }, pool, pool.Token);

        Assert.Equal(
            (index, false, 0, upperBound), (result.Index, result.Proven, result.LowerBound, result.UpperBound));
        Assert.Equal("The analysis was stopped before the proof was complete.", result.Messages[0]);
        Assert.Null(result.Probability);
    }

    private sealed class StoppingPool(int tasks) : CancellationTokenSource, ISolverPool
    {
        private readonly DirectPool pool = new();

        public int Threads => 1;

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
        {
            if (tasks-- == 0)
                Cancel();
            return pool.SolveAsync(plant, task, cancellation);
        }
    }
}
