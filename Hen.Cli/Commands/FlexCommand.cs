using System.CommandLine;
using Hen.Cli.Arguments;
using Hen.Cli.Terminal;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Synthesis;
using Hen.Reports;

namespace Hen.Cli.Commands;

internal static class FlexCommand
{
    private static readonly FlexibilityOptions Defaults = new();

    public static Command Create()
    {
        var (output, report) = (Flags.Out("Write the result as JSON."), Flags.Report());
        var method = Flags.Choice<FlexibilityMethod>(
            "--method", "How to find the index. [default: auto, the fastest that is exact for the case]");
        var (areas, samples) = (Flags.Areas(), Flags.Samples());
        var (timeLimit, workLimit) = (Flags.TimeLimit(), Flags.WorkLimit());
        var threads = Flags.Threads();
        var command = new Command(
            "flex", "Find how much of the uncertain ranges a given network can take, and how likely it is to run.")
        {
            output, report, method, areas, samples, timeLimit, workLimit, threads,
        };
        var (caseFile, networkFile) = (new CaseArgument(command), new NetworkArgument(command));
        command.SetAction(async (parse, stop) =>
        {
            OutputPaths.Check(
                [parse.GetValue(output), parse.GetValue(report)],
                [.. caseFile.PathsIn(parse), .. networkFile.PathsIn(parse)]);
            var plant = caseFile.Read(parse);
            (plant, var network) = networkFile.Read(parse, plant) is { } given
                ? (plant, given)
                : (plant.WithoutDesignRules(), Baseline.NetworkOf(plant));
            var options = new FlexibilityOptions
            {
                Method = parse.GetValue(method) ?? Defaults.Method,
                Areas = parse.GetValue(areas) ?? Defaults.Areas,
                Samples = parse.GetValue(samples),
                TimeLimitSeconds = parse.GetValue(timeLimit),
                WorkLimit = parse.GetValue(workLimit),
            };
            options.ThrowIfUnsuitedTo(plant, caseFile.PathIn(parse));

            await using var engine = await LocalEngine.StartAsync(
                parse.GetValue(threads) ?? Environment.ProcessorCount);
            var result = await engine.FlexAsync(plant, network, options, stop);
            FlexibilitySummary.Print(Console.Out, result);
            DesignSummary.PrintAssumptions(Console.Out, plant);
            Write(plant, result, parse.GetValue(output), parse.GetValue(report));
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>Writes those of a test's files that have a path.</summary>
    public static void Write(Case plant, FlexibilityResult result, string? jsonPath, string? reportPath)
    {
        if (jsonPath is not null)
            HenJson.WriteFile(jsonPath, result);
        if (reportPath is not null)
            AtomicFile.Write(reportPath, new TestReport(plant, result).Write);
    }
}
