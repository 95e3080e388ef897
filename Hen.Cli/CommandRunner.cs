using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text;

namespace Hen.Cli;

/// <summary>
/// Runs a command and turns every way it can end into a message and an exit code. A command throws
/// <see cref="InputException"/> for bad input; if it is asynchronous, an interruption cancels its token.
/// </summary>
internal static class CommandRunner
{
    /// <summary>Set this variable to see where an internal fault arose.</summary>
    private const string DebugVariable = "HEN_DEBUG";

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!Console.IsOutputRedirected)
            Console.SetOut(new TerminalWriter(Console.Out));
        if (!Console.IsErrorRedirected)
            Console.SetError(new TerminalWriter(Console.Error));

        // A file's name may begin with @, which would otherwise be taken for a file of arguments.
        var parse = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parse.Action is ParseErrorAction)
            return Usage.Refuse(parse);

        using var interruption = parse.Action is AsynchronousCommandLineAction ? new Interruption() : null;
        var stop = interruption?.Token ?? CancellationToken.None;
        try
        {
            var configuration = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parse.InvokeAsync(configuration, stop);
        }
        catch (InputException error)
        {
            foreach (var fault in error.Faults)
                Console.Error.WriteLine(fault);
            if (error.Faults.Count > 1)
                Console.Error.WriteLine($"{error.Faults.Count} faults.");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            Console.Error.WriteLine("hen: interrupted.");
            return ExitCode.Interrupted;
        }
        catch (IOException error)
        {
            Console.Error.WriteLine($"hen: {error.Message}");
            return ExitCode.Fault;
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(Environment.GetEnvironmentVariable(DebugVariable) is null
                ? $"hen: {error.GetBaseException().Message} (Set {DebugVariable}=1 to see where this arose.)"
                : $"hen: {error}");
            return ExitCode.Fault;
        }
    }
}
