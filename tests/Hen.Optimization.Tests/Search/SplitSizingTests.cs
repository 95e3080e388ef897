using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class SplitSizingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sizing_in_parts_is_valid_and_about_as_cheap_as_sizing_at_once(bool retrofit)
    {
        var excesses = new List<double>();
        foreach (var seed in Enumerable.Range(0, 24))
        {
            var nominal = (seed % 2 == 0 ? RandomPlants.Draw(seed) : RandomPlants.Free(seed)) with
            {
                Periods = [Period.Nominal],
            };
            if (SomeNetworks.Valid(new SolverContext(nominal), 8).LastOrDefault().Design is not { } known)
                continue;
            var context = new SolverContext(
                WithPeriods(nominal, 150, seed) with { Existing = retrofit ? known.Network : null });
            var structure = Structures.Of(DesignSpace.Of(context), known.Network);

            var whole = new SizeTask([structure], double.MaxValue).Run(context, TestContext.Current.CancellationToken);
            var split = SizeInParts(context, structure).LastOrDefault(answer => answer.Best is not null);

            if (split is not null)
                Assert.Empty(Verifier.Faults(context.Case, split.Best!));
            if (whole.Best is null)
                continue;
            Assert.NotNull(split);
            excesses.Add((split.BestCost - whole.BestCost)!.Value / Costs.Of(context.Case, whole.Best).Magnitude);
        }

        Assert.InRange(excesses.Count, 8, int.MaxValue);
        Assert.All(excesses, excess => Assert.InRange(excess, double.MinValue, 2e-3));
    }

    [Fact]
    public void A_period_that_cannot_be_run_is_named_and_joins_the_sample()
    {
        var plant = WithPeriods(Solve.Example("synheat-4s"), 400, 1);
        var odd = new Period("odd", 0, new Dictionary<string, StreamOverride> { ["C1"] = new(Target: 900) });
        var context = new SolverContext(plant with { Periods = [.. plant.Periods, odd] });
        var sample = new SizingSample(DesignSpace.Of(context));

        var answer = Assert.Single(SizeInParts(context, DesignSpace.Of(context).UtilitiesOnly(), sample));

        Assert.Equal(new SizedStructure(null, 400, null), answer.Sizings[0]);
        Assert.Contains(400, sample.Periods.Periods);
    }

    [Fact]
    public void Of_the_structures_that_wait_only_the_cheapest_is_run_in_every_period()
    {
        var context = new SolverContext(WithPeriods(Solve.Example("synheat-4s"), 400, 1));
        var (space, ledger, learned) = (DesignSpace.Of(context), LedgerOf(context), new List<Match[]>());
        var queue = new SizingQueue(space, ledger, new(space), (structure, answer) =>
        {
            ledger.Offer(answer);
            learned.Add(structure);
        });
        var dear = space.UtilitiesOnly();
        var cheap = Structures.Sorted([.. dear, space.Pairs.First(pair => !pair.UsesUtility)]);
        queue.Add(dear, () => ledger.Cost);
        queue.Add(cheap, () => ledger.Cost);

        var tasks = Empty(queue, context);

        Assert.All(tasks.OfType<RunPeriodsTask>(), task => Assert.Equal(cheap, task.Structure));
        Assert.Equal([cheap, dear], learned.Distinct());
        Assert.Equal(cheap.Length, ledger.Incumbent!.Network.Exchangers.Count);
    }

    private static List<SizeAnswer> SizeInParts(SolverContext context, Match[] structure, SizingSample? sample = null)
    {
        var (space, answers) = (DesignSpace.Of(context), new List<SizeAnswer>());
        var ledger = LedgerOf(context);
        var queue = new SizingQueue(space, ledger, sample ?? new(space), (_, answer) =>
        {
            ledger.Offer(answer);
            answers.Add(answer);
        });
        queue.Add(structure, () => ledger.Cost);
        Empty(queue, context);
        return answers;
    }

    private static Ledger LedgerOf(SolverContext context) =>
        new(context.Case, new DesignOptions(), DirectPool.NewRun(), new());

    private static List<SolverTask> Empty(SizingQueue queue, SolverContext context)
    {
        var tasks = new List<SolverTask>();
        while (queue.Next() is { } work)
        {
            tasks.Add(work.Task);
            work.Accept(work.Task.Run(context, TestContext.Current.CancellationToken));
        }
        Assert.Equal(0, queue.Count);
        return tasks;
    }

    private static Case WithPeriods(Case plant, int count, int seed)
    {
        var random = new Random(seed);
        return plant with
        {
            Periods = [.. Enumerable.Range(0, count).Select(p => new Period($"p{p}", random.Next(3), plant.Streams
                .ToDictionary(s => s.Name, _ => new StreamOverride { Flow = 0.9 + (0.2 * random.NextDouble()) })))],
        };
    }
}
