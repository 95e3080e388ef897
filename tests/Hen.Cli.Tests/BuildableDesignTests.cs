namespace Hen.Cli.Tests;

/// <summary>Shells, temperature limits, real utilities and the budget, as the command shows them.</summary>
public sealed class BuildableDesignTests : IDisposable
{
    private static readonly string[] Briefly = ["--work-limit", "0.3", "--threads", "1", "--out", "result.json"];

    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task An_exchanger_without_an_area_gets_its_shells_and_steam_is_given_in_tonnes()
    {
        var network = hen.Write("network.json", """
            {
              "exchangers": [
                {"name": "E1", "hot": "Effluent", "cold": "Feed"}, {"name": "S1", "hot": "Steam", "cold": "Feed"}
              ],
              "paths": {"Effluent": ["E1"], "Feed": ["E1", "S1"]}
            }
            """);

        var outcome = await hen.RunAsync("rate", Repository.Example("shells-2s"), network);

        // 6,000 kW at U = 0.3 across 20 K need 1,000 m² / F. Steam at 280 °C gives 1,543 kJ/kg.
        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches(@"Type +Shells +F +Area m².*\s+E1 .* shell-and-tube +10 +0\.802 +1,246\.", outcome.Output);
        Assert.Matches(@"t/h .*\s+Steam +300\.0 +300\.0 +0\.6999 ", outcome.Output);
    }

    [Fact]
    public async Task A_retrofit_keeps_the_budget_of_the_flag_and_has_a_baseline_despite_a_short_cooler()
    {
        var outcome = await hen.RunAsync(
            ["solve", Repository.Example("preheat-4s-retrofit"), "--max-investment", "500000", .. Briefly]);

        var result = hen.ReadJson<DesignResult>("result.json");
        Assert.Equal(0, outcome.ExitCode);
        Assert.InRange(result.Economics!.Investment!.Value, 1, 500_000);
        Assert.Matches(@"Budget \$ +500,000\s+Payback years +\d", outcome.Output);
        Assert.Contains("Today's K2 has 66 m² and would need 70.87", outcome.Output);
        var heater = Assert.Single(result.HeaterInlets);
        Assert.True(heater.After > heater.Today);
        Assert.Matches($@"F1 +Crude +{heater.Today:F1} +{heater.After:F1}", outcome.Output);
    }

    [Fact]
    public async Task A_table_takes_its_type_from_the_flag_and_no_rounding_shows_as_a_saving()
    {
        var table = Repository.PathOf("tests/Cases/Tables/raised-steam.csv");

        var outcome = await hen.RunAsync(["solve", table, "--exchanger-type", "shell-and-tube", .. Briefly]);

        Assert.Equal(0, outcome.ExitCode);
        Assert.All(hen.ReadJson<DesignResult>("result.json").Network!.Exchangers, unit =>
            Assert.Equal(ExchangerType.ShellAndTube, unit.Type));
        Assert.Matches(@"Cooling MWh/year +83,600 +83,600 +0\s", outcome.Output);
    }

    [Theory]
    [InlineData("\"cp\": 30", "\"cp\": 30, \"limit\": 80", @"streams\[0\]\.limit: .* at or below the target")]
    [InlineData(
        ", \"interest\": 0.1, \"years\": 10}", "}, \"limits\": {\"investment\": 1e6}",
        @"limits\.investment: .* Add ""economics""")]
    [InlineData("\"type\"", "\"maxArea\": 0.2, \"type\"", @"exchangerCost\.maxArea: .* 100 shells .* Raise")]
    [InlineData("\"target\": 280", "\"target\": 200", @"utilities\[0\]\.saturation: .* Add ""saturation""")]
    public async Task A_wrong_field_exits_2_with_its_remedy(string text, string replacement, string fault)
    {
        var outcome = await hen.RunAsync("solve", Edited(text, replacement));

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(fault, outcome.Error);
    }

    [Theory]
    [InlineData("\"h\": 5", "\"h\": 5, \"maxDuty\": 100", "the \"maxDuty\" of Steam allows 100 kW")]
    [InlineData("\"economics\"", "\"limits\": {\"investment\": 1000}, \"economics\"", "investment of at most 1,000")]
    public async Task The_rule_that_leaves_no_network_is_named(string text, string replacement, string cause)
    {
        var outcome = await hen.RunAsync(["solve", Edited(text, replacement), .. Briefly]);

        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains(cause, outcome.Output);
    }

    private string Edited(string text, string replacement) => hen.Write(
        "case.json",
        File.ReadAllText(Repository.Example("shells-2s")).Replace(text, replacement, StringComparison.Ordinal));
}
