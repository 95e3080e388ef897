using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>A dual solution of one period's relaxation.</summary>
/// <param name="Knots">By stream, in kW; none if it is off, and one if it has one temperature.</param>
/// <param name="Prices">By stream and knot: see <see cref="PriceCurve"/>. A soft stream's are not positive.</param>
/// <param name="Counts">By row of <see cref="Relaxation.Rows"/>, money per exchanger and year. Not negative.</param>
internal sealed record Duals(double[][] Knots, double[][] Prices, double[] Counts);

/// <summary>
/// One period as a sum of whole exchangers: the Dantzig–Wolfe relaxation. Any duals prove a bound, once what is known
/// of each candidate's excess is taken off them.
/// </summary>
internal sealed class Relaxation
{
    /// <summary>K. Only scales the prices.</summary>
    private const double TypicalDifference = 30;

    private readonly double[] shares;
    private readonly double costs;
    private readonly PriceCurve[] utilityPrices;

    /// <param name="shares">By pair, of its area costs; then by pair again, of its fixed charges.</param>
    /// <param name="branchings">What the networks to be bounded have in common.</param>
    /// <param name="isCostFree">Whether every cost counts as 0. A bound above 0 then leaves no network at all.</param>
    public Relaxation(
        SolverContext context, int period, double[] shares, CountRow[] branchings, bool isCostFree = false)
    {
        var plant = Plant = Superstructure.Of(context);
        (Period, costs) = (period, isCostFree ? 0 : 1);
        this.shares = shares = isCostFree ? new double[shares.Length] : shares;
        Candidates = Candidates.Of(context).CutAt(CountRow.SizeCuts(branchings));
        Curves = [.. plant[period].Select((side, n) =>
            side.IsOff ? null : new StreamCurve(side, plant.Sides[n], plant.IsFree))];
        Streams = [.. Enumerable.Range(0, plant.Streams).Where(s => Curves[s] is not null)];
        utilityPrices = [.. Enumerable.Range(plant.Streams, plant.Case.Utilities.Count)
            .Select(u => new PriceCurve([0], [-costs * plant.Weights[period] * plant.PriceOf(u, period)]))];
        Rows = [.. RowsOfCase(context), .. branchings];
        RowsOf = new int[]?[Candidates.All.Count];
        Pricings = new Pricing?[Candidates.All.Count];
        var held = new List<int>();
        foreach (var (c, candidate) in Candidates.All.Index())
        {
            var runs = plant.Runs(candidate.Match, period);
            held.Clear();
            for (var r = 0; r < Rows.Length; r++)
            {
                if (Rows[r].Group.Holds(candidate) && (runs || !Rows[r].OnlyRunning))
                    held.Add(r);
            }
            RowsOf[c] = held.Exists(r => Rows[r].Forbids) ? null : [.. held];
            if (runs && RowsOf[c] is not null && new Pricing(
                c, candidate, Curves[candidate.Match.Hot]!, Curves[candidate.Match.Cold]!,
                shares[candidate.Pair]) is { IsPossible: true } pricing)
                Pricings[c] = pricing;
        }
        Scales = PriceScales();
    }

    public Superstructure Plant { get; }

    public Candidates Candidates { get; }

    public int Period { get; }

    /// <summary>
    /// Money that is taken off every fixed charge. Prices that are found so leave the proof room for the tiny
    /// exchangers beside a jump in price, whose excess per kW is the hardest to bound and the dearest to miss.
    /// </summary>
    public double ChargeHeldBack { get; set; }

    /// <summary>By stream and utility; null where it is off.</summary>
    public StreamCurve?[] Curves { get; }

    /// <summary>Those that run.</summary>
    public int[] Streams { get; }

    public CountRow[] Rows { get; }

    /// <summary>By candidate, the rows that count it; null if one forbids it.</summary>
    public int[]?[] RowsOf { get; }

    /// <summary>By candidate; null if it can carry no heat.</summary>
    public Pricing?[] Pricings { get; }

    /// <summary>By stream, the size that its prices may be expected to have.</summary>
    public double[] Scales { get; }

    /// <summary>The size that the bound may be expected to have.</summary>
    public double Scale => Streams.Sum(s => Scales[s] * Curves[s]!.Duty);

    public static double[][] PlainShares(Superstructure plant, Candidates candidates) =>
        Shares.AllPlain(plant, 2 * candidates.Pairs.Count);

    /// <summary>This period's share of a candidate's fixed charge, and of its least area.</summary>
    public double FixedCharge(Candidate candidate) => Math.Max(
        0,
        (shares[Candidates.Pairs.Count + candidate.Pair] * candidate.Law.Fixed)
            + (shares[candidate.Pair] * candidate.LeastAreaCost) - ChargeHeldBack);

    /// <summary>A column of a wider node, moved to another size class if its own has been cut below it.</summary>
    public Column Reclassed(Column column) => Candidates.All[column.Candidate] is { Existing: < 0 } own
        && column.Area > own.MostArea * (1 + Tolerance.Rounding)
            ? column with { Candidate = Candidates.SizeClassOf(own.Pair, column.Area) }
            : column;

    /// <summary>What a kW of a candidate's utility costs in this period, weighted.</summary>
    public double UtilityCost(Candidate candidate) => Plant.Weights[Period] * Plant.PriceOf(candidate.Match, Period);

    /// <summary>The nearest duals that meet every condition but the pricing, which an LP meets only nearly.</summary>
    public Duals Admissible(Duals duals)
    {
        var prices = Array.ConvertAll(duals.Prices, own => (double[])own.Clone());
        foreach (var s in Streams)
        {
            var ceiling = Plant.IsSoft(s) ? 0 : double.PositiveInfinity;
            for (var k = prices[s].Length - 1; k >= 0; k--)
                prices[s][k] = ceiling = Math.Min(ceiling, prices[s][k]);
        }

        // An idle exchanger is a column too, so the counts may not pay more for one than it is charged.
        double[] counts = [.. Rows.Select((row, r) =>
            Math.Clamp(duals.Counts.ElementAtOrDefault(r), 0, row.Penalty ?? double.MaxValue))];
        foreach (var (c, candidate) in Candidates.All.Index())
        {
            var overpaid = RowsOf[c] is null ? 0 : -Charge(c, counts);
            foreach (var r in overpaid > 0 ? RowsOf[c]! : [])
            {
                var cut = Rows[r].AtLeast ? Math.Min(overpaid, counts[r]) : 0;
                (counts[r], overpaid) = (counts[r] - cut, overpaid - cut);
            }
        }
        return new(duals.Knots, prices, counts);
    }

    /// <summary>Sets the pricing problems to admissible duals.</summary>
    public void Price(Duals duals)
    {
        Work.Add(Step.PricedCandidate, Pricings.Length);
        PriceCurve[] curves =
            [.. duals.Knots.Zip(duals.Prices, (knots, prices) => new PriceCurve(knots, prices)), .. utilityPrices];
        foreach (var pricing in Pricings)
        {
            if (pricing is null)
                continue;
            (pricing.HotPrices, pricing.ColdPrices) =
                (curves[pricing.Candidate.Match.Hot], curves[pricing.Candidate.Match.Cold]);
            pricing.Charge = Math.Max(0, Charge(pricing.Number, duals.Counts));
        }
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

    /// <summary>
    /// The excess per kW to be let pass in a candidate, so that all of it takes so much off the bound.
    /// </summary>
    public Func<Candidate, double> Allowances(double loss)
    {
        var margins = Margins(loss);
        return candidate => margins[candidate.Match.Hot] + margins[candidate.Match.Cold];
    }

    /// <summary>A tolerance in money, made no coarser than is useful and no finer than the LP can resolve.</summary>
    public double Resolvable(double tolerance) => Math.Clamp(tolerance, 1e-6 * Scale, 2e-3 * Scale);

    /// <summary>By stream, how far its prices must be lowered to pay for no excess.</summary>
    /// <param name="excesses">By candidate, the most per kW.</param>
    /// <param name="loss">As given to <see cref="Allowances"/>.</param>
    public double[] Shifts(double[] excesses, double loss)
    {
        var shifts = Margins(loss);
        foreach (var c in Enumerable.Range(0, excesses.Length).Where(c => excesses[c] > 0).OrderBy(c => -excesses[c]))
        {
            var (hot, cold, _) = Candidates.All[c].Match;
            var smaller = Plant[Period][hot].Duty < Plant[Period][cold].Duty ? hot : cold;
            shifts[smaller] += Math.Max(0, excesses[c] - shifts[hot] - shifts[cold]);
        }
        return shifts;
    }

    /// <summary>What feasible duals prove, less what the verifier lets a heat balance be off by.</summary>
    public double Value(Duals duals)
    {
        var value = Rows.Select((row, r) => row.Sign * row.Count * duals.Counts[r]).Sum();
        foreach (var s in Streams)
        {
            var (prices, duty) = (duals.Prices[s], Curves[s]!.Duty);
            var largest = Math.Max(Math.Abs(prices[0]), Math.Abs(prices[^1]));
            value += duty * (new PriceCurve(duals.Knots[s], prices).Mean(0, duty) - (Tolerance.Overrun * largest));
        }
        return value;
    }

    private double Charge(int candidate, double[] counts)
    {
        var charge = FixedCharge(Candidates.All[candidate]);
        foreach (var r in RowsOf[candidate]!)
            charge -= Rows[r].Sign * counts[r];
        return charge;
    }

    /// <summary>By stream and utility, money per kW.</summary>
    private double[] Margins(double loss)
    {
        var part = loss > 0 ? loss / Scale : 0;
        return [.. Curves.Select((curve, n) => curve is { IsUtility: false } ? part * Scales[n] : 0)];
    }

    private IEnumerable<CountRow> RowsOfCase(SolverContext context)
    {
        var (plant, all) = (Plant.Case, new Group());
        yield return new(all, AtLeast: true, UnitCount.RunningIn(context, Period), OnlyRunning: true);
        var removal = costs * Shares.Plain(Plant, Period) * plant.AnnualRemovalCost;
        foreach (var (number, _) in (plant.Existing?.Exchangers ?? []).Index())
        {
            yield return new(all with { Existing = number }, AtLeast: false, 1);
            if (plant.AnnualRemovalCost > 0)
                yield return new(all with { Existing = number }, AtLeast: true, 1) { Penalty = removal };
        }
        if (plant.Limits.Units is { } units)
            yield return new(all, AtLeast: false, units);
        if (plant.Limits.Changes is { } changes)
            yield return new(all with { IsChange = true }, AtLeast: false, changes);
        foreach (var (pair, match) in Candidates.Pairs.Index())
        {
            if (plant.Required.Contains(new(Plant.Names[match.Hot], Plant.Names[match.Cold])))
                yield return new(all with { Pair = pair }, AtLeast: true, 1);
        }
    }

    /// <summary>The mean cost per kW of a stream's largest exchangers, and a part of the dearest utility.</summary>
    private double[] PriceScales()
    {
        var (costs, heats, utility) = (new double[Curves.Length], new double[Curves.Length], 0.0);
        foreach (var (candidate, duty) in Pricings.OfType<Pricing>().Select(p => (p.Candidate, p.MostDuty)))
        {
            var (hot, cold) = (Plant[Period][candidate.Match.Hot], Plant[Period][candidate.Match.Cold]);
            var area = LeastAreaCost.Of(candidate.Surface, candidate.Law, hot, cold).AreaFor(duty, TypicalDifference);
            var cost = Shares.Plain(Plant, Period) * (candidate.Law.Fixed + candidate.AreaCost(area));
            foreach (var n in (ReadOnlySpan<int>)[candidate.Match.Hot, candidate.Match.Cold])
                (costs[n], heats[n]) = (costs[n] + cost, heats[n] + duty);
            utility = Math.Max(utility, Math.Abs(UtilityCost(candidate)));
        }
        return [.. costs.Zip(heats, (cost, heat) =>
            (heat > 0 ? cost / heat : 0) + (utility / 4) is > 0 and var scale ? scale : 1)];
    }
}
