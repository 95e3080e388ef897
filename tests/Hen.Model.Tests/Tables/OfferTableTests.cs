namespace Hen.Model.Tests;

public class OfferTableTests
{
    /// <summary>H runs from 6 to 18 h, and C from 12 to 24 h.</summary>
    private const string Plant = """
        Name,Type,Supply [°C],Target [°C],CP [kW/K],h [kW/m2K],Start,End,Price [€/MWh],CO2 [kg/MWh]
        H,hot,70,20,20,1,06:00,18:00
        C,cold,40,90,20,1,12:00,24:00
        Steam,hot utility,150,150,,5,,,60,200
        Water,cold utility,5,10,,2,,,2,0

        Fixed [€],Coefficient [€/m2],Exponent,Type
        1000,100,0.8,plate

        Hours per year,8000
        Lifetime,10
        Interest,8%

        """;

    private const string Power = "Electricity price [€/MWh],110\n";
    private const string Pumps = "\nHeat pump,Fixed [€],Coefficient [€/kW],Exponent";

    [Theory]
    [InlineData("Heat pump,Evaporator min [°C],Evaporator max [°C],Condenser [°C],Carnot fraction,h [W/m2K],"
        + "Max capacity [MW],Fixed [€],Coefficient [€/kW],Exponent\nHP,15,40,95,0.45,4500,2,1000,900,0.5")]
    [InlineData("Name,Evaporation temperature,Condensing (min),Condensing (max),Carnot efficiency [%],h [kW/m2K],"
        + "Max size [kW],Fixed [k€],Coefficient [k€/kW],Exponent\nHP,15-40,95,95,45,4.5,2000,1,0.9,0.5")]
    public void A_table_of_heat_pumps_offers_them(string table) => Assert.Equal(
        new HeatPump("HP", new(15, 40), 95, 4.5, new(1000, 900, 0.5)) { Carnot = 0.45, MaxCapacity = 2000 },
        Assert.Single(Import($"{Power}\n{table}").ToCase().HeatPumps));

    [Fact]
    public void A_loop_has_a_tank_if_it_has_a_cost_whose_unit_stands_under_the_exponent()
    {
        var loops = Import("""

            Tanks
            Name,Hot [°C],Cold [°C],Contribution [K],Fixed [€],Coefficient [€/MWh],Exponent
            Ring,60,30,2
            Store,55-65,45,,500,2000,0.5
            """).ToCase().Loops;

        Assert.Equal(new HeatLoop("Ring", 30, 60, 3, null) { Contribution = 2 }, loops[0]);
        Assert.Equal(500 + (2000 * 2), loops[1].Cost!.Of(4000), 6);
    }

    [Theory]
    [InlineData(Power + Pumps + "\nHeat pump,1,2,1\n\nTank,Fixed [€],Coefficient [€/kWh],Exponent\nTank,3,4,1", "")]
    [InlineData("", "--heat-pump 1,2,1 --tank 3,4,1 --power-price 110")]
    public void Costs_alone_will_do_and_the_temperatures_are_listed_as_assumed(string tables, string flags)
    {
        var plant = Import(tables, flags).ToCase();

        var suggested = Suggestions.For(plant with { HeatPumps = [], Loops = [] });
        Assert.Equal(
            new[] { suggested.HeatPumps[0], suggested.Loops[0] }.Select(offer => (offer.Low, offer.High)),
            plant.Offers.Select(offer => (offer.Low, offer.High)));
        Assert.Equal([new(1, 2, 1), new(3, 4, 1)], plant.Offers.Select(offer => offer.Cost));
        Assert.Equal(2, plant.Assumptions.Count(words => words.EndsWith("curves suggest.", StringComparison.Ordinal)));
        Assert.Equal(new(110, IsPerMWh: true), plant.Electricity.Price);
    }

    [Theory]
    [InlineData("Electricity price,11,ct/kWh\nElectricity CO2 [g/kWh],150")]
    [InlineData("\nUtility,Price [€/MWh],CO2 [kg/MWh]\nElectricity,110,150")]
    public void The_power_is_a_setting_or_a_utility_without_temperatures(string table)
    {
        var plant = Import($"Carbon price [€/tCO2],80\nCO2 cap [t/year],900\n{table}").ToCase();

        Assert.Equal(new(new(110, IsPerMWh: true), 0.15), plant.Electricity);
        Assert.Equal((2, 80, 900), (plant.Utilities.Count, plant.Economics.Co2Price, plant.Limits.Co2));
    }

    [Theory]
    [InlineData("Time,Electricity price [€/MWh]\n08:00,120\n20:00,-10")]
    [InlineData("Hour,Power price [€/MWh]\n0,-10\n8,120\n20,-10")]
    public void Prices_by_the_time_of_day_cut_a_schedule(string series)
    {
        var plant = Import($"\n{series}").ToCase();

        Assert.Equal(
            ["06:00 to 08:00: -10", "08:00 to 12:00: 120", "12:00 to 18:00: 120", "18:00 to 20:00: 120",
                "20:00 to 24:00: -10"],
            plant.Periods.Select(period => $"{period.Name}: {period.Electricity!.Price!.Amount}"));
        Assert.Equal([2, 4, 6, 2, 4], plant.Periods.Select(period => period.Hours));
    }

    [Fact]
    public void Dated_prices_unroll_the_schedule_of_a_week()
    {
        var plant = Table.Read("""
            Name,Ts [°C],Tt [°C],CP [kW/K],Start,End,Days
            H,70,20,20,06:00,18:00,Mon-Fri
            C,40,90,20,,,

            Date,Electricity CO2 [kg/MWh]
            2025-03-02,100
            2025-03-03,300
            """);

        Assert.Equal(
            [(24, true, 0.1), (6, true, 0.3), (12, false, 0.3), (6, true, 0.3)],
            plant.Periods.Select(one =>
                (one.Hours!.Value, plant.StreamsIn(one)[0].IsOff, one.Electricity!.Co2!.Value)));
        Assert.Equal("2025-03-03 06:00 to 2025-03-03 18:00", plant.Periods[2].Name);
    }

    [Fact]
    public void A_pump_that_todays_exchangers_name_is_installed()
    {
        var today = Import($"""
            {Power}{Pumps},Evaporator [°C],Condenser [°C],Existing capacity [kW]
            HP,1,2,1,10,100,400

            Existing exchangers
            Name,Hot side,Cold side,Area [m2],Duty [kW]
            E1,H,HP,,200
            E2,HP,C,30
            """).ToCase().Existing!;

        Assert.Equal(new InstalledPump("HP", 10, 100, 400), Assert.Single(today.HeatPumps!));
        Assert.Equal(200 / (0.8 * 10 / Math.Log(60.0 / 50)), today.Exchangers[0].Area!.Value, 6);
    }

    [Theory]
    [InlineData(Pumps + ",Evaporator,Condenser,COP\nHP,1,2,1,10,90,5", "G16", "above Carnot's 4.54")]
    [InlineData(Pumps + ",COP\nHP,,,,3", "B16", "HP has no cost")]
    [InlineData(Pumps + "\nA,1,2,1\nB,1,2,1\nC1,1,2,1\nD,1,2,1\nE,1,2,1", "A20", "the limit is 4")]
    [InlineData("\nTank,Fixed,Coefficient [€/kW],Exponent\nT,1,2,1", "C15", "Give this per kWh")]
    [InlineData("\nTime,Steam price [€/MWh]\nearly,50\nlate,60", "A16", "needs a start of its own")]
    public void A_mistake_is_at_its_cell(string table, string place, string words) => Assert.Contains(
        Table.Faults(Plant + Power + table), fault => fault.Place == place && fault.Message.Contains(words));

    [Fact]
    public void A_pump_asks_for_the_price_of_power() =>
        Assert.Equal("--power-price", Assert.Single(Import("", "--heat-pump 1,2,1").Gaps).Flag);

    [Fact]
    public void A_tank_asks_for_the_periods_hours() => Assert.Contains(
        "do not say how long each period lasts",
        Table.Faults(Table.Header + "H,hot,70,20,20,1", "--tank 1,2,1")[0].Message);

    private static Hen.Tables.ImportedCase Import(string tables, string flags = "") =>
        Table.Import(flags, Table.Csv(Plant + tables));
}
