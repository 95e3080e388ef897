using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

/// <summary>Rating, flexibility and the verifier agree on data that touch, are converted, or are rounded.</summary>
public sealed class EdgeTests
{
    [Theory]
    [InlineData("six-decimals", 6_229)]
    [InlineData("just-touching", 16_117)]
    public void A_network_that_is_within_the_tolerances_runs_as_stages_and_as_paths(string name, double cost)
    {
        var (plant, network) = Read(name);

        foreach (var written in new[] { network, Paths.Written(plant, network) })
        {
            Assert.Equal(cost, Rate(plant, written).TotalAnnualCost!.Value, 0.5);
            Assert.True(RunsForFlexibility(plant, written));
        }
    }

    [Theory]
    [MemberData(nameof(FlexibilityAnalysisTests.Methods), MemberType = typeof(FlexibilityAnalysisTests))]
    public async Task A_cooler_with_no_difference_at_one_end_cannot_run_at_all(FlexibilityMethod method)
    {
        var (plant, network) = Read("zero-difference");

        foreach (var written in new[] { network, Paths.Written(plant, network) })
        {
            var result = await Flex.AnalyseAsync(plant, written, method);

            Assert.Equal((0, true), (result.Index, result.Proven));
            Assert.Equal(DesignStatus.Infeasible, Rate(plant, written).Status);
            Assert.Contains("Cooler has no temperature difference", Assert.Single(result.Limits));
        }
    }

    /// <summary>At 10⁻⁶ K the cooler needs 149.3 m², and 129.3 m² if it were granted 10⁻⁵ K more.</summary>
    [Theory]
    [InlineData(140, false)]
    [InlineData(150, true)]
    public void Next_to_no_difference_the_tolerance_is_worth_no_area(double area, bool runs)
    {
        var (plant, network) = Read("zero-difference");
        plant = plant with { Utilities = [plant.Utilities[0], plant.Utilities[1] with { Target = 70 - 1e-6 }] };
        network = network with { Exchangers = [network.Exchangers[0] with { Area = area }, network.Exchangers[1]] };

        Assert.Equal(runs ? DesignStatus.Feasible : DesignStatus.Infeasible, Rate(plant, network).Status);
        Assert.Equal(runs, RunsForFlexibility(plant, network));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_the_verifier_has_passed_runs_at_no_more_cost(bool free)
    {
        foreach (var (seed, plant) in Converted(free, 35))
        {
            foreach (var design in FreeNetworks.SizedFor(plant, 2))
            {
                var (result, sized) = (Rate(plant, design.Network), Costs.Of(plant, design));

                Assert.True(result.OperatingCost <= sized.Operating + (1e-4 * sized.Magnitude), $"Seed {seed}");
                Assert.True(RunsForFlexibility(plant, design.Network), $"Seed {seed}");
            }
        }
    }

    [Fact]
    public void Rating_and_flexibility_agree_on_which_structures_run()
    {
        var outcomes = new List<bool>();
        foreach (var (seed, plant) in Converted(free: false, 384).Where(drawn => drawn.Seed % 6 == 5))
        {
            var space = new DesignSpace(plant);
            foreach (var structure in SomeNetworks.Wandering(space, 12, seed))
            {
                var bare = Structures.ToDesign(new(space, structure), [], _ => 0, (_, _) => 0, _ => []).Network;
                var network = bare with { Exchangers = [.. bare.Exchangers.Select(unit => unit with { Area = null })] };

                outcomes.Add(RunsForFlexibility(plant, network));

                // With no area there is no least duty. A rating gives areas, and may find none that suits all periods.
                var rated = Rate(plant, network);
                var runs = rated.Status == DesignStatus.Feasible || (rated.Status == DesignStatus.Unknown
                    && rated.Messages.All(message => message.Contains("turned down", StringComparison.Ordinal)));
                Assert.True(outcomes[^1] ? runs : rated.Status == DesignStatus.Infeasible, $"Seed {seed}");
            }
        }
        Assert.InRange(outcomes.Count(runs => runs), outcomes.Count / 10, 9 * outcomes.Count / 10);
    }

    /// <summary>From round degrees Fahrenheit, to 3 to 9 decimals.</summary>
    private static IEnumerable<(int Seed, Case Plant)> Converted(bool free, int count) => Enumerable.Range(0, count)
        .Select(seed =>
            (seed, Twins.FromFahrenheit(free ? RandomPlants.Free(seed) : RandomPlants.Draw(seed), 3 + (seed % 7))));

    private static (Case Plant, Network Network) Read(string name)
    {
        var plant = CaseFile.Read(Repository.PathOf($"tests/Cases/{name}.json"));
        return (plant, NetworkFile.Read(Repository.PathOf($"tests/Cases/{name}.network.json"), plant));
    }

    private static DesignResult Rate(Case plant, Network network) =>
        NetworkRating.Run(plant, network, TestContext.Current.CancellationToken);

    private static bool RunsForFlexibility(Case plant, Network network) => Enumerable.Range(0, plant.Periods.Count).All(
        p => new PeriodStudy(new RatedNetwork(plant, network), p, TestContext.Current.CancellationToken).RunsAtNominal);
}
