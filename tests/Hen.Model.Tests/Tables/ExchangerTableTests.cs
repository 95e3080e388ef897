using System.Text.Json;

namespace Hen.Model.Tests;

public class ExchangerTableTests
{
    /// <summary>Every overall coefficient is 0.5 kW/(m² K).</summary>
    private const string Plant = "Name,Type,Ts [°C],Tt [°C],CP [kW/K],h [kW/m2K],Price [$/kW/a]\n"
        + "H1,,200,100,10,1\nH2,,120,60,10,1\nC,,20,170,10,1\nSteam,HU,220,220,,1,100\nWater,CU,10,20,,1,10\n"
        + "Fixed [$/a],Coefficient [$/m2/a],Exponent\n1,1,1\n\nExisting exchangers\n";

    // C passes E2 from 20 to 80 against 120 to 60, E1 from 80 to 160 against 200 to 120, and then the heater.
    [Theory]
    [InlineData(
        "Name,Hot side,Cold side,Hot order,Cold order,Area [m2]\nE1,H1,C,1,2,40\nE2,H2,C,1,1,30\nS,Steam,C,,3,\n"
        + "K,H1,Water,2,,")]
    [InlineData("Exchanger,Hot,Cold,Order,Duty [MW]\nE1,H1,C,1,0.8\nE2,H2,C,2,0.6\nS,Steam,C,,\nK,H1,Water,,")]
    [InlineData("Exchanger,Hot,Cold,Order,Duty [kW]\nE1,H1,C,2,800\nE2,H2,C,1,600\nS,Steam,C,,\nK,H1,Water,,")]
    [InlineData(
        "Exchanger,Hot,Cold,Order,Area [ft2]\nE1,H1,C,2,430.556\nE2,H2,C,1,322.917\nS,Steam,C,3,\nK,H1,Water,3,")]
    [InlineData("Tag,Hot stream,Cold stream,T hot in,T hot out,T cold in,T cold out\nE1,h1,C,200,120,80,160\n"
        + "E2,H2,C,120,60,20,80\nS,Steam,C\nK,H1,Water")]
    [InlineData("Unit,Hot stream,Tin [°C],Tout [°C],Cold stream,Tin [°C],Tout [°C]\nE1,H1,,,C,,160\nE2,H2,,,C,,80\n"
        + "S,Steam,,,C\nK,H1,,,Water")]
    [InlineData("Name,Hot,Cold,Hot order,Cold order,U·A [W/K]\nE1,H1,C,1,2,20000\nE2,H2,C,1,1,15000\nS,Steam,C,,3\n"
        + "K,H1,Water,2")]
    [InlineData("Name,Hot,Cold,Hot order,Cold order,UA [kW/K],U [kW/m2K]\nE1,H1,C,1,2,10,0.25\nE2,H2,C,1,1,30,1\n"
        + "S,Steam,C,,3\nK,H1,Water,2")]
    public void Order_and_areas_follow_from_whatever_is_known(string csv)
    {
        var today = Table.Import("", Table.Csv(Plant + csv)).ToCase().Existing!;

        Assert.Equal([40, 30, null, null],
            today.Exchangers.Select(one => one.Area is { } area ? Math.Round(area, 3) : one.Area));
        Assert.Equal("""{"H1":["E1","K"],"H2":["E2"],"C":["E2","E1","S"]}""", JsonSerializer.Serialize(today.Paths));
    }

    [Fact]
    public void Exchangers_of_one_order_stand_on_branches_which_mix_at_one_temperature()
    {
        var today = Table.Read(Plant + "Name,Hot,Cold,Hot order,Cold order,Duty [kW],U [W/m2K]\n"
            + "E1,H1,C,1,1 branch 1: 1,100,\nE3,H1,C,2,1 branch 1: 2,200,\nE2,H2,C,1,1b,300,250").Existing!;

        Assert.Equal("""[[["E1","E3"],["E2"]]]""", JsonSerializer.Serialize(today.Paths!["C"]));
        Assert.Equal(300 / 0.25 / (30 / Math.Log(70.0 / 40)), today.Exchangers[2].Area!.Value, 6);
        Assert.Equal(0.25, today.Exchangers[2].U);
    }

    [Theory]
    [InlineData("Name,Hot,Cold,Duty [kW]\nE1,H2,C,1100", "cannot carry 1100 kW")]
    [InlineData("Name,Hot,Cold,Area\nE1,H2,C,", "does not follow")]
    [InlineData("Name,Hot,Cold,Area\nE1,C,H2,5", "no hot stream")]
    [InlineData("Name,Hot,Cold,Area\nE1,H2,C,-5", "-5")]
    [InlineData("Name,Hot,Cold,Area,U,UA\nE1,H2,C,5,1,7", "U times its area")]
    public void An_exchanger_that_cannot_be_is_a_fault(string csv, string words) =>
        Assert.Contains(words, Table.Faults(Plant + csv)[0].Message);

    [Fact]
    public void Matches_may_be_forbidden_required_or_priced_and_a_retrofit_has_terms()
    {
        var plant = Table.Read(Plant + "Forbidden matches\nHot,Cold\nH1,Water\nRequired matches\nHot,Cold\nH2,C\n"
            + "Unit,Hot,Cold,Fixed [$/a],Coefficient [$/m2/a],Exponent\n,H1,,5,6,1\nAdded area,,,7,8,1\n"
            + "Move cost [$/a],9\nMax added area,30%");

        Assert.Null(plant.Existing);
        Assert.Equal([new("H1", "Water")], plant.Forbidden);
        Assert.Equal([new("H2", "C")], plant.Required);
        Assert.Equal([new("H1", null, new(5, 6, 1))], plant.MatchCosts);
        Assert.Equal(new() { AddedAreaCost = new(7, 8, 1), MoveCost = 9, MaxAddedArea = 0.3 }, plant.Retrofit);
    }
}
