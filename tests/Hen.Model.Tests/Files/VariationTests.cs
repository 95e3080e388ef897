namespace Hen.Model.Tests;

public class VariationTests
{
    private static readonly Case Plant = Plants.Pair with
    {
        Periods =
        [
            Period.Nominal,
            Period.Nominal with
            {
                Name = "winter",
                Utilities = new Dictionary<string, UtilityOverride> { ["Steam"] = new(new UtilityPrice(150)) },
            },
        ],
        Uncertainty = CaseFile.Read(Repository.Example("escobar-1")).Uncertainty.Take(1)
            .Select(range => range with { Stream = "H", Minus = 4, Plus = 2 }).ToList(),
    };

    [Fact]
    public void A_periods_own_price_keeps_its_ratio_to_the_usual_one()
    {
        var doubled = Variation.Parse("price:Steam=50,200", Plant).CaseAt(200);

        Assert.Equal([200, 300], doubled.Periods.Select(period => doubled.PricesIn(period)[0]));
    }

    [Fact]
    public void Flexibility_multiplies_the_ranges_and_0_is_none()
    {
        var variation = Variation.Parse("flexibility=0, 1.5", Plant);

        Assert.Empty(variation.CaseAt(0).Uncertainty);
        Assert.Equal((6, 3), variation.CaseAt(1.5).Uncertainty.Select(range => (range.Minus, range.Plus)).Single());
    }

    [Fact]
    public void The_hourly_prices_of_power_keep_their_ratios_and_their_signs()
    {
        var doubled = Variation.Parse("price:electricity=200", CaseText.Parse(OfferFileTests.Valid)).CaseAt(200);

        Assert.Equal(
            [200, -40], doubled.Periods.Select(period => doubled.Electricity.With(period.Electricity).Price!.Amount));
    }

    [Fact]
    public void The_cap_and_the_price_of_CO2_are_varied()
    {
        var plant = CaseText.Parse(OfferFileTests.Valid);

        Assert.Equal(250, Variation.Parse("co2=500,250", plant).CaseAt(250).Limits.Co2);
        Assert.Equal(0, Variation.Parse("co2-price=0,150", plant).CaseAt(0).Economics.Co2Price);
    }

    [Theory]
    [InlineData("co2=100", "CO2 is counted by the year")]
    [InlineData("co2-price=100", "CO2 is counted by the year")]
    [InlineData("price:electricity=100", "Only heat pumps draw electricity")]
    [InlineData("min-approach", "gives no values")]
    [InlineData("min-aproach=5", "Did you mean \"min-approach\"?")]
    [InlineData("price:Stem=5", "Did you mean \"price:Steam\"?")]
    [InlineData("min-approach=5;10", "is not a number")]
    [InlineData("min-approach=5,5.0", "given twice")]
    [InlineData("min-approach=5,-1", "At min-approach=-1")]
    [InlineData("flexibility=1,100", "At flexibility=100")]
    [InlineData("investment=1000", "A budget needs installed costs")]
    public void A_mistake_is_named_before_any_design(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Variation.Parse(text, Plant)).Faults[0].Message);
}
