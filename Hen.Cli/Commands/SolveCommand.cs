using System.CommandLine;
using System.Diagnostics;
using Hen.Cli.Arguments;
using Hen.Cli.Terminal;
using Hen.Optimization.Synthesis;

namespace Hen.Cli.Commands;

internal static class SolveCommand
{
    /// <summary>
    /// The search gets at least this long, or the whole limit if that is less, however slow the start was.
    /// </summary>
    private const double LeastSearchSeconds = 0.5;

    /// <summary>Set aside for each file of the result, for each stream in each period.</summary>
    private const double SecondsToWriteAStream = 2e-5;

    public static Command Create()
    {
        var command = new Command("solve", "Design a network, and prove how far its cost can be from the best.");
        var design = new DesignFlags(command);
        var threads = Flags.Threads();
        command.Add(threads);
        var outputs = new ResultOutputs(command);
        var source = new CaseArgument(command);
        command.SetAction(async (parse, stop) =>
        {
            var clock = Stopwatch.StartNew();

            // The cluster starts while the case is read. Bad input ends the process without waiting for it.
            var starting = LocalEngine.StartAsync(parse.GetValue(threads) ?? Environment.ProcessorCount);
            outputs.Check(parse, source.PathsIn(parse));
            var plant = design.WithLimits(parse, source.Read(parse));
            if (!starting.IsCompleted)
                await WarmUp.RunAsync(stop);
            await using var engine = await starting;

            var options = WithTimeLeft(
                design.Read(parse), clock.Elapsed.TotalSeconds + SecondsToWrite(plant, outputs, parse));
            DesignResult result;
            using (var display = new ProgressDisplay())
                result = await engine.DesignAsync(plant, options, display.Show, stop);
            var exitCode = outputs.Deliver(parse, plant, result);
            engine.ThrowIfFailed();
            return exitCode;
        });
        return command;
    }

    private static double SecondsToWrite(Case plant, ResultOutputs outputs, ParseResult parse) =>
        SecondsToWriteAStream * plant.Streams.Count * plant.Periods.Count * (1 + outputs.ExportCount(parse));

    /// <summary>
    /// The time limit is for the whole command, so the search gets what starting and writing leave of it.
    /// </summary>
    private static DesignOptions WithTimeLeft(DesignOptions options, double otherSeconds) =>
        options.TimeLimitSeconds is { } limit
            ? options with { TimeLimitSeconds = Math.Max(limit - otherSeconds, Math.Min(limit, LeastSearchSeconds)) }
            : options;
}
