using System.Text.Json;
using System.Xml.Linq;
using Hen.Reports;

namespace Hen.Model.Tests;

/// <summary>What vendors and operators are told of each exchanger.</summary>
public class OperationTests
{
    [Fact]
    public void A_datasheet_gives_the_governing_period_on_which_the_report_also_opens()
    {
        var plant = Plants.Pair with
        {
            Streams = [Plants.Pair.Streams[0] with { Fouling = 0.5 }, Plants.Pair.Streams[1]],
            ExchangerCost = Plants.Pair.ExchangerCost with { Type = ExchangerType.ShellAndTube },
            Periods = [Plants.Period("low", 1, ("H", new(Cp: 5))), Plants.Period("full", 1)],
        };
        var design = Plants.PairDesign.With(0, unit => unit with { Area = 46, Shells = 2 });
        var report = Drawn.Of(plant, design with { Duties = [[400, 1200, 100], [800, 800, 200]] });
        var page = report.Text(Export.Report);
        var sheet = XElement.Parse(report.Views()).All("div")
            .First(div => div.Attribute("class")?.Value == "datasheet");

        // Bowman's F for two shells at R = 2 and P = 4/11 is 0.9364, and the log mean of 70 and 30 K is 47.21.
        Assert.Equal(
            [
                "shell-and-tube", "2", "46.00 m²", "23.00 m²", "full", "800.0 kW", "47.21 K", "0.936",
                "0.5000 kW/(m² K)", "0.4000 kW/(m² K)", "0.5000 m² K/kW", "45.24 m²",
            ],
            sheet.All("dd").Select(term => term.Value));
        Assert.Equal(
            ["H", "C", "150.0 °C", "40.0 °C", "70.0 °C", "80.0 °C", "10.00 kW/K", "20.00 kW/K", "100.0 %", "100.0 %"],
            sheet.All("tr").Skip(1).SelectMany(row => row.Elements().Skip(1)).Select(cell => cell.Value));
        Assert.Contains("<details class=\"card datasheets\" open", page);
        Assert.Contains("<option selected=\"\">full</option>", page);
        Assert.Subset(report.Diagram().Labels(), new HashSet<string> { "2 shells", "1 shell", "800.0 kW" });
        Assert.Subset(
            report.WorkbookRows().ToHashSet(),
            new HashSet<string> { "Shells in series|2|1|1", "Inlet, hot side|°C|150|200|70", "Heater|C|70" });
    }

    [Fact]
    public void Throttled_water_leaves_at_its_limit_in_fewer_tonnes_and_the_rest_is_bypassed()
    {
        // Of this cooler's 13 m², the water at its limit takes up 12.5, and H at its own 9.5.
        var plant = Plants.Pair with { Streams = [Plants.Pair.Streams[0] with { Limit = 45 }, Plants.Pair.Streams[1]] };
        var report = Drawn.Of(plant, Plants.PairDesign.With(2, unit => unit with { Area = 13 }));
        var cooler = report.Row("Exchangers", "Cooler");

        Assert.Equal("45.0", cooler["Cold out °C"]);
        Assert.Matches(@"^throttled, \d+ % of hot bypassed$", cooler["Control"]);
        Assert.Equal(13, 200 / (0.5 * Plants.LogMean(70 - 45, Number(cooler["Hot out °C"]) - 10)), 0.1);
        Assert.Equal(200 * 3.6 / (4.185 * 35), Number(report.Row("Utilities", "Water")["Flow t/h"]), 0.05);
        Assert.Equal(800 * 3.6 / 1940, Number(report.Row("Utilities", "Steam")["Flow t/h"]), 0.01);
    }

    [Fact]
    public void An_exchanger_with_next_to_no_duty_is_shown_as_shut()
    {
        var report = Drawn.Of(Plants.Pair, Plants.PairDesign with { Duties = [[0.2, 1599.8, 999.8]] });
        var row = report.Row("Exchangers", "E1");

        Assert.Equal(("shut", "0", "–"), (row["Control"], row["Duty kW"], row["Hot out °C"]));
        Assert.Contains("shut", report.Diagram().Labels());
    }

    [Fact]
    public void The_grand_composite_curve_shows_steam_where_it_boils_and_water_as_each_period_has_it()
    {
        var summer = new Dictionary<string, UtilityOverride> { ["Water"] = new() { Supply = 30, Target = 40 } };
        var plant = Plants.Pair with
        {
            Utilities = [new("Raised", Side.Cold, 60, 140, 1, 0) { Saturation = 100 }, Plants.Pair.Utilities[1]],
            Periods = [Period.Nominal, Plants.Period("summer", 1) with { Utilities = summer }],
        };
        double Height(string utility, int period) => Number(XElement.Parse(
                new Report(plant, Plants.Header).Text(Export.Report, period).Split("<body>")[1].Split("\n<script")[0])
            .All("text").Single(label => label.Value == utility).Attribute("y")!.Value);

        // They stand at 100, 20 and 40 °C.
        var (steam, water) = (Height("Raised", 0), Height("Water", 0));
        Assert.Equal(20.0 / 80, (water - Height("Water", 1)) / (water - steam), 0.01);
    }

    [Fact]
    public void Results_of_earlier_releases_are_drawn_as_stored_and_say_what_they_did_not_check()
    {
        // A branch leaves the heater 20 K above its target, and both units are throttled.
        var network = Plants.Piped(Plants.Pair, "S Steam C, K H Water", "'H': ['K'], 'C': [[['S'], []]]");
        var now = DesignResults.Describe(
            Plants.Header, Plants.Pair, new(network, [[1600, 1000]]) { Fractions = [[0.8, 0.2]] });
        var states = now.Periods[0].Exchangers.ToDictionary(entry => entry.Key, entry => entry.Value with
        {
            Control = ExchangerControl.Throttled,
            Bypass = 0.375,
            BypassSide = Side.Hot,
            HotExit = null,
            ColdExit = null,
        });
        var second = new Report(Plants.Pair, now with
        {
            Network = network,
            Exchangers = [.. now.Exchangers.Select(unit => unit with { Datasheet = null })],
            HeaterInlets = [],
            Periods = [now.Periods[0] with { Exchangers = states, Utilities = null }],
        });
        var first = new Report(Plants.Example("escobar-1"), JsonSerializer.Deserialize<DesignResult>(
            File.ReadAllText(Repository.PathOf("tests/Hen.Model.Tests/Results/Release-0.1.0/escobar-1.result.json")),
            HenJson.Options)!);

        var heater = second.Row("Exchangers", "S");
        Assert.Equal(("1", "140.0", "throttled"), (heater["Shells"], heater["Cold out °C"], heater["Control"]));
        Assert.Contains("All are counter-current.", second.Views());
        Assert.DoesNotContain("0.375", second.Text(Export.PeriodsCsv));
        Assert.All([first, second], report =>
        {
            Assert.Contains("An earlier release made this result.", report.Views());
            Assert.DoesNotMatch("NaN|Infinity|Datasheets", report.Views());
            Assert.All(Enum.GetValues<Export>(), export => Assert.NotEmpty(report.Bytes(export)));
        });
        Assert.DoesNotContain("earlier release", Drawn.Of(Plants.Pair, Plants.PairDesign).Views());
    }

    private static double Number(string text) => double.Parse(text, provider: null);
}
