using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>How finely a relaxation is laid out. Any values are valid.</summary>
/// <param name="LeastMostDuty">The least Qmax of a pair, as a part of its smaller stream's duty.</param>
/// <param name="LeastRange">K. A utility with a narrower range stays at its supply temperature.</param>
/// <param name="PieceAfter">The kW in an end unit's next piece, from where it starts and the stream's duty.</param>
internal sealed record Fineness(double LeastMostDuty, double LeastRange, Func<double, double, double> PieceAfter);

/// <summary>
/// One period's transport relaxation, in its dual. Give every kW of every stream a price. If no two kW that may meet
/// are together priced higher than it costs to bring them together, every network costs at least the total value.
/// The argument is "The transport relaxation" in docs/method.md.
/// </summary>
internal abstract class TransportRelaxation
{
    private readonly double mostCredit;

    /// <param name="streams">By stream, null where it is off.</param>
    protected TransportRelaxation(SolverContext context, int period, DualCurve?[] streams, Fineness fineness)
    {
        Space = DesignSpace.Of(context);
        PlainShare = Shares.Plain(Space, period);
        var utilities = Enumerable.Range(Space.Streams, Space.Case.Utilities.Count).Select(u => DualCurve.OfUtility(
            Space.Sides[u], Space[period][u], Space.Weights[period] * Space.PriceOf(u, period), fineness.LeastRange));
        Curves = [.. streams, .. utilities];
        var pairs = TransportPairs.Of(context);
        foreach (var (pair, terms) in pairs.All.Index())
        {
            var match = terms.Match;
            if (!Space.Runs(match, period) || Space.MaxDuty(match, period, terms.Approach) == 0)
                continue;
            Routes.Add(new(Space, pair, terms, period, fineness.LeastMostDuty));
            if (terms.EndsAtTarget)
                EndUnits.Add(new(pairs, pair, period, streams[Math.Min(match.Hot, match.Cold)]!, fineness.PieceAfter));
        }
        CheapestUnit = pairs.All.Select(pair => pair.Law.Fixed).DefaultIfEmpty().Min();
        UnitsNeeded = PlainShare * UnitCount.Of(context).StillNeeded([]);
        mostCredit = HeatTargets.MostCredit(Space, period);
    }

    protected DesignSpace Space { get; }

    protected double PlainShare { get; }

    /// <summary>By stream and utility.</summary>
    protected DualCurve?[] Curves { get; }

    protected IEnumerable<DualCurve> Streams => Curves.Take(Space.Streams).OfType<DualCurve>();

    /// <summary>Of every pair that can exchange heat. Where it has an end unit, that counts instead.</summary>
    protected List<Route> Routes { get; } = [];

    protected List<EndUnit> EndUnits { get; } = [];

    protected double CheapestUnit { get; }

    /// <summary>This period's share of the least number of exchangers.</summary>
    protected double UnitsNeeded { get; }

    /// <summary>Counted from the most that credits can earn, as in a <see cref="BendersCut"/>.</summary>
    protected double TotalValue(double unitPrice) =>
        mostCredit + Streams.Sum(curve => curve.TotalValue()) + (UnitsNeeded * unitPrice);

    /// <summary>The constant of the cut that the curves' prices prove under these shares of the area costs.</summary>
    /// <param name="unitPrice">What the count of units pays for each exchanger.</param>
    protected double Prove(double[] shares, double unitPrice, CancellationToken cancellation)
    {
        var bound = TotalValue(unitPrice) - LossOnRoutes(shares, unitPrice, cancellation);
        foreach (var (i, unit) in EndUnits.Index())
        {
            var best = unit.BestDuty(shares[unit.Pair], unitPrice);
            ProofStep.Referee?.Invoke(new EndUnitSearched(unit, shares[unit.Pair], unitPrice, best?.Excess));
            if (best is null)
                continue;
            bound -= unit.IsNeeded ? best.Value.Excess : Math.Max(0, best.Value.Excess);
            Found(i, best.Value);
        }
        bound -= Tolerance.Overrun * Streams.Sum(curve => curve.Duty * curve.Prices.Max(Math.Abs));

        // A soft stream may leave heat unused, and an idle exchanger counts as a unit: neither may earn anything.
        var isAdmissible = shares.All(share => share >= 0) && unitPrice >= 0 && unitPrice <= CheapestUnit
            && Space.Running.All(s => !Space.IsSoft(s) || Curves[s] is null || Curves[s]!.Prices.Max() <= 0);
        return isAdmissible ? bound : double.NegativeInfinity;
    }

    /// <summary>Is told the best transfer from a knot.</summary>
    protected abstract void Found(DualCurve from, int knot, in Transfer best);

    protected abstract void Found(int endUnit, EndDuty best);

    /// <summary>An excess is mended by lowering all prices of one side; the better side is taken.</summary>
    private double LossOnRoutes(double[] shares, double unitPrice, CancellationToken cancellation)
    {
        var found = new Transfer[Curves.Max(curve => curve?.Knots ?? 0)];
        var (withStreams, withUtilities) = (new double[Curves.Length], new double[Curves.Length]);
        foreach (var route in Routes.Where(route => !route.EndsAtTarget))
        {
            cancellation.ThrowIfCancellationRequested();
            var (hot, cold, _) = route.Match;
            var excess = Math.Max(
                Search(route, Curves[hot]!, Curves[cold]!, fromHot: true),
                Search(route, Curves[cold]!, Curves[hot]!, fromHot: false));
            var blamed = route.Match.UsesUtility ? withUtilities : withStreams;
            blamed[hot] = Math.Max(blamed[hot], excess);
            blamed[cold] = Math.Max(blamed[cold], excess);
        }
        return Math.Min(LossOn(Side.Hot), LossOn(Side.Cold));

        double Search(Route route, DualCurve from, DualCurve to, bool fromHot)
        {
            var excess = 0.0;
            route.FindBestTransfers(from, to, fromHot, shares[route.Pair], unitPrice, found);
            ProofStep.Referee?.Invoke(new RouteSearched(route, from, to, shares[route.Pair], unitPrice, found));
            for (var knot = 0; knot < from.Knots; knot++)
            {
                if (found[knot].Route is null)
                    continue;
                excess = Math.Max(excess, found[knot].Excess);
                Found(from, knot, found[knot]);
            }
            return excess;
        }

        double LossOn(Side side) => Space.Running.Where(s => Curves[s] is not null)
            .Sum(s => Curves[s]!.Duty * Math.Max(withUtilities[s], Space.Sides[s] == side ? withStreams[s] : 0));
    }
}
