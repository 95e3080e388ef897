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
