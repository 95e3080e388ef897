using System.Text.Json;

namespace Hen.Engine.Tests;

/// <summary>What an engineer's computer can do to a run of <c>hen solve</c>.</summary>
public sealed class OwnComputerTests : IDisposable
{
    /// <summary>Runs a program in a terminal, and closes that once it shows a gap.</summary>
    private const string ClosingTerminal = """
        import os, pty, signal, sys
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        child, terminal = pty.fork()
        if child == 0:
            os.execv(sys.argv[1], sys.argv[1:])
        while b"%" not in os.read(terminal, 4096):
            pass
        os.close(terminal)
        sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        """;

    private readonly Sandbox sandbox = new();

    private string Out => sandbox.PathOf("result.json");

    private DesignResult Result => JsonSerializer.Deserialize<DesignResult>(File.ReadAllText(Out), HenJson.Options)!;

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Closing_the_terminal_keeps_the_best_network()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such terminals.");

        await ChildProcess.RunAsync(Programs.Need("python3"), ["-c", ClosingTerminal, ChildProcess.Hen, .. Solve()]);

        Assert.True(Result is { StopReason: StopReason.Cancelled, Network: not null });
    }

    [Fact]
    public async Task Without_the_native_solvers_a_run_keeps_its_best_network_and_a_worker_does_not_start()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The broken copy is made of links.");
        var broken = Directory.CreateDirectory(sandbox.PathOf("broken")).FullName;
        foreach (var file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles())
        {
            // The runtime looks for libraries beside the file that a link leads to.
            var copy = Path.Combine(broken, file.Name);
            if (file.Name.Contains("ortools-native", StringComparison.Ordinal))
                File.WriteAllText(copy, "");
            else if (file.Name is "hen" or "hen.dll" or "Google.OrTools.dll")
                file.CopyTo(copy);
            else
                File.CreateSymbolicLink(copy, file.FullName);
        }

        string[][] commands = [Solve(), ["worker", "--join", $"127.0.0.1:{ChildProcess.FreePort()}"]];
        foreach (var command in commands)
        {
            var run = await sandbox.Start(Path.Combine(broken, "hen"), command).EndedAsync(Token).Soon();
            Assert.Equal(1, run.ExitCode);
            Assert.Contains("OR-Tools cannot be loaded", run.Errors);
        }

        Assert.Equal(DesignStatus.Feasible, Result.Status);
        Assert.Contains("OR-Tools cannot be loaded", Result.Messages[0]);
    }

    /// <summary>A folder that is mounted twice does on Linux what a name in other case does elsewhere.</summary>
    [Fact]
    public async Task An_output_is_refused_if_it_is_another_file_of_the_run_under_another_name()
    {
        await using var disk = await SmallDisk.MountAsync(megabytes: 1);
        var (twin, input) = (Directory.CreateDirectory(sandbox.PathOf("twin")).FullName, $"{disk.Path}/case.json");
        File.Copy(Repository.Example("escobar-nominal"), input);
        await ChildProcess.RunAsync("mount", "--bind", disk.Path, twin);
        try
        {
            var run = await sandbox.HenAsync(
                "solve", input, "--out", $"{twin}/case.json", "--report", $"{twin}/a", "--diagram", $"{disk.Path}/a",
                "--workbook", $"{twin}/Case.json");

            Assert.Equal(2, run.ExitCode);
            Assert.Equal([$"{twin}/case.json", $"{disk.Path}/a", "2 faults."], run.Errors.Trim().Split('\n').Select(
                line => line.Split(':')[0]));
            Assert.Equal([input], Directory.GetFiles(disk.Path));
        }
        finally
        {
            await ChildProcess.RunAsync("umount", twin);
        }
    }

    private string[] Solve() =>
        ["solve", Repository.Example("bjork-15s"), "--gap", "0", "--time-limit", "600", "--threads", "1", "--out", Out];
}
