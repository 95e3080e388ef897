using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Tests;

public class ColumnBoundTests
{
    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void It_is_below_the_best_network_of_any_kind_of_case(int batch)
    {
        var gaps = new List<double>();
        foreach (var seed in Enumerable.Range(50 * batch, 50))
        {
            var (plant, best) = BoundedCases.Draw(seed);
            if (best.Value is not { } design)
                continue;
            var costs = Costs.Of(plant, design);
            var context = new SolverContext(seed % 5 == 0 ? WithRulesThatItMeets(plant, design.Network) : plant);

            var bound = Bound(context, tasks: seed % 7 == 0 ? 40 : 6 * plant.Periods.Count);
            var target = new TargetTask().Run(context, TestContext.Current.CancellationToken).Bound;

            Assert.True(Math.Max(bound, target) <= costs.Total, $"seed {seed}: {bound} or {target} > {costs.Total}");
            gaps.Add(costs.GapTo(bound));
        }
        Assert.True(gaps.Count(gap => gap < 0.01) >= 10, "The bounds are too weak for this test to mean much.");
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Among_networks_of_about_one_networks_sizes_it_is_below_that_network(int batch)
    {
        var (gaps, token) = (new List<double>(), TestContext.Current.CancellationToken);
        foreach (var seed in Enumerable.Range(200 + (25 * batch), 25))
        {
            var (plant, best) = BoundedCases.Draw(seed);
            if (best.Value is not { } design)
                continue;
            var (context, costs) = (new SolverContext(plant), Costs.Of(plant, design));
            var places = Superstructure.Of(context);
            var sizes = BoundedCases.SizesOf(context, design.Network, new Random(seed));
            var tolerance = 1e-3 * costs.Magnitude / places.Periods;

            var bound = Relaxation.PlainShares(places, Candidates.Of(context)).Select((shares, p) =>
            {
                var duals = new ColumnTask([new(p, shares, null, tolerance)], sizes, ColumnEffort.Confirm, seed)
                    .Run(context, token).Periods[0].Duals;
                return new ProofTask([new(p, shares, duals, tolerance)], sizes, 0, 1)
                    .Run(context, token).Periods[0].Bound(places, p);
            }).Sum();

            Assert.True(bound <= costs.Total, $"seed {seed}: {bound} > {costs.Total}");
            gaps.Add(costs.GapTo(bound));
        }
        Assert.True(gaps.Count(gap => gap < 0.01) >= 5, "The bounds are too weak for this test to mean much.");
    }

    [Fact]
    public void It_rises_on_after_every_count_is_whole()
    {
        // Branching on counts alone ends at 89,600, with exchangers that are part idle and part oversized.
        const double BestKnown = 92_401;
        var plant = Solve.Example("escobar-nominal") with { Structure = NetworkStructure.Free };

        Assert.InRange(Bound(new(plant), tasks: 150), 0.99 * BestKnown, BestKnown);
    }

    [Fact]
    public void It_allows_a_heater_before_an_exchanger_only_in_a_free_case()
    {
        var plant = Solve.Example("heater-first");

        Assert.InRange(Bound(new(plant with { Structure = NetworkStructure.Free }), 30), 0.97 * 75_712, 75_712);
        Assert.InRange(Bound(new(plant with { Structure = NetworkStructure.Stagewise }), 30), 75_713, 84_323);
    }

    [Fact]
    public void Its_solution_tells_the_search_which_pairs_to_favour()
    {
        // Each hot stream has a cold twin 20 K below it. Any other match would leave heat to the utilities.
        var plant = Solve.Example("heater-first") with
        {
            MinApproach = 10,
            Streams =
            [
                new("H1", Side.Hot, 150, 110, 2, Cp: 10), new("H2", Side.Hot, 100, 60, 2, Cp: 10),
                new("C1", Side.Cold, 90, 130, 2, Cp: 10), new("C2", Side.Cold, 40, 80, 2, Cp: 10),
            ],
            Utilities = [new("Steam", Side.Hot, 300, 300, 2, 100), new("Brine", Side.Cold, -30, -30, 2, 20)],
            Forbidden = [],
            ExchangerCost = new CostLaw(1000, 10, 1),
        };
        var heard = default(Synthesis.Ledger);

        BoundAlone.After(10, new(plant), (places, ledger) => new ColumnSubsolver(places, heard = ledger, default));

        Assert.Equal([(0, 2), (1, 3)], heard!.Favoured.Select(pair => (pair.Hot, pair.Cold)).Order());
    }

    [Fact]
    public void The_parts_of_a_query_search_each_candidate_of_the_whole_once()
    {
        var context = new SolverContext(Solve.Example("bjork-15s"));
        var shares = Relaxation.PlainShares(Superstructure.Of(context), Candidates.Of(context))[0];
        var generation = new ColumnGeneration(context, new(0, shares, null, 1000), [], ColumnEffort.Steer);
        var searched = 0;

        foreach (var query in generation.Queries(new(), TestContext.Current.CancellationToken))
        {
            var whole = Answer(query);
            var parts = query.Split(3).Select(Answer).ToArray();
            foreach (var c in query.Starts.Select(column => column.Candidate))
            {
                var expected = double.IsFinite(whole.Excesses[c]) ? 1 : 0;
                Assert.Equal(expected, parts.Count(part => double.IsFinite(part.Excesses[c])));
                searched += expected;
            }
            Array.ForEach(parts, generation.Hear);
        }

        Assert.InRange(searched, 100, int.MaxValue);

        FoundColumns Answer(ColumnQuery query) =>
            new ColumnQueryTask(0, shares, [], generation.Problem.ChargeHeldBack, query, 1)
                .Run(context, TestContext.Current.CancellationToken);
    }

    [Fact]
    public void Many_threads_share_the_search_for_columns_and_prove_as_much_as_one()
    {
        const double BestKnown = 1_831_551;
        var (context, columns) = (new SolverContext(Solve.Example("bjork-39s")), default(ColumnSubsolver));

        var alone = Bound(context, tasks: 2);
        var spread = BoundAlone.After(
            180, context, (plant, ledger) => columns = new(plant, ledger, DualMethod.Bundle), threads: 32);

        Assert.True(columns!.HasShortRounds);
        Assert.InRange(alone, 0.9 * BestKnown, BestKnown);
        Assert.InRange(spread, 0.99 * alone, BestKnown);
    }

    private static double Bound(SolverContext context, int tasks) =>
        BoundAlone.After(tasks, context, (plant, ledger) => new ColumnSubsolver(plant, ledger, DualMethod.Bundle));

    private static Case WithRulesThatItMeets(Case plant, Network network)
    {
        var counts = NetworkCounts.Of(plant, network);
        return plant with
        {
            Required = [new(network.Exchangers[0].Hot, network.Exchangers[0].Cold)],
            Limits = new(counts.Units, counts.Splits, plant.Existing is null ? null : counts.Changes),
        };
    }
}
