using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Tasks;

namespace Hen.Optimization.Tests;

/// <summary>Checks the steps of the transport bound.</summary>
internal sealed class TransportReferee(SolverContext context, List<Witness> witnesses, Findings findings, Random random)
{
    private const int SamplesOfEndUnit = 6;

    private readonly DesignSpace space = DesignSpace.Of(context);
    private readonly PairTerms[] pairs = TransportPairs.Of(context).All;
    private readonly SampledExchangers exchangers = new(DesignSpace.Of(context), random);

    public void See(ProofStep step)
    {
        switch (step)
        {
            case RouteSearched route:
                CheckRoute(route);
                break;
            case EndUnitSearched unit:
                CheckEndUnit(unit);
                break;
            case Answered { Task: TransportTask task, Answer: TransportAnswer answer }:
                witnesses.ForEach(witness => CheckCut(task, answer.Cut, witness));
                break;
        }
    }

    private static double PriceAt(DualCurve curve, double position)
    {
        var next = Array.BinarySearch(curve.Positions, position);
        if (next >= 0)
            return curve.Prices[next];
        var (from, to) = (curve.Positions[~next - 1], curve.Positions[~next]);
        return double.Lerp(curve.Prices[~next - 1], curve.Prices[~next], (position - from) / (to - from));
    }

    /// <summary>From each knot: to the closest temperature that the verifier passes, and to any other.</summary>
    private void CheckRoute(RouteSearched step)
    {
        var route = step.Route;
        var approach = Math.Max(pairs[route.Pair].Approach - Tolerance.ShortfallAccepted, Tolerance.LeastDifference);
        var charge = (route.FixedCharge - step.UnitPrice) * route.UnitsPerKw;
        var (from, to) = (step.From, step.To);
        for (var knot = 0; knot < from.Knots; knot++)
        {
            var (position, price, best) = (from.Positions[knot], from.Prices[knot], step.Best[knot]);
            var closest = Math.Min(to.Positions[^1], -position - approach);
            if (closest < to.Positions[0])
                continue;
            foreach (var drawn in new[] { closest, exchangers.Within(to.Positions[0], closest) })
            {
                var other = Math.Clamp(drawn, to.Positions[0], closest);
                var cost = charge + (step.Share * route.AreaRate.At(-position - other));
                var paid = PriceAt(to, other);
                var claimed = best.Route is null ? double.NegativeInfinity : best.Excess;
                var size = Math.Abs(price) + to.Prices.Max(Math.Abs) + Math.Abs(cost);
                findings.AtMost(Check.Transfer, price + paid - cost, claimed, size);
            }
        }
    }

    /// <summary>No heater or cooler that takes at least what nothing else can reach is paid more.</summary>
    private void CheckEndUnit(EndUnitSearched step)
    {
        var (unit, curve, match) = (step.Unit, step.Unit.Curve, pairs[step.Unit.Pair].Match);
        var (first, last, law) = (curve.Positions[0], curve.Positions[^1], space.LawOf(match));
        var least = Math.Clamp(curve.Cp * (last - Math.Max(first, unit.Reach)), 0, curve.Duty);
        for (var sample = 0; sample < SamplesOfEndUnit; sample++)
        {
            var duty = exchangers.Within(least, curve.Duty);
            var inlet = curve.Duty - duty;
            Ends ends = space.IsUtility(match.Hot) ? new(0, 1, inlet, curve.Duty) : new(inlet, curve.Duty, 0, 1);
            if (exchangers.Size(match, unit.Period, ends, space.Approach(match)) is not var (_, areaPerKw))
                continue;
            var start = curve.Knots == 1 ? first : Math.Max(first, last - (duty / curve.Cp));
            double[] places = [start, .. curve.Positions.Where(position => position > start)];
            var paid = places.Length == 1 ? duty * curve.Prices[^1] : places.Zip(places.Skip(1), (from, to) =>
                curve.Cp * (to - from) * (PriceAt(curve, from) + PriceAt(curve, to)) / 2).Sum();
            var utility = space.Weights[unit.Period] * space.PriceOf(match, unit.Period) * duty;
            var capital = (unit.PlainShare * (law.Fixed - step.UnitPrice))
                + (step.Share * law.AreaCost(duty * areaPerKw));
            var size = (duty * curve.Prices.Max(Math.Abs)) + Math.Abs(utility) + capital + law.Fixed;
            findings.AtMost(Check.EndUnit, paid - utility - capital, step.Excess ?? double.NegativeInfinity, size);
        }
    }

    private void CheckCut(TransportTask task, BendersCut cut, Witness witness)
    {
        var (cost, all) = (0.0, Candidates.Of(context).All);

        // An end unit pays by its own law, even if that is convex.
        var charges = witness.Among(Candidates.Of(context))
            .Sum(one => all[one.Number].EndsAtTarget ? one.Unit.Hardware.Law.Fixed : all[one.Number].Law.Fixed);
        for (var p = task.FirstPeriod; p < space.Periods; p += task.Stride)
            cost += witness.UtilitiesIn(p) + HeatTargets.MostCredit(space, p) + (Shares.Plain(space, p) * charges);
        foreach (var (pair, share) in pairs.Zip(cut.PairShares))
        {
            var area = witness.Units.Where(unit => unit.Match.JoinsSameSidesAs(pair.Match)).Sum(unit => unit.Usable);
            cost += share * (pair.EndsAtTarget ? space.LawOf(pair.Match).AreaCost(area) : pair.CostOf(area));
        }
        findings.AtMost(Check.BendersCut, cut.Constant, cost, cost + witness.Costs.Credits);
    }
}
