namespace Hen.Model.Tests;

public class UtilityTableTests
{
    private const string Streams = Table.Header + "H,,150,50,10,1\nC,,40,120,20,1\n\n";
    private const string Ends = "Utility,Type,Ts [°C],Tt [°C],";

    [Fact]
    public void Two_levels_of_steam_make_a_free_case_without_stages()
    {
        var imported = Table.Import("!", Table.Sample("cheap-steam-first.csv"));

        Assert.True(imported.ToCase().IsFree);
        Assert.DoesNotContain("stages", imported.Json);
        Assert.Equal([96, 400, 16], imported.ToCase().PricesIn(Period.Nominal));
    }

    [Fact]
    public void Raised_steam_boils_at_its_saturation_temperature()
    {
        var plant = Table.Import("!", Table.Sample("raised-steam.csv")).ToCase();

        Assert.Equal(new("LP steam", Side.Cold, 105, 150, 4, new(-14, true)) { Saturation = 150 }, plant.Utilities[0]);
        Assert.DoesNotContain(plant.AllAssumptions, note => note.Contains("LP steam") || note.Contains("Latent"));
    }

    [Fact]
    public void Each_season_has_its_own_water()
    {
        var plant = Table.Import("!", Table.Sample("summer-water.csv")).ToCase();

        Assert.Equal(
            [("winter", 4000, 15, 25), ("summer", 4000, 29, 39)],
            plant.Periods.Select(period => Assert.Single(plant.UtilitiesIn(period)) is var water
                ? (period.Name, period.Weight, water.Supply, water.Target)
                : default));
    }

    [Fact]
    public void Surplus_steam_has_its_maximum() => Assert.Equal(
        [2000, null, null],
        Table.Import("!", Table.Sample("surplus-steam.csv")).ToCase().Utilities.Select(utility => utility.MaxDuty));

    [Theory]
    [InlineData("Max duty [MW],Efficiency [%]\nOil,HU,300,250,2,85")]
    [InlineData("Capacity [kW],η\nOil,HU,300,250,2000,0.85")]
    [InlineData("Qmax [GJ/h],Thermal efficiency\nOil,HU,300,250,7.2,85")]
    [InlineData("Available load,Eff.\nOil,HU,300,250,2 MW,85%")]
    [InlineData("Limit [kW],Wirkungsgrad [-]\nOil,HU,300,250,2000,0.85")]
    [InlineData("Efficiency\nOil,HU,300,250,0.85\n\nUtility,Maximum heat load [kW]\nOil,2000")]
    public void A_maximum_duty_and_an_efficiency_are_read_however_they_are_written(string csv)
    {
        var oil = Assert.Single(Table.Read(Streams + Ends + csv).Utilities);

        Assert.Equal((2000, 0.85), (oil.MaxDuty, oil.Efficiency));
    }

    [Theory]
    [InlineData(Streams + Ends + "Duty [kW]\nVapour,HU,300,260,20\nVapour,HU,260,260,70\nVapour,HU,260,240,10")]
    [InlineData(Streams + Ends + "Δh [kJ/kg],Price\nVapour,HU,300,260,20,5\n,,,260,70\n,,,240,10")]
    [InlineData(Streams + Ends + "Cp [kJ/kgK],Latent heat [kJ/kg]\nVapour,,300,260,0.5\n,,260,260,,70\n,,260,240,0.5")]
    [InlineData(Streams + Ends + "Segment,Duty [%]\nVapour,HU,260,240,3,10\nVapour,HU,300,260,1,20\n"
        + "Vapour,HU,260,260,2,70")]
    [InlineData("Name,Type,Ts [°C],Tt [°C],CP [kW/K],Duty [kW]\nVapour,HU,300,260,0.5\nVapour,,260,260,,70\n"
        + ",,260,240,,10\nC,,40,120,20")]
    public void Rows_that_follow_on_are_the_segments_of_a_utility(string csv) => Assert.Equal(
        [(300, 260, 0.2), (260, 260, 0.7), (260, 240, 0.1)],
        Assert.Single(Table.Read(csv).Utilities).State(TemperatureUnit.C).Pieces
            .Select(piece => (piece.Supply, piece.Target, Math.Round(piece.Duty, 9))));

    [Fact]
    public void The_same_steam_at_another_price_is_another_utility() => Assert.Equal(
        [("Steam", 500, 5), ("Steam (2)", null, 45)],
        Table.Read(Streams + Ends + "Price,Max duty [kW]\nSteam,HU,200,199,5,500\nSteam,HU,199,199,45,").Utilities
            .Select(utility => (utility.Name, utility.MaxDuty, utility.Price.Amount)));

    [Theory]
    [InlineData("Period,Max duty [kW],CO2 [kg/MWh]\nCW,CU,15,25,winter,900,10\nCW,CU,29,39,summer,600,20")]
    [InlineData("Period,Max duty [kW],CO2 [kg/MWh]\nCW,CU,29,39,all,600,20\nCW,CU,15,25,winter,900,10\n"
        + "CW,CU,29,39,summer,,")]
    [InlineData("Max duty [kW],CO2 [kg/MWh]\nCW,CU,15,25,900,10\n\n"
        + "Season,CW supply [°C],CW return [°C],CW max duty [MW],CW CO2 [t/MWh]\n"
        + "winter,,,,0.01\nsummer,29,39,0.6,0.02")]
    [InlineData("Price\nCW,CU,20,30,1\n\nPeriod,Name,Ts [°F],Tt [°F],Capacity [kW],CO2 [g/kWh]\n"
        + "winter,CW,59,77,900,10\nsummer,CW,84.2,102.2,600,20")]
    public void Temperatures_maximum_and_emission_may_differ_by_period(string csv) =>
        AssertSeasons(Table.Read(Streams + Ends + csv));

    [Fact]
    public void Headings_may_name_the_periods_of_a_utility() => AssertSeasons(Table.Read(Streams
        + "Utility,Ts winter [°C],Tt winter [°C],Ts summer [°C],Tt summer [°C],Max duty winter [kW],"
        + "Max duty summer [kW],CO2 winter [kg/MWh],CO2 summer [kg/MWh]\nCW,15,25,29,39,900,600,10,20"));

    [Fact]
    public void A_utility_that_a_period_does_not_list_is_asked_about()
    {
        const string Csv = Streams + Ends + "Period\nCW,CU,15,25,winter\nCW,CU,29,39,summer\nSnow,CU,0,5,winter";
        static IEnumerable<double?> Most(Case plant) => plant.Periods.Select(p => plant.UtilitiesIn(p)[1].MaxDuty);

        Assert.Equal("--missing-streams", Assert.Single(Table.Faults(Csv)).Flag);
        Assert.Equal([null, 0], Most(Table.Read(Csv, "--missing-streams off")));
        Assert.Equal([null, null], Most(Table.Read(Csv, "--missing-streams unchanged")));
    }

    [Fact]
    public void Steam_moves_as_a_whole_and_has_no_duty_while_it_is_off()
    {
        var plant = Table.Read(Streams + Ends + "Price\nSteam,HU,200,200,1\n\nTime,Steam supply [°C],Steam\n"
            + "1,190,on\n2,200,off");

        Assert.Equal(
            [(190, 190, null), (200, 200, 0)],
            plant.Periods.Select(period => plant.UtilitiesIn(period)[0]).Select(u => (u.Supply, u.Target, u.MaxDuty)));
    }

    [Theory]
    [InlineData("Tsat [°F],hfg [Btu/lb]\nMP steam,HU,250,150,356,866", 180.0, null)]
    [InlineData("Condensing temperature [°C]\nMP,HU,250,150,180", 180.0, null)]
    [InlineData("Tsat [°C]\nMain,HU,250,150,180", 180.0, "taken to be water")]
    [InlineData("Latent heat [kJ/kg]\nLP steam,CU,105,150,2100", null, "boils at 150 °C, its target")]
    [InlineData("Latent heat [kJ/kg]\nSteam,HU,180,180,2000", null, null)]
    [InlineData("Tsat [°C],Latent heat [kJ/kg]\nPropane,CU,-20,-19,-20,400", null, null)]
    [InlineData("Notes\nDampf,HU,250,150", null, "neither condenses nor boils")]
    public void Steam_has_its_saturation_and_a_latent_heat_that_agrees_is_harmless(
        string csv, double? saturation, string? assumed)
    {
        var imported = Table.Import("", Table.Csv(Streams + Ends + csv));

        Assert.Equal(saturation, imported.ToCase(CaseUse.Targets).Utilities[0].Saturation);
        Assert.Equal(assumed is null ? 0 : 1, imported.Assumptions.Count);
        Assert.All(imported.Assumptions, note => Assert.Contains(assumed!, note));
    }

    [Theory]
    [InlineData("Latent heat [kJ/kg]\nSteam,HU,180,180,2257", "E6", "water has 2014 kJ/kg at 180 °C")]
    [InlineData("Tsat [°C],Latent heat [kJ/kg]\nDowtherm,HU,300,250,260,290", "F6", "segments of another fluid")]
    [InlineData("Latent heat [kJ/kg]\nDampf,HU,250,150,2114", "E6", "does not say where")]
    [InlineData("Tsat [°C]\nSteam,HU,250,150,140", "E6", "never reaches")]
    [InlineData("Tsat [°C]\nSteam,HU,250,150,", "E6", "do not tell where it condenses")]
    [InlineData("Price\nOil,HU,300,250,5\nOil,HU,250,200,5", "A6", "need their heat")]
    [InlineData("Duty [kW],Δh [kJ/kg]\nOil,HU,300,250,5\nOil,HU,250,200,,5", "A7", "all in one way")]
    [InlineData("Max flow [t/h]\nSteam,HU,180,180,3", "E6", "only by its duty")]
    [InlineData("Max duty [t/h]\nSteam,HU,180,180,3", "E5", "not known as a unit of the maximum duty")]
    [InlineData("Efficiency [%]\nOil,HU,300,250,0.85", "E6", "write 85 for 85 %")]
    [InlineData("Period,h [kW/m2K]\nCW,CU,15,25,a,1\nCW,CU,29,39,b,2", "F7", "can have only one")]
    [InlineData("Period,Max return [°C]\nCW,CU,15,25,a,35\nCW,CU,29,39,b,", "D7", "short of its target")]
    public void A_utility_that_could_be_misread_is_a_fault_at_its_cell(string csv, string cell, string words)
    {
        var fault = Table.Faults(Streams + Ends + csv)[0];

        Assert.Contains(words, fault.Message);
        Assert.Equal(cell, fault.Place);
        Assert.Equal("600 / 0", Table.Targets("", Table.Csv(Streams + Ends + csv)).Split(';')[0]);
    }

    private static void AssertSeasons(Case plant) => Assert.Equal(
        [("winter", 15, 25, 900, 0.01), ("summer", 29, 39, 600, 0.02)],
        plant.Periods.Select(period => (period.Name, Water: Assert.Single(plant.UtilitiesIn(period))))
            .Select(own => (own.Name, own.Water.Supply, own.Water.Target, own.Water.MaxDuty, own.Water.Co2)));
}
