namespace Hen.Model.Tests;

public class CostTableTests
{
    private const string Streams = Table.Header + "H,,150,50,10,1\nC,,40,120,20,1\n";
    private const string Utilities = "Utility,Type,Tin [°C],Tout [°C],h [kW/m2K],Price [$/kW-yr]\n"
        + "Steam,hot,200,200,1,100\nWater,,10,20,1,10\n";
    private const string Costs = "Fixed cost [k$/y],Area coefficient [$/m2/y],Exponent\n1,100,1\n";

    [Fact]
    public void Utilities_and_costs_may_be_in_the_same_table_in_others_or_in_flags()
    {
        ImportedCase[] ways =
        [
            Table.Import("!", Table.Csv("ΔTmin [°F],18\n" + Streams + Utilities + Costs)),
            Table.Import("", Table.Csv(Streams), Table.Csv(Utilities, "u.csv"),
                Table.Csv("fixed,1000\ncoefficient,100\nexponent,1", "c.csv")),
            Table.Import("--film-coefficient 1 --hot-utility 200,200,100 --cold-utility 10,20,10,1 "
                + "--exchanger-cost 1000,100,1", Table.Csv(Streams)),
        ];

        Assert.All(ways.Select(way => way.ToCase()), plant =>
        {
            Assert.Equal(Plants.Pair.Streams, plant.Streams);
            Assert.Equal(Plants.Pair.Utilities.Select(u => u with { Name = "" }),
                plant.Utilities.Select(u => u with { Name = "" }));
            Assert.Equal((10, Plants.Pair.ExchangerCost), (plant.MinApproach, plant.ExchangerCost));
        });
    }

    [Fact]
    public void What_only_a_design_needs_is_left_out_and_never_made_up()
    {
        var imported = Table.Import("", Table.Csv(Streams.Replace("20,1\n", "20,\n") + Utilities.Replace(",100", ",")));

        var faults = Assert.Throws<InputException>(() => imported.ToCase()).Faults;

        Assert.Equal(["F5", "", "F3"], faults.Select(fault => fault.Place));
        Assert.Equal(["exchangerCost", "streams[1].h", "utilities[0].price"],
            CaseText.Faults(imported.Json).Select(fault => fault.Place));
        Assert.Equal(600, Pinch.Targets(imported.ToCase(CaseUse.Targets)).Periods[0].MinHotUtility);
    }

    [Fact]
    public void A_price_of_energy_needs_the_running_hours()
    {
        var csv = Streams + Utilities.Replace("$/kW-yr", "€/MWh");

        Assert.Contains("--hours-per-year", Assert.Single(Table.Faults(csv)).Message);
        Assert.Equal([800, 3],
            Table.Read(csv, "--hours-per-year 8000 --price water=3").Utilities.Select(utility => utility.Price));
    }

    [Fact]
    public void A_cost_per_square_foot_gives_the_same_cost_for_the_same_exchanger()
    {
        var plant = Table.Read(Streams + "Unit,Fixed,Coefficient [$/ft2/y],Exponent\nexchanger,0,10,0.5\nheater,7,0,1");

        Assert.Equal(10 * Math.Sqrt(100), plant.ExchangerCost.Of(100 * 0.3048 * 0.3048), 9);
        Assert.Equal((7, null), (plant.HeaterCost?.Fixed, plant.CoolerCost));
    }

    [Fact]
    public void Forbidden_matches_are_read_from_either_side() => Assert.Equal(
        [new("H", "C"), new("H", "Water")],
        Table.Read("Name,Ts [C],Tt [C],CP,Forbidden matches\nH,150,50,10,\"C, water\"\nC,40,120,20,H\n"
            + Utilities).Forbidden);
}
