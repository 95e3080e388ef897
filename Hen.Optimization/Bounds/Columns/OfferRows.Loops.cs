using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>The rows of the loops.</summary>
internal sealed partial class OfferRows
{
    /// <summary>Without a tank it may get no more for heat at any temperature than it pays for it.</summary>
    private Earning? AddRing(OfferBox box)
    {
        foreach (var (g, group) in problem.Groups.Index())
        {
            var (block, duty, weight) = (BlockLp.AddBlock(prices[g].Common), group.UsualDuty, WeightOf(group, box));
            int[] variables = [.. prices[g].Of(box.Terms.Hot), .. prices[g].Of(box.Terms.Cold)];
            foreach (var row in KnotsOf(box).Select(knot => Pay(g, box, (knot, -duty), (knot, -duty), 0)))
                AddRow(block, variables, row, -2 * problem.Clearance * weight, RowWeight * weight, 0);
        }
        return null;
    }

    /// <summary>
    /// Its heat has a value between its two prices: a part for each group, and one for each temperature. Over a cycle
    /// the latter cancels. A kWh of the tank earns what the former rises by.
    /// </summary>
    private Earning AddTank(OfferBox box, int o)
    {
        var (knots, groups, space) = (KnotsOf(box), problem.Groups, problem.Space);
        var (duty, whole) = (groups[0].UsualDuty, WeightOf(box));
        var times = Array.ConvertAll(groups, group => group.Periods.Sum(HoursOf) / space.CycleHours);
        double[][] middles = [.. groups
            .Select((_, g) => (Hot: PricesOn(g, box.Terms.Hot), Cold: PricesOn(g, box.Terms.Cold)))
            .Select(own => Array.ConvertAll(knots, knot => (own.Cold.At(knot) - own.Hot.At(knot)) / 2))];
        double[] byKnot =
            [.. knots.Select((_, k) => middles.Where((_, g) => times[g] > 0).Sum(own => own[k] - own.Average()))];
        var ofKnots = Array.ConvertAll(byKnot, value =>
            AddVariable(lp.Root, 0, value, whole / duty, RiseWeight * whole / knots.Length, isFree: true));
        var values = new (int Variable, double Start)[groups.Length];
        foreach (var (g, group) in groups.Index())
        {
            var (block, weight) = (BlockLp.AddBlock(prices[g].Common), WeightOf(group, box));
            var middle = middles[g].Average();
            values[g] = (AddVariable(lp.Root, 0, middle, weight / duty, RiseWeight * weight, isFree: true), middle);
            int[] variables =
                [.. prices[g].Of(box.Terms.Hot), .. prices[g].Of(box.Terms.Cold), values[g].Variable, .. ofKnots];
            foreach (var (k, knot) in knots.Index())
            {
                foreach (var sign in (ReadOnlySpan<int>)[-1, 1])
                {
                    var row = Pay(g, box, (knot, sign < 0 ? -duty : 0), (knot, sign > 0 ? -duty : 0), 1 + knots.Length);
                    (row[^(1 + knots.Length)], row[^(knots.Length - k)]) = (sign * duty, sign * duty * times[g]);
                    AddRow(block, variables, row, -problem.Clearance * weight, RowWeight * weight, 0);
                }
            }
        }
        return AddRises(box, o, values);

        // A period's hours go to the points around it as its weight does, since heat has its value where it costs.
        double HoursOf(int p) => space.WeightWithPoints(space.PeriodOf(p)) is > 0 and var weight
            ? space.Case.Periods[p].Hours!.Value * space.Weights[p] / weight
            : space.Case.Periods[p].HoursInCycle;
    }

    /// <param name="values">By group, of a kW.</param>
    private Earning AddRises(OfferBox box, int o, (int Variable, double Start)[] values)
    {
        var space = problem.Space;
        var terms = problem.Groups.SelectMany((group, g) => group.Periods.Zip(group.Parts, (p, part) =>
            (Period: space.PeriodOf(p), Group: g, PerHour: part / space.Case.Periods[p].Hours!.Value)))
                .ToLookup(one => one.Period);
        int[] cycle = [.. terms.Select(own => own.Key).Order()];

        // Periods of one group have one value of a kWh, unless points around them add to it.
        int KindOf(int period) => terms[period].Count() == 1 ? terms[period].First().Group : -1 - period;
        var steps = cycle.Zip(cycle.Skip(1).Append(cycle[0])).Where(step => KindOf(step.First) != KindOf(step.Second))
            .GroupBy(step => (KindOf(step.First), KindOf(step.Second)), (_, alike) =>
                (Step: alike.First(), Count: alike.Count())).ToList();
        var fillings = Math.Max(1, steps.Sum(one => one.Count) / 4);
        var usual = Math.Min(box.Capacity.High, problem.Groups[0].UsualDuty * space.CycleHours / fillings);
        var rises = new List<(int Variable, int Count, double Start)>();
        foreach (var ((from, to), count) in steps)
        {
            var change = terms[to].Concat(terms[from].Select(one => one with { PerHour = -one.PerHour }))
                .AggregateBy(one => one.Group, 0.0, (sum, one) => sum + one.PerHour).ToList();
            var (block, rise) =
                (BlockLp.AddBlock(ties), Math.Max(0, change.Sum(one => one.Value * values[one.Key].Start)));
            var unit = WeightOf(box) / problem.Groups[0].UsualDuty / space.CycleHours;
            var variable = AddVariable(block, 0, rise, unit, RiseWeight * count * usual * unit);
            AddRow(
                block, [variable, .. change.Select(one => values[one.Key].Variable)],
                [-count * usual, .. change.Select(one => count * usual * one.Value)], 0,
                RowWeight * count * usual * unit, 0);
            rises.Add((variable, count, rise));
        }
        var earning = OpenEarning(box, o, usual, rises.Sum(one => one.Count * one.Start));
        rises.ForEach(one => lp.AddToTie(earning.Tie, one.Variable, usual * one.Count));
        return earning;
    }

    private double[] KnotsOf(OfferBox box) =>
        Array.ConvertAll(
            start.Groups[0].Duals.Knots[box.Terms.Cold], problem.Groups[0].Curves[box.Terms.Cold]!.TemperatureAt);
}
