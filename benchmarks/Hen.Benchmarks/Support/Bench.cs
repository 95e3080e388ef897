using System.CommandLine;
using System.Text.Json;

namespace Hen.Benchmarks;

/// <summary>One run of <c>hen solve</c>.</summary>
internal sealed record Solved(DesignResult Result, TimedProcess Process)
{
    /// <summary>When the gap was first proven, counted from the start of the process; null if it never was.</summary>
    public double? SecondsToGap(double gap) =>
        SecondsUntil(point => point.UpperBound - point.LowerBound <= gap * point.UpperBound);

    public double? SecondsUntil(Func<HistoryPoint, bool> reached) =>
        Result.History.FirstOrDefault(reached)?.Seconds + (Process.Seconds - Result.Seconds);
}

/// <summary>What the suites share: the program under test, the cases, and a folder that keeps every result.</summary>
/// <param name="Only">If there are any, rows whose name has none of them are skipped.</param>
internal sealed record Bench(string Hen, string[] Only, int Seeds, bool WithPeer)
{
    public ParseResult? Arguments { get; init; }

    public int FirstSeed { get; init; } = 1;

    public static string Root { get; } = FindRoot();

    public static string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Root, "artifacts", "benchmarks")).FullName;

    public static async Task<string> PublishAsync()
    {
        var folder = Path.Combine(Root, "artifacts", "hen");
        var publish = await TimedProcess.RunAsync(
            "dotnet", "publish", Path.Combine(Root, "Hen.Cli"), "-c", "Release", "-o", folder);
        return publish.ExitCode == 0
            ? Path.Combine(folder, "hen")
            : throw new InvalidOperationException(publish.Output);
    }

    public static string Example(string name) => Path.Combine(Root, "examples", $"{name}.json");

    /// <summary>The path of an example made into many periods.</summary>
    public static string WithPeriods(string example, int periods, int seed = 1) => Save(
        $"{example}-{periods}p{(seed == 1 ? "" : $"-seed{seed}")}",
        SyntheticPeriods.Around(CaseFile.Read(Example(example)), periods, seed));

    /// <summary>The path of a case as a stage-wise one.</summary>
    public static string InStages(string path) => Save(
        $"{Path.GetFileNameWithoutExtension(path)}-staged",
        CaseFile.Read(path) with { Structure = NetworkStructure.Stagewise });

    public static string Save(string name, Case plant)
    {
        var path = Path.Combine(Folder, $"{name}.json");
        File.WriteAllText(path, CaseFile.ToJson(plant));
        return path;
    }

    public bool Wants(string row) => Only.Length == 0 || Array.Exists(Only, row.Contains);

    /// <summary>
    /// Solves a case once for each seed. Results stay beside the cases, as CASE.LABEL-SEED.result.json.
    /// </summary>
    public async Task<Solved[]> SolveAsync(string casePath, string label, params string[] options)
    {
        var runs = new Solved[Seeds];
        foreach (var seed in Enumerable.Range(FirstSeed, Seeds))
        {
            var resultPath = Path.Combine(
                Folder, $"{Path.GetFileNameWithoutExtension(casePath)}.{label}-{seed}.result.json");
            var process = await TimedProcess.RunAsync(
                Hen, ["solve", casePath, "--out", resultPath, "--seed", $"{seed}", .. options]);
            if (process.ExitCode is not (0 or 3))
                throw new InvalidOperationException(
                    $"hen solve {casePath} exited with {process.ExitCode}: {process.Errors}");
            await using var file = File.OpenRead(resultPath);
            var result = await JsonSerializer.DeserializeAsync<DesignResult>(file, HenJson.Options);
            runs[seed - FirstSeed] = new Solved(result! with { Periods = [] }, process);
        }
        return runs;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "HenCluster.sln")))
            folder = folder.Parent
                ?? throw new InvalidOperationException("The benchmarks must run inside the checkout.");
        return folder.FullName;
    }
}
