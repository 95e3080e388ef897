using System.Runtime.CompilerServices;
using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Linear;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// One period's transport relaxation, solved in its dual. Give every kW of every stream a price. If no two kW that may
/// meet are together priced higher than it costs to bring them together, every network costs at least the total value.
/// An LP proposes the prices, and the exact search for violations proves the bound, so no LP tolerance can spoil it.
/// </summary>
internal sealed class TransportProblem
{
    private const int MostRounds = 60, TransfersPerKnot = 2;

    /// <summary>K. Only scales the LP.</summary>
    private const double TypicalDifference = 30;

    /// <summary>In units of a typical price. The LP needs a box; any box gives a valid bound.</summary>
    private const double PriceLimit = 1e3;

    private readonly Superstructure plant;
    private readonly DualCurve?[] curves;
    private readonly List<Route> routes = [];
    private readonly List<EndUnit> endUnits = [];
    private readonly List<(int Row, int Pair, double AreaCost)> usedBy = [];
    private readonly Budget budget;
    private readonly double[] shares;
    private readonly double priceScale, totalHeat, cheapestUnit, unitsNeeded, plainShare, mostCredit;
    private int unitVariable, firstShare;
    private double unitPrice, accuracy;

    /// <param name="curves">
    /// By stream, null where it is off. Their prices are a first guess, and receive the answer.
    /// </param>
    /// <param name="shares">By pair: a first guess, which receives the answer.</param>
    /// <param name="unitsNeeded">The least number of pairs that exchange heat in any network.</param>
    public TransportProblem(
        Superstructure plant, PairTerms[] pairs, int period, Budget budget, DualCurve?[] curves, double[] shares,
        int unitsNeeded)
    {
        (this.plant, this.budget, this.shares, plainShare) = (plant, budget, shares, Shares.Plain(plant, period));
        this.curves =
        [
            .. curves,
            .. plant.Case.Utilities.Select((u, i) =>
                DualCurve.OfUtility(
                    u.Kind, plant[period][plant.Streams + i],
                    plant.Weights[period] * plant.PriceOf(plant.Streams + i, period))),
        ];
        cheapestUnit = pairs.Select(pair => pair.Law.Fixed).DefaultIfEmpty().Min();
        var (typicalCost, typicalHeat) = (0.0, 0.0);
        foreach (var (pair, terms) in pairs.Index())
        {
            var match = terms.Match;
            if (!plant.Runs(match, period) || plant.MaxDuty(match, period, terms.Approach) == 0)
                continue;
            var stream = Math.Min(match.Hot, match.Cold);
            var route = new Route(plant, pair, terms, period, plainShare);
            var perKw = (plainShare * route.AreaRate.At(TypicalDifference)) + (route.FixedCharge * route.UnitsPerKw)
                + (plant.Weights[period] * Math.Abs(plant.PriceOf(match, period)));
            (typicalCost, typicalHeat) = (typicalCost + (perKw * route.MostDuty), typicalHeat + route.MostDuty);
            if (terms.EndsAtTarget)
                endUnits.Add(new EndUnit(plant, pair, period, plainShare, curves[stream]!));
            else
                routes.Add(route);
        }
        (this.unitsNeeded, mostCredit) = (plainShare * unitsNeeded, HeatTargets.MostCredit(plant, period));
        priceScale = typicalCost > 0 ? typicalCost / typicalHeat : 1;
        totalHeat = curves.Sum(curve => curve?.Duty ?? 0);
    }

    private bool SharesVary => budget.MostShare > budget.LeastShare;

    private IEnumerable<DualCurve> Streams => curves.Take(plant.Streams).OfType<DualCurve>();

    private IEnumerable<DualCurve> UtilitiesWithRange =>
        curves.Skip(plant.Streams).OfType<DualCurve>().Where(curve => curve.Knots > 1);

    /// <param name="lp">Empty.</param>
    /// <param name="relativeAccuracy">The rounds end when what is proven is this close to the LP's value.</param>
    public BendersCut Solve(ILinearProgram lp, double relativeAccuracy, CancellationToken cancellation)
    {
        accuracy = relativeAccuracy;
        var best = BendersCut.None(shares.Length);
        if (totalHeat == 0)
            return best;
        if (!SharesVary)
            Array.Fill(shares, plainShare * budget.LeastShare);
        AddVariables(lp);
        Separate(lp, everywhere: true, cancellation);
        var most = 0.0;
        for (var round = 0; round < MostRounds && lp.Solve(cancellation) == LpStatus.Optimal; round++)
        {
            var (value, rows) = (Read(lp), usedBy.Count);
            var areaCosts = SharesVary ? best.AreaCosts : AreaCosts(lp);
            var constant = Separate(lp, everywhere: false, cancellation);
            var paid = Shares.Price(shares, budget.Amounts);
            if (constant - paid > most)
                (most, best) = (constant - paid, new(constant, [.. shares], areaCosts));
            if (value - paid - most <= accuracy * value || usedBy.Count == rows)
                break;
        }
        return best;
    }

    /// <summary>
    /// The prices, that of a unit, each end unit's excess, the utilities' tilts and the shares; all scaled to about 1.
    /// A soft stream may leave heat unused, which must not earn it anything.
    /// </summary>
    private void AddVariables(ILinearProgram lp)
    {
        var next = 0;
        foreach (var s in plant.Running)
        {
            if (curves[s] is not { } curve)
                continue;
            curve.FirstVariable = next;
            for (var knot = 0; knot < curve.Knots; knot++)
            {
                // A unit that must take this heat is charged for it whatever its price.
                var limit = knot > 0 && curve.Positions[knot - 1] >= curve.Reach
                    && endUnits.Exists(unit => unit.Curve == curve && unit.IsNeeded) ? 0 : PriceLimit;
                next = 1 + lp.AddVariable(-limit, Math.Min(limit, HighestPrice(s)), -curve.HeatAt(knot) / totalHeat);
            }
        }
        unitVariable = lp.AddVariable(0, 1, -unitsNeeded * cheapestUnit / (priceScale * totalHeat));
        foreach (var unit in endUnits)
            lp.AddVariable(unit.IsNeeded ? -2 * PriceLimit : 0, 2 * PriceLimit, unit.Curve.Duty / totalHeat);
        firstShare = unitVariable + 1 + endUnits.Count;
        foreach (var utility in UtilitiesWithRange)
            firstShare = 1 + (utility.TiltVariable = lp.AddVariable(0, PriceLimit, 0));
        var most = Math.Max(budget.LeastShare, Math.Min(budget.MostShare, 1 / plainShare));
        foreach (var amount in SharesVary ? budget.Amounts : [])
            lp.AddVariable(budget.LeastShare, most, plainShare * amount / (priceScale * totalHeat));
    }

    private double HighestPrice(int stream) => plant.IsSoft(stream) ? 0 : PriceLimit;

    /// <summary>Takes the LP's prices, and returns their value.</summary>
    private double Read(ILinearProgram lp)
    {
        foreach (var s in plant.Running)
        {
            for (var knot = 0; curves[s] is { } curve && knot < curve.Knots; knot++)
                curve.Prices[knot] = priceScale * Math.Min(HighestPrice(s), lp.Value(curve.FirstVariable + knot));
        }
        foreach (var utility in UtilitiesWithRange)
            utility.Tilt(priceScale * lp.Value(utility.TiltVariable));
        unitPrice = cheapestUnit * Math.Clamp(lp.Value(unitVariable), 0, 1);
        for (var pair = 0; pair < shares.Length && SharesVary; pair++)
            shares[pair] = plainShare * Math.Max(0, lp.Value(firstShare + pair));
        var excess = endUnits.Select((unit, i) => priceScale * unit.Curve.Duty * lp.Value(unitVariable + 1 + i)).Sum();
        return TotalValue() - excess;
    }

    /// <summary>Counted from the most that credits can earn, as in a <see cref="BendersCut"/>.</summary>
    private double TotalValue() => mostCredit + Streams.Sum(curve => curve.TotalValue()) + (unitsNeeded * unitPrice);

    /// <summary>By pair, what the LP's solution uses.</summary>
    private double[] AreaCosts(ILinearProgram lp)
    {
        var costs = new double[shares.Length];
        foreach (var (row, pair, areaCost) in usedBy)
            costs[pair] -= totalHeat * lp.Dual(row) * areaCost;
        return costs;
    }

    /// <summary>Returns the bound that the current prices prove, and adds the rows that they violate most.</summary>
    /// <param name="everywhere">
    /// Adds each knot's best transfers even if they hold, to start the LP near the guess.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Separate(ILinearProgram lp, bool everywhere, CancellationToken cancellation)
    {
        var threshold = everywhere ? double.NegativeInfinity : 0.1 * accuracy * priceScale;
        var chosen = new Transfer[unitVariable * TransfersPerKnot];
        var found = new Transfer[curves.Max(curve => curve?.Knots ?? 0)];

        // An excess is mended by lowering all prices of one side; the better side is taken.
        var worst = new double[curves.Length];
        var forced = new double[curves.Length];
        foreach (var route in routes)
        {
            cancellation.ThrowIfCancellationRequested();
            var (hot, cold, _) = route.Match;
            var excess = 0.0;
            for (var side = Side.Hot; side <= Side.Cold; side++)
            {
                var (from, to) = side == Side.Hot ? (curves[hot]!, curves[cold]!) : (curves[cold]!, curves[hot]!);
                route.FindBestTransfers(from, to, side == Side.Hot, shares[route.Pair], unitPrice, found);
                for (var knot = 0; knot < from.Knots && found[knot].Route is not null; knot++)
                {
                    excess = Math.Max(excess, found[knot].Excess);
                    if (found[knot].Excess > threshold && from.FirstVariable >= 0)
                        Shortlist(chosen, from.FirstVariable + knot, found[knot]);
                    else if (found[knot].Excess > threshold)
                        AddTransfer(lp, found[knot]);
                }
            }
            ProofStep.Referee?.Invoke(
                new RouteSearched(route, curves[hot]!, curves[cold]!, shares[route.Pair], unitPrice, excess));
            var blamed = route.Match.UsesUtility ? forced : worst;
            (blamed[hot], blamed[cold]) = (Math.Max(blamed[hot], excess), Math.Max(blamed[cold], excess));
        }
        foreach (var transfer in chosen)
        {
            if (transfer.Route is not null)
                AddTransfer(lp, transfer);
        }

        double DualShift(Side side) => plant.Running.Where(s => curves[s] is not null)
            .Sum(s => curves[s]!.Duty * Math.Max(forced[s], plant.Sides[s] == side ? worst[s] : 0));
        var bound = TotalValue() - Math.Min(DualShift(Side.Hot), DualShift(Side.Cold));
        foreach (var (i, unit) in endUnits.Index())
        {
            var bestDuty = unit.BestDuty(shares[unit.Pair], unitPrice);
            ProofStep.Referee?.Invoke(new EndUnitSearched(unit, shares[unit.Pair], unitPrice, bestDuty?.Excess));
            if (bestDuty is not { } best)
                continue;
            bound -= unit.IsNeeded ? best.Excess : Math.Max(0, best.Excess);
            if (everywhere || best.Excess / unit.Curve.Duty > threshold + (priceScale * lp.Value(unitVariable + 1 + i)))
                AddEndUnit(lp, i, best.Duty, best.AreaCost, best.OtherCost);
        }
        return bound - (Tolerance.Overrun * Streams.Sum(curve => curve.Duty * curve.Prices.Max(Math.Abs)));
    }

    /// <summary>Keeps the transfers of largest excess for each variable.</summary>
    private static void Shortlist(Transfer[] chosen, int variable, Transfer transfer)
    {
        foreach (ref var place in chosen.AsSpan(variable * TransfersPerKnot, TransfersPerKnot))
        {
            if (transfer.Route is not null && (place.Route is null || transfer.Excess > place.Excess))
                (place, transfer) = (transfer, place);
        }
    }

    private void AddTransfer(ILinearProgram lp, Transfer transfer)
    {
        Span<int> variables = stackalloc int[6];
        Span<double> coefficients = stackalloc double[6];
        var route = transfer.Route;
        (variables[0], coefficients[0]) = (unitVariable, cheapestUnit * route.UnitsPerKw / priceScale);
        var (count, limit) = (1, route.FixedCharge * route.UnitsPerKw);
        if (SharesVary)
            (variables[1], coefficients[count++]) =
                (firstShare + route.Pair, -plainShare * transfer.AreaCost / priceScale);
        else
            limit += shares[route.Pair] * transfer.AreaCost;
        ReadOnlySpan<(DualCurve, Spot)> ends =
            [(curves[route.Match.Hot]!, transfer.Hot), (curves[route.Match.Cold]!, transfer.Cold)];
        foreach (var (curve, spot) in ends)
        {
            if (curve.FirstVariable < 0)
            {
                limit -= curve.MeanPrice;
                var tilt = (2 * (spot.Knot + spot.Along)) - 1;
                if (curve.TiltVariable >= 0)
                    (variables[count], coefficients[count++]) = (curve.TiltVariable, tilt);
                continue;
            }
            if (spot.Along < 1 - 1e-9)
                (variables[count], coefficients[count++]) = (curve.FirstVariable + spot.Knot, 1 - spot.Along);
            if (spot.Along > 1e-9)
                (variables[count], coefficients[count++]) = (curve.FirstVariable + spot.Knot + 1, spot.Along);
        }
        var row = lp.AddRow(variables[..count], coefficients[..count], double.NegativeInfinity, limit / priceScale);
        usedBy.Add((row, route.Pair, transfer.AreaCost));
    }

    private void AddEndUnit(ILinearProgram lp, int index, double duty, double areaCost, double cost)
    {
        var unit = endUnits[index];
        var scale = 1 / (priceScale * unit.Curve.Duty);
        var knots = unit.Curve.Knots;
        Span<int> variables = stackalloc int[knots + 3];
        Span<double> coefficients = stackalloc double[knots + 3];
        foreach (var (knot, heat) in unit.HeatByKnot(duty).Index())
            (variables[knot], coefficients[knot]) = (unit.Curve.FirstVariable + knot, heat / unit.Curve.Duty);
        (variables[knots], coefficients[knots]) = (unitVariable, scale * plainShare * cheapestUnit);
        (variables[knots + 1], coefficients[knots + 1]) = (unitVariable + 1 + index, -1);
        (variables[knots + 2], coefficients[knots + 2]) = (firstShare + unit.Pair, -scale * plainShare * areaCost);
        var (count, limit) = SharesVary ? (knots + 3, cost) : (knots + 2, cost + (shares[unit.Pair] * areaCost));
        var row = lp.AddRow(variables[..count], coefficients, double.NegativeInfinity, scale * limit);
        usedBy.Add((row, unit.Pair, areaCost / unit.Curve.Duty));
    }
}
