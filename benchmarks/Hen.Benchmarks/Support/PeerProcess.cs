using System.Globalization;
using System.Text.Json;

namespace Hen.Benchmarks;

/// <summary>Runs SCIP in a process of its own, so that its time and memory are measured as hen's are.</summary>
internal static class PeerProcess
{
    public const string Verb = "peer";

    public static async Task<(PeerOutcome Outcome, TimedProcess Process)> RunAsync(
        string casePath, double seconds, double gap)
    {
        var process = await TimedProcess.RunAsync(Environment.ProcessPath!, Verb, casePath, $"{seconds}", $"{gap}");
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"SCIP on {casePath} exited with {process.ExitCode}: {process.Errors}");
        return (JsonSerializer.Deserialize<PeerOutcome>(process.Output.TrimEnd().Split('\n')[^1])!, process);
    }

    public static int Serve(string[] arguments)
    {
        double Number(int index) => double.Parse(arguments[index], CultureInfo.InvariantCulture);
        Console.WriteLine(JsonSerializer.Serialize(Scip.Solve(CaseFile.Read(arguments[0]), Number(1), Number(2))));
        return 0;
    }
}
