namespace Hen.Model.Tests;

public class ShellTests
{
    private static readonly CostLaw Law = new(1000, 100, 0.5) { Type = ExchangerType.ShellAndTube };

    /// <summary>900 kW from 150 to 60 °C against 20 to 110 °C, which take 45 m² in counter-current flow.</summary>
    private static readonly Case Crossing = Between(150, 60, 20, 110, 900);

    /// <summary>The first two are from the tests of the ht library.</summary>
    [Theory]
    [InlineData(130, 110, 15, 85, 1, 0.9438358830, 1e-9)]
    [InlineData(130, 110, 15, 35, 1, 0.9925689447, 1e-9)]
    [InlineData(300, 100, 60, 200, 1, 0, 0)]
    [InlineData(300, 100, 60, 200, 2, 0.595880, 5e-7)]
    [InlineData(300, 100, 60, 200, 3, 0.863641, 5e-7)]
    [InlineData(150, 60, 20, 110, 2, 0.732350, 5e-7)]
    [InlineData(150, 60, 20, 110, 3, 0.897945, 5e-7)]
    [InlineData(150, 150, 20, 140, 1, 1, 0)]
    public void The_correction_has_its_known_values(
        double hotIn, double hotOut, double coldIn, double coldOut, int shells, double expected, double digit) =>
        Assert.Equal(
            expected,
            MeanDifference.Correction(hotIn - coldOut, hotOut - coldIn, hotIn - hotOut, coldOut - coldIn, shells),
            digit);

    [Fact]
    public void The_three_shells_of_Polley_and_Panjeh_Shahi_have_their_area()
    {
        var plant = Between(150, 60, 37.46, 109.46, 1800, film: 2 * 0.3728);

        var sheet = Plants.Described(plant, Unit(plant, 184.07, 3)).Exchangers[0].Datasheet!;

        Assert.Equal(0.8555, sheet.Correction, 4);
        Assert.Equal(184.06, sheet.Duty / (sheet.UFouled * sheet.Correction * sheet.MeanDifference), 2);
        Assert.Contains("its area allows", Assert.Single(Verifier.Faults(plant, Unit(plant, 184.05, 3))));
    }

    [Fact]
    public void Only_the_parts_without_a_phase_change_are_corrected()
    {
        var plant = Plants.Condensing with { ExchangerCost = Law with { MinCorrection = 0 } };
        var area = (100 * 3 / Plants.LogMean(20, 8) / OneShell(120, 100, 92, 100))
            + (800 * 1.5 / Plants.LogMean(8, 72)) + (100 * 2 / Plants.LogMean(72, 60) / OneShell(100, 80, 20, 28));

        Assert.Empty(Verifier.Faults(plant, Unit(plant, area, 1)));
        Assert.Contains("its area allows", Assert.Single(Verifier.Faults(plant, Unit(plant, area * 0.9999, 1))));
    }

    [Fact]
    public void The_least_correction_binds_all_but_untouched_exchangers_and_points_within_ranges()
    {
        var two = Unit(Crossing, 45 / 0.7323, 2);
        var point = Period.Nominal.With(new("nominal", Period.Nominal.Streams));

        Assert.Contains("has an F of 0.7323", Assert.Single(Verifier.Faults(Crossing, two)));
        Assert.Single(Verifier.Faults(Crossing with { Existing = Unit(Crossing, 60, 2).Network }, two));
        Assert.Empty(Verifier.Faults(Crossing, Unit(Crossing, 45 / 0.8979, 3)));
        Assert.Empty(Verifier.Faults(Crossing with { ExchangerCost = Law with { MinCorrection = 0.73 } }, two));
        Assert.Empty(Verifier.Faults(Crossing with { Existing = two.Network }, two));
        Assert.Empty(Verifier.Faults(Crossing with { Periods = [point] }, two));
    }

    [Fact]
    public void No_area_in_one_shell_bridges_a_deep_cross_unless_it_is_counter_current()
    {
        var plate = Unit(Crossing, 45, 1).With(0, unit => unit with { Type = ExchangerType.CounterCurrent });

        Assert.Contains("allows 0 kW", Assert.Single(Verifier.Faults(Crossing, Unit(Crossing, 1e6, 1))));
        Assert.Empty(Verifier.Faults(Crossing with { Existing = plate.Network }, plate));
        Assert.Contains("shell-and-tube by its cost law", Assert.Single(Verifier.Faults(Crossing, plate)));
    }

    /// <summary>Today's exchanger has two shells of 25 m².</summary>
    [Theory]
    [InlineData(false, 300, 3, 3 * (1000 + 1000))]
    [InlineData(true, 50, 2, 0)]
    [InlineData(true, 59, 2, 1000 + 300)]
    [InlineData(true, 86, 3, 1000 + 600)]
    [InlineData(true, 178, 4, 2 * (1000 + 800))]
    public void A_law_prices_each_shell_that_is_bought(bool exists, double area, int shells, double cost)
    {
        var plant = Crossing with { Existing = exists ? Unit(Crossing, 50, 2).Network : null };

        Assert.Equal(cost, Costs.Of(plant, Unit(plant, area, shells)).Capital, 9);
    }

    /// <summary>A shell has at most 20 m², but today's two have 25 m² each.</summary>
    [Theory]
    [InlineData(false, 60, 3, null)]
    [InlineData(false, 61, 3, "at least 4 \"shells\"")]
    [InlineData(false, 2001, 100, "the limit of 100 shells")]
    [InlineData(true, 75, 3, null)]
    [InlineData(true, 76, 3, "at least 4 \"shells\"")]
    [InlineData(true, 70, 3, "smaller shells than today")]
    [InlineData(true, 50, 3, "gets more only with more area")]
    [InlineData(true, 50, 1, "It keeps its shells")]
    public void Shells_are_no_larger_than_allowed_and_no_smaller_or_fewer_than_today(
        bool exists, double area, int shells, string? words)
    {
        var plant = Crossing with
        {
            ExchangerCost = Law with { MaxArea = 20 },
            Existing = exists ? Unit(Crossing, 50, 2).Network : null,
        };

        Plants.AssertFault(words, plant, Unit(plant, area, shells));
    }

    /// <summary>Bowman's formula, in the ratio R of the flows and the effectiveness P.</summary>
    private static double OneShell(double hotIn, double hotOut, double coldIn, double coldOut)
    {
        var (r, p) = ((hotIn - hotOut) / (coldOut - coldIn), (coldOut - coldIn) / (hotIn - coldIn));
        var root = Math.Sqrt((r * r) + 1);
        return root / (r - 1) * Math.Log((1 - p) / (1 - (p * r)))
            / Math.Log((2 - (p * (r + 1 - root))) / (2 - (p * (r + 1 + root))));
    }

    private static Case Between(
        double hotIn, double hotOut, double coldIn, double coldOut, double duty, double film = 1) => Plants.Pair with
        {
            ExchangerCost = Law,
            Streams =
            [
                new("H", Side.Hot, hotIn, hotOut, film, Duty: duty),
                new("C", Side.Cold, coldIn, coldOut, film, Duty: duty),
            ],
        };

    private static Design Unit(Case plant, double area, int shells) =>
        Plants.Lone(plant, new("E", "H", "C", Area: area) { Shells = shells }, plant.Streams[0].State().Duty);
}
