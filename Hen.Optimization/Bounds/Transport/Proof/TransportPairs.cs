using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>All the exchangers that a pair can have, as one that is no worse than any of them.</summary>
/// <param name="Law">On the pair's whole area, as if none of it stood there today. Never convex.</param>
/// <param name="Approach">K.</param>
/// <param name="OwnedCost">What the law would charge for the area that the pair has today.</param>
/// <param name="EndsAtTarget">
/// See <see cref="Candidate.EndsAtTarget"/>; and it is one unit on a straight utility.
/// </param>
internal sealed record PairTerms(
    Match Match, CostLaw Law, double Approach, Surface[] Surfaces, double OwnedCost, bool EndsAtTarget)
{
    public double CostOf(double area) => Law.Coefficient == 0 ? 0 : Law.AreaCost(area);

    /// <summary>With the best of its surfaces.</summary>
    public LeastAreaCost CostBetween(SideCurve[] sides) => Surfaces
        .Select(surface => LeastAreaCost.Of(surface, Law, sides[Match.Hot], sides[Match.Cold]))
        .MinBy(cost => cost.Resistance);
}

/// <summary>
/// The pairs of the transport relaxation. It prices all area as new. A concave law is subadditive, so what is really
/// bought costs at least that price less the price of the area that is there today.
/// </summary>
internal sealed class TransportPairs
{
    private readonly ILookup<int, PairTerms> routesOf;

    public TransportPairs(DesignSpace space, Candidates candidates)
    {
        Space = space;
        All = [.. candidates.All.GroupBy(candidate => candidate.Pair).OrderBy(pair => pair.Key)
            .Select(ways => Pooled(space, ways))];
        MovableCost = candidates.All.Where(candidate => candidate is { Existing: >= 0, IsChange: true })
            .GroupBy(candidate => candidate.Existing)
            .Sum(moves => moves.Max(move => All[move.Pair].CostOf(move.FreeArea)));
        ForcedRemovals = candidates.ForcedRemovals;
        routesOf = All.Where(pair => !pair.EndsAtTarget)
            .SelectMany(pair => new[] { (pair.Match.Hot, pair), (pair.Match.Cold, pair) })
            .ToLookup(side => side.Item1, side => side.pair);
    }

    public DesignSpace Space { get; }

    public double ForcedRemovals { get; }

    public PairTerms[] All { get; }

    /// <summary>The most that today's area can spare other pairs by being moved to them.</summary>
    public double MovableCost { get; }

    public static TransportPairs Of(SolverContext context) =>
        context.Shared(_ => new TransportPairs(DesignSpace.Of(context), Candidates.Of(context)));

    /// <summary>All that can serve a stream but its end unit, each with the position to which it can take it.</summary>
    public IEnumerable<(bool IsUtility, double Reach)> PartnersOf(int stream, int period) =>
        from pair in routesOf[stream]
        where Space.Runs(pair.Match, period)
        let other = pair.Match.Hot + pair.Match.Cold - stream
        let supply = DualCurve.PositionOf(Space.Sides[stream], Space[period][other].Supply)
        select (Space.IsUtility(other), supply - pair.Approach + Tolerance.ShortfallAllowed);

    /// <summary>The position past which only an <see cref="EndUnit"/> can serve a stream.</summary>
    public double ReachOf(int stream, int period) =>
        PartnersOf(stream, period).Select(partner => partner.Reach).DefaultIfEmpty(double.NegativeInfinity).Max();

    /// <summary>Area counts as free where some is unlimited, and under laws that no one power lies below.</summary>
    private static PairTerms Pooled(DesignSpace space, IEnumerable<Candidate> ways)
    {
        var laws = ways.Where(way => way.BuysArea).Select(way => way.Law).DefaultIfEmpty(new(0, 0, 1)).ToArray();
        var owned = ways.Where(way => way is { IsChange: false, BuysArea: false }).Sum(way => way.FreeArea);
        var isPriced = double.IsFinite(owned) && laws.All(law => law.Exponent == laws[0].Exponent);
        var terms = new PairTerms(
            ways.First().Match,
            new(ways.Min(way => way.Law.Fixed), isPriced ? laws.Min(law => law.Coefficient) : 0, laws[0].Exponent),
            ways.Min(way => way.Approach), [.. ways.Select(way => way.Surface).Distinct()], 0,
            ways.All(way => way.EndsAtTarget && way.FewestShells == 1) && !space.HasKinkedUtility);
        return terms with { OwnedCost = terms.CostOf(owned) };
    }
}
