using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The <see cref="UtilitySystem"/> in the master problem. Each offer has a variable for what a unit of its capacity
/// earns at the prices, and one for what it then adds to the bound. The rows hold those at the knots' temperatures.
/// </summary>
internal sealed partial class OfferRows
{
    private readonly BlockLp lp;
    private readonly Front ties;
    private readonly NodeProblem problem;
    private readonly NodeState start;
    private readonly PriceVariables[] prices;
    private readonly int[] counts;

    /// <summary>In the order in which they were added, which is that of <see cref="OfferSolution"/>.</summary>
    private readonly List<int> ownVariables = [], ownRows = [];
    private readonly int[] shape;

    /// <summary>Null if it was of other rows.</summary>
    private readonly OfferSolution? last;

    /// <summary>By offer, the rows of the least and the most capacity; none if it has only one.</summary>
    private readonly (int Row, double Scale)[][] ends;

    /// <param name="counts">The variables of the inventory's rows.</param>
    public OfferRows(
        BlockLp lp, Front ties, NodeProblem problem, NodeState start, PriceVariables[] prices, int[] counts)
    {
        (this.lp, this.ties, this.problem, this.start, this.prices, this.counts) =
            (lp, ties, problem, start, prices, counts);
        shape = [problem.Groups.Length, .. Boxes.SelectMany(box => new[]
        {
            Math.Sign(box.Capacity.Low) + Math.Sign(box.Capacity.Width) + (2 * Math.Sign(box.Capacity.High)),
            KnotPlacing.Across(box.Low).Length, KnotPlacing.Across(box.High).Length, KnotsOf(box).Length,
        })];
        last = start.Offers is { } kept && kept.Shape.SequenceEqual(shape) ? kept : null;
        var earnings = Boxes.Select((box, o) =>
            box.IsAbsent ? null : box.Terms.IsPump ? AddPump(box, o) : box.Stores ? AddTank(box, o) : AddRing(box))
                .ToArray();
        ends = [.. Boxes.Zip(earnings, (box, earning) => earning is null ? [] : AddCapacity(box, earning))];
    }

    private OfferBox[] Boxes => problem.Inventory.System.Boxes;

    public OfferSolution Solution() =>
        new(Capacities(), shape, [.. ownVariables.Select(lp.Value)], [.. ownRows.Select(lp.Amount)]);

    private double[] Capacities() => [.. Boxes.Zip(ends, (box, rows) => rows is [var least, var most]
        ? double.Lerp(box.Capacity.Low, box.Capacity.High, PartOf(most) / (PartOf(least) + PartOf(most)))
        : box.Capacity.Low)];

    private double PartOf((int Row, double Scale) end) => end.Scale * lp.Amount(end.Row);

    /// <summary>Of what a side of an offer is paid in all.</summary>
    private double WeightOf(OfferBox box) => problem.Groups.Sum(group => WeightOf(group, box));

    private static double WeightOf(ScaledGroup group, OfferBox box) =>
        group.UsualDuty * (group.Scales[box.Terms.Hot] + group.Scales[box.Terms.Cold]) / 2;

    private double LastCapacity(OfferBox box, int o) =>
        Math.Clamp(start.Offers?.Capacities[o] ?? 0, box.Capacity.Low, box.Capacity.High);

    /// <summary>The value that the next variable starts from.</summary>
    private double StartOr(double guess) => last?.Values.ElementAtOrDefault(ownVariables.Count) ?? guess;

    private int AddVariable(Front block, double gain, double guess, double unit, double weight, bool isFree = false)
    {
        ownVariables.Add(lp.AddVariable(block, gain, StartOr(guess), unit, weight, isFree));
        return ownVariables[^1];
    }

    private int AddRow(Front block, int[] variables, double[] coefficients, double limit, double weight, double guess)
    {
        var amount = last?.Amounts.ElementAtOrDefault(ownRows.Count) ?? guess;
        ownRows.Add(lp.AddRow(block, variables, coefficients, limit, weight, amount));
        return ownRows[^1];
    }

    private OfferPrices PricesOn(int g, int side) => problem.Groups[g].PricesOnOffer(start.Groups[g].Duals, side);

    /// <summary>Opens the tie that sums what a unit of capacity earns.</summary>
    /// <param name="usual">A capacity, which turns that into money.</param>
    private Earning OpenEarning(OfferBox box, int o, double usual, double earned)
    {
        var (weight, capacity) = (WeightOf(box), LastCapacity(box, o));
        // The largest capacity is mostly far too large, and would magnify a poor guess.
        var (least, most) = (box.Capacity.Low, box.Capacity.High);
        earned = StartOr(most > FarBelow * capacity
            ? Math.Min(earned, (box.CostOf(most) - box.CostOf(least)) / most)
            : earned);
        var variable = AddVariable(lp.Root, 0, earned, weight / usual, RiseWeight * weight);
        var tie = lp.AddTie(ties, 0, TieWeight * weight, capacity / usual);
        lp.AddToTie(tie, variable, -usual);
        return new(variable, tie, usual, earned, capacity);
    }

    private (int Row, double Scale)[] AddCapacity(OfferBox box, Earning earning)
    {
        var (weight, inventory) = (WeightOf(box), problem.Inventory);
        double[] capacities = box.Capacity.Width > 0 ? [box.Capacity.Low, box.Capacity.High] : [box.Capacity.Low];
        var share = inventory.WholeShare(start.Counts);
        var budget = Array.FindIndex(inventory.Rows, row => row.Measure == Measure.Capital);
        var least = capacities.Min(capacity => (share * box.CostOf(capacity)) - (earning.Start * capacity));
        var worth = lp.AddVariable(lp.Root, 1, least, weight, RiseWeight * weight, isFree: true);
        var block = BlockLp.AddBlock(lp.Root);
        var part = box.Capacity.Width > 0 ? (earning.LastCapacity - box.Capacity.Low) / box.Capacity.Width : 0;
        return [.. capacities.Select((capacity, end) =>
        {
            var (scale, cost) = (1 / (1 + (capacity / earning.Usual)), box.CostOf(capacity));
            var row = lp.AddRow(
                block, budget < 0 ? [worth, earning.Variable] : [worth, earning.Variable, counts[budget]],
                [scale, scale * capacity, -scale * cost], scale * cost, TieWeight * weight,
                (end == 0 ? 1 - part : part) / scale);
            return (row, scale);
        })];
    }

    /// <summary>In each group and at each price of power, it earns at least what it would at any knots.</summary>
    private Earning AddPump(OfferBox box, int o)
    {
        var (terms, usual) = (box.Terms, Math.Min(box.Capacity.High, problem.Groups[0].UsualDuty));
        (double Low, double High, double Share)[] modes =
        [
            .. from low in KnotPlacing.Across(box.Low)
               from high in KnotPlacing.Across(box.High)
               select (low, high, terms.PowerShare(low, high)),
        ];
        var earners = new List<(int Variable, double Part, double Start)>();
        foreach (var (g, group) in problem.Groups.Index())
        {
            var (hot, cold, weight) =
                (PricesOn(g, terms.Hot), PricesOn(g, terms.Cold), WeightOf(group, box) * usual / group.UsualDuty);
            var (co2, cap) = (group.PowerAt(1, isCostFree: true)[0].Price, problem.Inventory.Cap);
            foreach (var (price, part) in group.PowerAt(0).Where(one => one.Part > 0))
            {
                var now = price + (co2 * start.Groups[g].Duals.Co2Price);
                var earned =
                    modes.Max(mode => -(mode.Share * now) - hot.At(mode.High) - ((1 - mode.Share) * cold.At(mode.Low)));
                var block = BlockLp.AddBlock(prices[g].Common);
                var earner = AddVariable(block, 0, Math.Max(0, earned), weight / usual, RiseWeight * part * weight);
                earners.Add((earner, part, Math.Max(0, earned)));
                int[] ofCap = cap < 0 ? [] : [counts[cap]];
                int[] variables = [.. prices[g].Of(terms.Hot), .. prices[g].Of(terms.Cold), earner, .. ofCap];
                foreach (var (low, high, share) in modes)
                {
                    var row = Pay(g, box, (high, -part * usual), (low, -part * usual * (1 - share)), more: 2);
                    (row[^2], row[^1]) = (-part * usual, -part * usual * share * co2);
                    AddRow(block, variables, row, part * usual * share * price, RowWeight * part * weight, 0);
                }
            }
        }
        var earning = OpenEarning(box, o, usual, earners.Sum(one => one.Part * one.Start));
        earners.ForEach(one => lp.AddToTie(earning.Tie, one.Variable, usual * one.Part));
        return earning;
    }

    /// <summary>The coefficients of a group's prices on both sides, for so many kW at a temperature on each.</summary>
    /// <param name="more">Places that are left after them.</param>
    private double[] Pay(int g, OfferBox box, (double At, double Heat) hot, (double At, double Heat) cold, int more)
    {
        var (terms, curves) = (box.Terms, problem.Groups[g].Curves);
        var first = prices[g].Of(terms.Hot).Length;
        var row = new double[first + prices[g].Of(terms.Cold).Length + more];
        prices[g].AddPayAt(terms.Hot, curves[terms.Hot]!.HeatAt(hot.At), hot.Heat, row);
        prices[g].AddPayAt(terms.Cold, curves[terms.Cold]!.HeatAt(cold.At), cold.Heat, row.AsSpan(first));
        return row;
    }

    /// <param name="Start">The variable's value at the prices that the master starts from.</param>
    private sealed record Earning(int Variable, int Tie, double Usual, double Start, double LastCapacity);
}

/// <summary>The offers' part of a master problem's solution.</summary>
/// <param name="Capacities">By offer, the mean of the capacities that it blends.</param>
/// <param name="Shape">Master problems of the same one have the same variables and rows for their offers.</param>
internal sealed record OfferSolution(double[] Capacities, int[] Shape, double[] Values, double[] Amounts);
