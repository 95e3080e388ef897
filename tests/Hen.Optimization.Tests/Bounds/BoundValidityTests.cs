using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Tests;

/// <summary>The relaxations themselves, with no incumbent that could hide a bound that is too high.</summary>
public class BoundValidityTests
{
    private const double Rounding = 1e-7;

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_transport_bound_is_below_every_network(int batch)
    {
        var closest = new List<double>();
        foreach (var seed in Enumerable.Range(50 * batch, 50))
        {
            var context = new SolverContext(seed % 3 == 0
                ? RealPlants.FromFahrenheit(RandomPlants.Draw(seed, mostStreams: 6), 3 + (seed % 7))
                : RandomPlants.Draw(seed, mostStreams: 6));
            var plant = Superstructure.Of(context);
            if (RandomPlants.ValidNetworks(context, 12).Min(network => (double?)network.Cost) is not { } cost)
                continue;
            Assert.InRange(new TargetTask().Run(context, TestContext.Current.CancellationToken).Bound, 0, cost);
            var bound = Transport(context, tasks: plant.Periods == 1 ? 1 + (seed % 4) : 12 * plant.Periods);
            Assert.True(bound <= cost, $"seed {seed}: bound {bound} above {cost}");
            closest.Add(bound / cost);
        }
        Assert.True(closest.Count(ratio => ratio > 0.97) >= 10, "The bounds are too weak for this test to mean much.");
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_transport_bound_holds_for_any_piping_segments_soft_streams_credits_and_retrofits(int batch)
    {
        var closest = new List<(bool IsRetrofit, double Ratio)>();
        foreach (var seed in Enumerable.Range(60 * batch, 60))
        {
            var (plant, best) = BoundedCases.Draw(seed);
            var (context, periods) = (new SolverContext(plant), plant.Periods.Count);
            if (best.Value is not { } design)
                continue;
            var (bound, cost) = (Transport(context, tasks: periods == 1 ? 4 : 12 * periods), Costs.Of(plant, design));
            Assert.True(bound <= cost.Total, $"seed {seed}: bound {bound} above {cost.Total}");
            if (plant.IsFree)
                closest.Add((plant.Existing is not null, bound / cost.Total));
        }
        Assert.Contains(closest, one => one is (IsRetrofit: true, Ratio: > 0.97));
        Assert.True(closest.Count(one => one.Ratio > 0.95) >= 5, "The bounds are too weak for this to mean much.");
    }

    /// <summary>Many threads get parts of blocks, and their answers come rounds late.</summary>
    [Theory]
    [InlineData(201, 1, 1500)]
    [InlineData(801, 64, 2500)]
    public void Many_copies_of_the_periods_leave_the_transport_bound_where_it_was(int periods, int threads, int tasks)
    {
        var few = Solve.Example("floudas-3p");
        var many = few with
        {
            Periods = [.. Enumerable.Range(0, periods).Select(p => few.Periods[p % 3] with { Name = $"p{p}" })],
        };

        var (expected, bound) = (Transport(new(few), tasks: 150), Transport(new(many), tasks, threads));

        Assert.InRange(bound, 0.985 * expected, Math.Min(1.015 * expected, 426_861.63));
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void A_node_s_bound_is_below_every_network_in_its_family(int batch)
    {
        var tight = 0;
        foreach (var seed in Enumerable.Range(50 * batch, 50))
        {
            var (context, random) = (new SolverContext(RandomPlants.Draw(seed)), new Random(seed));
            var plant = Superstructure.Of(context);
            foreach (var (structure, design, cost) in RandomPlants.ValidNetworks(context, 10))
            {
                var family = FamilyAround(plant, structure, design, cost, random);
                var block = new PeriodBlock(family, 0, plant.Periods, 1e-5 * cost, double.PositiveInfinity, 300)
                {
                    Shares = AnyShares(plant, family.Installed.Length, random),
                };
                var answer = new PeriodTask([block]).Run(context, TestContext.Current.CancellationToken);
                var bound = plant.FixedCharges(family.Installed) + answer.Blocks[0].Bound;
                Assert.True(bound <= cost * (1 + Rounding), $"seed {seed}: bound {bound} above {cost}");
                tight += bound > 0.999 * cost ? 1 : 0;

                var plain = block with { Shares = Shares.AllPlain(plant, family.Installed.Length), MostBoxes = 1 };
                var screened = new PeriodTask([plain, plain with { Shares = null }])
                    .Run(context, TestContext.Current.CancellationToken).Blocks;
                Assert.Equal(screened[0].Periods.Sum(period => period.Bound), screened[1].Bound);
            }
        }
        Assert.True(tight >= 50, $"Only {tight} bounds were tight, too few for this test to mean much.");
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
            var places = Superstructure.Of(context);
            var task = new TransportTask(0, 1, Budget.Plain(places.Pairs.Length), Refinements: 1);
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
            var cut = new AreaEnvelope(kind, law, 2, (least, greatest), (near, far))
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

        Assert.Equal(least, new UnitCount(new Superstructure(plant)).StillNeeded([]));
    }

    private static double Transport(SolverContext context, int tasks, int threads = 1) =>
        BoundAlone.After(tasks, context, (plant, ledger) => new TransportSubsolver(plant, ledger), threads);

    private static double[][] AnyShares(Superstructure plant, int count, Random random) => Shares.Normalised(
        [.. plant.Weights.Select(_ => Enumerable.Range(0, count).Select(_ => random.Next(3) * random.NextDouble())
            .ToArray())], 0);

    /// <summary>
    /// Half of the time the structure is settled. The limits on area costs may touch the network's own.
    /// </summary>
    private static NetworkFamily FamilyAround(
        Superstructure plant, Match[] structure, Design design, double cost, Random random)
    {
        var settled = random.Next(2) == 0;
        Match[] installed = [.. structure.Where(_ => settled || random.Next(3) > 0)];
        Match[] undecided = [.. plant.Places().Except(installed)
            .Where(place => structure.Contains(place) || (!settled && random.Next(2) == 0))];
        var areaCosts = Array.ConvertAll(installed, match =>
        {
            var exchanger = design.Network.Exchangers.Single(
                e => e.Hot == plant.Names[match.Hot] && e.Cold == plant.Names[match.Cold]
                    && (e.Stage ?? 0) == match.Stage);
            return Costs.OfExchanger(plant.Case, exchanger) - plant.LawOf(match).Fixed;
        });
        return new NetworkFamily(
            installed,
            undecided,
            Array.ConvertAll(areaCosts, own => own * random.Next(3) / 2),
            Array.ConvertAll(areaCosts, own => random.Next(2) == 0 ? cost : (own * 1.0001) + (1e-9 * cost)));
    }
}
