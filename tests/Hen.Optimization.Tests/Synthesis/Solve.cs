using Hen.Tables;

namespace Hen.Optimization.Tests;

internal static class Solve
{
    /// <summary>Far more work than any test's case needs; a run that uses it up fails on its status.</summary>
    private const double Patience = 240;

    public static Case Example(string name) => CaseFile.Read(Repository.Example(name));

    public static Case Table(string name) =>
        TableImport.Read([TableFile.Read(Repository.PathOf($"tests/Cases/Tables/{name}.csv"))], new([])).ToCase();

    /// <summary>Mean kW.</summary>
    public static double DutyOf(DesignResult result, string utility) =>
        result.Utilities.Single(one => one.Name == utility).MeanDuty;

    /// <summary>Whatever gap is left after so much work.</summary>
    public static Task<DesignResult> WithinAsync(Case plant, double work) => Designer.SolveAsync(
        plant, new() { WorkLimit = work }, new DirectPool(), stop: TestContext.Current.CancellationToken);

    public static Task<DesignResult> Async(
        Case plant, double gap = 0.01, DualMethod dual = DualMethod.Bundle, int seed = 1) =>
        Designer.SolveAsync(
            plant,
            new DesignOptions { WorkLimit = Patience, Gap = gap, Dual = dual, Seed = seed },
            new DirectPool(),
            stop: TestContext.Current.CancellationToken);
}
