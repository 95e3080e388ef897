using System.Diagnostics;

namespace Hen.Benchmarks;

/// <summary>A program that was run to its end.</summary>
/// <param name="Seconds">From start to exit.</param>
/// <param name="PeakBytes">The largest resident set, as last read before it ended.</param>
internal sealed record TimedProcess(int ExitCode, double Seconds, long PeakBytes, string Output, string Errors)
{
    public static async Task<TimedProcess> RunAsync(string program, params IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (exit, peak) = (process.WaitForExitAsync(), 0L);
        while (await Task.WhenAny(exit, Task.Delay(clock.Elapsed.TotalSeconds < 3 ? 50 : 250)) != exit)
            peak = Math.Max(peak, PeakOf(process));
        return new TimedProcess(process.ExitCode, clock.Elapsed.TotalSeconds, peak, await output, await errors);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It ended between the two looks.
            return 0;
        }
    }
}
