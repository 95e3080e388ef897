using System.CommandLine;
using Hen.Cli.Terminal;
using Hen.Optimization.Synthesis;
using Hen.Reports;

namespace Hen.Cli.Arguments;

/// <summary>The options that say where a design's result goes.</summary>
internal sealed class ResultOutputs
{
    private readonly Option<string?> json = Flags.Out("Write the result as JSON.");

    private readonly (Export Kind, Option<string?> Option)[] exports =
    [
        (Export.Report, Flags.Report()),
        (Export.Diagram, Flags.File("--diagram", "F.svg", "Write the grid in the period of most recovery.")),
        (Export.Workbook, Flags.File("--workbook", "F.xlsx", "Write the exchangers, periods and costs for Excel.")),
        (Export.ExchangersCsv, Flags.File("--exchangers-csv", "F.csv", "Write the exchanger list as CSV.")),
        (Export.PeriodsCsv, Flags.File("--periods-csv", "F.csv", "Write the period table as CSV.")),
    ];

    /// <summary>Adds the options to a command.</summary>
    public ResultOutputs(Command command)
    {
        command.Add(json);
        foreach (var (_, option) in exports)
            command.Add(option);
    }

    public string? JsonPath(ParseResult parse) => parse.GetValue(json);

    public string? ReportPath(ParseResult parse) =>
        parse.GetValue(exports.Single(export => export.Kind == Export.Report).Option);

    /// <summary>How many files besides the JSON are asked for.</summary>
    public int ExportCount(ParseResult parse) => exports.Count(export => parse.GetValue(export.Option) is not null);

    /// <summary>Call this before the work, so that a wrong path cannot waste it.</summary>
    public void Check(ParseResult parse, params IEnumerable<string> inputs) =>
        OutputPaths.Check([JsonPath(parse), .. exports.Select(export => parse.GetValue(export.Option))], inputs);

    /// <summary>Prints the summary, writes the files that were asked for, and returns the exit code.</summary>
    public int Deliver(ParseResult parse, Case plant, DesignResult result)
    {
        try
        {
            DesignSummary.Print(Console.Out, plant, result);
        }
        finally
        {
            if (JsonPath(parse) is { } resultPath)
                HenJson.WriteFile(resultPath, result);
        }

        var report = new Lazy<Report>(() => new(plant, result) { RateToday = () => Baseline.Of(plant, result) });
        foreach (var (kind, option) in exports)
        {
            if (parse.GetValue(option) is { } path)
                AtomicFile.Write(path, file => report.Value.Write(kind, file));
        }
        return result.Status is DesignStatus.Optimal or DesignStatus.Feasible ? ExitCode.Done : ExitCode.NoNetwork;
    }
}
