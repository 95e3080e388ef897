namespace Hen.Cli.Tests;

public sealed class ImportCommandTests : IDisposable
{
    private const string Streams = "Name;Tin;Tout;FCp\nH;150;50;10,5\nC;40;120;20\n";

    private readonly Workspace hen = new();

    public void Dispose() => hen.Dispose();

    [Fact]
    public async Task The_template_can_be_solved_once_a_type_is_chosen_and_is_never_overwritten()
    {
        await hen.RunAsync("import", "--template", "plant.xlsx");

        var again = await hen.RunAsync("import", "--template", "plant.xlsx");
        var open = await hen.RunAsync("solve", "plant.xlsx");
        var solve = await hen.RunAsync(
            "solve", "plant.xlsx", "--work-limit", "0.3", "--exchanger-type", "shell-and-tube");

        Assert.Equal((2, 2, 0), (again.ExitCode, open.ExitCode, solve.ExitCode));
        Assert.Contains("\"CP [kW/K]\": heat capacity flow in kW/K", solve.Error);
        Assert.Contains("Reactor effluent", solve.Output);
    }

    [Fact]
    public async Task Targets_name_the_stream_that_no_utility_can_serve_at_the_minimum_approach()
    {
        var targets = await hen.RunAsync("targets", Repository.PathOf("tests/Cases/Tables/preheat-train.csv"));

        Assert.Contains("Kero cannot reach its target of 40 °C", targets.Output);
    }

    [Fact]
    public async Task A_table_without_costs_serves_for_targets_and_says_what_a_design_lacks()
    {
        string[] flags = ["--min-approach", "10", "--temperature-unit", "C"];
        hen.Write("streams.csv", Streams);

        var import = await hen.RunAsync(["import", "streams.csv", "--out", "case.json", .. flags]);
        var targets = await hen.RunAsync("targets", "case.json");
        var solve = await hen.RunAsync(["solve", "streams.csv", .. flags]);

        Assert.Equal((0, 0, 2), (import.ExitCode, targets.ExitCode, solve.ExitCode));
        Assert.Matches(@"nominal +550\.0 +0 ", targets.Output);
        Assert.Contains("Missing: streams.csv: There is no cost of exchangers", import.Error);
        Assert.Contains("--exchanger-cost", solve.Error);
    }

    [Fact]
    public async Task Flags_and_a_second_table_complete_a_case()
    {
        var outcome = await hen.RunAsync(
            "import", hen.Write("streams.csv", Streams),
            hen.Write("utilities.tsv", "Name\tType\tTin\tTout\tPrice\nSteam\tHU\t200\t200\t90\n"),
            "--min-approach", "10", "--temperature-unit", "C", "--film-coefficient", "1", "--exchanger-cost", "0,100,1",
            "--cold-utility", "-10,0,40", "--cold-utility", "10,20,5");

        var plant = CaseFile.Read(hen.PathOf(hen.Write("case.json", outcome.Output)));

        Assert.Equal([("Steam", 200, 90), ("CU", -10, 40), ("CU (2)", 10, 5)],
            plant.Utilities.Select(u => (u.Name, u.Supply, u.Price.Amount)));
    }

    [Fact]
    public async Task A_missing_unit_exits_2_with_its_cell_and_flag()
    {
        var outcome = await hen.RunAsync(
            "import", hen.Write("streams.csv", Streams), "--min-approach", "10", "--out", "case.json");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("streams.csv: B1: \"Tin\" has no unit. Add it, or give --temperature-unit", outcome.Error);
        Assert.Equal(["streams.csv"], hen.Files);
    }
}
