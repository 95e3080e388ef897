using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Finds the heat pumps and loops that a node's solution blends from several sizes or temperatures.</summary>
internal static class OfferBranching
{
    public static IEnumerable<Fork> Forks(SolverContext context, Candidates candidates, ColumnNode node) =>
        node.Limits.SystemIn(context).Boxes.Index().Where(entry => !entry.Item.IsAbsent).SelectMany(entry => new[]
        {
            OfCapacity(entry.Item, entry.Index, node.State!.Offers!.Capacities[entry.Index]),
            OfTemperature(context, candidates, node.State, entry.Item, new(entry.Index, Choice.Low, 0)),
            OfTemperature(context, candidates, node.State, entry.Item, new(entry.Index, Choice.High, 0)),
        }).OfType<Fork>();

    /// <summary>Under a concave law a blend of the least and the most costs less than its mean.</summary>
    private static Fork? OfCapacity(OfferBox box, int offer, double mean)
    {
        var (least, most) = (box.Capacity.Low, box.Capacity.High);
        if (!(most - least > LeastSpread * most))
            return null;
        var part = (mean - least) / (most - least);
        var saving = box.CostOf(mean) - double.Lerp(box.CostOf(least), box.CostOf(most), part);
        var at = !box.IsBought && box.Terms.Law.Fixed > 0 ? least
            : most > FarBelow * mean ? Headroom * mean
            : Math.Clamp(mean, double.Lerp(least, most, LeastOfRange / 2), double.Lerp(most, least, LeastOfRange / 2));
        return Of(new(offer, Choice.Capacity, at), saving);
    }

    private static Fork? OfTemperature(
        SolverContext context, Candidates candidates, NodeState state, OfferBox box, OfferCut cut)
    {
        var (range, blend) = (box[cut.Choice], new List<(double Temperature, double Worth)>());
        if (range.Width < 2 * ThinnestOnOffer)
            return null;
        foreach (var (duals, columns, _, _) in state.Groups)
        {
            var group = Grouping.Of(context)[duals.Group];
            foreach (var ((c, ends, duty, _), amount) in columns)
            {
                for (var end = 0; end < Ends.Count; end++)
                {
                    var (side, number) = (Ends.SideOf(end), box.Terms.On(Ends.SideOf(end)));
                    var (supply, target) = box.Terms.Offer.CourseOf(side, Choice.Low, Choice.High);
                    if (candidates.All[c].Match.On(side) != number || (end % 2 == 0 ? supply : target) != cut.Choice)
                        continue;
                    var temperature = group.Curves[number]!.TemperatureAt(ends.At(end));
                    blend.Add((temperature, amount * duty * group.Scales[number] / 2));
                }
            }
        }
        if (blend.Sum(one => one.Worth) is not (> 0 and var worth))
            return null;

        // Between two knots the prices cannot follow, even if all exchangers agree.
        var mean = blend.Sum(one => one.Worth * one.Temperature) / worth;
        var spread =
            (blend.Sum(one => one.Worth * Math.Abs(one.Temperature - mean)) / worth) + (range.Width / OfferSlices / 4);
        var at = Math.Clamp(mean, range.Low + (LeastOfRange * range.Width), range.High - (LeastOfRange * range.Width));
        return Of(cut with { At = at }, SpreadOfOffer * worth * spread / TypicalDifference);
    }

    private static Fork Of(OfferCut cut, double worth) => new(new(), 0, worth) { Cut = cut };
}
