using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

/// <summary>Whole runs on seeded cases that use every field.</summary>
public sealed class BuildablePropertyTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task No_bound_is_above_another_network_and_a_rating_runs_what_was_designed()
    {
        var (designed, bounded) = (0, 0);
        await Assert.AllAsync(Enumerable.Range(100, 24), async seed =>
        {
            var plant = BuildablePlants.Draw(seed);

            var result = await Solve.WithinAsync(plant, work: 0.15);

            Assert.DoesNotContain(Designer.WithdrawnBound, result.Messages);
            if (SomeNetworks.Walked(plant, 100, seed) is { } other && Verifier.Faults(plant, other) is [])
            {
                var costs = Costs.Of(plant, other);
                Assert.NotEqual(DesignStatus.Infeasible, result.Status);
                Assert.False(result.LowerBound > costs.Total + (Tolerance.Bound * costs.Magnitude));
                bounded += result.LowerBound is null ? 0 : 1;
            }
            if (result.Network is not { } network)
                return;
            var rated = NetworkRating.Run(plant, network, Cancellation);
            var most = result.TotalAnnualCost + (1e-4 * (Math.Abs(result.OperatingCost!.Value) + result.CapitalCost));
            Assert.True(rated.TotalAnnualCost <= most, $"{rated.TotalAnnualCost} for {most}: {string.Join(' ', rated.Messages)}");
            designed++;
        });
        Assert.All([designed, bounded], count => Assert.InRange(count, 12, 24));
    }
}
