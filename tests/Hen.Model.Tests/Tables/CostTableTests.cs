using Hen.Tables;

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

        Assert.Equal("--hours-per-year", Assert.Single(Table.Import("", Table.Csv(csv + Costs)).Gaps).Flag);
        Assert.Equal([800, 3],
            Table.Read(csv, "--hours-per-year 8000 --price water=3").Utilities.Select(utility => utility.Price.Amount));
    }

    [Fact]
    public void Each_gap_names_the_flag_that_fills_it() => Assert.Equal(
        [("--price", "Steam"), ("--exchanger-cost", null), ("--film-coefficient", null)],
        Table.Import("", Table.Csv(Streams.Replace("20,1\n", "20,\n") + Utilities.Replace(",100", ","))).Gaps
            .Select(gap => (gap.Flag, gap.FlagKey)));

    [Fact]
    public void Installed_costs_hours_currency_and_emissions_are_read_from_one_file_or_two()
    {
        var whole = Table.Sample("installed-cost.csv");
        var lines = File.ReadAllLines(whole.Name);
        ImportedCase[] ways =
        [
            Table.Import("!", whole),
            Table.Import(
                "!", Table.Csv(string.Join('\n', lines[..^4])), Table.Csv(string.Join('\n', lines[^4..]), "e")),
        ];

        Assert.All(ways, way =>
        {
            var plant = way.ToCase();
            Assert.Equal(new() { Currency = "€", HoursPerYear = 6000, Interest = 0.08, Years = 10 }, plant.Economics);
            Assert.Equal(
                [(new(55, true), 0.23), (new(2, true), 0)],
                plant.Utilities.Select(u => (u.Price, u.Co2!.Value)));
            Assert.Equal(new(18000, 2200, 0.75), plant.ExchangerCost);
            Assert.Contains("counter-current", Assert.Single(way.Assumptions));
        });
    }

    [Theory]
    [InlineData("Discount rate,0.08\nPlant life,10,years", "")]
    [InlineData("Parameter,Unit,Value\nInterest,%,8\nAmortisation period,a,10", "")]
    [InlineData("Interest rate,Lifetime\n8%,10", "")]
    [InlineData("Interest: 8\nYears = 10", "")]
    [InlineData("Annualisation factor,0.14902949", "")]
    [InlineData("Lifetime,3", "--years 10 --interest 8%")]
    public void A_year_bears_the_same_part_of_an_installed_cost_however_that_is_written(string rows, string flags) =>
        Assert.Equal(
            0.149029,
            Table.Read(Streams + "Fixed [$],Coefficient [$/m2],Exponent\n1,1,1\n\n" + rows, flags)
                .Economics.Annuity, 6);

    [Theory]
    [InlineData(Costs, "")]
    [InlineData("", "--exchanger-cost 1000,100,1")]
    public void A_yearly_cost_is_not_spread_over_a_lifetime_again(string costs, string flags)
    {
        var plant = Table.Read(Streams + costs + "Interest,8%\nLifetime,10", flags);

        Assert.Equal(1, plant.Economics.Annuity);
        Assert.Contains(plant.Assumptions, note => note.Contains("lifetime are not used"));
    }

    [Fact]
    public void A_main_that_is_used_or_raised_is_two_utilities()
    {
        var text = File.ReadAllText(Table.Sample("both-utility.csv").Name);

        Assert.Equal(
            [("LP main", Side.Hot, 140, 0), ("LP main raised", Side.Cold, 139.9, 0), ("CW", Side.Cold, 20, 25)],
            Table.Read(text).Utilities.Select(u => (u.Name, u.Kind, u.Supply, u.Price.Amount)));
        Assert.Equal([70, -70, 25], Table.Read(text.Replace("Both,140,139.9,0", "Hot/Cold,140,140,70")).Utilities
            .Select(utility => utility.Price.Amount));
    }

    [Theory]
    [InlineData("both-utility.csv", false)]
    [InlineData("Utilities.csv", false)]
    [InlineData("hot utility.csv", false)]
    [InlineData("Utilities.csv", true)]
    public void The_name_of_a_file_does_not_turn_its_streams_into_utilities(string name, bool hasSecondFile)
    {
        TableFile[] files = [Table.Sample("both-utility.csv") with { Name = name }, Table.Csv(Streams)];

        var plant = Table.Import("--film-coefficient 1 --exchanger-cost 0,1,1", files[..(hasSecondFile ? 2 : 1)])
            .ToCase();

        Assert.Equal("Off-gas", plant.Streams[0].Name);
        Assert.Equal(["LP main", "LP main raised", "CW"], plant.Utilities.Select(utility => utility.Name));
    }

    [Theory]
    [InlineData(Streams + "Utility,Period,Ts [°C],Tt [°C],Price [€/MWh]\nSteam,day,200,199,50\nSteam,night,200,199,30\n"
        + "Period,Hours\nday,5000\nnight,3000")]
    [InlineData(Streams + "Utility,Ts [°C],Tt [°C],Price [€/MWh]\nSteam,200,199,50\n"
        + "Period,Hours,Steam price [ct/kWh]\nday,5000,5\nnight,3000,3")]
    [InlineData(Streams + "Utility,Ts [°C],Tt [°C]\nSteam,200,199\n"
        + "Period,Utility,Price per MWh [€],Hours\nday,Steam,50,5000\nnight,Steam,30,3000")]
    [InlineData(Streams + "Utility,Ts [°C],Tt [°C],Price day [€/MWh],Price night [€/MWh]\nSteam,200,199,50,30\n"
        + "Period,Hours\nday,5000\nnight,3000")]
    [InlineData("day\n" + Streams + "Utility,Ts [°C],Tt [°C],Price [€/MWh]\nSteam,200,199,50\nnight\n" + Streams
        + "Utility,Ts [°C],Tt [°C],Price [€/MWh]\nSteam,200,199,30\nHours per year,8000")]
    public void Prices_may_differ_by_period(string csv)
    {
        var plant = Table.Import("--film-coefficient 1 --exchanger-cost 1,1,1", Table.Csv(csv)).ToCase();

        Assert.Equal([("day", 400), ("night", 240)], plant.Periods.Select(p => (p.Name, plant.PricesIn(p)[0])));
    }

    [Theory]
    [InlineData("Name,Ts [°C],Tt [°C],CP [kW/K],Ts ± [K],Flow uncertainty [%]\nH,150,50,10,5,10")]
    [InlineData("Name,Ts [°C],Tt [°C],CP [kW/K],Ts min,Ts max,CP -,CP +\nH,150,50,10,145,155,10%,10%")]
    [InlineData("Name,Ts [°F],Tt [°F],Duty [MW],Ts (±),Duty (min),Duty (max)\nH,302,122,1,9,0.9,1.1")]
    [InlineData("Name,Ts [°C],Tt [°C],CP [kW/K]\nH,150 ± 5,50,10 ± 10%")]
    [InlineData(Streams + "Stream,Parameter,Minus,Plus,Unit\nH,supply,5,5,K\nh,flow,-10,+10,%")]
    [InlineData(Streams + "Stream,Supply +/- [K],CP +/- [%]\nH,5,10")]
    public void Ranges_may_stand_beside_values_within_them_or_in_a_table(string csv) => Assert.Equal(
        [new("H", StreamParameter.Supply, 5, 5), new("H", StreamParameter.Cp, 10, 10, Percent: true)],
        Table.Read(csv).Uncertainty);

    [Theory]
    [InlineData("Utility,Ts [°C],Tt [°C],Price [€/t]\nSteam,200,199,30")]
    [InlineData("Utility,Ts [°C],Tt [°C],Price\nMain,100,100,30")]
    [InlineData("Utility,Type,Ts [°C],Tt [°C],Price\nSteam,hot,200,200,-30")]
    [InlineData("Fixed,Coefficient,Exponent\n1,,tbd")]
    [InlineData("Fixed [€],Coefficient [€/m2],Exponent\n1,1,1\nInterest,8%")]
    [InlineData("Exchanger,Hot,Cold,Area\nE1,H,Nobody,5")]
    [InlineData("Stream,Parameter,Minus,Plus\nH,supply,500,5")]
    [InlineData("X,,60,50,0,tbd")]
    [InlineData("X,,60,50,0,-1")]
    public void Targets_do_without_what_stops_a_design(string rows)
    {
        Assert.NotEmpty(Table.Faults(Streams + rows));
        Assert.Equal("600 / 0", Table.Targets("", Table.Csv(Streams + rows)));
    }

    [Fact]
    public void A_cost_per_square_foot_gives_the_same_cost_for_the_same_exchanger()
    {
        var plant = Table.Read(Streams + "Unit,Fixed,Coefficient [$/ft2/y],Exponent\nexchanger,0,10,0.5\nheater,7,0,1");

        Assert.Equal(10 * Math.Sqrt(100), plant.ExchangerCost.Of(100 * 0.3048 * 0.3048), 9);
        Assert.Equal((7, null), (plant.HeaterCost?.Fixed, plant.CoolerCost));
    }

    [Theory]
    [InlineData("Utility,Temperature [°C],Cost\nA,200\nB,15-25\nHot water,70-90\nLP steam,130")]
    [InlineData("Name,Type,T (°C)\nA,HU,200\nB,CU,15 to 25 °C\nC,HU,70…90\nD,HU,130")]
    [InlineData("Utility,Temp °C,Price\nA,200,9\nB,15/25,1\nC,90 -> 70,3\nLP,130,5")]
    public void Utilities_may_have_one_column_of_temperatures(string csv) => Assert.Equal(
        [(Side.Hot, 200, 200), (Side.Cold, 15, 25), (Side.Hot, 90, 70), (Side.Hot, 130, 130)],
        Table.Read($"{Streams}\n{csv}").Utilities.Select(u => (u.Kind, u.Supply, u.Target)));

    [Fact]
    public void Forbidden_matches_are_read_from_either_side() => Assert.Equal(
        [new("H", "C"), new("H", "Water")],
        Table.Read("Name,Ts [C],Tt [C],CP,Forbidden matches\nH,150,50,10,\"C, water\"\nC,40,120,20,H\n"
            + Utilities).Forbidden);
}
