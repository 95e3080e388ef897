using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Linear;
using static Hen.Optimization.Bounds.Transport.TransportTuning;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>An LP that proposes a period's prices. The violations that their proof meets become its rows.</summary>
internal sealed class TransportProblem : TransportRelaxation
{
    private readonly ILinearProgram lp;
    private readonly List<(int Row, int Pair, double AreaCost)> usedBy = [];
    private readonly List<(int Index, EndDuty Best)> violatedUnits = [];
    private readonly Budget budget;
    private readonly double[] shares;
    private readonly double priceScale, totalHeat;
    private Transfer[] chosen = [];
    private int unitVariable, firstShare;
    private double unitPrice, threshold;

    /// <param name="curves">
    /// By stream, null where it is off. Their prices are a first guess, and receive the answer.
    /// </param>
    /// <param name="shares">By pair: a first guess, which receives the answer.</param>
    /// <param name="lp">Empty.</param>
    public TransportProblem(
        SolverContext context, int period, Budget budget, DualCurve?[] curves, double[] shares, ILinearProgram lp)
        : base(context, period, curves, UsualFineness)
    {
        (this.budget, this.shares, this.lp) = (budget, shares, lp);
        var typicalCost = Routes.Sum(route => route.MostDuty
            * ((PlainShare * route.AreaRate.At(TypicalDifference)) + (route.FixedCharge * route.UnitsPerKw)
                + (Space.Weights[period] * Math.Abs(Space.PriceOf(route.Match, period)))));
        priceScale = typicalCost > 0 ? typicalCost / Routes.Sum(route => route.MostDuty) : 1;
        totalHeat = curves.Sum(curve => curve?.Duty ?? 0);
    }

    private bool SharesVary => budget.MostShare > budget.LeastShare;

    private IEnumerable<DualCurve> UtilitiesWithRange =>
        Curves.Skip(Space.Streams).OfType<DualCurve>().Where(curve => curve.Knots > 1);

    /// <param name="accuracy">Relative. The rounds end when what is proven is this close to the LP's value.</param>
    public BendersCut Solve(double accuracy, CancellationToken cancellation)
    {
        var best = BendersCut.None(shares.Length);
        if (totalHeat == 0)
            return best;
        if (!SharesVary)
            Array.Fill(shares, PlainShare * budget.LeastShare);
        AddVariables();

        // The best transfers of the guess become rows even where they hold, to start the LP near it.
        Separate(double.NegativeInfinity, cancellation);
        var most = 0.0;
        for (var round = 0; round < MostRounds && lp.Solve(cancellation) == LpStatus.Optimal; round++)
        {
            var (value, rows) = (Read(), usedBy.Count);
            var areaCosts = SharesVary ? best.AreaCosts : AreaCosts();
            var constant = Separate(0.1 * accuracy * priceScale, cancellation);
            var paid = Shares.Price(shares, budget.Amounts);
            if (constant - paid > most)
                (most, best) = (constant - paid, new(constant, [.. shares], areaCosts));
            if (value - paid - most <= accuracy * value || usedBy.Count == rows)
                break;
        }
        return best;
    }

    /// <summary>Keeps the transfers of largest excess for each variable.</summary>
    protected override void Found(DualCurve from, int knot, in Transfer best)
    {
        if (best.Excess > threshold && from.FirstVariable < 0)
            AddTransfer(best);
        if (!(best.Excess > threshold) || from.FirstVariable < 0)
            return;
        var transfer = best;
        foreach (ref var place in chosen.AsSpan((from.FirstVariable + knot) * TransfersPerKnot, TransfersPerKnot))
        {
            if (transfer.Route is not null && (place.Route is null || transfer.Excess > place.Excess))
                (place, transfer) = (transfer, place);
        }
    }

    protected override void Found(int endUnit, EndDuty best)
    {
        var allowed = double.IsInfinity(threshold) ? 0 : priceScale * lp.Value(unitVariable + 1 + endUnit);
        if (best.Excess / EndUnits[endUnit].Curve.Duty > threshold + allowed)
            violatedUnits.Add((endUnit, best));
    }

    /// <summary>Returns what the current prices prove, and adds the rows that they violate most.</summary>
    private double Separate(double leastExcess, CancellationToken cancellation)
    {
        (threshold, chosen) = (leastExcess, new Transfer[unitVariable * TransfersPerKnot]);
        violatedUnits.Clear();
        var constant = Prove(shares, unitPrice, cancellation);
        foreach (var transfer in chosen.Where(transfer => transfer.Route is not null))
            AddTransfer(transfer);
        violatedUnits.ForEach(unit => AddEndUnit(unit.Index, unit.Best));
        return constant;
    }

    /// <summary>
    /// The prices, that of a unit, each end unit's excess, the utilities' tilts and the shares; all scaled to about 1.
    /// </summary>
    private void AddVariables()
    {
        var next = 0;
        foreach (var s in Space.Running)
        {
            if (Curves[s] is not { } curve)
                continue;
            curve.FirstVariable = next;
            var needed = EndUnits.Find(unit => unit.Curve == curve && unit.IsNeeded);
            for (var knot = 0; knot < curve.Knots; knot++)
            {
                // A unit that must take this heat is charged for it whatever its price.
                var limit = knot > 0 && curve.Positions[knot - 1] >= needed?.Reach ? 0 : PriceLimit;
                next = 1 + lp.AddVariable(-limit, Math.Min(limit, HighestPrice(s)), -curve.HeatAt(knot) / totalHeat);
            }
        }
        unitVariable = lp.AddVariable(0, 1, -UnitsNeeded * CheapestUnit / (priceScale * totalHeat));
        foreach (var unit in EndUnits)
            lp.AddVariable(unit.IsNeeded ? -2 * PriceLimit : 0, 2 * PriceLimit, unit.Curve.Duty / totalHeat);
        firstShare = unitVariable + 1 + EndUnits.Count;
        foreach (var utility in UtilitiesWithRange)
            firstShare = 1 + (utility.TiltVariable = lp.AddVariable(0, PriceLimit, 0));
        var most = Math.Max(budget.LeastShare, Math.Min(budget.MostShare, 1 / PlainShare));
        foreach (var amount in SharesVary ? budget.Amounts : [])
            lp.AddVariable(budget.LeastShare, most, PlainShare * amount / (priceScale * totalHeat));
    }

    private double HighestPrice(int stream) => Space.IsSoft(stream) ? 0 : PriceLimit;

    /// <summary>Takes the LP's prices, and returns their value.</summary>
    private double Read()
    {
        foreach (var s in Space.Running)
        {
            for (var knot = 0; Curves[s] is { } curve && knot < curve.Knots; knot++)
                curve.Prices[knot] = priceScale * Math.Min(HighestPrice(s), lp.Value(curve.FirstVariable + knot));
        }
        foreach (var utility in UtilitiesWithRange)
            utility.Tilt(priceScale * lp.Value(utility.TiltVariable));
        unitPrice = CheapestUnit * Math.Clamp(lp.Value(unitVariable), 0, 1);
        for (var pair = 0; pair < shares.Length && SharesVary; pair++)
            shares[pair] = PlainShare * Math.Max(0, lp.Value(firstShare + pair));
        var excess = EndUnits.Select((unit, i) => priceScale * unit.Curve.Duty * lp.Value(unitVariable + 1 + i)).Sum();
        return TotalValue(unitPrice) - excess;
    }

    /// <summary>By pair, what the LP's solution uses.</summary>
    private double[] AreaCosts()
    {
        var costs = new double[shares.Length];
        foreach (var (row, pair, areaCost) in usedBy)
            costs[pair] -= totalHeat * lp.Dual(row) * areaCost;
        return costs;
    }

    private void AddTransfer(Transfer transfer)
    {
        Span<int> variables = stackalloc int[6];
        Span<double> coefficients = stackalloc double[6];
        var route = transfer.Route;
        (variables[0], coefficients[0]) = (unitVariable, CheapestUnit * route.UnitsPerKw / priceScale);
        var (count, limit) = (1, route.FixedCharge * route.UnitsPerKw);
        if (SharesVary)
            (variables[1], coefficients[count++]) =
                (firstShare + route.Pair, -PlainShare * transfer.AreaCost / priceScale);
        else
            limit += shares[route.Pair] * transfer.AreaCost;
        ReadOnlySpan<(DualCurve, Spot)> ends =
            [(Curves[route.Match.Hot]!, transfer.Hot), (Curves[route.Match.Cold]!, transfer.Cold)];
        foreach (var (curve, spot) in ends)
        {
            if (curve.FirstVariable < 0)
            {
                limit -= curve.MeanPrice;
                var tilt = 2 * (spot.Knot + spot.Along - curve.Centre);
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

    private void AddEndUnit(int index, EndDuty best)
    {
        var (unit, (duty, areaCost, cost, _)) = (EndUnits[index], best);
        var scale = 1 / (priceScale * unit.Curve.Duty);
        var knots = unit.Curve.Knots;
        Span<int> variables = stackalloc int[knots + 3];
        Span<double> coefficients = stackalloc double[knots + 3];
        foreach (var (knot, heat) in HeatByKnot(unit.Curve, duty).Index())
            (variables[knot], coefficients[knot]) = (unit.Curve.FirstVariable + knot, heat / unit.Curve.Duty);
        (variables[knots], coefficients[knots]) = (unitVariable, scale * PlainShare * CheapestUnit);
        (variables[knots + 1], coefficients[knots + 1]) = (unitVariable + 1 + index, -1);
        (variables[knots + 2], coefficients[knots + 2]) = (firstShare + unit.Pair, -scale * PlainShare * areaCost);
        var (count, limit) = SharesVary ? (knots + 3, cost) : (knots + 2, cost + (shares[unit.Pair] * areaCost));
        var row = lp.AddRow(variables[..count], coefficients, double.NegativeInfinity, scale * limit);
        usedBy.Add((row, unit.Pair, areaCost / unit.Curve.Duty));
    }

    /// <summary>How much of an end unit's duty each knot of a curve stands for.</summary>
    private static double[] HeatByKnot(DualCurve curve, double duty)
    {
        var heat = new double[curve.Knots];
        heat[0] = curve.Knots == 1 ? duty : 0;
        for (var slice = curve.Knots - 2; slice >= 0 && duty > 0; slice--)
        {
            var whole = curve.HeatIn(slice);
            var taken = Math.Min(duty, whole);
            var towardsFarEnd = taken * taken / whole / 2;
            heat[slice] = towardsFarEnd;
            heat[slice + 1] += taken - towardsFarEnd;
            duty -= taken;
        }
        return heat;
    }
}
