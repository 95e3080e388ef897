using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Search;

/// <summary>A pattern search over the temperatures of a structure's pumps and loops.</summary>
internal static class TemperatureSearch
{
    /// <summary>K: the first step and the last. Each is a quarter of the one before.</summary>
    private const double FirstStep = 2.56, LastStep = 0.01;

    private const int MostTrials = 600;

    public static Priced Run(DesignSpace space, Priced best, Judge judge, CancellationToken cancellation)
    {
        (OfferTerms Terms, bool IsHigh)[] ends =
        [
            .. from offer in space.At(best.Structure).InUse
               from isHigh in (bool[])[false, true]
               let range = isHigh ? offer.Terms.Offer.High : offer.Terms.Offer.Low
               where range.Min < range.Max
               select (offer.Terms, isHigh),
        ];

        // Two offers that exchange heat keep their approach only if they move together.
        var together = ends.SelectMany((one, i) => ends.Skip(i + 1).Select(other => new[] { one, other }));
        (OfferTerms, bool)[][] directions = [.. ends.Select(end => new[] { end }), .. together];
        var trials = 0;
        for (var step = FirstStep; step >= LastStep && trials < MostTrials;)
        {
            var before = best;
            foreach (var direction in directions.TakeWhile(one => one.Length == 1 || ReferenceEquals(best, before)))
            {
                if (!Follow(direction, step))
                    Follow(direction, -step);
            }
            step /= ReferenceEquals(best, before) ? 4 : 1;
        }
        return best;

        bool Follow((OfferTerms, bool)[] direction, double step)
        {
            var before = best;
            for (; trials++ < MostTrials && Moved(space, best.Structure, direction, step) is { } next; step *= 2)
            {
                cancellation.ThrowIfCancellationRequested();
                var cutoff = best.Cost - (Precision.SearchCost * Math.Abs(best.Cost) / 4);
                if (judge.Price(next, cutoff, best.Violations, out _) is not { } better)
                    break;
                best = better;
            }
            return !ReferenceEquals(best, before);
        }
    }

    /// <summary>Null if nothing has moved, or a high temperature would be no warmer than its low one.</summary>
    private static Match[]? Moved(DesignSpace space, Match[] structure, (OfferTerms, bool)[] ends, double kelvin)
    {
        var moved = structure;
        foreach (var (terms, isHigh) in ends)
        {
            if (Array.Find(space.At(moved).InUse, offer => offer.Terms == terms) is not { } now)
                return null;
            var dial = terms.DialOf(now.Low + (isHigh ? 0 : kelvin), now.High + (isHigh ? kelvin : 0), !now.MayGrow);
            if (terms.At(dial) is var next && next.Low >= next.High)
                return null;
            moved = Structures.WithDial(moved, terms, dial);
        }
        return moved.SequenceEqual(structure) ? null : Structures.Sorted(moved);
    }
}
