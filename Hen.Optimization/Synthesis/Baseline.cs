using Hen.Optimization.Rating;

namespace Hen.Optimization.Synthesis;

/// <summary>Today's network run at least cost: what a retrofit is measured against.</summary>
public static class Baseline
{
    /// <summary>Rates a network or, without one, today's. In a retrofit it says what is saved.</summary>
    public static DesignResult Rate(Case plant, Network? network, CancellationToken cancellation = default)
    {
        if (network is not null)
            return Compare(plant, NetworkRating.Run(plant, network, cancellation), cancellation);
        var today = RateToday(plant, cancellation);
        return DesignResults.WithBaseline(today, today);
    }

    /// <summary>Today's network with paths, since a retrofit is free even where that is written as stages.</summary>
    public static Network NetworkOf(Case plant) => Paths.Written(
        plant, plant.Existing ?? throw new ArgumentException("The case has no existing network.", nameof(plant)));

    internal static DesignResult Compare(Case plant, DesignResult result, CancellationToken cancellation) =>
        plant.Existing is null || result.Network is null
            ? result
            : DesignResults.WithBaseline(result, RateToday(plant, cancellation));

    internal static DesignResult RateToday(Case plant, CancellationToken cancellation) =>
        NetworkRating.Run(plant.WithoutDesignRules(), NetworkOf(plant), cancellation);
}
