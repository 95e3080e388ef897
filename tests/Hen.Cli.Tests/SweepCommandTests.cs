using Hen.Reports;

namespace Hen.Cli.Tests;

public sealed class SweepCommandTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task Points_keep_the_order_given_and_one_without_a_network_is_explained()
    {
        var outcome = await hen.RunAsync(
            "sweep", Repository.Example("synheat-4s"), "--vary", "min-approach=10,200,20", "--gap", "0.5",
            "--work-limit", "5", "--out", "s.json", "--report", "s.html");

        var points = hen.ReadJson<SweepResult>("s.json").Points;
        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal([10, 200, 20], points.Select(point => point.Value));
        Assert.Equal(DesignStatus.Infeasible, points[1].Result.Status);
        Assert.Contains("At 200: Infeasible", outcome.Output);
        Assert.Contains(Figures.Amount(points[2].Result.TotalAnnualCost), hen.Read("s.html"));
        Assert.Contains("The network at min-approach=20", hen.Read("s.html"));
        Assert.InRange(points[0].Result.TotalAnnualCost!.Value, 154_995, points[2].Result.TotalAnnualCost!.Value + 5);
    }

    [Fact]
    public async Task Each_budget_is_kept_and_a_larger_one_saves_more()
    {
        var outcome = await hen.RunAsync(
            "sweep", Repository.Example("shells-2s"), "--vary", "investment=1200000,600000", "--work-limit", "0.3",
            "--threads", "1", "--out", "s.json");

        var points = hen.ReadJson<SweepResult>("s.json").Points;
        Assert.Equal(0, outcome.ExitCode);
        Assert.StartsWith("investment=600000 (1 of 2)", outcome.Error);
        Assert.All(points, point => Assert.InRange(point.Result.Economics!.Investment!.Value, 1, point.Value));
        Assert.True(points[0].Result.Economics!.Saving > points[1].Result.Economics!.Saving);
        Assert.Matches(@"investment \(\$\) .* Saving/year +Investment +Payback years", outcome.Output);
        Assert.Contains(Figures.Amount(points[1].Result.Economics!.Investment), outcome.Output);
    }
}
