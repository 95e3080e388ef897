namespace Hen.Model.Tests;

public class RetrofitTests
{
    /// <summary>Today C passes A, B, D and its heater, and H passes D, B, A and its cooler.</summary>
    private static readonly Case Plant = Plants.Pair with
    {
        Existing = Piped("D B A K", "A B D S"),
        Retrofit = new() { AddedAreaCost = new(200, 50, 1), MoveCost = 700, RemovalCost = 30 },
        SplitCost = 400,
        Economics = new() { Years = 5 },
    };

    [Theory]
    [InlineData("D B A K", "A B D S", "")]
    [InlineData("D N B K", "B N D S", "")]
    [InlineData("A D B K", "A B D S", "A")]
    [InlineData("D B A K", "B D A S", "A")]
    [InlineData("D B K A", "A B D S", "A")]
    [InlineData("D B A K", "S A B D", "A B D")]
    [InlineData("D B A K", "B A|D S", "A")]
    public void The_fewest_are_moved_and_never_one_without_an_area(string hot, string cold, string moved)
    {
        var network = Piped(hot, cold);

        Assert.Equal(moved, string.Join(' ', Hardware.Of(Plant, network).Where(unit => unit.IsMoved)
            .Select(unit => unit.Today!.Name).Order()));
    }

    [Fact]
    public void Of_two_that_change_places_the_one_with_a_measured_coefficient_stays()
    {
        foreach (var measured in (string[])["A", "B"])
        {
            var hardware = Hardware.Of(WithMeasured(measured), Piped("D B A K", "B A D S"));

            Assert.NotEqual(measured, Assert.Single(hardware, unit => unit.IsMoved).Today!.Name);
            Assert.Single(hardware, unit => unit.U == 1);
        }
    }

    [Fact]
    public void The_work_order_names_every_change_and_adds_up_to_the_investment()
    {
        var network = Piped("N A D K", "A|N D S");
        network = network with
        {
            Exchangers = [.. network.Exchangers.Select(unit => unit with { Area = unit.Name == "D" ? 14 : 10 })],
        };

        var result = DesignResults.Describe(Plants.Header, WithMeasured("A"), new(network, [new double[5]]));

        Assert.Equal(
            [
                (2000, "New counter-current exchanger N of 10 m² between H and C; on H before A; "
                    + "on C in parallel with A"),
                (400, "Add 4 m² to D, which has 10 m² today"),
                (700, "Move D, still between H and C; on H before K; on C before S"),
                (30, "Remove B between H and C"),
                (400, "New branch of C; for A beside N"),
            ],
            result.Changes.Select(change => (Math.Round(change.Cost, 6), change.Description)));
        Assert.Equal(3530, result.Economics!.Investment!.Value, 6);
        Assert.Equal(706, result.CapitalCost!.Value, 6);
        Assert.Equal(new NetworkCounts(5, 1, 2), NetworkCounts.Of(Plant, network));
    }

    [Theory]
    [InlineData(null, 0, true)]
    [InlineData(0.5, 0.2, true)]
    [InlineData(0.49, 0, false)]
    public void Todays_area_bears_no_margin_needs_no_approach_and_has_its_measured_coefficient(
        double? u, double margin, bool valid)
    {
        var today = Plants.PairDesign.With(0, unit => unit with { U = u }).Network;
        var plant = Plants.Pair with { Existing = today, MinApproach = 45, AreaMargin = margin };

        Assert.Equal(valid, Verifier.Faults(plant, Plants.PairDesign).Count == 0);
        Assert.Equal(new Costs(82_000, 0), Costs.Of(plant, Plants.PairDesign));
    }

    [Fact]
    public void The_verifier_counts_the_limits() => Assert.Contains(
        "too many units (3, where 2 are allowed)",
        Assert.Single(Verifier.Faults(Plants.Pair with { Limits = new(Units: 2) }, Plants.PairDesign)));

    [Fact]
    public void Limits_that_counting_rules_out_are_named()
    {
        var plant = Plants.Pair with { Required = [new("Steam", "C")], Limits = new(Units: 1) };

        Assert.Contains("required match Steam–C and H each need", Assert.Single(Impossibility.Find(plant)));
        Assert.Empty(Impossibility.Find(plant with { Limits = new(Units: 2) }));
    }

    /// <summary>Hot water takes C to 80 °C for half the price of steam: 800 kW each, and 1,000 kW of cooling.</summary>
    [Fact]
    public void A_new_design_is_measured_against_the_cheapest_utilities_alone()
    {
        var plant = Plants.Pair with
        {
            Utilities = [.. Plants.Pair.Utilities, new("HotWater", Side.Hot, 90, 60, 1, 50) { Co2 = 0.25 }],
            Economics = new() { HoursPerYear = 8000, Years = 4 },
        };

        var money = DesignResults.Describe(Plants.Header, plant, Plants.PairDesign).Economics!;

        Assert.Equal(130_000, money.BaselineOperatingCost!.Value, 0.1);
        Assert.Equal(48_000, money.Saving!.Value, 0.1);
        var alone = 3000 + (100 / 0.5
            * ((800 / Plants.LogMean(10, 20)) + (800 / Plants.LogMean(120, 80)) + (1000 / Plants.LogMean(130, 40))));
        Assert.Equal(alone, money.BaselineInvestment!.Value, 0.1);
        Assert.Equal((true, 0), (alone > money.Investment, money.PaybackYears));
        Assert.Equal(12_800, money.BaselineHeatingMWh!.Value, 1e-6);
        Assert.Equal((6400, 0), (money.HeatingMWh, money.Co2));
        Assert.Equal(1600, money.BaselineCo2!.Value, 0.01);
    }

    [Fact]
    public void The_payback_of_a_new_design_counts_what_it_costs_beyond_the_heaters_and_coolers_of_utilities_alone()
    {
        var alone = 2000 + (100 / 0.5 * ((1600 / Plants.LogMean(160, 80)) + (1000 / Plants.LogMean(130, 40))));
        var plant = Plants.Pair with { Economics = new() { Years = 4 } };

        var money = Plants.Described(plant, Plants.PairDesign).Economics!;

        Assert.Equal(alone, money.BaselineInvestment!.Value, 1e-6);
        Assert.Equal((money.Investment!.Value - alone) / (170_000 - 82_000), money.PaybackYears!.Value, 1e-9);
    }

    [Fact]
    public void The_baseline_takes_no_more_of_a_cheap_utility_than_there_is()
    {
        var surplus = new Utility("Surplus", Side.Hot, 150, 150, 1, 10) { MaxDuty = 500 };
        var plant = Plants.Pair with { Utilities = [.. Plants.Pair.Utilities, surplus] };

        Assert.Equal(
            (500 * 10) + (1100 * 100) + (1000 * 10),
            Plants.Described(plant, Plants.PairDesign).Economics!.BaselineOperatingCost!.Value, 1e-3);
    }

    [Fact]
    public void There_is_no_baseline_where_utilities_alone_miss_a_target()
    {
        var (steam, water) = (Plants.Pair.Utilities[0], Plants.Pair.Utilities[1]);
        var plant = Plants.Pair with { Utilities = [steam with { Supply = 125, Target = 125 }, water] };

        Assert.Null(DesignResults.Describe(Plants.Header, plant, Plants.PairDesign).Economics!.Saving);
    }

    private static Case WithMeasured(string name) => Plant with
    {
        Existing = Plant.Existing! with
        {
            Exchangers = [.. Plant.Existing.Exchangers.Select(unit => unit.Name == name ? unit with { U = 1 } : unit)],
        },
    };

    /// <summary>Steps are parted by spaces, and branches by a bar. S and K have no area.</summary>
    private static Network Piped(string hot, string cold)
    {
        static IReadOnlyList<PathStep> Path(string text) => [.. text.Split(' ').Select(step => step.Contains('|')
            ? PathStep.Split(step.Split('|').Select(Path))
            : PathStep.Through(step))];
        return new(null, [
            .. hot.Split(' ').Where(name => name != "K").Select(name => new Exchanger(name, "H", "C", Area: 10)),
            new("S", "Steam", "C"), new("K", "H", "Water")])
        {
            Paths = new Dictionary<string, IReadOnlyList<PathStep>> { ["H"] = Path(hot), ["C"] = Path(cold) },
        };
    }
}
