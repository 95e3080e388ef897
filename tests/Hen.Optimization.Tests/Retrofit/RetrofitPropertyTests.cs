using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class RetrofitPropertyTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private static IEnumerable<(int Seed, Case Plant)> Plants(int count) =>
        from seed in Enumerable.Range(1, count)
        let plant = RandomPlants.Retrofit(seed)
        where plant is not null
        select (seed, plant);

    [Fact]
    public void The_search_counts_and_costs_a_retrofit_as_the_verifier_does()
    {
        var compared = 0;
        Assert.All(Plants(40), drawn =>
        {
            var (seed, plant) = drawn;
            var space = new DesignSpace(plant);
            var (sizer, all) = (new Sizer(space), PeriodSample.All(space));
            foreach (var piping in SomeNetworks.Edits(space, 24, seed).Select(edit => new Piping(space, edit)))
            {
                var outcome =
                    sizer.Size(piping, all, Mixing.Free, Precision.SearchCost, double.MaxValue, Cancellation);
                if (outcome != SizingOutcome.Sized)
                    continue;
                var design = Structures.ToDesign(
                    piping, [.. Enumerable.Range(0, space.Periods)], sizer.Area, sizer.Duty, sizer.Fractions);
                var isAllowed = Rules.Violations(piping, plant.Limits) == 0
                    && piping.Hardware.Index().All(unit => sizer.Area(unit.Index) <= unit.Item.MostArea);
                var faults = Verifier.Faults(plant, design);
                Assert.True(isAllowed == (faults.Count == 0), string.Join(' ', faults));
                if (!isAllowed)
                    continue;
                var (counts, costs) = (NetworkCounts.Of(plant, design.Network), Costs.Of(plant, design));
                Assert.Equal(Rules.CountsOf(piping), counts with { Units = piping.Count });
                if (plant.Existing!.Exchangers.All(old => design.Network.Exchangers.Any(one => one.Name == old.Name)))
                    Assert.Equal(costs.Total, sizer.Cost, 1e-4 * Math.Max(costs.Magnitude, sizer.Magnitude));
                compared++;
            }
        });
        Assert.InRange(compared, 300, int.MaxValue);
    }

    [Fact]
    public void Sizing_the_structure_of_a_design_that_exists_costs_no_more_than_its_utilities_did()
    {
        var designs =
            from seed in Enumerable.Range(1, 40)
            let plant = RandomPlants.Free(seed)
            let design = SomeNetworks.Walked(plant, 100, seed)
            where design is not null
            select (seed, plant, design);

        Assert.All(designs, drawn =>
        {
            var context = new SolverContext(drawn.plant with { Existing = drawn.design.Network });
            var task = new SizeTask([Structures.Start(DesignSpace.Of(context))], double.MaxValue);
            var built = Costs.Of(drawn.plant, drawn.design);

            var cost = task.Run(context, Cancellation).BestCost;

            Assert.True(cost <= built.Operating + (1e-4 * built.Magnitude), $"seed {drawn.seed}: {cost} for {built}");
        });
    }

    [Fact]
    public void A_walk_keeps_limits_and_required_matches()
    {
        var found = 0;
        Assert.All(Plants(30), drawn =>
        {
            var (seed, retrofit) = drawn;
            var plant = retrofit with
            {
                Existing = seed % 3 == 0 ? null : retrofit.Existing,
                Limits = new(retrofit.Streams.Count + (seed % 2), 0, seed % 3 == 0 ? null : 1 + (seed % 2)),
                Required = retrofit.Forbidden.Count == 0 ? [new("H0", "C1")] : [],
            };
            if (SomeNetworks.Walked(plant, 200, seed) is not { Network: var network })
                return;
            found++;
            Assert.True(plant.Limits.Allow(NetworkCounts.Of(plant, network)));
            Assert.Empty(plant.Required.Except(network.Exchangers.Select(one => new RequiredMatch(one.Hot, one.Cold))));
        });
        Assert.InRange(found, 18, int.MaxValue);
    }

    [Fact]
    public async Task No_bound_is_above_a_valid_retrofit_and_no_answer_is_dearer_than_doing_nothing()
    {
        await Assert.AllAsync(Plants(16), async drawn =>
        {
            var (seed, plant) = drawn;
            var options = new DesignOptions { WorkLimit = 0.25 };

            var result = await Designer.SolveAsync(plant, options, new DirectPool(), stop: Cancellation);

            var today = Baseline.Rate(plant, null, Cancellation).TotalAnnualCost;
            var other = SomeNetworks.Walked(plant, 200, seed) is { } design ? Costs.Of(plant, design).Total : today;
            Assert.True(result.LowerBound <= other, $"seed {seed}: a bound of {result.LowerBound} for {other}");
            Assert.True(today is null || result.TotalAnnualCost <= today + (1e-9 * Math.Abs(today.Value)), $"{seed}");
            foreach (var choice in result.Alternatives)
            {
                var rated = NetworkRating.Run(plant, choice.Network, Cancellation);
                var most = choice.TotalAnnualCost + (1e-4 * Math.Abs(choice.TotalAnnualCost));
                Assert.True(rated.TotalAnnualCost <= most, $"seed {seed}: {rated.TotalAnnualCost} for {most}");
            }
        });
    }
}
