using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>How close the transport bound comes. That it holds is in <see cref="AuditTests"/>.</summary>
public class TransportBoundTests
{
    private static readonly Case Cooled = new()
    {
        TemperatureUnit = TemperatureUnit.C,
        MinApproach = 10,
        Stages = 1,
        MeanTemperatureDifference = MeanKind.Log,
        Streams = [new("H", Side.Hot, 150, 40, 1, Cp: 10), new("C", Side.Cold, 90, 140, 1, Cp: 10)],
        Utilities = [new("Steam", Side.Hot, 200, 200, 1, 100), new("Water", Side.Cold, 20, 20, 1, 10)],
        ExchangerCost = new CostLaw(0, 0, 1),
        Periods = [Period.Nominal],
    };

    [Fact]
    public void A_cooler_that_nothing_can_replace_is_charged_in_full()
    {
        // C takes H down to 100 °C, and the water takes the other 600 kW across 80 and 20 K.
        var plant = Cooled with { CoolerCost = new CostLaw(5000, 2000, 0.6) };
        var cost = (600 * 10) + 5000 + (2000 * Math.Pow(600 * 2 / (60 / Math.Log(4)), 0.6));

        Assert.InRange(OnePeriod(plant, refinements: 0), 0.995 * cost, cost);
    }

    [Theory]
    [InlineData(NetworkStructure.Stagewise)]
    [InlineData(NetworkStructure.Free)]
    public void Credits_in_many_periods_are_counted_only_for_heat_that_can_earn_them(NetworkStructure structure)
    {
        // Only the 300 kW above 120 °C can raise steam, and the water takes the other 800 kW.
        var plant = Cooled with
        {
            Structure = structure,
            Streams = [Cooled.Streams[0]],
            Utilities = [.. Cooled.Utilities, new("Raised", Side.Cold, 110, 110, 1, -50)],
            Periods = [.. Enumerable.Range(0, 12).Select(p => Period.Nominal with { Name = $"p{p}" })],
        };
        const double Cost = (300 * -50) + (800 * 10);

        var bound = new BoundAlone(plant).Transport(0.1);

        Assert.InRange(bound, 1.01 * Cost, Cost);
    }

    [Theory]
    [InlineData("hydrotreater-3p")]
    [InlineData("crude-13s")]
    public void Finer_slices_gain_less_and_less(string example)
    {
        double[] bounds = [.. Enumerable.Range(0, 3).Select(step => OnePeriod(Solve.Example(example), 3 * step))];

        Assert.InRange(bounds[2] - bounds[1], 1, (bounds[1] - bounds[0]) / 2);
    }

    private static double OnePeriod(Case plant, int refinements)
    {
        var context = new SolverContext(plant);
        var plain = Budget.Plain(DesignSpace.Of(context).Pairs.Length);
        return new TransportTask(0, plant.Periods.Count, plain, refinements)
            .Run(context, TestContext.Current.CancellationToken).Cut.Constant;
    }
}
