using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>A dual solution of one period's relaxation.</summary>
/// <param name="Knots">By stream, in kW; none if it is off, and one if it has one temperature.</param>
/// <param name="Prices">By stream and knot: see <see cref="PriceCurve"/>. A soft stream's are not positive.</param>
/// <param name="Counts">By row of <see cref="Relaxation.Rows"/>, money for each that it counts. Not negative.</param>
internal sealed record Duals(double[][] Knots, double[][] Prices, double[] Counts);

/// <summary>
/// One period as a sum of whole exchangers: the Dantzig–Wolfe relaxation. Any duals prove a bound, once what is known
/// of each candidate's excess is taken off them. The argument is "The bound from whole exchangers" in docs/method.md.
/// </summary>
internal class Relaxation
{
    private readonly double[] shares;
    private readonly PriceCurve[] utilityPrices;

    /// <summary>The number of the budget's row, or −1.</summary>
    private readonly int budget;

    /// <param name="shares">By pair, of its area costs; then by pair again, of its fixed charges.</param>
    /// <param name="branchings">What the networks to be bounded have in common.</param>
    /// <param name="isCostFree">Whether every cost counts as 0. A bound above 0 then leaves no network at all.</param>
    public Relaxation(
        SolverContext context, int period, double[] shares, CountRow[] branchings, bool isCostFree = false)
    {
        (Space, Period, IsCostFree) = (DesignSpace.Of(context), period, isCostFree);
        this.shares = isCostFree ? new double[shares.Length] : shares;
        Candidates = Candidates.Of(context).CutAt(CountRow.SizeCuts(branchings));
        Curves = [.. Space[period].Select((side, n) =>
            side.IsOff ? null : new LevelCurve(side, Space.Sides[n], Space.IsFree))];
        Streams = [.. Enumerable.Range(0, Space.Streams).Where(s => Curves[s] is not null)];
        var weight = isCostFree ? 0 : Space.Weights[period];
        utilityPrices = [.. Enumerable.Range(Space.Streams, Space.Case.Utilities.Count)
            .Select(u => new PriceCurve([0], [-weight * Space.PriceOf(u, period)]))];
        Rows = [.. RowsOfCase(context), .. branchings];
        budget = Array.FindIndex(Rows, row => row.Measure == Measure.Capital);
        RowsOf = [.. Candidates.All.Select(RowsThatCount)];
        Pricings = [.. Candidates.All.Select(PricingOf)];
    }

    public bool IsCostFree { get; }

    public DesignSpace Space { get; }

    public Candidates Candidates { get; }

    public int Period { get; }

    /// <summary>
    /// Money that is taken off every fixed charge. Prices that are found so leave the proof room for the tiny
    /// exchangers beside a jump in price, whose excess per kW is the hardest to bound and the dearest to miss.
    /// </summary>
    public double ChargeHeldBack { get; set; }

    /// <summary>By stream and utility; null where it is off.</summary>
    public LevelCurve?[] Curves { get; }

    /// <summary>Those that run.</summary>
    public int[] Streams { get; }

    public CountRow[] Rows { get; }

    /// <summary>By candidate, the rows that count it; null if one forbids it.</summary>
    public int[]?[] RowsOf { get; }

    /// <summary>By candidate; null if it can carry no heat.</summary>
    public Pricing?[] Pricings { get; }

    /// <summary>This period's share of a candidate's fixed charge, and of its least area.</summary>
    public double FixedCharge(Candidate candidate) => Math.Max(
        0,
        (shares[Candidates.Pairs.Count + candidate.Pair] * candidate.Law.Fixed)
            + (shares[candidate.Pair] * candidate.LeastAreaCost) - ChargeHeldBack);

    /// <summary>This period's share of a candidate's area cost.</summary>
    public double AreaShare(Candidate candidate) => shares[candidate.Pair];

    /// <summary>What a column adds to a row that counts its candidate.</summary>
    public double UseOf(CountRow row, in Column column) => row.Measure switch
    {
        Measure.Duty => column.Duty,
        Measure.Capital => Candidates.All[column.Candidate].Cost(column.Area),
        _ => 1,
    };

    /// <summary>The nearest duals that meet every condition but the pricing, which an LP meets only nearly.</summary>
    public Duals Admissible(Duals duals)
    {
        var prices = Array.ConvertAll(duals.Prices, own => (double[])own.Clone());
        foreach (var s in Streams)
        {
            var ceiling = Space.IsSoft(s) ? 0 : double.PositiveInfinity;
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
                counts[r] -= cut;
                overpaid -= cut;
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
        foreach (var (r, row) in Rows.Index().Where(entry => entry.Item.Measure == Measure.Duty))
            curves[row.Group.Stream!.Value] = new([0], [curves[row.Group.Stream.Value].At(0) - duals.Counts[r]]);
        foreach (var pricing in Pricings)
        {
            if (pricing is null)
                continue;
            (pricing.HotPrices, pricing.ColdPrices) =
                (curves[pricing.Candidate.Match.Hot], curves[pricing.Candidate.Match.Cold]);
            pricing.Charge = Math.Max(0, Charge(pricing.Number, duals.Counts));
            pricing.AreaShare = AreaShare(pricing.Candidate) + (budget < 0 ? 0 : duals.Counts[budget]);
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

    /// <summary>By stream, how far its prices must be lowered to pay for no excess.</summary>
    /// <param name="excesses">By candidate, the most per kW.</param>
    /// <param name="margins">By stream and utility: the least shifts. A utility's is 0.</param>
    public double[] Shifts(double[] excesses, double[] margins)
    {
        double[] shifts = [.. margins];
        foreach (var c in Enumerable.Range(0, excesses.Length).Where(c => excesses[c] > 0).OrderBy(c => -excesses[c]))
        {
            var (hot, cold, _) = Candidates.All[c].Match;
            var smaller = Space[Period][hot].Duty < Space[Period][cold].Duty ? hot : cold;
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
            var mean = new PriceCurve(duals.Knots[s], prices).Mean(0, duty);
            value += duty * (mean - (Tolerance.Overrun * largest));
        }
        return value;
    }

    private int[]? RowsThatCount(Candidate candidate)
    {
        var runs = Space.Runs(candidate.Match, Period);
        var rows = new List<int>();
        for (var r = 0; r < Rows.Length; r++)
        {
            if (Rows[r].Group.Holds(candidate) && (runs || !Rows[r].OnlyRunning))
                rows.Add(r);
        }
        return rows.Exists(r => Rows[r].Forbids) ? null : [.. rows];
    }

    private Pricing? PricingOf(Candidate candidate, int number)
    {
        var (hot, cold) = (Curves[candidate.Match.Hot], Curves[candidate.Match.Cold]);
        if (hot is null || cold is null || RowsOf[number] is null)
            return null;
        var pricing = new Pricing(number, candidate, hot, cold, Space.Case.Periods[Period].IsWithinRanges);
        return pricing.IsPossible ? pricing : null;
    }

    private double Charge(int candidate, double[] counts)
    {
        var charge = FixedCharge(Candidates.All[candidate]);
        foreach (var r in RowsOf[candidate]!)
            charge -= Rows[r].Sign * counts[r] * UseOf(Rows[r], new(candidate, default, 0, 0));
        return charge;
    }

    private IEnumerable<CountRow> RowsOfCase(SolverContext context)
    {
        var (plant, all) = (Space.Case, new Group());
        yield return new(all, AtLeast: true, UnitCount.RunningIn(context, Period), OnlyRunning: true);
        var removal = IsCostFree ? 0 : Shares.Plain(Space, Period) * plant.AnnualRemovalCost;
        foreach (var (number, _) in (plant.Existing?.Exchangers ?? []).Index())
        {
            yield return new(all with { Existing = number }, AtLeast: false, 1);
            if (plant.AnnualRemovalCost > 0)
                yield return new(all with { Existing = number }, AtLeast: true, 1) { Penalty = removal };
        }
        if (plant.Limits.Investment * plant.Economics.Annuity is { } capital)
            yield return new(all, AtLeast: false, capital * (1 + Tolerance.Overrun)) { Measure = Measure.Capital };
        for (var utility = Space.Streams; utility < Space.Names.Length; utility++)
        {
            var supply = Space[Period][utility].HeatWithin(0);
            if (double.IsFinite(supply))
                yield return new(all with { Stream = utility }, AtLeast: false, supply) { Measure = Measure.Duty };
        }
        if (plant.Limits.Units is { } units)
            yield return new(all, AtLeast: false, units);
        if (plant.Limits.Changes is { } changes)
            yield return new(all with { IsChange = true }, AtLeast: false, changes);
        foreach (var (pair, match) in Candidates.Pairs.Index())
        {
            if (plant.Required.Contains(new(Space.Names[match.Hot], Space.Names[match.Cold])))
                yield return new(all with { Pair = pair }, AtLeast: true, 1);
        }
    }
}
