namespace Hen.Cli.Tests;

public sealed class FlexCommandTests : IDisposable
{
    private static readonly string Plant = Repository.Example("escobar-1");
    private static readonly string Network = Repository.Example("escobar-nominal.network");

    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task An_index_below_1_is_an_answer_with_its_point_and_limit()
    {
        var outcome = await hen.RunAsync(
            "flex", Plant, Network, "--method", "vertex", "--areas", "unlimited", "--out", "f.json");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Contains("Flexibility index 0.2500, proven.", outcome.Output);
        Assert.Contains("E1's duty falls to zero when H2 and C2 are 2.5 K colder.", outcome.Output);
        var result = hen.ReadJson<FlexibilityResult>("f.json");
        Assert.Equal((0.25, "vertex", true, "nominal"),
            (result.Index, result.Method, result.Proven, result.CriticalPoint!.Period));
        Assert.Contains(new VertexIndex("+-+-", 0.25), result.Vertices!);
    }

    [Fact]
    public async Task The_probability_comes_with_its_limits_and_a_report()
    {
        var outcome = await hen.RunAsync(
            "flex", Plant, Network, "--areas", "unlimited", "--samples", "2000",
            "--out", "f.json", "--report", "f.html");

        var probability = hen.ReadJson<FlexibilityResult>("f.json").Probability!;
        Assert.Equal(2000, probability.Samples);
        Assert.InRange(0.71875, probability.Low, probability.High);
        Assert.Contains("With areas ignored, the probability that the network can be run is estimated", outcome.Output);
        Assert.Contains($"In {probability.Failed / 20.0:F2} %, E1's duty falls to zero.", outcome.Output);
        Assert.Contains("H2 supply and C2 supply", hen.Read("f.html"));
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("10000001")]
    public async Task A_bad_number_of_samples_is_told_the_limit(string samples)
    {
        var outcome = await hen.RunAsync("flex", Plant, Network, "--samples", samples);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("--samples takes a whole number from 0 to 10000000", outcome.Error);
    }

    [Theory]
    [InlineData("\"minus\": 10", "\"minus\": 300", "reverses the stream")]
    [InlineData("\"H2\"", "\"H3\"", "\"H2\", which is not a hot stream")]
    public async Task A_case_that_does_not_fit_is_refused_with_the_cause(string text, string replacement, string cause)
    {
        var plant = hen.Write(
            "case.json", File.ReadAllText(Plant).Replace(text, replacement, StringComparison.Ordinal));

        var outcome = await hen.RunAsync("flex", plant, Network);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task A_case_without_ranges_is_told_how_to_add_them()
    {
        var outcome = await hen.RunAsync("flex", Repository.Example("escobar-nominal"), Network);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("The case has no \"uncertainty\"", outcome.Error);
    }
}
