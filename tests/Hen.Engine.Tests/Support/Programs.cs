namespace Hen.Engine.Tests;

/// <summary>Finds the programs that some tests need beside <c>hen</c>.</summary>
internal static class Programs
{
    private const string DebianPostgres = "/usr/lib/postgresql";

    /// <summary>Skips the test if the program is missing, except on CI, where no test may be passed over.</summary>
    public static string Need(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(
            Directory.Exists(DebianPostgres) ? Directory.GetDirectories(DebianPostgres).Select(v => $"{v}/bin") : []);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") is null, $"{name} is not installed.");
        return path ?? throw new FileNotFoundException($"{name} is not installed.");
    }

    /// <summary>Runs a program that must succeed, and returns its output.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var run = new ChildProcess(program, arguments);
        await run.EndedAsync(Token).Soon();
        Assert.True(run.ExitCode == 0, $"{program} ended with {run.ExitCode}: {run.Errors}");
        return run.Output;
    }
}
