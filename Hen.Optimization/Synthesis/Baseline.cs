using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Synthesis;

/// <summary>Today's network run at least cost: what a retrofit is measured against.</summary>
public static class Baseline
{
    /// <summary>Rates a network or, without one, today's. In a retrofit it says what is saved.</summary>
    public static DesignResult Rate(Case plant, Network? network, CancellationToken cancellation = default)
    {
        if (network is not null)
            return Compare(plant, NetworkRating.RunAsFarAsItGoes(plant, network, cancellation), cancellation);
        var today = NetworkRating.RunAsFarAsItGoes(plant.WithoutDesignRules(), NetworkOf(plant), cancellation);
        return DesignResults.WithBaseline(today, today, []);
    }

    /// <summary>The rating that a result's savings are measured against. It says what was taken as larger.</summary>
    public static DesignResult Of(Case plant, DesignResult result, CancellationToken cancellation = default)
    {
        var today = RateTodayLike(plant, result, cancellation);
        return today.Rating with { Messages = today.Shortfalls };
    }

    /// <summary>Today's network with paths, since a retrofit is free even where that is written as stages.</summary>
    public static Network NetworkOf(Case plant) => Paths.Written(
        plant, plant.Existing ?? throw new ArgumentException("The case has no existing network.", nameof(plant)));

    internal static DesignResult Compare(Case plant, DesignResult result, CancellationToken cancellation) =>
        plant.Existing is null || result.Network is null
            ? result
            : RateTodayLike(plant, result, cancellation).Beside(result);

    /// <summary>
    /// Measured data never fit exactly, so heaters and coolers that fall short are taken as large enough.
    /// </summary>
    internal static Today RateToday(Case plant, CancellationToken cancellation)
    {
        var (rating, network) = (RateAsItStands(plant, cancellation), NetworkOf(plant));
        if (rating.Network is not null)
            return new(rating, []);
        var utilities = plant.Utilities.Select(utility => utility.Name).ToHashSet();
        var all = network.Exchangers.Where(unit => utilities.Contains(unit.Hot) || utilities.Contains(unit.Cold));
        foreach (var isFree in (bool[])[false, true])
        {
            var lacking = all.Where(unit => isFree || unit.Area is not null).ToList();
            if (!Runs(Widened(plant, lacking, isFree)))
                continue;
            foreach (var unit in lacking.ToList())
                lacking = Runs(Widened(plant, lacking.Except([unit]), isFree)) ? [.. lacking.Except([unit])] : lacking;
            var widened = RateAsItStands(Widened(plant, lacking, isFree), cancellation);
            if (widened.Network is not null)
                return new(widened, [.. Shortfalls(plant, widened, lacking)]);
        }
        return new(rating, []);

        bool Runs(Case wider)
        {
            var rater = new Rater(new(wider, wider.Existing!), cancellation);
            return wider.Periods.All(rater.Runs);
        }
    }

    /// <summary>At the points at which a result is costed.</summary>
    private static Today RateTodayLike(Case plant, DesignResult result, CancellationToken cancellation) =>
        ExpectedRating.OfToday(plant, RateToday(plant, cancellation), CostSample.Of(result), cancellation);

    private static DesignResult RateAsItStands(Case plant, CancellationToken cancellation) =>
        NetworkRating.Run(plant.WithoutDesignRules(), NetworkOf(plant), cancellation);

    /// <param name="isFree">Whether neither their shells nor any utility's maximum duty limit them.</param>
    private static Case Widened(Case plant, IEnumerable<Exchanger> units, bool isFree)
    {
        var (network, widened) = (NetworkOf(plant), units.ToHashSet());
        var exchangers = network.Exchangers.Select(unit => !widened.Contains(unit) ? unit
            : unit with { Area = null, Type = isFree ? ExchangerType.CounterCurrent : unit.Type });
        plant = plant.WithoutDesignRules() with { Existing = network with { Exchangers = [.. exchangers] } };
        return !isFree ? plant : plant with
        {
            Utilities = [.. plant.Utilities.Select(utility =>
                IsUsed(utility.Name) ? utility with { MaxDuty = null } : utility)],
            Periods = [.. plant.Periods.Select(period => period with
            {
                Utilities = period.Utilities.ToDictionary(
                    entry => entry.Key, entry => IsUsed(entry.Key) ? entry.Value with { MaxDuty = null } : entry.Value),
            })],
        };

        bool IsUsed(string utility) => widened.Any(unit => unit.Hot == utility || unit.Cold == utility);
    }

    private static IEnumerable<string> Shortfalls(Case plant, DesignResult widened, List<Exchanger> units)
    {
        yield return "Today's network, as its data stand, misses a target. The baseline takes its "
            + $"{Words.List(units.Select(unit => unit.Name))} as large enough. This says nothing of the design.";
        var overdrawn = widened.Utilities.Zip(plant.Utilities).Where(pair => pair.First.PeakDuty > pair.Second.MaxDuty);
        foreach (var today in units)
        {
            var needed = widened.Network!.Exchangers.First(unit => unit.Name == today.Name);
            if (needed.Area > today.Area)
                yield return $"Today's {today.Name} has {Words.Number(today.Area.Value)} m² and would need "
                    + $"{LimitWords.Rounded(needed.Area.Value)}, which is "
                    + $"{LimitWords.Rounded(100 * ((needed.Area.Value / today.Area.Value) - 1), 2)} % more.";
            else if (needed.Type != (today.Type ?? plant.LawOf(today.Hot, today.Cold).Type) && !overdrawn.Any())
                yield return $"Today's {today.Name} cannot reach its temperatures in its shells.";
        }
        foreach (var (used, utility) in overdrawn)
            yield return $"Today's network would need {LimitWords.Rounded(used.PeakDuty)} kW of {used.Name}, whose "
                + $"maximum is {Words.Number(utility.MaxDuty!.Value)} kW.";
    }
}

/// <summary>The rating of today's network.</summary>
/// <param name="Shortfalls">In words, what was taken as larger than it is. Empty if nothing was.</param>
internal sealed record Today(DesignResult Rating, IReadOnlyList<string> Shortfalls)
{
    public DesignResult Beside(DesignResult result) => DesignResults.WithBaseline(result, Rating, Shortfalls);
}
