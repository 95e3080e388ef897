using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Tasks;

namespace Hen.Optimization.Tests;

/// <summary>Checks the steps of the bound from whole exchangers.</summary>
internal sealed class ColumnReferee(SolverContext context, List<Witness> witnesses, Findings findings, Random random)
{
    private const int SamplesInBox = 2, SamplesOfCandidate = 60;

    private readonly DesignSpace space = DesignSpace.Of(context);
    private readonly SampledExchangers exchangers = new(DesignSpace.Of(context), random);
    private readonly Dictionary<Duals, (PeriodProof Proof, int Parts)> joined = [];

    /// <summary>The problem whose boxes are being bounded, and the witnesses' exchangers in its period.</summary>
    private Relaxation priced = null!;
    private ILookup<(int Hot, int Cold), (Ends Ends, double Duty)> known = null!;

    public void See(ProofStep step)
    {
        switch (step)
        {
            case PricesSet prices:
                CheckPrices(prices.Problem, prices.Duals);
                break;
            case BoxBounded box:
                CheckBox(box);
                break;
            case NodeForked fork:
                foreach (var witness in witnesses.Where(witness => IsIn(witness, fork.Node)))
                    findings.Holds(Check.Fork, fork.Children.Count(child => IsIn(witness, child)) == 1, "lost");
                break;
            case Answered { Task: ProofTask task, Answer: ProofAnswer answer }:
                foreach (var (period, part) in task.Periods.Zip(answer.Periods))
                    Join(task, period, part.Proof);
                break;
        }
    }

    private static bool IsIn(Witness witness, ColumnNode node) => witness.Meets(node.Candidates(), node.Branchings);

    private static Ends EndsOf(ExchangerProfile profile) =>
        new(profile.Hot.HeatIn, profile.Hot.HeatOut, profile.Cold.HeatIn, profile.Cold.HeatOut);

    private static bool Contains(EndsBox box, Ends ends, double duty, double slack)
    {
        for (var end = 0; end < Ends.Count; end++)
        {
            if (ends.At(end) < box.Low.At(end) - slack || ends.At(end) > box.High.At(end) + slack)
                return false;
        }
        return duty >= box.Duty.Low - slack && duty <= box.Duty.High + slack;
    }

    /// <summary>By the trapezoid rule, which is exact between knots.</summary>
    private static double Integral(double[] knots, double[] prices, double heat)
    {
        var sum = prices[^1] * Math.Max(0, heat - knots[^1]);
        for (var k = 1; k < knots.Length && knots[k - 1] < heat; k++)
        {
            var width = Math.Min(heat, knots[k]) - knots[k - 1];
            sum += width * double.Lerp(prices[k - 1], prices[k], width / 2 / (knots[k] - knots[k - 1]));
        }
        return sum;
    }

    /// <summary>Every network is paid at least what the prices are worth.</summary>
    private void CheckPrices(Relaxation problem, Duals duals)
    {
        var period = problem.Period;
        priced = problem;
        known = witnesses.SelectMany(witness => witness.Units).Where(unit => unit.Duties[period] > 0).ToLookup(
            unit => (unit.Match.Hot, unit.Match.Cold),
            unit => (EndsOf(unit.Profiles[period]!.Value), unit.Duties[period]));
        foreach (var witness in witnesses)
        {
            foreach (var s in problem.Streams)
            {
                double Worth(double heat) => Integral(duals.Knots[s], duals.Prices[s], heat);
                var paid = witness.Units.Where(unit => unit.Match.Touches(s) && unit.Duties[period] > 0)
                    .Select(unit => unit.Profiles[period]!.Value.On(space.Sides[s]))
                    .Sum(passage => passage.Flow * (Worth(passage.HeatOut) - Worth(passage.HeatIn)));
                var duty = space[period][s].Duty;
                var size = duty * duals.Prices[s].Max(Math.Abs);
                var claimed = duty * new PriceCurve(duals.Knots[s], duals.Prices[s]).Mean(0, duty);
                findings.AtMost(Check.PriceCurve, claimed - (Tolerance.Overrun * size), paid, size);
            }
        }
    }

    /// <summary>An exchanger above the threshold is below the bound, and in what is left of the box.</summary>
    private void CheckBox(BoxBounded step)
    {
        var (pricing, given, left, threshold, bound) = step;
        foreach (var (ends, duty) in known[(pricing.Candidate.Match.Hot, pricing.Candidate.Match.Cold)])
        {
            if (Contains(given, ends, duty, 0))
                Try(ends, new(duty, duty));
        }
        for (var sample = 0; sample < SamplesInBox; sample++)
            Try(exchangers.Within(given.Low, given.High), given.Duty);

        void Try(Ends ends, Interval duties)
        {
            if (ExcessOf(priced, pricing, ends, duties) is not var (excess, duty, size))
                return;
            findings.AtMost(Check.Box, excess, Math.Max(threshold, bound), size);
            if (Findings.IsAbove(excess, threshold, size))
                findings.Holds(Check.Box, Contains(left, ends, duty, 1e-9 * pricing.MostDuty), "cut off");
        }
    }

    private void Join(ProofTask task, ProofPeriod period, PeriodProof part)
    {
        var (proof, parts) = joined.Remove(period.Duals, out var before)
            ? (before.Proof.And(part), before.Parts + 1)
            : (part, 1);
        if (parts < task.Parts)
            joined[period.Duals] = (proof, parts);
        else
            CheckProof(task.Branchings, period, proof);
    }

    /// <summary>The lowered prices overpay no exchanger, and no network of the node is below the bound.</summary>
    private void CheckProof(CountRow[] branchings, ProofPeriod period, PeriodProof proof)
    {
        var (p, shares) = (period.Period, period.Shares);
        var problem = new Relaxation(context, p, shares, branchings);
        var (candidates, bound) = (problem.Candidates, proof.Bound(space, p));
        problem.Price(problem.Admissible(period.Duals));
        foreach (var pricing in double.IsFinite(bound) ? problem.Pricings.OfType<Pricing>() : [])
        {
            var (match, all) = (pricing.Candidate.Match, new Interval(0, double.PositiveInfinity));
            for (var sample = 0; sample < SamplesOfCandidate; sample++)
            {
                var ends = exchangers.Anywhere(match, p, pricing.Candidate.EndsAtTarget);
                if (ExcessOf(problem, pricing, ends, all) is var (excess, _, size))
                    findings.AtMost(Check.Excess, excess, proof.Shifts[match.Hot] + proof.Shifts[match.Cold], size);
            }
        }
        foreach (var witness in witnesses.Where(witness => witness.Meets(candidates, branchings)))
        {
            var cost = witness.UtilitiesIn(p) + (Shares.Plain(space, p) * witness.Removals);
            foreach (var (unit, number) in witness.Among(candidates))
            {
                var (candidate, needed) = (candidates.All[number], witness.AreaNeeded(unit, p));
                cost += (shares[candidates.Pairs.Count + candidate.Pair] * candidate.Law.Fixed)
                    + (shares[candidate.Pair] * (candidate.LeastAreaCost + candidate.AreaCost(needed)));
                findings.Holds(Check.Excess, needed == 0 || problem.Pricings[number] is not null, "held impossible");
            }
            findings.AtMost(Check.PeriodProof, bound, cost, Math.Abs(cost) + (2 * witness.Costs.Credits));
        }
    }

    /// <summary>Mostly at the largest duty, or that which fills the paid area; null if there is none.</summary>
    private (double Excess, double Duty, double Size)? ExcessOf(
        Relaxation problem, Pricing pricing, Ends ends, Interval duties)
    {
        var candidate = pricing.Candidate;
        var today = candidate.IsChange ? null : space.Case.Existing!.Exchangers[candidate.Existing];
        var shells = candidate.Surface.Shells > 0
            ? random.Next(candidate.FewestShells, candidate.Surface.Shells + 1)
            : default(int?);
        ExchangerProfile Built(ExchangerProfile plain) =>
            plain with { U = today?.U, Fouling = today?.Fouling, Shells = shells };
        if (exchangers.Size(candidate.Match, problem.Period, ends, candidate.Approach, Built, candidate.LeastCorrection)
            is not var (most, areaPerKw))
            return null;
        most = Math.Min(Math.Min(most, duties.High), candidate.MostArea / areaPerKw);
        var duty = random.Next(5) switch
        {
            0 => exchangers.Within(duties.Low, most),
            1 when candidate.PaidArea > 0 => Math.Min(most, candidate.PaidArea / areaPerKw),
            _ => most,
        };
        if (duty <= 0 || duty < duties.Low || duty > most)
            return null;
        var hot = pricing.HotPrices.Mean(ends.HotIn, ends.HotOut);
        var cold = pricing.ColdPrices.Mean(ends.ColdIn, ends.ColdOut);
        var cost = (pricing.Charge + (pricing.AreaShare * candidate.AreaCost(duty * areaPerKw))) / duty;
        return (hot + cold - cost, duty, Math.Abs(hot) + Math.Abs(cold) + cost);
    }
}
