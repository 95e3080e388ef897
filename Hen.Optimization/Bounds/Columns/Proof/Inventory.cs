using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>What the networks of a node have in common.</summary>
/// <param name="Cuts">They only name the candidates.</param>
/// <param name="Excluded">The candidates of which they have none.</param>
internal sealed record NodeLimits(ClassCut[] Cuts, CountRow[] Counts, int[] Excluded)
{
    public static NodeLimits None { get; } = new([], [], []);

    /// <summary>What they choose of the heat pumps and loops.</summary>
    public OfferMark[] Offers { get; init; } = [];

    public UtilitySystem SystemIn(SolverContext context) => new(DesignSpace.Of(context), Offers);

    public Candidates CandidatesIn(SolverContext context) => Candidates.Of(context).CutAt(Cuts);

    /// <summary>The same networks, in finer classes.</summary>
    public NodeLimits CutAt(SolverContext context, params ClassCut[] cuts)
    {
        var (finer, excluded) = (this with { Cuts = [.. Cuts, .. cuts] }, Excluded.ToHashSet());
        foreach (var (c, candidate) in finer.CandidatesIn(context).All.Index().Skip(CandidatesIn(context).All.Count))
        {
            if (excluded.Contains(candidate.CutFrom))
                excluded.Add(c);
        }
        return finer with { Excluded = [.. excluded] };
    }
}

/// <summary>
/// What is installed, which is all that the periods share: how many of each candidate, and their area. It says how much
/// of those costs the groups may bear together. The argument is "Periods" in docs/method.md.
/// </summary>
internal sealed class Inventory
{
    private readonly DesignSpace space;


    /// <summary>The number of the budget's row, or −1.</summary>
    private readonly int budget;

    /// <param name="isCostFree">Whether every cost counts as 0. A bound above 0 then leaves no network at all.</param>
    public Inventory(SolverContext context, NodeLimits limits, bool isCostFree = false)
    {
        (space, IsCostFree, Candidates) = (DesignSpace.Of(context), isCostFree, limits.CandidatesIn(context));
        Rows = [.. RowsOfCase(context), .. limits.Counts.Where(row => !row.Forbids)];
        budget = Array.FindIndex(Rows, row => row.Measure == Measure.Capital);
        (Cap, System) = (Array.FindIndex(Rows, row => row.Measure == Measure.Co2), limits.SystemIn(context));
        RowsOf = new int[Candidates.All.Count][];
        Allowed = AllowedBy(limits, Candidates);
        foreach (var c in Allowed)
            RowsOf[c] =
                [.. Enumerable.Range(0, Rows.Length).Where(r => r != Cap && Rows[r].Group.Holds(Candidates.All[c]))];
        Work.Add(Step.CountedCandidate, Allowed.Length * Rows.Length);
    }

    public bool IsCostFree { get; }

    /// <summary>The number of the row that caps the CO2, or −1.</summary>
    public int Cap { get; }

    public UtilitySystem System { get; }

    public Candidates Candidates { get; }

    /// <summary>The numbers of those that the node's networks may have.</summary>
    public int[] Allowed { get; }

    public CountRow[] Rows { get; }

    /// <summary>By allowed candidate, the rows that count it.</summary>
    public int[][] RowsOf { get; }

    public static int[] AllowedBy(NodeLimits limits, Candidates candidates)
    {
        var bans = Array.FindAll(limits.Counts, row => row.Forbids);
        return [.. Enumerable.Range(0, candidates.All.Count).Except(limits.Excluded)
            .Where(c => !Array.Exists(bans, ban => ban.Group.Holds(candidates.All[c])))];
    }

    /// <summary>What the rows add to the bound.</summary>
    public double Worth(double[] counts) => Rows.Select((row, r) => row.Sign * row.Count * counts[r]).Sum();

    /// <summary>What the heat pumps and loops add to it.</summary>
    public double WorthOfOffers(IReadOnlyList<PeriodGroup> groups, Duals duals) =>
        System.Least(groups, duals.Groups, WholeShare(duals.Counts), IsCostFree);

    public double Co2Price(double[] counts) => Cap < 0 ? 0 : counts[Cap];

    /// <summary>What a row pays for one of a candidate that it counts, at a price of 1.</summary>
    public double PayOf(int row, int candidate) =>
        Rows[row].Sign * (row == budget ? Candidates.All[candidate].Cost(0) : 1);

    /// <summary>What one of a candidate costs with its least area, less what the rows pay for it.</summary>
    public double Charge(int candidate, double[] counts)
    {
        var charge = IsCostFree ? 0 : Candidates.All[candidate].Cost(0);
        foreach (var r in RowsOf[candidate])
            charge -= counts[r] * PayOf(r, candidate);
        return charge;
    }

    /// <summary>What the area shares of a candidate may come to.</summary>
    public double WholeShare(double[] counts) => (IsCostFree ? 0 : 1) + (budget < 0 ? 0 : counts[budget]);

    /// <summary>
    /// What no group bears of a candidate's charge. A network with one costs so much more than the bound.
    /// </summary>
    public double ReducedCost(int candidate, IReadOnlyList<PeriodGroup> groups, Duals duals)
    {
        var own = Candidates.All[candidate];
        return Charge(candidate, duals.Counts) - duals.Groups.Select((part, g) =>
            groups[g].DownscalingOf(own).Claim(own, part.Charges[candidate], part.AreaShares[candidate])).Sum();
    }

    /// <summary>Duals near any that meet every condition but the pricing, which the master meets only nearly.</summary>
    /// <param name="groups">In the order of the duals' own. They must hold each period once.</param>
    public Duals Admissible(IReadOnlyList<PeriodGroup> groups, Duals proposed)
    {
        var held = groups.SelectMany(group => group.Periods).OrderBy(period => period);
        if (!held.SequenceEqual(Enumerable.Range(0, space.Periods)))
            throw new InvalidOperationException("The groups do not hold each period once.");
        var counts = Admissible(proposed.Counts);
        var duals = new Duals(
            [.. proposed.Groups.Zip(groups, (own, group) =>
                Admissible(own, group) with { Co2Price = Co2Price(counts) })],
            counts);
        foreach (var c in Allowed)
        {
            var candidate = Candidates.All[c];
            var shared = duals.Groups
                .Select((part, g) => groups[g].DownscalingOf(candidate).OfArea * part.AreaShares[c]).Sum();
            if (!(shared <= WholeShare(duals.Counts)))
                Array.ForEach(duals.Groups, part => part.AreaShares[c] *= WholeShare(duals.Counts) / shared);
            var (charge, spare) = (Math.Max(0, Charge(c, duals.Counts)), ReducedCost(c, groups, duals));
            if (spare >= 0)
                continue;
            foreach (var part in duals.Groups)
            {
                part.Charges[c] *= charge / (charge - spare);
                part.AreaShares[c] *= candidate.LeastAreaCost > 0 ? charge / (charge - spare) : 1;
            }
        }
        Work.Add(Step.ColumnExcess, Allowed.Length * groups.Count);
        return duals;
    }

    /// <summary>An exchanger may be idle in every period, so the rows may not pay more for one than it costs.</summary>
    public double[] Admissible(double[] proposed)
    {
        double[] counts = [.. Rows.Select((row, r) =>
            Math.Clamp(proposed.ElementAtOrDefault(r), 0, row.Penalty ?? double.MaxValue))];
        foreach (var c in Allowed)
        {
            var overpaid = -Charge(c, counts);
            foreach (var r in overpaid > 0 ? RowsOf[c] : [])
            {
                var cut = Rows[r].AtLeast ? Math.Min(overpaid, counts[r]) : 0;
                counts[r] -= cut;
                overpaid -= cut;
            }
        }
        return counts;
    }

    private static GroupDuals Admissible(GroupDuals duals, PeriodGroup group)
    {
        var prices = Array.ConvertAll(duals.Prices, own => (double[])own.Clone());
        foreach (var (side, own) in prices.Index())
        {
            var ceiling = group.IsOptional(side) ? 0 : double.PositiveInfinity;
            for (var k = own.Length - 1; k >= 0; k--)
                own[k] = ceiling = Math.Min(ceiling, own[k]);
        }
        return duals with
        {
            Prices = prices,
            Charges = Array.ConvertAll(duals.Charges, charge => Math.Max(0, charge)),
            AreaShares = Array.ConvertAll(duals.AreaShares, share => Math.Max(0, share)),
        };
    }

    private IEnumerable<CountRow> RowsOfCase(SolverContext context)
    {
        var (plant, all) = (space.Case, new Group());
        var (least, removal) = (UnitCount.Of(context).StillNeeded([]), IsCostFree ? 0 : plant.AnnualRemovalCost);
        if (least > 0)
            yield return new(all, AtLeast: true, least);
        foreach (var (number, _) in (plant.Existing?.Exchangers ?? []).Index())
        {
            yield return new(all with { Existing = number }, AtLeast: false, 1);
            if (plant.AnnualRemovalCost > 0)
                yield return new(all with { Existing = number }, AtLeast: true, 1) { Penalty = removal };
        }
        if (plant.Limits.Investment * plant.Economics.Annuity is { } capital)
            yield return new(all, AtLeast: false, capital * (1 + Tolerance.Overrun)) { Measure = Measure.Capital };
        if (plant.Limits.Co2 is { } tonnes)
            yield return new(all, AtLeast: false, (tonnes * (1 + Tolerance.Overrun)) + (2 * Tolerance.Rounding))
            {
                Measure = Measure.Co2,
            };
        if (plant.Limits.Units is { } units)
            yield return new(all, AtLeast: false, units);
        if (plant.Limits.Changes is { } changes)
            yield return new(all with { IsChange = true }, AtLeast: false, changes);
        foreach (var (pair, match) in Candidates.Pairs.Index())
        {
            if (plant.Required.Contains(new(space.Names[match.Hot], space.Names[match.Cold])))
                yield return new(all with { Pair = pair }, AtLeast: true, 1);
        }
    }
}
