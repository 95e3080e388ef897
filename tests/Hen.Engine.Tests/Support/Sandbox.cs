namespace Hen.Engine.Tests;

/// <summary>A test's folder and processes. Their logs go to the test's output, which a failure shows.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("hen-test-");
    private readonly List<(string Name, ChildProcess Process)> started = [];
    private readonly List<IDisposable> others = [];

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public T Own<T>(T resource)
        where T : IDisposable
    {
        others.Add(resource);
        return resource;
    }

    public ChildProcess Start(
        string program, string[] arguments, IEnumerable<KeyValuePair<string, string>>? variables = null)
    {
        started.Add(($"{Path.GetFileName(program)} {string.Join(' ', arguments)}", new(program, arguments, variables)));
        return started[^1].Process;
    }

    /// <summary>Runs a <c>hen</c> command to its end.</summary>
    public Task<ChildProcess> HenAsync(params string[] arguments) =>
        Start(ChildProcess.Hen, arguments).EndedAsync(Token).Soon();

    /// <summary>Makes secrets as the deployment guide says, and returns their folder.</summary>
    public async Task<string> MakeSecretsAsync(string name = "secrets")
    {
        await ChildProcess.RunAsync(ChildProcess.Hen, "secrets", PathOf(name));
        return PathOf(name);
    }

    public void Dispose()
    {
        foreach (var (name, process) in started)
        {
            process.Dispose();
            TestContext.Current.TestOutputHelper?.WriteLine($"--- {name}\n{process.Errors}");
        }

        others.ForEach(resource => resource.Dispose());
        folder.Delete(recursive: true);
    }
}
