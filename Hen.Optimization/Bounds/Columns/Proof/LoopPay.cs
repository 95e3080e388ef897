using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// What a loop can earn from the pay on its sides. Its least cost is concave in the prices, and those are straight in
/// its two temperatures between the knots, so only the corners need be looked at.
/// </summary>
/// <param name="hot">By group, as is <paramref name="cold"/>.</param>
internal sealed class LoopPay(
    DesignSpace space, UtilitySystem system, OfferBox box, IReadOnlyList<PeriodGroup> groups, OfferPrices[] hot,
    OfferPrices[] cold)
{
    /// <returns>What a kWh of its tank earns, and what it earns by heat that only passes through.</returns>
    public IEnumerable<(double PerCapacity, double Lost)> AtCorners()
    {
        var (lows, highs) =
            (OfferPrices.CornersIn(box.Low, [.. hot, .. cold]), OfferPrices.CornersIn(box.High, [.. hot, .. cold]));
        var (atLows, atHighs) = (Array.ConvertAll(lows, ValuesAt), Array.ConvertAll(highs, ValuesAt));
        double[] most =
            [.. groups.Select(group => system.MostDuty(box.Terms.Hot, group.MostOfStreams, group.LeastHours))];
        var (values, cycle) = (new Interval[groups.Count], new Interval[space.Periods]);
        foreach (var (atLow, atHigh) in atLows.SelectMany(_ => atHighs, (atLow, atHigh) => (atLow, atHigh)))
        {
            var lost = 0.0;
            for (var g = 0; g < values.Length; g++)
            {
                var (giving, taking) = ((atLow[g].Low + atHigh[g].Low) / 2, (atLow[g].High + atHigh[g].High) / 2);
                lost += most[g] * Math.Max(0, giving - taking);
                values[g] = new(Math.Min(giving, taking), taking);
            }
            yield return (box.Terms.Offer.HasTank ? Rises(values, cycle) : 0, lost);
        }
    }

    /// <summary>By group: what it gets for a kW that it gives, and what it pays for one that it takes.</summary>
    private Interval[] ValuesAt(double temperature) =>
        [.. hot.Zip(cold, (giving, taking) => new Interval(-giving.At(temperature), taking.At(temperature)))];

    /// <summary>
    /// Any value between those two may stand for both. A kWh of the tank then earns at most all that the value of a kWh
    /// rises by in a cycle, which is least if it changes only when it must.
    /// </summary>
    private double Rises(Interval[] values, Interval[] cycle)
    {
        Array.Clear(cycle);
        foreach (var (g, group) in groups.Index())
        {
            for (var i = 0; i < group.Periods.Length; i++)
            {
                ref var own = ref cycle[space.PeriodOf(group.Periods[i])];
                own = new(own.Low + (group.Parts[i] * values[g].Low), own.High + (group.Parts[i] * values[g].High));
            }
        }
        Work.Add(Step.CycleStep, cycle.Length);
        var first = Follow(0).Last;
        var (last, rises) = Follow(first);
        return rises + Math.Max(0, first - last);

        (double Last, double Rises) Follow(double value)
        {
            var sum = 0.0;
            for (var p = 0; p < cycle.Length; p++)
            {
                if (space.Case.Periods[p].HoursInCycle is not (> 0 and var hours))
                    continue;
                var next = Math.Max(cycle[p].Low / hours, Math.Min(cycle[p].High / hours, value));
                (sum, value) = (sum + Math.Max(0, next - value), next);
            }
            return (value, sum);
        }
    }
}
