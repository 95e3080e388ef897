using System.Diagnostics;
using System.Xml.Linq;

namespace Hen.Cli.Tests;

public sealed class SolveCommandTests : IDisposable
{
    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task A_solve_prints_its_summary_and_writes_files_that_rate_agrees_with()
    {
        var path = Repository.Example("escobar-1-2p");

        var solve = await hen.RunAsync(
            "solve", path, "--gap", "0.1", "--dual", "subgradient", "--seed", "2", "--threads", "1",
            "--out", "result.json", "--report", "report.html", "--diagram", "grid.svg", "--workbook", "tables.xlsx",
            "--exchangers-csv", "e.csv", "--periods-csv", "p.csv");
        var rate = await hen.RunAsync("rate", path, "result.json", "--out", "rated.json");

        var result = Verified(path, "result.json");
        Assert.Equal((0, DesignStatus.Optimal), (solve.ExitCode, result.Status));
        Assert.Matches($"Total annual cost +{result.TotalAnnualCost:N0}\r?\n", solve.Output);
        Assert.Matches(
            "Exchanger +Hot +Cold +Type +Stage +Area m² +Mean kW +Peak kW +Cost/year(?s:.*)Pinch target kW",
            solve.Output);
        Assert.Contains("Proven lower bound among stage-wise networks", solve.Output);
        Assert.All(solve.Error.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.Matches(@"^ +[\d.]+ s +cost [^\r\e]+$", line));
        Assert.Equal(
            ["e.csv", "grid.svg", "p.csv", "rated.json", "report.html", "result.json", "tables.xlsx"], hen.Files);
        Assert.Equal("svg", XElement.Parse(hen.Read("grid.svg")).Name.LocalName);
        Assert.Equal(0, rate.ExitCode);
        Assert.Equal(
            1, Verified(path, "rated.json").TotalAnnualCost!.Value / result.TotalAnnualCost!.Value, tolerance: 1e-3);
    }

    [Fact]
    public async Task Stages_cannot_be_forced_on_a_case_with_segments()
    {
        var outcome = await hen.RunAsync("solve", Repository.Example("dairy-3p"), "--structure", "stagewise");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Leave --structure out, or give --structure free.", outcome.Error);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_ends_the_search_and_keeps_the_best_network(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no kill command.");
        var path = Repository.Example("aromatics-9s");
        var process = hen.Start(
            "solve", path, "--gap", "0", "--time-limit", "600", "--threads", "1", "--out", "result.json");
        while (await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line
            && !line.Contains('%'))
            continue;

        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        var outcome = await Workspace.FinishAsync(process);

        Assert.Equal((0, StopReason.Cancelled), (outcome.ExitCode, Verified(path, "result.json").StopReason));
    }

    [Fact]
    public async Task A_run_that_the_time_limit_ended_is_repeated_by_its_work_on_other_threads()
    {
        string[] solve = ["solve", Repository.Example("bjork-15s"), "--gap", "0"];
        var seconds = 0.5;
        DesignResult first;
        do
        {
            // On a busy machine the limit may pass before any task is answered.
            seconds *= 2;
            await hen.RunAsync([.. solve, "--time-limit", $"{seconds}", "--threads", "3", "--out", "timed.json"]);
            first = hen.ReadJson<DesignResult>("timed.json");
        }
        while (first.Work == 0);

        await hen.RunAsync([.. solve, "--work-limit", $"{first.Work}", "--threads", "1", "--out", "again.json"]);

        Assert.Equal(StopReason.TimeLimit, first.StopReason);
        Assert.Equal(
            Timeless.Json(first with { StopReason = StopReason.WorkLimit }),
            Timeless.Json(hen.ReadJson<DesignResult>("again.json")));
    }

    [Fact]
    public async Task An_impossible_case_exits_3_and_names_the_stream()
    {
        var text = File.ReadAllText(Repository.Example("escobar-nominal"))
            .Replace("\"target\": 323", "\"target\": 305");

        var outcome = await hen.RunAsync("solve", hen.Write("case.json", text), "--out", "result.json");

        Assert.Equal(
            (3, DesignStatus.Infeasible), (outcome.ExitCode, hen.ReadJson<DesignResult>("result.json").Status));
        Assert.Contains("In period nominal, H1 cannot reach its target of 305 K", outcome.Output);
    }

    [Fact]
    public async Task A_wrong_file_exits_2_with_every_fault_and_writes_nothing()
    {
        var text = File.ReadAllText(Repository.Example("escobar-nominal")).Replace("minApproach", "minAproach")
            .Replace("1.4", "-1.4");

        var outcome = await hen.RunAsync("solve", hen.Write("case.json", text), "--out", "result.json");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(
            @"^case.json:\d+: minAproach: .*\ncase.json:\d+: streams\[0\].cp: Stream H1 .*\n2 faults", outcome.Error);
        Assert.Equal(["case.json"], hen.Files);
    }

    [Theory]
    [InlineData("--out", "nowhere/result.json", "The folder does not exist")]
    [InlineData("--report", ".", "This is a folder")]
    [InlineData("--gap", "5", "--gap takes a fraction")]
    [InlineData("--work-limit", "0", "--work-limit takes a number above 0")]
    [InlineData("--time-limit", "NaN", "--time-limit takes seconds")]
    [InlineData("--threads", "0", "--threads takes a whole number")]
    [InlineData("--dual", "newton", "--dual takes bundle or subgradient")]
    [InlineData("--min-approach", "5", "is for stream tables")]
    [InlineData("--max-investment", "-1", "--max-investment takes an amount of 0 or more")]
    [InlineData("--max-investment", "2000000", "--max-investment: A budget needs installed costs")]
    [InlineData("--max-co2", "500", "--max-co2: CO2 is counted by the year")]
    public async Task A_wrong_option_is_refused_before_any_search(string option, string value, string message)
    {
        var outcome = await hen.RunAsync("solve", Repository.Example("bjork-39s"), option, value);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("bound", outcome.Error);
    }

    [Fact]
    public async Task Rating_a_network_that_fails_exits_3_and_names_the_period()
    {
        var outcome = await hen.RunAsync(
            "rate", Repository.Example("escobar-1-2p"), Repository.Example("escobar-nominal.network"));

        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains("all-low", outcome.Output);
    }

    private DesignResult Verified(string casePath, string resultName)
    {
        var (plant, result) = (CaseFile.Read(casePath), hen.ReadJson<DesignResult>(resultName));
        var design = DesignResults.DesignOf(plant, result);
        Assert.Empty(Verifier.Faults(plant, design));
        Assert.Equal(Costs.Of(plant, design).Total, result.TotalAnnualCost!.Value, tolerance: 1e-4);
        return result;
    }
}
