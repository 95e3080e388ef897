using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The restricted master problem of all groups, in its dual: the prices that pay most for the streams' heat, while no
/// known column is paid more than its group bears for it, and the groups together bear no more than an exchanger costs.
/// The duals of the last are what is installed. Only the working candidates are in it.
/// </summary>
internal sealed class Master
{
    private readonly NodeProblem problem;
    private readonly NodeState start;
    private readonly BlockLp lp = new();
    private readonly int[] counts;

    /// <summary>By group and candidate; −1 for what it has not got.</summary>
    private readonly (int Charge, int AreaShare, int Count, int Area)[][] places;

    /// <summary>By group and column: its row, or −1 if it is left out, and the part of it that the row holds.</summary>
    private readonly (int Row, double Part)[][] rows;

    private readonly PriceVariables[] prices;

    /// <summary>A case with offers has one team.</summary>
    private readonly OfferRows? offers;

    /// <summary>By working candidate, what the area of a large one costs.</summary>
    private readonly double[] areaUnits;

    public Master(NodeProblem problem, NodeState start, int[] working)
    {
        (this.problem, this.start) = (problem, start);
        counts = [.. problem.Inventory.Rows.Select(AddCountPrice)];
        places = Array.ConvertAll(
            start.Groups, _ => Enumerable.Repeat((-1, -1, -1, -1), problem.Candidates.Count).ToArray());
        rows = Array.ConvertAll(start.Groups, group => Array.ConvertAll(group.Columns, _ => (-1, 1.0)));
        (prices, areaUnits) = (new PriceVariables[start.Groups.Length], new double[problem.Candidates.Count]);
        foreach (var c in working)
        {
            var candidate = problem.Candidates[c];
            var running = Array.Find(problem.Groups, group => group.Duties[candidate.Pair] > 0);
            areaUnits[c] = running?.TypicalAreaCost(candidate) ?? 0;
        }
        foreach (var team in problem.Teams)
        {
            var ties = BlockLp.AddTies(lp.Root);
            foreach (var c in working)
                AddTies(ties, team, c);
            foreach (var g in team)
            {
                prices[g] = new(lp, ties, problem.Space, problem.Groups[g], start.Groups[g].Duals);
                var columns = Enumerable.Range(0, rows[g].Length)
                    .ToLookup(i => start.Groups[g].Columns[i].Column.Candidate);
                foreach (var c in working.Where(c => problem.Groups[g].Duties[problem.Candidates[c].Pair] > 0))
                    AddCandidate(g, c, columns[c]);
            }
            offers = new(lp, ties, problem, start, prices, counts);
        }
    }

    /// <summary>Money: about what its solution leaves of its true value.</summary>
    public double Shortfall => (BindingPart * lp.Gap) + lp.Withheld;

    /// <inheritdoc cref="BlockLp.Solve"/>
    public NodeState Solve(double firstGap, double lastGap, double pull, CancellationToken cancellation)
    {
        lp.Solve(firstGap, lastGap, pull, cancellation);
        return start with
        {
            Counts = Array.ConvertAll(counts, lp.Value),
            Offers = offers?.Solution(),
            Groups = [.. start.Groups.Select((group, g) => new GroupState(
                group.Duals with
                {
                    Prices = prices[g].Solution(),
                    Charges = [.. places[g].Select((place, c) => ValueOr(place.Charge, group.Duals.Charges[c]))],
                    AreaShares =
                        [.. places[g].Select((place, c) => ValueOr(place.AreaShare, group.Duals.AreaShares[c]))],
                },
                [.. group.Columns.Zip(rows[g], (used, own) => used with { Amount = own.Part * AmountOf(own.Row) })],
                Array.ConvertAll(places[g], place => AmountOf(place.Count)),
                [.. places[g].Select((place, c) => AmountOf(place.Area) * areaUnits[c])]))],
        };

        double ValueOr(int variable, double kept) => variable < 0 ? kept : lp.Value(variable);
        double AmountOf(int constraint) => constraint < 0 ? 0 : lp.Amount(constraint);
    }

    private int AddCountPrice(CountRow row, int r)
    {
        var weight = problem.Scale / problem.Space.Running.Length;
        var unit = row.Measure switch
        {
            Measure.Capital => 1,
            Measure.Co2 => problem.Scale / Math.Max(row.Count, problem.UsualCo2),
            _ => CountWeight * weight,
        };
        var price = lp.AddVariable(lp.Root, row.Sign * row.Count, start.Counts[r], unit, CountWeight * weight);
        if (row.Penalty is { } most)
            lp.AddRow(lp.Root, [price], [1], most, CountWeight * weight, 0);
        return price;
    }

    private void AddTies(Front ties, int[] team, int c)
    {
        var (candidate, inventory, known) = (problem.Candidates[c], problem.Inventory, start.Groups[team[0]]);
        var (weight, (ofCharge, ofArea)) =
            (TieWeight * problem.WeightOf(team, candidate), problem.SharesOf(team, candidate));

        // A barrier needs some room, which an exchanger without a charge would not leave.
        var charge = Math.Max(problem.SmallCharge, candidate.Cost(0) - (HeldBackByMaster * problem.ChargeHeldBack(c)));
        var count = lp.AddTie(ties, ofCharge * charge, weight, known.Installed[c]);
        foreach (var r in inventory.RowsOf[c])
            lp.AddToTie(count, counts[r], ofCharge * inventory.PayOf(r, c));

        var area = -1;
        if (areaUnits[c] is > 0 and var unit)
        {
            area = lp.AddTie(ties, ofArea * unit, weight, known.AreaCosts[c] / unit);
            foreach (var r in inventory.RowsOf[c].Where(r => inventory.Rows[r].Measure == Measure.Capital))
                lp.AddToTie(area, counts[r], -ofArea * unit);
        }
        foreach (var g in team)
            (places[g][c].Count, places[g][c].Area) = (count, area);
    }

    private void AddCandidate(int g, int c, IEnumerable<int> columns)
    {
        var (candidate, group, (duals, known, _, _)) = (problem.Candidates[c], problem.Groups[g], start.Groups[g]);
        var (block, scaling) = (BlockLp.AddBlock(prices[g].BlockOf(candidate.Match)), group.DownscalingOf(candidate));
        var weight = TieWeight * group.Duties[candidate.Pair] * group.ScaleOf(candidate);
        ref var place = ref places[g][c];
        place.Charge = lp.AddVariable(block, 0, duals.Charges[c], weight, weight);
        lp.AddToTie(place.Count, place.Charge, scaling.OfCharge);
        if (place.Area >= 0)
        {
            place.AreaShare = lp.AddVariable(block, 0, duals.AreaShares[c], weight / areaUnits[c], weight);
            lp.AddToTie(place.Area, place.AreaShare, scaling.OfArea * areaUnits[c]);
            lp.AddToTie(place.Count, place.AreaShare, scaling.OfLeastArea(candidate));
        }

        var (hot, cold, _) = candidate.Match;
        var (hotEnd, coldEnd) = (duals.Knots[hot].Length, duals.Knots[hot].Length + duals.Knots[cold].Length);
        int[] own = place.Area < 0 ? [place.Charge] : [place.Charge, place.AreaShare];
        var co2 = problem.Inventory.Cap < 0 ? 0 : group.Co2Of(hot) + group.Co2Of(cold);
        int[] cap = co2 == 0 ? [] : [counts[problem.Inventory.Cap]];
        int[] variables = [.. prices[g].Of(hot), .. prices[g].Of(cold), .. own, .. cap];
        var hasStream = !problem.Space.IsUtility(candidate.Match.Stream);
        var clearance = hasStream ? 0 : problem.Clearance * group.ScaleOf(candidate);

        // The room that the barrier is left would be a fortune for each kW of a tiny column, so it stands in full size.
        var isFreeOfCharge = candidate.Law.Exponent >= 1
            && Math.Max(candidate.Cost(0), problem.Inventory.Charge(c, start.Counts)) < problem.SmallCharge;
        foreach (var i in columns)
        {
            var ((_, ends, duty, area), amount) = known[i];
            var coefficients = new double[coldEnd + 3];
            prices[g].AddPay(hot, ends.HotIn, ends.HotOut, duty, coefficients);
            prices[g].AddPay(cold, ends.ColdIn, ends.ColdOut, duty, coefficients.AsSpan(hotEnd));
            (coefficients[coldEnd], coefficients[coldEnd + 1]) = (-1, -candidate.AreaCost(area));
            coefficients[coldEnd + own.Length] = -duty * co2;

            // Without a stream a column may be vast, and would outweigh all others in the barrier.
            var typical = group.Duties[candidate.Pair] / duty;
            var part = isFreeOfCharge ? typical : hasStream ? 1 : Math.Min(1, typical);
            for (var k = 0; part != 1 && k < coefficients.Length; k++)
                coefficients[k] *= k == coldEnd && part > 1 ? 1 : part;
            rows[g][i] = (lp.AddRow(
                block, variables, coefficients, part * duty * (group.CostOf(hot) + group.CostOf(cold) - clearance),
                group.WeightOf(candidate, part * duty), amount / part), part);
        }
    }
}
