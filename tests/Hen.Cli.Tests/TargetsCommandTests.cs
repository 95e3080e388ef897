namespace Hen.Cli.Tests;

public sealed class TargetsCommandTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task Targets_are_printed_and_written()
    {
        var outcome = await hen.RunAsync("targets", Repository.Example("synheat-4s"), "--out", "targets.json");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Matches(@"nominal +450\.0 +2,100 +5,100 +590 / 580", outcome.Output);
        Assert.Equal(
            [new("nominal", 450, 2100, 5100, new(590, 580))], hen.ReadJson<TargetsResult>("targets.json").Periods);
        Assert.Equal(["targets.json"], hen.Files);
    }
}
