namespace Hen.Cli.Tests;

public sealed class TargetsCommandTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task Targets_are_printed_and_written()
    {
        var outcome = await hen.RunAsync(
            "targets", Repository.Example("synheat-4s"), "--out", "targets.json", "--report", "targets.html");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Matches(@"nominal +450\.0 +2,100 +5,100 +590 / 580", outcome.Output);
        var period = Assert.Single(hen.ReadJson<TargetsResult>("targets.json").Periods);
        Assert.Equal(new("nominal", 450, 2100, 5100, new(590, 580)), period with { Utilities = null });
        Assert.Contains("The pinch is at 590.0 K hot", hen.Read("targets.html"));
        Assert.Equal(["targets.html", "targets.json"], hen.Files);
    }

    [Fact]
    public async Task A_schedule_with_offers_gets_its_targets_without_them_and_what_they_could_do()
    {
        var outcome = await hen.RunAsync(
            "targets", Repository.PathOf("examples/brewery.csv"), "--tank", "30000,60,0.85", "--heat-pump",
            "150000,350,0.9", "--out", "targets.json", "--report", "targets.html");

        Assert.Contains("without heat pumps or storage", outcome.Output);
        Assert.Contains("(the time average): 355.5 kW of heating", outcome.Output);
        Assert.Matches(@"28\.0 +104\.0 +2\.48 +355\.5", outcome.Output);
        Assert.Equal(355.5, hen.ReadJson<TargetsResult>("targets.json").TimeAverage!.MinHotUtility, tolerance: 0.1);
        Assert.Matches("Heating with storage.*355.5 kW.*2.48", hen.Read("targets.html").ReplaceLineEndings(""));
    }

    [Fact]
    public async Task The_cheaper_steam_is_targeted_up_to_its_maximum()
    {
        var outcome = await hen.RunAsync(
            "targets", Repository.PathOf("tests/Cases/Tables/surplus-steam.csv"), "--out", "targets.json");

        // The feed takes 9,000 kW, of which the product can give 5,400.
        Assert.Matches(@"Surplus LP steam kW +MP steam kW +CW kW\s+nominal .* 2,000 +1,600 +0\s", outcome.Output);
        var utilities = hen.ReadJson<TargetsResult>("targets.json").Periods[0].Utilities!;
        Assert.Equal(2000, utilities["Surplus LP steam"], tolerance: 1e-3);
        Assert.Equal(1600, utilities["MP steam"], tolerance: 1e-3);
    }
}
