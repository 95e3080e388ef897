using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

public sealed class ShellDesignTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>A bound that ignored the shells would be a fifth lower.</summary>
    [Fact]
    public async Task A_deep_cross_gets_its_shells_and_the_bound_prices_them()
    {
        const double Known = 397_314;

        var result = await Solve.Async(Solve.Example("temperature-cross"), gap: 0.02);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0.97 * Known, Known);
        Assert.InRange(result.TotalAnnualCost!.Value, result.LowerBound.Value, Known);
        var between = result.Network!.Exchangers.Where(unit => (unit.Hot, unit.Cold) == ("Effluent", "Feed"));
        Assert.InRange(between.Sum(unit => unit.Shells!.Value), 9, 11);
        Assert.All(result.Periods[0].Exchangers.Values, state => Assert.InRange(state.Correction!.Value, 0.7499, 1));
    }

    [Theory]
    [InlineData(130, 110, 15, 85, 1, 0.9438358830)]
    [InlineData(130, 110, 15, 35, 1, 0.9925689447)]
    [InlineData(300, 100, 60, 200, 3, 0.863641)]
    [InlineData(150, 60, 20, 110, 3, 0.897945)]
    public async Task The_search_takes_the_fewest_shells_whose_correction_is_enough(
        double hotIn, double hotOut, double coldIn, double coldOut, int shells, double correction)
    {
        var plant = OneDuty(hotIn, hotOut, coldIn, coldOut);

        var result = await Solve.Async(plant);

        var (unit, state) = (Assert.Single(result.Network!.Exchangers), result.Periods[0].Exchangers.Single().Value);
        var (first, last) = (hotIn - coldOut, hotOut - coldIn);
        var logMean = first == last ? first : (first - last) / Math.Log(first / last);
        Assert.Equal((DesignStatus.Optimal, shells), (result.Status, unit.Shells));
        Assert.Equal(correction, state.Correction!.Value, 1e-6);
        Assert.Equal(1, unit.Area!.Value * correction * logMean / 1800, 1e-4);
    }

    /// <summary>One cannot reach the temperatures, and two have an F of 0.6.</summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void No_area_makes_up_for_too_few_shells(int shells, bool runs)
    {
        var network = new Network(1, [new("E", "H", "C", 1) { Area = 500, Shells = shells }]);

        var result = NetworkRating.Run(OneDuty(300, 100, 60, 200), network, Cancellation);

        Assert.Equal(runs, result.Status == DesignStatus.Feasible);
        Assert.Equal(runs, !string.Join(' ', result.Messages).Contains("shell", StringComparison.Ordinal));
    }

    [Fact]
    public async Task No_shell_is_larger_than_can_be_ordered()
    {
        var plant = OneDuty(130, 110, 15, 35);

        var result = await Solve.Async(plant with { ExchangerCost = plant.ExchangerCost with { MaxArea = 5 } });

        Assert.Equal((DesignStatus.Optimal, 4), (result.Status, Assert.Single(result.Network!.Exchangers).Shells));
    }

    [Fact]
    public async Task A_design_in_shells_is_proven_flexible_and_runs_at_random_points()
    {
        var nominal = Solve.Example("temperature-cross");
        var plant = nominal with
        {
            Uncertainty = [.. nominal.Streams.SelectMany(stream => (UncertainParameter[])
            [
                new(stream.Name, StreamParameter.Supply, 5, 5),
                new(stream.Name, StreamParameter.Cp, 5, 5, Percent: true),
            ])],
        };

        var result = await Solve.Async(plant, gap: 0.1);

        Assert.True(result.Flexibility is { Proven: true, LowerBound: >= 0.999 });
        Assert.Contains(result.Network!.Exchangers, unit => unit.Shells > 1);
        var random = new Random(1);
        for (var sample = 0; sample < 100; sample++)
            Assert.True(Flex.Runs(plant, result.Network, Flex.RandomPoint(plant, Period.Nominal, 0.999, random)));
    }

    /// <summary>1,800 kW at a U of 1, with no utility, and shells whose number is most of the cost.</summary>
    private static Case OneDuty(double hotIn, double hotOut, double coldIn, double coldOut) => HandWorked.Pair with
    {
        Structure = NetworkStructure.Free,
        MeanTemperatureDifference = MeanKind.Log,
        Streams =
        [
            new("H", Side.Hot, hotIn, hotOut, 2, Cp: 1800 / (hotIn - hotOut)),
            new("C", Side.Cold, coldIn, coldOut, 2, Cp: 1800 / (coldOut - coldIn)),
        ],
        Utilities = [],
        ExchangerCost = new(1000, 1, 1) { Type = ExchangerType.ShellAndTube },
    };
}
