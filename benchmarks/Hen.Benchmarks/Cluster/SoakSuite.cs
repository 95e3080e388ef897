using System.CommandLine;
using Hen.Benchmarks.Soak;
using Hen.Engine.Tests;
using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>A <see cref="SoakRun"/> on each store, side by side. A broken promise fails the command.</summary>
internal static class SoakSuite
{
    private static readonly Option<int> Faults = Number("--faults", "Soak: faults on each store.", 150);
    private static readonly Option<int> Minutes = Number("--minutes", "Soak: start no fault after this long.", 40);
    private static readonly Option<int> Seed = Number("--fault-seed", "Soak: decides the faults.", 1);

    public static Suite Suite { get; } = new("soak", "random faults on real processes in use", RunAsync)
    {
        Options = [Faults, Minutes, Seed],
    };

    public static IReadOnlyList<string> Stores { get; } = ["SQLite", "PostgreSQL"];

    /// <summary>The path of <c>pg_ctl</c>; null for SQLite.</summary>
    public static string? PostgresControlFor(string store) => store == "SQLite"
        ? null
        : ChildProcess.Find("pg_ctl")
            ?? throw new IOException("PostgreSQL is not installed. Install it, or give --only SQLite.");

    private static Option<int> Number(string name, string description, int usual) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };

    private static async Task RunAsync(Bench bench)
    {
        var (plant, given) = (CaseFile.Read(Bench.Example("escobar-1-2p")), bench.Arguments!);
        var stores = Stores.Where(bench.Wants).ToList();
        var runs = await Task.WhenAll(stores.ConvertAll(PostgresControlFor).Select(postgres =>
            new SoakRun(bench.Hen, postgres, plant, given.GetValue(Seed))
                .RunAsync(given.GetValue(Faults), TimeSpan.FromMinutes(given.GetValue(Minutes)))));

        Header(["", .. stores]);
        Line("faults", run => run.Faults.Count);
        foreach (var kind in runs.SelectMany(run => run.Faults).Distinct().Order())
            Line($"of them: {kind}", run => run.Faults.Count(fault => fault == kind));
        Line("jobs acknowledged", run => run.Promises.Acknowledged);
        Line("cancelled, deleted", run => $"{run.Cancelled}, {run.Promises.Deleted}");
        Line("failed", run => run.Failures.Count);
        Line("audited writes, under how many leases", run => $"{run.Writes}, {run.Leases}");
        Line(
            "median recovery", run => run.Recoveries.Count == 0 ? "" : Seconds(Median(run.Recoveries.Cast<double?>())));
        Line("slowest recovery", run => Seconds(run.Recoveries.Cast<double?>().Max()));
        Line("broken promises", run => run.Promises.Broken.Count);
        foreach (var (store, run) in stores.Zip(runs))
            File.WriteAllText(Path.Combine(Bench.Folder, $"soak-{store}-{given.GetValue(Seed)}.log"), run.Log);
        if (runs.SelectMany(run => run.Promises.Broken).ToList() is { Count: > 0 } broken)
            throw new InvalidOperationException(string.Join('\n', broken));

        void Line(string name, Func<SoakRun, object> figure) => Row([name, .. runs.Select(run => $"{figure(run)}")]);
    }
}
