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
    public static Period RandomPoint(Case plant, Period period, double size, Random random)
    {
        foreach (var range in plant.Uncertainty)
        {
            var stream = plant.Streams.Single(each => each.Name == range.Stream)
                .With(period.Streams.GetValueOrDefault(range.Stream));
            if (stream.State().IsOff)
                continue;
            var isSupply = range.Parameter == StreamParameter.Supply;
            var value = isSupply ? stream.Supply : stream.Cp ?? stream.Flow;
            var place = random.Next(2) == 0 ? random.Next(2) : random.NextDouble();
            value += size * double.Lerp(-range.Minus, range.Plus, place) * (range.Percent ? Math.Abs(value) / 100 : 1);
            period = period.With(new(period.Name, new Dictionary<string, StreamOverride>
            {
                [range.Stream] = isSupply ? new(value) : stream.Cp is null ? new() { Flow = value } : new(Cp: value),
            }));
        }
        return period;
    }
}
