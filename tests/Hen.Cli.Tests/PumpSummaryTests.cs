namespace Hen.Cli.Tests;

public sealed class PumpSummaryTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task The_summary_lists_the_pump_with_its_power_and_the_offer_that_was_left()
    {
        // The pump must lift all 300 kW of H, and so draws 100 kW.
        var plant = hen.Write("case.json", """
            {"temperatureUnit": "C", "minApproach": 10,
             "streams": [{"name": "H", "supply": 50, "target": 35, "cp": 20, "h": 1},
                         {"name": "C", "supply": 60, "target": 80, "cp": 20, "h": 1}],
             "utilities": [{"name": "Steam", "kind": "hot", "supply": 200, "target": 200, "h": 1, "price": 100}],
             "exchangerCost": {"fixed": 1000, "coefficient": 100, "exponent": 1}, "electricity": {"price": 150},
             "heatPumps": [{"name": "HP", "evaporator": 20, "condenser": 95, "cop": 4, "h": 1,
                            "cost": {"fixed": 0, "coefficient": 50, "exponent": 1}}],
             "loops": [{"name": "Ring", "hot": 90, "cold": 70, "h": 1}]}
            """);
        var network = hen.Write("network.json", """
            {"exchangers": [{"name": "E1", "hot": "H", "cold": "HP", "area": 50},
                            {"name": "E2", "hot": "HP", "cold": "C", "area": 50}],
             "paths": {"H": ["E1"], "C": ["E2"]},
             "heatPumps": [{"name": "HP", "evaporator": 20, "condenser": 95, "capacity": 450}]}
            """);

        var outcome = await hen.RunAsync("rate", plant, network);

        Assert.Matches(
            @"cost +49,500\s+utilities +0\s+power +15,000\s+exchangers +12,000\s+heat pumps and tanks +22,500",
            outcome.Output);
        Assert.Matches(@"HP +heat pump +20\.0 to 95\.0 °C +450 kW +4\.00 +400\.0 +22,500", outcome.Output);
        Assert.Contains("On offer and not bought: loop Ring.", outcome.Output);
        Assert.Contains("Pinch target kW without heat pumps and loops", outcome.Output);
    }
}
