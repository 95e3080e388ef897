using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>Single exchangers, which the verifier's own code judges and sizes from the case alone.</summary>
internal sealed class SampledExchangers(DesignSpace space, Random random)
{
    private readonly StreamState[][] states = [.. space.Case.Periods.Select(space.Case.SidesIn)];

    /// <summary>A third lie on the limits.</summary>
    public double Within(double low, double high) =>
        double.Lerp(low, high, Math.Clamp((1.5 * random.NextDouble()) - 0.25, 0, 1));

    public Ends Within(Ends low, Ends high) => new(
        Within(low.HotIn, high.HotIn), Within(low.HotOut, high.HotOut),
        Within(low.ColdIn, high.ColdIn), Within(low.ColdOut, high.ColdOut));

    /// <summary>Anywhere on the streams, and in a free case up to their limits.</summary>
    public Ends Anywhere(Match match, int period, bool endsAtTarget)
    {
        var ((hotIn, hotOut), (coldIn, coldOut)) = (Range(match.Hot), Range(match.Cold));
        return new(hotIn, hotOut, coldIn, coldOut);

        (double, double) Range(int number)
        {
            if (space.IsUtility(number))
                return (0, 1);
            var stream = states[period][number];
            var reach = space.IsFree && random.Next(3) == 0
                ? stream.HeatAt(stream.Limit ?? stream.Target)
                : stream.Duty;
            var (first, second) = (Within(0, reach), endsAtTarget ? reach : Within(0, reach));
            return (Math.Min(first, second), Math.Max(first, second));
        }
    }

    /// <summary>Between straight sides, at end differences that include the verifier's allowance.</summary>
    public double AreaPerKw(Match match, int period, double hotEnd, double coldEnd)
    {
        Passage Along(int n, double from, double to) =>
            new(new(from, to, 1, states[period][n].H) { Fouling = states[period][n].Fouling }, 0, 1, 1);
        var (hot, cold) = (Along(match.Hot, hotEnd, coldEnd), Along(match.Cold, 0, 0));
        return new ExchangerProfile(hot, cold).AreaPerKilowatt(space.Case.MeanTemperatureDifference)
            / (1 + Tolerance.Relative);
    }

    /// <summary>The most kW that branches can exchange between these ends, and the m² that each needs.</summary>
    /// <param name="built">Gives a profile the shells, and any coefficient or fouling of its own.</param>
    /// <returns>Null if the verifier would pass no such exchanger.</returns>
    public (double MostDuty, double AreaPerKw)? Size(
        Match match, int period, Ends ends, double approach, Func<ExchangerProfile, ExchangerProfile>? built = null,
        double leastCorrection = 0)
    {
        var (hot, cold) = (On(match.Hot, ends.HotIn, ends.HotOut), On(match.Cold, ends.ColdIn, ends.ColdOut));
        var most = Math.Min(MostDuty(match.Hot, hot), MostDuty(match.Cold, cold));
        var profile = built?.Invoke(new(hot, cold)) ?? new(hot, cold);
        var least = Math.Max(approach - Tolerance.ShortfallAccepted, Tolerance.LeastDifference);
        return most > 0 && profile.Approach() >= least
            && Witness.AreaPerKw(space.Case, profile) is < double.MaxValue and var area
            && profile.Correction(space.Case.MeanTemperatureDifference, Tolerance.Generous) >= leastCorrection
                - Tolerance.Correction
            ? (most, area)
            : null;

        Passage On(int number, double inlet, double outlet) => space.IsUtility(number)
            ? Passage.Of(states[period][number])
            : new(states[period][number], inlet, outlet, 1);

        // A branch has at most the whole flow, and by its outlet has taken no more than the stream has.
        double MostDuty(int number, Passage passage) => space.IsUtility(number)
            ? space.Case.UtilitiesIn(space.Case.Periods[period])[number - space.Streams].MaxDuty
                ?? double.PositiveInfinity
            : (passage.HeatOut - passage.HeatIn) * Math.Min(1, passage.Stream.Duty / passage.HeatOut);
    }
}
