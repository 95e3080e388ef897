using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

/// <summary>No stream or utility is taken past its limit, on a branch or inside an exchanger.</summary>
public sealed class LimitTests
{
    private const double Rounding = 0.01;

    [Fact]
    public async Task At_half_flow_the_diesel_is_bypassed_and_the_water_does_not_boil()
    {
        var result = await Solve.Async(Solve.Example("boiling-water"));

        var half = Assert.Single(result.Periods[1].Exchangers).Value;
        Assert.Equal((ExchangerControl.Bypassed, Side.Hot), (half.Control, half.BypassSide));
        Assert.InRange(half.ColdExit!.Value, 25, 45 + Rounding);
    }

    [Theory]
    [InlineData("scalding-bypass", 72)]
    [InlineData("scalding-branch", 62)]
    public async Task Milk_is_nowhere_hotter_than_its_target(string name, double target)
    {
        var result = await Solve.WithinAsync(Solve.Example(name), work: 0.5);

        Assert.Equal(target, HottestMilk(result), Rounding);
    }

    [Fact]
    public async Task A_limit_lets_a_branch_go_further_for_less_money()
    {
        var plant = Solve.Example("scalding-branch");
        var tolerant = plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream.Name == "Milk" ? stream with { Limit = 120 } : stream)],
        };

        var (strict, eased) = (await Solve.WithinAsync(plant, work: 0.5), await Solve.WithinAsync(tolerant, work: 0.5));

        Assert.InRange(HottestMilk(eased), 63, 120 + Rounding);
        Assert.True(eased.TotalAnnualCost < strict.TotalAnnualCost);
    }

    [Fact]
    public async Task The_payback_leaves_out_what_heaters_and_coolers_would_have_cost()
    {
        var result = await Solve.WithinAsync(Solve.Example("scalding-bypass"), work: 0.5);

        Assert.InRange(result.Economics!.PaybackYears!.Value, 0.1, 0.3);
    }

    [Fact]
    public async Task An_exchanger_that_is_enlarged_keeps_the_minimum_approach()
    {
        var result = await Solve.WithinAsync(Solve.Example("enlarged-approach"), work: 0.5);

        // Only an exchanger that is left as it is may come closer, and so get below the pinch target of 2,000 kW.
        var period = result.Periods[0];
        var isUntouched = result.Changes.All(change => change.Exchanger != "E1");
        var bought = period.Exchangers.Where(unit => !(isUntouched && unit.Key == "E1"));
        Assert.DoesNotContain(bought, unit => unit.Value.Approach < 20 - Rounding);
        Assert.InRange(
            Solve.DutyOf(result, "Furnace") + (isUntouched ? period.Duties["E1"] : 0), 2000 - Rounding, 2500);
    }

    [Fact]
    public void A_rating_names_the_limit_that_no_bypass_can_keep()
    {
        var plant = Solve.Example("boiling-water");
        plant = plant with
        {
            Streams = [plant.Streams[0] with { Limit = 60 }],
            Utilities = [plant.Utilities[0] with { Limit = 40 }],
        };
        var full = plant with { Periods = [plant.Periods[0]] };

        Assert.Equal(DesignStatus.Feasible, Rate(Solve.Example("boiling-water"), 145).Status);
        Assert.Null(Rate(plant, 145).Network);
        Assert.Contains("limit", string.Join(' ', Rate(full, 300).Messages));

        static DesignResult Rate(Case plant, double area) => NetworkRating.Run(
            plant, new(1, [new("K", "Diesel", "CW") { Area = area }]), TestContext.Current.CancellationToken);
    }

    private static double HottestMilk(DesignResult result) => (
        from exchanger in result.Network!.Exchangers
        where exchanger.Cold == "Milk"
        from period in result.Periods
        select period.Exchangers[exchanger.Name].ColdExit ?? 0).Max();
}
