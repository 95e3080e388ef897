using Hen.Optimization.Flexibility;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Tests;

/// <summary>What the flexibility tests share.</summary>
internal static class Flex
{
    /// <summary>Far more than any test needs.</summary>
    public const double AmpleWork = 600;

    public static Task<FlexibilityResult> AnalyseAsync(
        Case plant, Network network, FlexibilityMethod method = FlexibilityMethod.Auto,
        AreaMode areas = AreaMode.Installed, int samples = 0) =>
        FlexibilityAnalysis.RunAsync(
            plant, network, new() { Method = method, Areas = areas, Samples = samples, WorkLimit = AmpleWork },
            new DirectPool(), TestContext.Current.CancellationToken);

    /// <summary>Whether duties exist that the verifier passes in a period.</summary>
    public static bool Runs(Case plant, Network network, Period period) =>
        NetworkRating.Run(plant with { Periods = [period with { Weight = 1 }] }, network).Status
            == DesignStatus.Feasible;

    /// <summary>A point within a multiple of the ranges around a period. Half its parameters are at an end.</summary>
    public static Period RandomPoint(Case plant, Period period, double size, Random random) =>
        period.With(OperatingPoint.Around(plant, period, [.. plant.Uncertainty.Select(range => size
            * double.Lerp(-range.Minus, range.Plus, random.Next(2) == 0 ? random.Next(2) : random.NextDouble()))]));
}
