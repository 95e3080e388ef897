using Hen.Optimization.Bounds;

namespace Hen.Optimization.Tests;

/// <summary>Cases that each need one part of a bound. The costs are those of verified networks.</summary>
public class HardCaseTests
{
    [Fact]
    public void A_knot_that_lies_at_the_approach_is_not_lost_to_rounding()
    {
        var (plant, findings) = (Solve.Example("false-bound"), new Findings());

        BoundAudit.Of("false-bound", plant, [SomeNetworks.Walked(plant, 300, 1)!], findings, seed: 1);

        Assert.Empty(findings.Described());
        Assert.InRange(new BoundAlone(plant).Transport(0.2), 0.99 * 24_750.6, 24_750.6);
    }

    [Fact]
    public void Every_bound_counts_the_removal_of_an_exchanger_on_a_forbidden_pair()
    {
        var plant = Solve.Example("forced-removal");

        Assert.InRange(Columns(plant, 1), 0.98 * 5_616, 5_616);
        Assert.InRange(Target(plant), 999, 5_616);
        Assert.InRange(new BoundAlone(plant).Transport(0.01), 999, 5_616);
    }

    [Fact]
    public void A_removal_that_a_limit_on_units_forces_is_counted()
    {
        // Without a fifth unit, X5 makes room for the new cooler at a second removal.
        var plant = Solve.Example("forced-removal") with { Limits = new(Units: 4) };

        Assert.InRange(Columns(plant, 1), 0.98 * 6_616, 6_616);
    }

    [Fact]
    public void A_required_pair_that_carries_no_heat_costs_one_fixed_charge()
    {
        // The streams never run together. Three exchangers cost 3,000, and the utilities 500 × (100 + 10) / 2.
        var off = new StreamOverride { Flow = 0 };
        var plant = new Case
        {
            TemperatureUnit = TemperatureUnit.C,
            MinApproach = 10,
            Stages = 1,
            Streams = [new("H", Side.Hot, 150, 100, 1, Cp: 10), new("C", Side.Cold, 50, 100, 1, Cp: 10)],
            Utilities = [new("Steam", Side.Hot, 200, 200, 1, 100), new("Water", Side.Cold, 20, 20, 1, 10)],
            ExchangerCost = new(1000, 0, 1),
            Required = [new("H", "C")],
            Periods =
            [
                new("day", 1, new Dictionary<string, StreamOverride> { ["H"] = off }),
                new("night", 1, new Dictionary<string, StreamOverride> { ["C"] = off }),
            ],
        };

        // Today's heater and cooler stay, and a new exchanger is cheaper than a move.
        var retrofit = plant with
        {
            Existing = new(1, [new("X1", "H", "Water", Area: 100), new("X2", "Steam", "C", Area: 100)]),
            Retrofit = new() { MoveCost = 5000 },
        };

        Assert.InRange(new BoundAlone(plant).Tree(0.1), 30_100, 30_500);
        Assert.InRange(Columns(retrofit, 0.1), 28_200, 28_500);
    }

    [Fact]
    public void A_period_that_hardly_ever_runs_still_pays_for_what_it_needs() =>
        Assert.InRange(Columns(Solve.Example("rare-period"), 4), 0.9 * 9_191, 9_191);

    [Fact]
    public void A_limit_below_the_least_number_of_units_is_infeasible_at_once() =>
        Assert.Equal(double.PositiveInfinity, Target(Solve.Example("endless-bound")));

    [Fact]
    public void Prices_that_rise_without_end_prove_that_there_is_no_network()
    {
        // Three units will do: C1 takes all of H1 and what the water leaves of H2. Two will not.
        var plant = Solve.Example("endless-bound");
        var rest = plant.Streams[0] with { Supply = 200, Target = 127, Cp = 1 };
        plant = plant with
        {
            Streams = [rest, rest with { Name = "H2" }, plant.Streams[2]],
            Utilities = [plant.Utilities[0], plant.Utilities[1] with { Supply = 150, Target = 150 }],
            Periods = [Period.Nominal],
            Limits = new(Units: 3),
        };

        Assert.Equal(double.PositiveInfinity, new BoundAlone(plant with { Limits = new(Units: 2) }).Columns(1));
        Assert.InRange(new BoundAlone(plant).Columns(0.1), 9_000, 1e5);
    }

    private static double Columns(Case plant, double work) =>
        new BoundAlone(plant) { Known = SomeNetworks.Walked(plant, 1000, 1), Options = new() }.Columns(work);

    private static double Target(Case plant) =>
        new TargetTask().Run(new(plant), TestContext.Current.CancellationToken).Bound;
}
