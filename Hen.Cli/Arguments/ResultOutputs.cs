using System.CommandLine;
using Hen.Model;

namespace Hen.Cli;

/// <summary>The options that say where a design's result goes.</summary>
internal sealed class ResultOutputs
{
    private readonly Option<string?> json = Flags.Out("Write the result as JSON.");

    /// <summary>Adds the options to a command.</summary>
    public ResultOutputs(Command command) => command.Add(json);

    public string? JsonPath(ParseResult parse) => parse.GetValue(json);

    /// <summary>Call this before the work, so that a wrong path cannot waste it.</summary>
    public void Check(ParseResult parse, params IEnumerable<string> inputs) =>
        OutputPaths.Check([parse.GetValue(json)], inputs);

    /// <summary>Prints the summary, writes the files that were asked for, and returns the exit code.</summary>
    public int Deliver(ParseResult parse, Case plant, DesignResult result)
    {
        DesignSummary.Print(Console.Out, plant, result);
        if (parse.GetValue(json) is { } path)
            HenJson.WriteFile(path, result);
        return result.Status is DesignStatus.Optimal or DesignStatus.Feasible ? ExitCode.Done : ExitCode.NoNetwork;
    }
}
