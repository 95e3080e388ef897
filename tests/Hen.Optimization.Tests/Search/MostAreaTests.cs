using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public sealed class MostAreaTests
{
    /// <summary>With X4 grown past its most, the one change allowed could recover heat, at a cost of 401.</summary>
    [Fact]
    public void A_walk_prefers_any_network_to_one_with_an_exchanger_past_its_most_area()
    {
        var context = new SolverContext(Solve.Example("small-duties"));
        var space = DesignSpace.Of(context);
        for (var seed = 0; seed < 6; seed++)
        {
            var walk = new AnnealTask(Structures.Start(space), PeriodSample.All(space), 400, 0.05, 0.005, seed)
            {
                Mixing = Mixing.Free,
            };

            var best = walk.Run(context, TestContext.Current.CancellationToken).Best;

            var sized = new SizeTask([best], double.MaxValue).Run(context, TestContext.Current.CancellationToken);
            Assert.Equal(444.625, sized.BestCost!.Value, 1e-3);
        }
    }
}
