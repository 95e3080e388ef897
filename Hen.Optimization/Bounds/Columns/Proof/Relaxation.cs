using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>
/// One group of periods as a sum of whole exchangers: the Dantzig–Wolfe relaxation. Any admissible duals prove a bound,
/// once what is known of each candidate's excess is taken off them. The argument is "The bound from whole exchangers"
/// in docs/method.md.
/// </summary>
internal sealed class Relaxation
{
    /// <param name="allowed">See <see cref="Inventory.Allowed"/>.</param>
    /// <param name="isCostFree">See <see cref="Inventory"/>.</param>
    public Relaxation(
        PeriodGroup group, Candidates candidates, int[] allowed, UtilitySystem system, GroupDuals duals,
        bool isCostFree = false)
    {
        Work.Add(Step.PricedCandidate, allowed.Length);
        (Group, Candidates, Duals, Pricings) = (group, candidates, duals, new Pricing?[candidates.All.Count]);
        var prices = group.PriceCurves(duals, isCostFree);
        foreach (var c in allowed)
        {
            var candidate = candidates.All[c];
            var (hot, cold, _) = candidate.Match;
            if (group.Curves[hot] is null || group.Curves[cold] is null
                || system.BoxOf(hot) is { IsAbsent: true } || system.BoxOf(cold) is { IsAbsent: true })
                continue;
            if (group.Periods.Length > 1 && double.IsFinite(candidate.MostArea))
                candidate = candidate with { MostArea = candidate.MostArea / group.DownscalingOf(candidate).Least };
            var pricing = new Pricing(c, candidate, group, system)
            {
                HotPrices = prices[hot],
                ColdPrices = prices[cold],
                Charge = duals.Charges[c],
                AreaShare = duals.AreaShares[c],
            };
            Pricings[c] = pricing.IsPossible ? pricing : null;
        }
    }

    public PeriodGroup Group { get; }

    public Candidates Candidates { get; }

    public GroupDuals Duals { get; }

    /// <summary>By candidate; null if it can carry no heat.</summary>
    public Pricing?[] Pricings { get; }

    /// <summary>By side, how far a group's prices must be lowered to pay for no excess.</summary>
    /// <param name="excesses">By candidate, the most per kW.</param>
    /// <param name="margins">By side: the least shifts. A utility's is 0.</param>
    public static double[] Shifts(PeriodGroup group, Candidates candidates, double[] excesses, double[] margins)
    {
        double[] shifts = [.. margins];
        foreach (var c in Enumerable.Range(0, excesses.Length).Where(c => excesses[c] > 0).OrderBy(c => -excesses[c]))
        {
            var (hot, cold, _) = candidates.All[c].Match;
            var (ofHot, ofCold) = (group.Envelope(hot), group.Envelope(cold));
            var smaller = (ofHot.Duty, ofHot.Size).CompareTo((ofCold.Duty, ofCold.Size)) < 0
                || (ofCold.IsUtility && group.Curves[hot]!.IsIsothermal) ? hot : cold;
            shifts[smaller] += Math.Max(0, excesses[c] - shifts[hot] - shifts[cold]);
        }
        return shifts;
    }

    /// <summary>
    /// The pricing problems that need solving: each of the others has no more excess than one of these.
    /// </summary>
    public List<Pricing> Undominated()
    {
        var kept = new List<Pricing>();
        foreach (var rivals in Pricings.OfType<Pricing>().GroupBy(pricing => pricing.Candidate.Pair))
        {
            var first = kept.Count;
            foreach (var pricing in rivals.OrderBy(pricing => pricing.Charge))
            {
                if (kept.FindIndex(first, other => other.Dominates(pricing)) < 0)
                    kept.Add(pricing);
            }
        }
        return kept;
    }
}
