using System.Text.Json;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

public class RetrofitTests
{
    /// <summary>
    /// Both streams have 10 kW/K and U is 0.5, so E1 passes Q = 0.5 A (120 − Q / 10): 600 kW with today's 20 m², which
    /// leaves utilities of 49,000 a year. A kW saves 100 a year and a m² costs 375, which balance at 900 kW and 60 m².
    /// </summary>
    private static readonly Case ByHand = CaseFile.Parse("""
        {
          "temperatureUnit": "C", "minApproach": 10,
          "streams": [{"name": "H", "supply": 150, "target": 50, "cp": 10, "h": 1},
                      {"name": "C", "supply": 30, "target": 140, "cp": 10, "h": 1}],
          "utilities": [{"name": "Steam", "kind": "hot", "supply": 200, "target": 200, "h": 1, "price": 90},
                        {"name": "Water", "kind": "cold", "supply": 10, "target": 20, "h": 1, "price": 10}],
          "exchangerCost": {"fixed": 200000, "coefficient": 1875, "exponent": 1},
          "economics": {"interest": 0, "years": 5},
          "retrofit": {"addedAreaCost": {"fixed": 5000, "coefficient": 1875, "exponent": 1}},
          "existing": {
            "exchangers": [{"name": "E1", "hot": "H", "cold": "C", "area": 20},
                           {"name": "S", "hot": "Steam", "cold": "C"}, {"name": "K", "hot": "H", "cold": "Water"}],
            "paths": {"H": ["E1", "K"], "C": ["E1", "S"]}
          }
        }
        """u8.ToArray(), "by hand");

    [Theory]
    [InlineData("ciric-floudas-5s", 17_519)]
    [InlineData("crude-13s-retrofit", 68_666)]
    public void Todays_heating_is_that_of_OpenPinch(string name, double heating)
    {
        var today = Baseline.Rate(Solve.Example(name), null, TestContext.Current.CancellationToken);

        Assert.Equal(heating, today.Utilities.Where(u => u.Kind == Side.Hot).Sum(u => u.MeanDuty), 0.002 * heating);
    }

    [Theory]
    [InlineData(null, 60, 80_000, 30_000)]
    [InlineData(1.0, 40, 42_500, 20_000)]
    public async Task A_retrofit_worked_by_hand_has_its_area_and_payback(
        double? mostAdded, double area, double investment, double saving)
    {
        var result = await SolveAsync(ByHand with { Retrofit = ByHand.Retrofit with { MaxAddedArea = mostAdded } });

        Assert.Equal(("E1", ChangeKind.Enlarged), result.Changes.Select(one => (one.Exchanger, one.Kind)).Single());
        Assert.Equal(area, result.Network!.Exchangers[0].Area!.Value, 0.01);
        Assert.Equal(49_000 - saving + (investment / 5), result.TotalAnnualCost!.Value, 0.1);
        Assert.Equal(49_000, result.Economics!.BaselineOperatingCost!.Value, 0.1);
        Assert.Equal(investment / saving, result.Economics.PaybackYears!.Value, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(101)]
    public async Task If_nothing_pays_nothing_is_changed(int periods)
    {
        // 40 m² more would save 30,000 a year, and cost 31,000.
        var result = await SolveAsync(ByHand with
        {
            Retrofit = new() { AddedAreaCost = new(80_000, 1875, 1) },
            Periods = [.. Enumerable.Range(0, periods).Select(p => Period.Nominal with { Name = $"p{p}" })],
        });

        Assert.Empty(result.Changes);
        Assert.Equal(49_000, result.TotalAnnualCost!.Value, 0.1);
        Assert.Equal((0, null), (result.Economics!.Saving, result.Economics.PaybackYears));
    }

    [Fact]
    public async Task A_heater_that_is_too_small_today_is_taken_as_large_enough_for_the_baseline()
    {
        var result = await SolveAsync(With(ByHand, "S", heater => heater with { Area = 6 }));

        Assert.Equal(35_000, result.TotalAnnualCost!.Value, 0.1);
        Assert.Equal(49_000, result.Economics!.BaselineOperatingCost!.Value, 0.1);
        Assert.Contains(result.Messages, message => message.StartsWith("Today's S has 6 m²", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_network_that_no_larger_heater_would_mend_is_improved_without_a_baseline()
    {
        var today = ByHand.Existing!;
        var plant = ByHand with
        {
            Existing = new(null, [.. today.Exchangers.Where(unit => unit.Name != "S")])
            {
                Paths = today.Paths!.ToDictionary(
                    path => path.Key,
                    IReadOnlyList<PathStep> (path) => [.. path.Value.Where(step => step.Exchanger != "S")]),
            },
        };

        var result = await SolveAsync(plant);

        Assert.Null(result.Economics!.BaselineOperatingCost);
        Assert.Contains(result.Messages, message => message.Contains("no baseline", StringComparison.Ordinal));
    }

    [Fact]
    public void Resizing_todays_network_finds_the_same_area()
    {
        var result = Resizing.Run(ByHand, null, TestContext.Current.CancellationToken);

        Assert.Equal(60, result.Network!.Exchangers[0].Area!.Value, 0.01);
        Assert.Equal(30_000, result.Economics!.Saving!.Value, 5.0);
    }

    [Fact]
    public void A_measured_coefficient_holds_for_added_area_and_a_margin_for_that_alone()
    {
        // With U = 0.25 and a margin of 1/15, a kW needs twice the area and a m² costs 400. With 200 in place of 100
        // for each kW, they balance where the difference is √960 K.
        var plant = With(ByHand, "E1", unit => unit with { U = 0.25 }) with
        {
            AreaMargin = 1.0 / 15,
            Utilities = [ByHand.Utilities[0] with { Price = 190 }, ByHand.Utilities[1]],
        };
        var usable = 10 * (120 - Math.Sqrt(960)) / (0.25 * Math.Sqrt(960));

        var result = Resizing.Run(plant, null, TestContext.Current.CancellationToken);

        Assert.Equal(20 + ((usable - 20) * 16 / 15), result.Network!.Exchangers[0].Area!.Value, 0.02);
    }

    [Theory]
    [InlineData("synheat-4s")]
    [InlineData("gundersen-4s")]
    [InlineData("floudas-3p")]
    public void A_design_without_its_areas_is_resized_to_its_own_cost(string name)
    {
        var plant = Solve.Example(name);
        var design = SomeNetworks.Walked(plant, 500, 1)!;
        var built = design.Network;
        var bare = built with { Exchangers = [.. built.Exchangers.Select(e => e with { Area = null })] };
        var cost = Costs.Of(plant, design).Total;

        var result = Resizing.Run(plant, bare, TestContext.Current.CancellationToken);

        Assert.Equal(cost, result.TotalAnnualCost!.Value, 1e-5 * cost);
        Assert.Equal(
            bare.Exchangers.Select(e => e with { Type = ExchangerType.CounterCurrent, Shells = 1 }),
            result.Network!.Exchangers.Select(e => e with { Area = null }));
    }

    [Fact]
    public async Task An_optimal_design_given_back_as_existing_costs_no_more_than_its_utilities_did()
    {
        var plant = Solve.Example("escobar-1-2p");
        var built = await Solve.Async(plant);

        var result = await SolveAsync(plant with { Existing = built.Network });

        Assert.InRange(result.TotalAnnualCost!.Value, result.LowerBound ?? 0, built.OperatingCost!.Value * (1 + 1e-7));
    }

    [Fact]
    public async Task Each_alternative_is_simpler_and_dearer_than_the_next_and_runs_at_its_cost()
    {
        var plant = Solve.Example("ciric-floudas-5s") with { Limits = new(Changes: 2) };

        var result = await SolveAsync(plant);

        Assert.Equal([0, 1], result.Alternatives.Select(one => one.Changes));
        Assert.Equal(2, NetworkCounts.Of(plant, result.Network!).Changes);
        Assert.InRange(result.Alternatives[1].TotalAnnualCost, result.TotalAnnualCost!.Value, 5_200_000);
        Assert.All(result.Alternatives, one => Assert.Equal(
            one.TotalAnnualCost,
            NetworkRating.Run(plant, one.Network, TestContext.Current.CancellationToken).TotalAnnualCost!.Value,
            1e-5 * one.TotalAnnualCost));
    }

    /// <summary>
    /// With two changes OpenPinch reaches 5,062,000 on the second, and at best 5,115,000 on the first.
    /// </summary>
    [Theory]
    [InlineData("ciric-floudas-5s", null, 4_923_334)]
    [InlineData("akpomiemie-smith-6s", 2, 5_062_000)]
    public void One_walk_beats_the_known_retrofit(string name, int? changes, double known)
    {
        var plant = Solve.Example(name) with { Limits = new(Changes: changes) };

        Assert.InRange(Costs.Of(plant, SomeNetworks.Walked(plant, 3000, 1)!).Total, 0.97 * known, known);
    }

    [Fact]
    public void A_split_within_a_branch_is_kept_without_a_move()
    {
        static PathStep[] Through(string name) => [PathStep.Through(name)];
        var inner = PathStep.Split([Through("B"), Through("D")]);
        var nested = PathStep.Split([Through("A"), [inner, .. Through("F")]]);
        var (units, paths) = (ByHand.Existing!.Exchangers, ByHand.Existing.Paths!);
        var today = new Network(
            null, [.. "ABDF".Select(name => units[0] with { Name = $"{name}" }), units[1], units[2]])
        {
            Paths = paths.ToDictionary(path => path.Key, IReadOnlyList<PathStep> (path) => [nested, path.Value[1]]),
        };
        var plant = ByHand with { Existing = today };

        var network = SomeNetworks.Walked(plant, 0, 1)!.Network;

        Assert.Equal(JsonSerializer.Serialize(today.Paths), JsonSerializer.Serialize(network.Paths));
    }

    [Fact]
    public async Task An_exchanger_without_a_use_stays_where_it_is_unless_it_is_forbidden()
    {
        // With 200 m², E1 can take H to its target.
        var plant = With(ByHand, "E1", unit => unit with { Area = 200 });

        var kept = await SolveAsync(plant);
        var removed = await SolveAsync(plant with { Forbidden = [new("H", "Water")] });

        Assert.Empty(kept.Changes);
        Assert.Equal(("K", ChangeKind.Removed), removed.Changes.Select(one => (one.Exchanger, one.Kind)).Single());
    }

    [Fact]
    public async Task Under_uncertainty_a_flexible_network_is_kept_and_one_that_is_not_is_enlarged()
    {
        var uncertain = ByHand with
        {
            Retrofit = new() { AddedAreaCost = new(0, 20_000, 1) },
            Uncertainty = [new("C", StreamParameter.Supply, 10, 10)],
        };

        var kept = await SolveAsync(uncertain);
        var enlarged = await SolveAsync(With(uncertain, "S", heater => heater with { Area = 12.2 }));

        Assert.Empty(kept.Changes);
        Assert.Equal(ChangeKind.Enlarged, Assert.Single(enlarged.Changes).Kind);
        Assert.All([kept, enlarged], result => Assert.InRange(result.Flexibility!.LowerBound, 0.999, 1e9));
    }

    [Fact]
    public async Task A_required_match_that_cannot_keep_its_approach_is_named()
    {
        var plant = Solve.Example("synheat-4s");
        plant = plant with { Streams = [.. plant.Streams.Select(s => s.Name == "C1" ? s with { Supply = 585 } : s)] };

        var staged = await Solve.Async(plant with { Required = [new("H2", "C1")] });
        var free = await SolveAsync(plant with { Required = [new("H2", "C1")], Structure = NetworkStructure.Free });

        Assert.Equal(DesignStatus.Infeasible, staged.Status);
        Assert.Contains("required match H2–C1 cannot keep", Assert.Single(staged.Messages), StringComparison.Ordinal);
        Assert.Contains("no use was found", Assert.Single(free.Messages), StringComparison.Ordinal);
    }

    private static Case With(Case plant, string name, Func<Exchanger, Exchanger> change) => plant with
    {
        Existing = plant.Existing! with
        {
            Exchangers = [.. plant.Existing.Exchangers.Select(unit => unit.Name == name ? change(unit) : unit)],
        },
    };

    /// <summary>Any gap will do, so the run ends after the first passes of its searches.</summary>
    private static Task<DesignResult> SolveAsync(Case plant) => Designer.SolveAsync(
        plant, new DesignOptions { Gap = 1, WorkLimit = 240 }, new DirectPool(),
        resume: new DesignCheckpoint { Seconds = 5 }, stop: TestContext.Current.CancellationToken);
}
