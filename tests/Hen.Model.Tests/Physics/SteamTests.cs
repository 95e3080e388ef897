namespace Hen.Model.Tests;

/// <summary>Enthalpies in kJ/kg are those of IAPWS-IF97, as the iapws library gives them.</summary>
public class SteamTests
{
    [Theory]
    [InlineData(100, 419.10, 2675.57)]
    [InlineData(150, 632.25, 2745.92)]
    [InlineData(200, 852.39, 2792.06)]
    [InlineData(300, 1344.77, 2749.57)]
    public void Saturated_water_and_steam_have_the_enthalpies_of_the_tables(double at, double liquid, double vapour)
    {
        Assert.Equal(liquid, Water.Liquid(at, at), 2);
        Assert.Equal(vapour, Water.Vapour(at, at), 2);
    }

    [Theory]
    [InlineData(TemperatureUnit.C, 0)]
    [InlineData(TemperatureUnit.K, 273.15)]
    public void Steam_is_desuperheated_condensed_and_subcooled(TemperatureUnit unit, double zero)
    {
        var steam = new Utility("Main", Side.Hot, 250 + zero, 80 + zero, 5, 1) { Saturation = 150 + zero };

        var segments = steam.SegmentsUsed(unit)!;

        var superheat = segments.TakeWhile((_, s) => s == 0 || segments[s - 1].To > steam.Saturation).ToList();
        Assert.Equal(2961.95 - 2745.92, superheat.Sum(piece => piece.Duty!.Value), 0.01);
        Assert.Equal(2113.67, segments[superheat.Count].Duty!.Value, 2);
        Assert.Equal(2961.95 - 335.29, segments.Sum(piece => piece.Duty!.Value), 0.01);
        Assert.Equal(200 + zero, steam.State(unit).TemperatureAt((2961.95 - 2857.13) / (2961.95 - 335.29)), 1.0);
    }

    [Theory]
    [InlineData("LP steam", "cold", 105, 150, "LP steam is water that boils at 150 °C, its target temperature.")]
    [InlineData("Superheated", "hot", 250, 150,
        "Superheated is water that condenses at 150 °C, its target temperature.")]
    [InlineData("STEAM", "hot", 180, 90, "STEAM is water that condenses at 180 °C, its supply temperature.")]
    [InlineData("Steam", "hot", 180, 175, null)]
    [InlineData("Oil", "hot", 250, 150, null)]
    public void Steam_without_a_saturation_changes_phase_where_its_name_and_ends_imply(
        string name, string kind, double supply, double target, string? assumed)
    {
        var plant = CaseText.Parse(
            With($"'name': '{name}', 'kind': '{kind}', 'supply': {supply}, 'target': {target}"));

        Assert.Equal(assumed, plant.AllAssumptions.SingleOrDefault());
        Assert.Equal(assumed is not null, plant.Utilities[0].State(TemperatureUnit.C).HasKinks);
    }

    [Theory]
    [InlineData("'kind': 'hot', 'supply': 250, 'target': 150", "do not tell where it condenses")]
    [InlineData("'kind': 'cold', 'supply': 105, 'target': 450", "do not tell where it boils")]
    [InlineData("'kind': 'hot', 'supply': 250, 'target': 150, 'saturation': 140", "which it never reaches")]
    [InlineData("'kind': 'hot', 'supply': 500, 'target': 150, 'saturation': 380", "give its \"segments\"")]
    [InlineData("'kind': 'hot', 'supply': 250, 'segments': [{'to': 150, 'duty': 1}], 'saturation': 150", "Keep one")]
    public void Steam_that_leaves_its_saturation_in_doubt_is_a_fault(string fields, string words)
    {
        var fault = Assert.Single(CaseText.Faults(With($"'name': 'Steam', {fields}")));

        Assert.Equal("utilities[0].saturation", fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void One_segment_keeps_steam_a_straight_line() => Assert.Equal(new(250, 150, 1, 5), CaseText
        .Parse(With("'name': 'Steam', 'kind': 'hot', 'supply': 250, 'segments': [{'to': 150, 'duty': 4}]"))
        .Utilities[0].State(TemperatureUnit.C));

    /// <summary>The 1,900 kW above 160 °C boil the water, and 191.8 / 2,113.7 as much again preheats it.</summary>
    [Theory]
    [InlineData(2072, null)]
    [InlineData(2073, "has an approach of 9.99")]
    public void No_more_steam_is_raised_than_the_heat_above_its_saturation_boils(double duty, string? words)
    {
        var plant = Plants.Pair with
        {
            Streams = [new("TPA", Side.Hot, 170, 115, 1, 190) { Soft = true }],
            Utilities = [new("LP steam", Side.Cold, 105, 150, 4, -100)],
        };

        Plants.AssertFault(words, plant, Plants.Lone(plant, new("E", "TPA", "LP steam", Area: 1000), duty));
    }

    [Fact]
    public void A_period_with_other_steam_shows_its_segments_and_takes_its_own_tonnes()
    {
        var other = new Dictionary<string, UtilityOverride> { ["Steam"] = new() { Supply = 200, Saturation = 200 } };
        var plant = Plants.Pair with
        {
            Streams = [Plants.Pair.Streams[1]],
            Utilities = [new("Steam", Side.Hot, 250, 150, 1, 100) { Saturation = 150 }],
            Periods = [Plants.Period("a", 3), Plants.Period("b", 1) with { Utilities = other }],
        };

        var result = Plants.Described(plant, Plants.Lone(plant, new("E", "Steam", "C", Area: 100), 1600, 1600));

        var (usual, own) = (result.Periods[0].Utilities!["Steam"], result.Periods[1].Utilities!["Steam"]);
        Assert.Null(usual.Segments);
        Assert.Equal([200, 150], own.Segments!.Select(piece => piece.To));
        Assert.Equal(3.6 * 1600 / (2961.95 - 632.25), usual.TonnesPerHour!.Value, 1e-4);
        Assert.Equal(3.6 * 1600 / (2792.06 - 632.9), own.TonnesPerHour!.Value, 1e-3);
        Assert.Equal(own.TonnesPerHour, result.Utilities[0].PeakTonnesPerHour);
        Assert.Equal(
            (0.75 * usual.TonnesPerHour.Value) + (0.25 * own.TonnesPerHour.Value),
            result.Utilities[0].MeanTonnesPerHour!.Value, 9);
    }

    [Theory]
    [InlineData("Cooling water", true)]
    [InlineData("CW", true)]
    [InlineData("chw2", true)]
    [InlineData("Air", false)]
    [InlineData("Northwest brine", false)]
    public void Steam_and_water_are_given_in_tonnes_an_hour(string name, bool isWater)
    {
        var plant = Plants.Pair with
        {
            Utilities = [Plants.Pair.Utilities[0], Plants.Pair.Utilities[1] with { Name = name }],
        };

        var used = Plants.Described(plant, Plants.PairDesign.With(2, unit => unit with { Cold = name })).Utilities;

        Assert.Equal(3.6 * 800 / 1939.67, used[0].MeanTonnesPerHour!.Value, 1e-5);
        Assert.Equal(isWater ? 3.6 * 200 / (84.013 - 42.119) : -1, used[1].MeanTonnesPerHour ?? -1, 1e-3);
    }

    private static string With(string fields) => CaseText.With(
        "\"name\": \"Steam\", \"kind\": \"hot\", \"supply\": 200, \"target\": 199", fields.Replace('\'', '"'));
}
