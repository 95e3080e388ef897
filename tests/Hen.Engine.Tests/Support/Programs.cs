namespace Hen.Engine.Tests;

/// <summary>Finds the programs that some tests need beside <c>hen</c>.</summary>
internal static class Programs
{
    /// <summary>Skips the test if the program is missing, except on CI, where no test may be passed over.</summary>
    public static string Need(string name)
    {
        var path = ChildProcess.Find(name);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") is null, $"{name} is not installed.");
        return path ?? throw new FileNotFoundException($"{name} is not installed.");
    }
}
