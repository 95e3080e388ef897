namespace Hen.Model.Tests;

public class CostTests
{
    [Theory]
    [InlineData(null, null, 1)]
    [InlineData(null, 8.0, 0.125)]
    [InlineData(0.0, 8.0, 0.125)]
    [InlineData(0.08, 10.0, 0.149029489)]
    public void A_year_bears_the_annuity_of_an_installed_cost(double? interest, double? years, double annuity) =>
        Assert.Equal(annuity, new Economics { Interest = interest, Years = years }.Annuity, 9);

    [Fact]
    public void The_first_law_that_fits_counts_and_each_further_branch_is_paid_for()
    {
        var plant = Plants.Pair with
        {
            HeaterCost = new(7, 0, 1),
            CoolerCost = new(50, 0, 1),
            MatchCosts = [new("Steam", "C", new(300, 0, 1)), new(null, "C", new(0, 4, 1))],
            SplitCost = 10_000,
            Economics = new() { Years = 4, Currency = "€" },
        };
        const double installed = (3 * 4000) + (2 * 300) + 50 + (3 * 10_000);

        var result = DesignResults.Describe(Plants.Header, plant, Plants.NestedDesign);

        Assert.Equal([1000, 1000, 1000, 75, 75, 12.5], result.Exchangers.Select(unit => unit.Cost));
        Assert.Equal(installed / 4, result.CapitalCost);
        Assert.Equal((installed, "€"), (result.Economics!.Investment, result.Economics.Currency));
        Assert.Null(result.Economics.Co2);
    }

    [Fact]
    public void The_price_and_the_emission_are_those_of_the_fuel_in_its_period()
    {
        var dirty = new Dictionary<string, UtilityOverride> { ["Steam"] = new() { Co2 = 0.4 } };
        var plant = Plants.Pair with
        {
            Economics = new() { HoursPerYear = 5000 },
            Utilities = [Plants.Pair.Utilities[0] with { Efficiency = 0.8, Co2 = 0.2 }, Plants.Pair.Utilities[1]],
            Periods = [Plants.Period("gas", 1), Plants.Period("oil", 1) with { Utilities = dirty }],
        };

        var result = Plants.Described(plant, Plants.PairDesign with { Duties = [[800, 800, 200], [800, 800, 200]] });

        Assert.Equal((1000 * 100) + (200 * 10), result.OperatingCost!.Value, 6);
        Assert.Equal(5000 * 0.3, result.Economics!.Co2!.Value, 6);
        Assert.Equal(4000, result.Economics.HeatingMWh!.Value, 6);
    }

    [Fact]
    public void Prices_go_by_period_and_a_gap_is_relative_to_the_magnitudes()
    {
        var dear = new Dictionary<string, UtilityOverride> { ["Steam"] = new(new UtilityPrice(500)) };
        var plant = Plants.Pair with
        {
            Economics = new() { HoursPerYear = 5000 },
            ExchangerCost = new(1000, 0, 1),
            Utilities =
            [
                Plants.Pair.Utilities[0] with { Price = new(20, IsPerMWh: true), Co2 = 0.2 },
                Plants.Pair.Utilities[1] with { Price = -50 },
            ],
            Periods = [Plants.Period("summer", 3), Plants.Period("winter", 1) with { Utilities = dear }],
        };
        var design = Plants.PairDesign with { Duties = [[800, 800, 200], [600, 1000, 400]] };
        const double steam = (0.75 * 800 * 100) + (0.25 * 1000 * 500), credit = 250 * 50;

        var result = DesignResults.Describe(Plants.Header with { LowerBound = 100_000 }, plant, design);

        Assert.Equal([steam, -credit], result.Utilities.Select(utility => utility.Cost));
        Assert.Equal(steam - credit + 3000, result.TotalAnnualCost);
        Assert.Equal(result.TotalAnnualCost, Costs.Of(plant, design).Total);
        Assert.Equal((steam - credit + 3000 - 100_000) / (steam + credit + 3000), result.Gap);
        Assert.Equal(850, result.Economics!.Co2!.Value, 9);
        Assert.Null(result.Economics.Investment);
    }
}
