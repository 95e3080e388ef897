using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class LedgerTests
{
    private static readonly Case Plant = Solve.Example("heater-first");

    private static readonly SizeAnswer Found = SomeNetworks.Valid(new SolverContext(Plant), 4)
        .Select(network => new SizeAnswer([], network.Design, network.Cost)).First();

    [Theory]
    [InlineData(1.000001, true)]
    [InlineData(1.000001, false)]
    [InlineData(double.PositiveInfinity, true)]
    public void A_network_below_the_bound_is_kept_and_the_bound_is_withdrawn_for_good(double ratio, bool boundFirst)
    {
        var ledger = new Ledger(Plant, new DesignOptions(), DirectPool.NewRun(), new()) { IsStrict = false };
        ledger.Prove((boundFirst ? ratio : 0.5) * Found.BestCost!.Value);
        ledger.Record();

        ledger.Offer(Found);
        ledger.Prove(ratio * ledger.Cost);
        ledger.Prove(0.9 * ledger.Cost);
        var resumed = new Ledger(Plant, new DesignOptions(), DirectPool.NewRun(), ledger.Record());
        resumed.Prove(0.9 * ledger.Cost);
        var result = Designer.Conclude(Plant, new DesignOutcome(resumed.Record(), StopReason.TimeLimit, null));

        Assert.Equal((DesignStatus.Feasible, null, null), (result.Status, result.LowerBound, result.Gap));
        Assert.Equal(Found.BestCost.Value, result.TotalAnnualCost!.Value, 1e-6);
        Assert.Contains("the bound is withdrawn", result.Messages[0]);
        Assert.All(result.History, point => Assert.Null(point.LowerBound));
    }

    [Fact]
    public void In_a_test_a_network_below_the_bound_is_a_failure()
    {
        var ledger = new Ledger(Plant, new DesignOptions(), DirectPool.NewRun(), new());
        ledger.Prove(1.000001 * Found.BestCost!.Value);

        Assert.Throws<InvalidOperationException>(() => ledger.Offer(Found));
    }

    [Fact]
    public async Task With_credits_the_cost_may_be_negative_and_the_gap_is_on_the_magnitudes()
    {
        var plant = Plant with
        {
            Streams = [Plant.Streams[0]],
            Utilities = [new("Raised", Side.Cold, 150, 150, 1, -100), Plant.Utilities[1]],
        };
        var capital = 1000 + (1000 * 2 * 1000 / MeanDifference.Of(MeanKind.Log, 150, 100));

        var result = await Solve.Async(plant, gap: 0.01);

        Assert.Equal(DesignStatus.Optimal, result.Status);
        Assert.Equal(capital - 100_000, result.TotalAnnualCost!.Value, 0.1);
        var open = (result.TotalAnnualCost - result.LowerBound)!.Value;
        Assert.Equal(open / (capital + 100_000), result.Gap!.Value, 1e-6);
        Assert.InRange(result.Gap.Value, 0, 0.01);
    }

    [Fact]
    public async Task A_heater_without_a_difference_at_one_end_does_not_keep_the_gap_open() =>
        Assert.Equal(DesignStatus.Optimal, (await Solve.Async(Solve.Example("stuck-tree"))).Status);
}
