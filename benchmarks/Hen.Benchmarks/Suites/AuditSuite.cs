using System.CommandLine;
using Hen.Optimization.Tests;

namespace Hen.Benchmarks;

/// <summary>The tests' audit of the bounds, on many more cases. It fails if any step is wrong.</summary>
internal static class AuditSuite
{
    private static readonly Option<int> Cases = new("--cases")
    {
        Description = "audit: how many cases. Every second one is a twin of the one before.",
        DefaultValueFactory = _ => 2000,
    };

    private static readonly Option<bool> Offers = new("--offers")
    {
        Description = "audit: take cases with heat pumps, loops and caps on CO2, which have no twins.",
    };

    public static Suite Suite { get; } = new("audit", "every step of the bounds, held against valid networks", RunAsync)
    {
        Options = [Cases, Offers],
    };

    private static Task RunAsync(Bench bench)
    {
        var (findings, cases) = (new Findings(), bench.Arguments!.GetValue(Cases));
        var hasOffers = bench.Arguments.GetValue(Offers);
        var seeds = hasOffers ? cases : (cases + 1) / 2;
        var before = Environment.CpuUsage.TotalTime;
        foreach (var seed in Enumerable.Range(bench.FirstSeed, seeds))
        {
            if (hasOffers)
                BoundAudit.OfOffers(seed, findings);
            else
                BoundAudit.OfSeed(seed, findings);
        }

        Table.Header("Check", "Tried", "Held by under 0.1 %", "Cases with a fault");
        foreach (var check in Enum.GetValues<Check>())
        {
            Table.Row(
                $"{check}", $"{findings.Tried[(int)check]:N0}", $"{findings.Close[(int)check]:N0}",
                $"{findings.Faults.Keys.Count(fault => fault.Check == check)}");
        }
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine($"\n{(hasOffers ? seeds : 2 * seeds):N0} cases took {seconds:F0} CPU seconds.");
        return findings.Faults.Count == 0
            ? Task.CompletedTask
            : throw new InvalidOperationException(string.Join('\n', findings.Described().Prepend("Steps are wrong:")));
    }
}
