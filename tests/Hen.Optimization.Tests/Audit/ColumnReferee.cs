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
    private readonly Dictionary<PeriodGroup, Member[]> membersByGroup = [];

    /// <summary>The problem whose boxes are being bounded, and the witnesses' exchangers in its periods.</summary>
    private Relaxation priced = null!;
    private ILookup<(int Hot, int Cold), (Member Member, Ends Ends, double Duty)> known = null!;

    public void See(ProofStep step)
    {
        switch (step)
        {
            case PricesSet prices:
                CheckPrices(prices.Problem);
                break;
            case BoxBounded box:
                CheckBox(box);
                break;
            case NodeForked fork:
                foreach (var witness in witnesses.Where(witness => IsIn(witness, fork.Node)))
                {
                    var homes = fork.Children.Count(child => IsIn(witness, child));
                    var cutsOffer = fork.Children.Any(child => child.Limits.Offers != fork.Node.Limits.Offers);
                    findings.Holds(Check.Fork, homes == 1 || (cutsOffer && homes > 1), "lost");
                }
                break;
            case NodeProven proof:
                CheckProof(proof);
                break;
        }
    }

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

    private bool IsIn(Witness witness, ColumnNode node) => witness.IsIn(new(context, node.Limits));

    /// <summary>Every network is paid at least what the prices are worth.</summary>
    private void CheckPrices(Relaxation problem)
    {
        var (group, duals, members) = (problem.Group, problem.Duals, MembersOf(problem.Group));
        priced = problem;
        known = (
            from unit in witnesses.SelectMany(witness => witness.Units)
            from member in members
            let duty = unit.Duties[member.Period]
            where duty > 0
            select (unit.Match, Known: (member, member.Forth(unit.Match, unit.EndsIn(member.Period)), duty)))
            .ToLookup(one => (one.Match.Hot, one.Match.Cold), one => one.Known);
        foreach (var witness in witnesses)
        {
            foreach (var side in group.Priced)
            {
                var paid = members.Sum(member => member.Part * witness.Units
                    .Where(unit => unit.Match.Touches(side) && unit.Duties[member.Period] > 0)
                    .Sum(unit => Pay(unit, member, side, duals)));
                var alone = duals with
                {
                    Prices = [.. duals.Prices.Select((own, other) => other == side ? own : new double[own.Length])],
                };
                findings.AtMost(
                    Check.PriceCurve, group.Worth(alone), paid, group.Heats[side] * duals.Prices[side].Max(Math.Abs));
            }
        }
    }

    private double Pay(Witness.Unit unit, Member member, int side, GroupDuals duals)
    {
        if (space.IsUtility(side))
            return unit.Duties[member.Period] * duals.Prices[side][0];
        double Worth(double heat) => Integral(duals.Knots[side], duals.Prices[side], member.Forth(side, heat));
        var passage = unit.Profiles[member.Period]!.Value.On(space.Sides[side]);
        return passage.Flow * member.FlowOf(side) * (Worth(passage.HeatOut) - Worth(passage.HeatIn));
    }

    /// <summary>Where a member lies on an envelope, that is nowhere worse, and its utilities cost it no less.</summary>
    private void CheckEnvelopes(PeriodGroup group, Member member)
    {
        var states = space.Case.SidesIn(space.Case.Periods[member.Period]);
        foreach (var (side, state) in states.Index().Where(one => !one.Item.IsOff))
        {
            var (heat, sign) = (exchangers.Within(0, state.Duty), space.Sides[side] == Side.Hot ? -1 : 1);
            var level = group.Curves[side]!.LevelAt(member.Forth(side, heat));
            findings.AtMost(Check.Envelope, level, sign * state.TemperatureAt(heat), 1);
            var cost = space.IsUtility(side) ? space.Weights[member.Period] * space.PriceOf(side, member.Period) : 0;
            findings.AtMost(Check.Envelope, member.Part * group.CostOf(side), cost, Math.Abs(cost));
        }
    }

    /// <summary>An exchanger above the threshold is below the bound, and in what is left of the box.</summary>
    private void CheckBox(BoxBounded step)
    {
        var (pricing, given, left, threshold, bound) = step;
        if (space.UsesOffer(pricing.Candidate.Match))
            return;
        foreach (var (member, ends, own) in known[(pricing.Candidate.Match.Hot, pricing.Candidate.Match.Cold)])
        {
            if (own / member.ScaleOf(pricing.Candidate) is var duty && Contains(given, ends, duty, 0))
                Try(member, ends, new(duty, duty));
        }
        for (var sample = 0; sample < SamplesInBox; sample++)
            Try(AnyOf(priced.Group), exchangers.Within(given.Low, given.High), given.Duty);

        void Try(Member member, Ends ends, Interval duties)
        {
            if (ExcessOf(member, pricing, ends, duties) is not var (excess, duty, size))
                return;
            findings.AtMost(Check.Box, excess, Math.Max(threshold, bound), size);
            if (Findings.IsAbove(excess, threshold, size))
                findings.Holds(Check.Box, Contains(left, ends, duty, 1e-9 * pricing.MostDuty), "cut off");
        }
    }

    private Member[] MembersOf(PeriodGroup group) => membersByGroup.GetValueOrDefault(group)
        ?? (membersByGroup[group] = [.. group.Periods.Select((_, place) => new Member(space, group, place))]);

    private Member AnyOf(PeriodGroup group) => MembersOf(group)[random.Next(group.Periods.Length)];

    /// <summary>No network of the node is below its bound, nor below that of any candidate which it has.</summary>
    private void CheckProof(NodeProven proof)
    {
        var inside = witnesses.FindAll(witness => witness.IsIn(proof.Inventory));
        foreach (var (group, duals, own) in proof.Groups.Zip(proof.Duals.Groups, proof.Proofs))
        {
            var problem = new Relaxation(
                group, proof.Inventory.Candidates, proof.Inventory.Allowed, proof.Inventory.System, duals,
                proof.Inventory.IsCostFree);
            var sampled = problem.Pricings.OfType<Pricing>().Where(one => !space.UsesOffer(one.Candidate.Match));
            foreach (var pricing in group.Priced.Length > 0 ? sampled : [])
                CheckCandidate(problem, pricing, own);
            foreach (var witness in inside)
                CheckGroup(problem, own, witness, proof.Inventory.IsCostFree);
            if (group.Priced.Length > 0)
                CheckEnvelopes(group, AnyOf(group));
        }
        foreach (var witness in inside)
        {
            var (cost, size) = (proof.Inventory.IsCostFree ? 0 : witness.Costs.Total, witness.Costs.Magnitude);
            findings.AtMost(Check.NodeProof, proof.Bound, cost, size);
            if (space.Offers.Length > 0)
                CheckOffers(proof, witness);
            var numbers = witness.Among(proof.Inventory.Candidates).Select(one => one.Number).ToHashSet();
            foreach (var (_, bound) in proof.WithCandidates.Where(one => numbers.Contains(one.Candidate)))
                findings.AtMost(Check.Exclusion, bound, cost, size);
        }
    }

    /// <summary>A network's pumps and loops cost no less than is claimed, with their power and their pay.</summary>
    private void CheckOffers(NodeProven proof, Witness witness)
    {
        var (inventory, plant, design) = (proof.Inventory, space.Case, witness.Design);
        GroupDuals[] lowered = [.. proof.Duals.Groups.Zip(proof.Proofs, (own, of) => own.Lowered(of.Shifts))];
        List<double> terms = [.. proof.Groups.Zip(lowered, (group, duals) => PayOnOffers(group, duals, witness))];
        foreach (var circuit in Circuit.Of(plant, design.Network))
        {
            terms.Add(inventory.WholeShare(proof.Duals.Counts) * circuit.Cost);
            terms.AddRange(plant.Periods.Select(plant.PowerIn).Select((power, p) =>
                space.Weights[p] * circuit.Power(design.Duties[p])
                * ((inventory.IsCostFree ? 0 : power.Price) + (inventory.Co2Price(proof.Duals.Counts) * power.Co2))));
        }
        var claimed = inventory.WorthOfOffers(proof.Groups, proof.Duals with { Groups = lowered });
        findings.AtMost(Check.OfferPay, claimed, terms.Sum(), terms.Sum(Math.Abs));
    }

    /// <summary>What a network's exchangers are paid on the sides of its pumps and loops.</summary>
    private double PayOnOffers(PeriodGroup group, GroupDuals duals, Witness witness)
    {
        var paid = 0.0;
        foreach (var (o, terms) in space.Offers.Index())
        {
            foreach (var side in Enum.GetValues<Side>())
            {
                var duty = witness.Units.Where(unit => unit.Match.Touches(terms.On(side)))
                    .Sum(unit => group.Periods.Zip(group.Parts, (period, part) => part * unit.Duties[period]).Sum());
                if (duty == 0)
                    continue;
                var (supply, target) = terms.Offer.CourseOf(side, Choice.Low, Choice.High);
                var prices = group.PricesOnOffer(duals, terms.On(side));
                paid += duty * (prices.At(witness.ChoiceOf(o, supply)) + prices.At(witness.ChoiceOf(o, target))) / 2;
            }
        }
        return paid;
    }

    /// <summary>
    /// The lowered prices overpay no exchanger, and the members together bear no more than the group claims.
    /// </summary>
    private void CheckCandidate(Relaxation problem, Pricing pricing, GroupProof proof)
    {
        var (candidate, all) = (problem.Candidates.All[pricing.Number], new Interval(0, double.PositiveInfinity));
        for (var sample = 0; sample < SamplesOfCandidate; sample++)
        {
            var member = AnyOf(problem.Group);
            var own = exchangers.Anywhere(candidate.Match, member.Period, candidate.EndsAtTarget);
            var isInClass = candidate.Marks.All(mark => mark.Cut.Nozzle!.Value is var (end, period)
                && (period != member.Period || mark.IsBeyond == own.At(end) > mark.Cut.At));
            if (isInClass
                && ExcessOf(member, pricing, member.Forth(candidate.Match, own), all) is var (excess, _, size))
                findings.AtMost(Check.Excess, excess, pricing.SumOf(proof.Shifts), size);
        }

        var area = Math.Min(candidate.MostArea, candidate.PaidArea + Math.Pow(1e4, random.NextDouble()) - 1);
        var borne = MembersOf(problem.Group).Sum(member => member.Part * member.ScaleOf(candidate)
            * (pricing.Charge + (pricing.AreaShare * candidate.AreaCost(area / member.ScaleOf(candidate)))));
        findings.AtMost(Check.Downscaling, borne, Claim(problem, pricing.Number, area), borne);
    }

    private void CheckGroup(Relaxation problem, GroupProof proof, Witness witness, bool isCostFree)
    {
        var paid = PayOnOffers(problem.Group, problem.Duals.Lowered(proof.Shifts), witness);
        var cost = (isCostFree ? 0 : problem.Group.Periods.Sum(witness.UtilitiesIn))
            + (problem.Duals.Co2Price * problem.Group.Periods.Sum(witness.Co2In));
        foreach (var (unit, number) in witness.Among(problem.Candidates))
        {
            cost += Claim(problem, number, problem.Group.Periods.Max(period => witness.AreaNeeded(unit, period)));
            foreach (var member in MembersOf(problem.Group).Where(member => unit.Duties[member.Period] > 0))
            {
                var needed = witness.AreaNeeded(unit, member.Period) / member.ScaleOf(problem.Candidates.All[number]);
                var most = problem.Pricings[number]?.Candidate.MostArea * (1 + Tolerance.Overrun);
                findings.Holds(Check.Excess, needed <= most, "held impossible");
            }
        }
        var size = Math.Abs(cost) + Math.Abs(paid) + (2 * witness.Costs.Credits);
        findings.AtMost(Check.PeriodProof, proof.Bound(problem.Group), cost - paid, size);
    }

    private static double Claim(Relaxation problem, int number, double area)
    {
        var (candidate, share) = (problem.Candidates.All[number], problem.Duals.AreaShares[number]);
        var scaling = problem.Group.DownscalingOf(candidate);
        return scaling.Claim(candidate, problem.Duals.Charges[number], share)
            + (scaling.OfArea * share * candidate.AreaCost(area));
    }

    /// <summary>
    /// Of a member's, at the envelopes' scale. Mostly at the largest duty, or that which fills the paid area.
    /// </summary>
    private (double Excess, double Duty, double Size)? ExcessOf(
        Member member, Pricing pricing, Ends ends, Interval duties)
    {
        var candidate = pricing.Candidate;
        var today = candidate.IsChange ? null : space.Case.Existing!.Exchangers[candidate.Existing];
        var shells = candidate.Surface.Shells > 0
            ? random.Next(candidate.FewestShells, candidate.Surface.Shells + 1)
            : default(int?);
        ExchangerProfile Built(ExchangerProfile plain) =>
            plain with { U = today?.U, Fouling = today?.Fouling, Shells = shells };
        if (member.Back(candidate.Match, ends) is not { } own
            || exchangers.Size(
                candidate.Match, member.Period, own, candidate.Approach, Built, candidate.LeastCorrection)
                is not var (most, areaPerKw))
            return null;
        most = Math.Min(Math.Min(most / member.ScaleOf(candidate), duties.High), candidate.MostArea / areaPerKw);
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
