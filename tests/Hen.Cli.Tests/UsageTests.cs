namespace Hen.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Theory]
    [InlineData("", "Commands:")]
    [InlineData("tragets case.json", "Did you mean targets?")]
    [InlineData("targets", "Required argument missing")]
    [InlineData("targets case.json --otu x", "there is no option --otu. Did you mean --out?")]
    [InlineData("targets missing.json", "missing.json: There is no such file.")]
    public async Task A_wrong_command_line_exits_2_and_says_why(string line, string message)
    {
        var outcome = await hen.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task Help_goes_to_standard_output()
    {
        var outcome = await hen.RunAsync("targets", "--help");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Contains("--out", outcome.Output);
    }

    [Theory]
    [InlineData("./case.json")]
    [InlineData("link.json")]
    [InlineData("here/case.json")]
    public async Task An_output_never_replaces_the_case(string output)
    {
        var text = File.ReadAllText(Repository.Example("synheat-4s"));
        File.CreateSymbolicLink(hen.PathOf("link.json"), "case.json");
        Directory.CreateSymbolicLink(hen.PathOf("here"), hen.PathOf(""));

        var outcome = await hen.RunAsync("targets", hen.Write("case.json", text), "--out", output);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal(text, hen.Read("case.json"));
    }
}
