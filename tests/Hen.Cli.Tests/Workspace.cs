using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Hen.Cli.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>A scratch folder in which the real <c>hen</c> is run as a process.</summary>
internal sealed class Workspace : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("hen-test-");
    private readonly List<Process> processes = [];

    public IEnumerable<string> Files => folder.GetFiles().Select(file => file.Name).Order();

    /// <summary>
    /// Whether SIGINT is ignored here, as it is in a script's background job. A child would inherit that.
    /// </summary>
    private static bool IgnoresInterrupts => OperatingSystem.IsLinux() && File.ReadLines("/proc/self/status")
        .Any(line =>
            line.StartsWith("SigIgn:", StringComparison.Ordinal) && (Convert.ToInt32(line[^1..], 16) & 2) != 0);

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Writes a file, and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public T ReadJson<T>(string name) => JsonSerializer.Deserialize<T>(Read(name), HenJson.Options)!;

    public Task<Outcome> RunAsync(params string[] arguments) => FinishAsync(Start(arguments));

    public Process Start(params string[] arguments)
    {
        string[] dotnet = IgnoresInterrupts ? ["env", "--default-signal=INT", "dotnet"] : ["dotnet"];
        var process = Process.Start(
            new ProcessStartInfo(
                dotnet[0], [.. dotnet[1..], Path.Combine(AppContext.BaseDirectory, "hen.dll"), .. arguments])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
            })!;
        processes.Add(process);
        return process;
    }

    /// <summary>Waits for the end, and holds every run to showing no stack trace.</summary>
    public static async Task<Outcome> FinishAsync(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Patience);
        Assert.DoesNotContain("   at ", await error);
        return new(process.ExitCode, await output, await error);
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }
        folder.Delete(recursive: true);
    }
}
