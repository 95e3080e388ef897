using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>The relaxations themselves, with no incumbent that could hide a bound that is too high.</summary>
public class BoundValidityTests
{
    /// <summary>Many threads get parts of blocks, and their answers come rounds late.</summary>
    [Theory]
    [InlineData(201, 1, 1)]
    [InlineData(801, 64, 3)]
    public void Many_copies_of_the_periods_leave_the_transport_bound_where_it_was(int periods, int threads, double work)
    {
        var few = Solve.Example("floudas-3p");
        var many = few with
        {
            Periods = [.. Enumerable.Range(0, periods).Select(p => few.Periods[p % 3] with { Name = $"p{p}" })],
        };

        var expected = new BoundAlone(few).Transport(0.2);
        var bound = new BoundAlone(many) { Threads = threads }.Transport(work);

        Assert.InRange(bound, 0.985 * expected, Math.Min(1.015 * expected, 426_861.63));
    }

    [Fact]
    public void Streams_that_only_just_meet_do_not_weaken_the_transport_bound()
    {
        var plant = Solve.Example("aromatics-9s");
        var hot = plant.Streams.Where(stream => stream.Kind == Side.Hot).MinBy(stream => stream.Supply)!;
        double BoundWithColdStreamAt(double supply)
        {
            var added = new ProcessStream("C", Side.Cold, supply, supply + 20, 0.5, Cp: 50);
            var context = new SolverContext(plant with { Streams = [.. plant.Streams, added] });
            var space = DesignSpace.Of(context);
            var task = new TransportTask(0, 1, Budget.Plain(space.Pairs.Length), Refinements: 1);
            return task.Run(context, TestContext.Current.CancellationToken).Cut.Constant;
        }

        var touching = hot.Supply - plant.MinApproach;

        Assert.InRange(BoundWithColdStreamAt(touching) / BoundWithColdStreamAt(touching + 0.1), 0.99, 1.01);
    }

    [Fact]
    public void An_area_cut_stays_below_the_cost_throughout_its_limits()
    {
        var random = new Random(1);
        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
        for (var trial = 0; trial < 2000; trial++)
        {
            var (kind, law) = ((MeanKind)(trial % 2), new CostLaw(0, 300, Between(0.3, 1.6)));
            var (least, greatest) = (trial % 3 == 0 ? 0 : Between(0, 500), Between(500, 900));
            var (near, far) = (trial % 5 == 0 ? 0 : Between(1, 30), Between(30, 200));
            var cut = new AreaEnvelope(new(kind, law, 2), new(least, greatest), new(near, far), new(near, far))
                .CutAt(Between(least, greatest), Between(near, far), Between(near, far));
            for (var point = 0; point < 20; point++)
            {
                var duty = point % 3 == 0 ? least : point % 3 == 1 ? greatest : Between(least, greatest);
                var (hotEnd, coldEnd) = (Between(near, far), Between(near, far));
                var cost = law.Of(2 * duty / MeanDifference.Of(kind, hotEnd, coldEnd));
                Assert.True(cut.At(duty, hotEnd, coldEnd) <= cost + 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(4, 100, 70, 60, 90)]
    [InlineData(2, 100, 70, 100, 70)]
    [InlineData(3, 100, 70, 110, 60)]
    public void Streams_that_balance_among_themselves_need_fewer_units(int least, params int[] duties)
    {
        var plant = RandomPlants.Draw(0) with
        {
            Streams =
                [.. duties.Select((duty, s) => new ProcessStream($"S{s}", (Side)(s / 2), 100, 100, 1, Duty: duty))],
            Periods = [Period.Nominal],
            Forbidden = [],
        };

        Assert.Equal(least, new UnitCount(new DesignSpace(plant)).StillNeeded([]));
    }
}
