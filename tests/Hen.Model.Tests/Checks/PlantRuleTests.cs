namespace Hen.Model.Tests;

/// <summary>What the verifier asks so that a network can be built and run as it is printed.</summary>
public class PlantRuleTests
{
    private static readonly Design Pair = Plants.PairDesign;
    private static readonly double Area = Pair.Network.Exchangers[0].Area!.Value;
    private static readonly ProcessStream Hot = Plants.Pair.Streams[0], Cold = Plants.Pair.Streams[1];
    private static readonly Utility Steam = Plants.Pair.Utilities[0], Water = Plants.Pair.Utilities[1];

    /// <summary>Half of the duty on 40 % of the flow takes C from 40 to 140 °C.</summary>
    [Theory]
    [InlineData(null, "A takes a branch of C past its target, to 140")]
    [InlineData(139.9, "A takes a branch of C past its limit, to 140")]
    [InlineData(140.0, null)]
    public void A_branch_stays_within_its_streams_limit(double? limit, string? words)
    {
        var plant = Plants.Pair with { Streams = [Cold with { Limit = limit }] };
        var network = Plants.Piped(plant, "A Steam C, B Steam C", "'C': [[['A'], ['B']]]");

        Plants.AssertFault(words, plant, new(network, [[800, 800]]) { Fractions = [[0.4, 0.6]] });
    }

    /// <summary>500 kW take H from 150 to 100 °C, and C from 40 to 65 °C.</summary>
    [Theory]
    [InlineData(90.0, null, 85, 50)]
    [InlineData(90.0, 80.0, 70, 50)]
    [InlineData(100.0, 80.0, 70, 60)]
    public void The_area_is_at_most_what_the_duty_needs_with_both_outlets_at_their_limits(
        double? hotLimit, double? coldLimit, double hotEnd, double coldEnd)
    {
        var plant = Plants.Pair with
        {
            Streams = [Hot with { Target = 100, Limit = hotLimit }, Cold with { Target = 65, Limit = coldLimit }],
        };
        var most = 500 / (0.5 * Plants.LogMean(hotEnd, coldEnd));

        Plants.AssertFault(null, plant, Plants.Lone(plant, new("E", "H", "C", Area: most), 500));
        Plants.AssertFault("turned down", plant, Plants.Lone(plant, new("E", "H", "C", Area: 1.001 * most), 500));
    }

    [Theory]
    [InlineData(false, 5, "turned down")]
    [InlineData(true, 5, null)]
    [InlineData(false, -5, null)]
    public void A_hot_stream_is_not_frozen_by_a_bypass_unless_the_exchanger_is_untouched(
        bool exists, double target, string? words)
    {
        var plant = Plants.Pair with
        {
            Streams = [Hot with { Supply = target + 20, Target = target }, Cold with { Supply = -30, Target = -20 }],
        };
        var design = Plants.Lone(plant, new("E", "H", "C", Area: 100), 200);

        Plants.AssertFault(words, plant with { Existing = exists ? design.Network : null }, design);
    }

    [Theory]
    [InlineData(800, null, null)]
    [InlineData(799.9, null, "Steam has a duty of 800 kW, above its maximum of 799.9 kW")]
    [InlineData(0, 800.0, null)]
    [InlineData(800, 700.0, "above its maximum of 700 kW")]
    public void A_utility_stays_within_the_maximum_of_its_period(double usual, double? own, string? words)
    {
        var changes = new Dictionary<string, UtilityOverride> { ["Steam"] = new() { MaxDuty = own } };
        var plant = Plants.Pair with
        {
            Utilities = [Steam with { MaxDuty = usual }, Water],
            Periods = [Period.Nominal with { Utilities = changes }],
        };

        Plants.AssertFault(words, plant, Pair);
    }

    /// <summary>Three exchangers with 59.04 m² together cost 8,904.</summary>
    [Theory]
    [InlineData(8904, null)]
    [InlineData(8903, "an investment of 8,904, and the budget is 8,903")]
    public void The_budget_holds_the_installed_cost(double budget, string? words)
    {
        var plant = Plants.Pair with { Economics = new() { Years = 10, Interest = 0.1 } };

        Plants.AssertFault(words, plant.WithBudget(budget, "--max-investment"), Pair);
    }

    [Fact]
    public void A_locked_exchanger_is_not_enlarged_removed_or_moved()
    {
        const string Units = "E H C, S Steam C, K H Water";
        var today = new Design(Plants.Piped(Plants.Pair, Units, "'H': ['E', 'K'], 'C': ['E', 'S']"), Pair.Duties);
        var plant = Plants.Pair with
        {
            Existing = today.With(0, unit => unit with { Locked = true }).Network,
            Retrofit = new() { MoveCost = 1 },
        };

        Plants.AssertFault(null, plant, today);
        Plants.AssertFault("E is locked, but is enlarged", plant, today.With(0, unit => unit with { Area = 1001 }));
        Plants.AssertFault("E is locked, and missing", plant, new(
            Plants.Piped(Plants.Pair, "S Steam C, K H Water", "'H': ['K'], 'C': ['S']"), [[1600, 1000]]));
        Plants.AssertFault("E is locked, but is moved", plant, new(
            Plants.Piped(Plants.Pair, "E Steam C, K H Water", "'H': ['K'], 'C': ['E']"), [[1600, 1000]]));
    }

    /// <summary>E1 has an approach of 30 K.</summary>
    [Theory]
    [InlineData("H", 1, null)]
    [InlineData("H", 0.9, "E1 has an approach of 30 K, below the minimum of 35 K")]
    [InlineData("Steam", 1, "E1 has an approach of 30 K, below the minimum of 35 K")]
    public void Only_an_untouched_exchanger_needs_no_minimum_approach(string hotToday, double areaToday, string? words)
    {
        var design = Pair with { Network = Paths.Written(Plants.Pair, Pair.Network) };
        var today = new Exchanger("E1", hotToday, "C", Area: areaToday * Area);
        var paths = new Dictionary<string, IReadOnlyList<PathStep>> { ["C"] = [PathStep.Through("E1")] };
        if (hotToday == "H")
            paths["H"] = paths["C"];
        var plant = Plants.Pair with
        {
            MinApproach = 35,
            Existing = new(null, [today]) { Paths = paths },
            Retrofit = new() { MoveCost = 1 },
        };

        Plants.AssertFault(words, plant, design);
    }

    /// <summary>Clean, 1/U is 2 m² K/kW. H brings 0.3 and C 0.2.</summary>
    [Theory]
    [InlineData(null, null, 2.5)]
    [InlineData(0.8, null, 3)]
    [InlineData(0.8, 0.1, 2.1)]
    public void Fouling_adds_to_the_resistance_unless_the_exchanger_has_its_own(
        double? inPeriod, double? own, double resistance)
    {
        var plant = Balanced(Hot with { Fouling = 0.3 }, Cold with { Fouling = 0.2 }) with
        {
            Periods = [Plants.Period("end of run", 1, ("H", new() { Fouling = inPeriod }))],
        };

        AssertNeeds(Area * resistance / 2, plant, 800, own);
    }

    /// <summary>A quarter of the flow halves h, unless the period gives it.</summary>
    [Theory]
    [InlineData(0, null, 2)]
    [InlineData(0.5, null, 3)]
    [InlineData(0.5, 0.25, 5)]
    public void A_film_coefficient_follows_the_flow(double exponent, double? given, double resistance)
    {
        var plant = Balanced(Hot with { FlowExponent = exponent }, Cold) with
        {
            Periods = [Plants.Period("low", 1, ("H", new(Cp: 2.5, H: given)), ("C", new() { Flow = 0.25 }))],
        };

        AssertNeeds(Area / 4 * resistance / 2, plant, 200);
    }

    /// <summary>H is 50 m from C and 30 m from the water. The steam has no location.</summary>
    [Fact]
    public void Pipes_are_paid_for_by_the_metre_for_what_is_new_or_changes_a_stream()
    {
        var plant = Plants.Pair with
        {
            Streams = [Hot with { Location = new(0, 0) }, Cold with { Location = new(30, -40) }],
            Utilities = [Steam, Water with { Location = new(0, 30) }],
            ExchangerCost = CostLaw.Free,
            PipeCost = 10,
            Economics = new() { Years = 4 },
            Retrofit = new() { MoveCost = 100 },
        };

        Assert.Equal([125, 0, 75], Plants.Described(plant, Pair).Exchangers.Select(unit => unit.Cost));
        Assert.Equal(0, Costs.Of(plant with { Existing = Pair.Network }, Pair).Capital);
        var today = new Exchanger("E", "H", "Water", Area: 10);
        Assert.Equal((100 + 500) / 4, new Hardware(plant, "H", "C", today, moved: true).Cost(10));
        Assert.Equal(100 / 4, new Hardware(plant, "H", "Water", today, moved: true).Cost(10));
    }

    /// <summary>The streams as far as E1 of the pair's design takes them.</summary>
    private static Case Balanced(ProcessStream hot, ProcessStream cold) =>
        Plants.Pair with { Streams = [hot with { Target = 70 }, cold with { Target = 80 }] };

    private static void AssertNeeds(double area, Case plant, double duty, double? ownFouling = null)
    {
        foreach (var (factor, words) in new[] { (1.0, null), (0.9999, "its area allows") })
        {
            var design = Plants.Lone(plant, new("E", "H", "C", Area: factor * area) { Fouling = ownFouling }, duty);
            Plants.AssertFault(words, plant with { Existing = ownFouling is null ? null : design.Network }, design);
        }
    }
}
