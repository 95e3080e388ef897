using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

public class ColumnBoundTests
{
    [Fact]
    public void It_rises_on_after_every_count_is_whole()
    {
        // Branching on counts alone ends at 89,600, with exchangers that are part idle and part oversized.
        const double BestKnown = 92_401;
        var plant = Solve.Example("escobar-nominal") with { Structure = NetworkStructure.Free };

        Assert.InRange(new BoundAlone(plant).Columns(0.6), 0.99 * BestKnown, BestKnown);
    }

    [Fact]
    public void It_allows_a_heater_before_an_exchanger_only_in_a_free_case()
    {
        var plant = Solve.Example("heater-first");
        double Bound(NetworkStructure structure) => new BoundAlone(plant with { Structure = structure }).Columns(0.1);

        Assert.InRange(Bound(NetworkStructure.Free), 0.97 * 75_712, 75_712);
        Assert.InRange(Bound(NetworkStructure.Stagewise), 75_713, 84_323);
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

        new BoundAlone(plant).Run(0.02, (space, ledger) => new ColumnSubsolver(space, heard = ledger, default));

        Assert.Equal([(0, 2), (1, 3)], heard!.Favoured.Select(pair => (pair.Hot, pair.Cold)).Order());
    }

    [Fact]
    public void The_parts_of_a_query_search_each_candidate_of_the_whole_once()
    {
        var context = new SolverContext(Solve.Example("bjork-15s"));
        var shares = Shares.AllPlain(DesignSpace.Of(context), 0, 2 * Candidates.Of(context).Pairs.Count);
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

        var alone = new BoundAlone(context).Columns(0.6);
        var spread = new BoundAlone(context) { Threads = 32 }
            .Run(1.0, (space, ledger) => columns = new(space, ledger, DualMethod.Bundle));

        Assert.True(columns!.HasShortRounds);
        Assert.InRange(alone, 0.9 * BestKnown, BestKnown);
        Assert.InRange(spread, 0.99 * alone, BestKnown);
    }
}
