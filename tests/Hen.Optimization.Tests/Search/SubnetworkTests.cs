using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class SubnetworkTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Sizing_in_parts_costs_what_sizing_the_whole_does()
    {
        var differences = new List<double>();
        foreach (var seed in Enumerable.Range(0, 60))
        {
            var space = new DesignSpace(seed % 2 == 0 ? RandomPlants.Draw(seed, 7) : RandomPlants.Free(seed, 7));
            var (all, whole) = (PeriodSample.All(space), new Sizer(space));
            var inParts = new SubnetworkSizer(space, all, Mixing.Even, budget: null, false, Cancellation);
            foreach (var structure in SomeNetworks.Wandering(space, 24, seed))
            {
                var outcome = whole.Size(
                    new(space, structure), all, Mixing.Even, Precision.SearchCost, double.MaxValue, Cancellation);
                var sized = inParts.Size(structure, null, double.MaxValue);
                if (outcome == SizingOutcome.Sized)
                    differences.Add(Math.Abs(sized.Cost - whole.Cost) / whole.Magnitude);
                else if (sized.Units is not null)
                    differences.Add(1);
            }
        }

        // Both are local searches, so now and then they end in different minima.
        Assert.InRange(differences.Count, 200, int.MaxValue);
        Assert.InRange(differences.Count(difference => !(difference < 1e-3)), 0, differences.Count / 20);
    }

    [Fact]
    public void A_known_subnetwork_alone_does_not_pass_for_a_network()
    {
        var space = new DesignSpace(Solve.Example("synheat-4s"));
        var sizer = new SubnetworkSizer(space, PeriodSample.All(space), Mixing.Even, budget: null, false, Cancellation);
        var whole = space.UtilitiesOnly();

        Assert.NotNull(sizer.Size(whole, null, double.MaxValue).Units);
        Assert.Equal(0, sizer.Size(whole[..1], null, double.MaxValue).FailedPeriod);
    }

    [Fact]
    public void A_partition_serves_each_stream_once_at_the_least_cost()
    {
        // Half of each of the three pairs would serve streams 0 to 2 for 15.
        StreamSet[] sets =
        [
            new([0, 1], 10), new([1, 2], 10), new([0, 2], 10), new([0], 9), new([1], 8), new([2], 9),
            new([0, 1, 2], 19), new([3], 5),
        ];

        var answer = new PartitionTask(sets, 0).Run(new(Solve.Example("synheat-4s")), Cancellation);

        Assert.Equal([2, 4, 7], answer.Chosen.Order());
        Assert.Equal(20, answer.StreamPrices.Sum(), 6);
    }

    [Fact]
    public void The_subnetworks_of_several_walks_make_a_valid_network_that_beats_them_all()
    {
        var context = new SolverContext(Solve.Example("bjork-39s") with { Structure = NetworkStructure.Stagewise });
        var space = DesignSpace.Of(context);
        var (sample, recombination, walked) = (PeriodSample.All(space), new Recombination(space), double.MaxValue);
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var walk = new AnnealTask(space.UtilitiesOnly(), sample, 1500, Walk.Hot, Walk.Cold, seed);
            var answer = (walk with { StreamPrices = [.. space.Running.Select(s => 20 * space[0][s].Duty)] })
                .Run(context, Cancellation);
            recombination.Add(sample, answer);
            walked = Math.Min(walked, answer.BestCost!.Value);
        }
        var found = default((Match[] Structure, double Cost));

        var work = recombination.Next(spent: 100, threads: 1, (structure, cost) => found = (structure, cost))!;
        work.Accept(work.Task.Run(context, Cancellation));

        var verified = new SizeTask([found.Structure!], double.MaxValue).Run(context, Cancellation).BestCost!.Value;
        Assert.InRange(verified, 0.998 * found.Cost, 1.002 * found.Cost);
        Assert.InRange(verified, 0, 0.99 * walked);
    }
}
