using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// Where the prices of a period may bend. Any knots give a valid bound; well placed ones give a high one.
/// </summary>
internal static class KnotPlacing
{
    /// <summary>Prices of 0, with knots at the kinks, beside the pinch, and evenly between.</summary>
    /// <param name="pinch">With every stream shifted by its contribution.</param>
    public static Duals First(Relaxation problem, double? pinch)
    {
        var space = problem.Space;
        double[][] knots = [.. Enumerable.Range(0, space.Streams).Select(s => problem.Curves[s] switch
        {
            null => [],
            { IsPinned: true } => [0],
            var curve => Of(curve, ((curve.Side == Side.Hot ? -1 : 1) * pinch)
                - (space.Case.Existing is null ? space.Case.ContributionOf(space.Case.Streams[s]) : 0)),
        })];
        return new(knots, Array.ConvertAll(knots, own => new double[own.Length]), []);
    }

    /// <summary>
    /// The same prices with more knots. In a network, the exchangers take at least as much heat from beyond any point
    /// of a stream as it has there. Knots go where the solution falls shortest of that, weighted by the prices nearby.
    /// </summary>
    public static Duals Refined(ScaledRelaxation problem, Duals duals, UsedColumn[] solution)
    {
        var wanted = new List<(int Stream, double Heat, double Gain)>();
        foreach (var s in problem.Streams)
        {
            var (curve, knots, prices) = (problem.Curves[s]!, duals.Knots[s], duals.Prices[s]);
            var ranges = solution
                .Where(used => used.Column.Duty > 0 && problem.Candidates.All[used.Column.Candidate].Match.Touches(s))
                .Select(used => (Heat: used.Amount * used.Column.Duty, Range: curve.Side == Side.Hot
                    ? new Interval(used.Column.Ends.HotIn, used.Column.Ends.HotOut)
                    : new Interval(used.Column.Ends.ColdIn, used.Column.Ends.ColdOut)))
                .ToArray();
            double Shortfall(double at) =>
                curve.Duty - at - ranges.Sum(r => r.Heat * Math.Clamp((r.Range.High - at) / r.Range.Width, 0, 1));
            for (var k = 1; k < knots.Length; k++)
            {
                var (from, to, thin) = (knots[k - 1], knots[k], ThinSlice * curve.Duty);
                var at = ranges.SelectMany(r => new[] { r.Range.Low, r.Range.High })
                    .Where(end => end > from + thin && end < to - thin).Append((from + to) / 2).MaxBy(Shortfall);
                var rise = prices[k] - prices[k - 1] + (0.02 * problem.Scales[s]);
                var worst = Math.Max(Shortfall(at), Math.Max(Shortfall(from), Shortfall(to)));
                if (to - from > 2 * thin && worst > thin)
                    wanted.Add((s, at, worst * rise));
            }
        }
        var added = wanted.OrderByDescending(knot => knot.Gain)
            .Take((int)Math.Ceiling(KnotGrowth * duals.Knots.Sum(knots => knots.Length)))
            .ToLookup(knot => knot.Stream, knot => knot.Heat);
        double[][] finer = [.. duals.Knots.Select((knots, s) => knots.Concat(added[s]).Order().ToArray())];
        return duals with
        {
            Knots = finer,
            Prices = [.. finer.Select((knots, s) =>
                Array.ConvertAll(knots, new PriceCurve(duals.Knots[s], duals.Prices[s]).At))],
        };
    }

    private static double[] Of(LevelCurve curve, double? pinchLevel)
    {
        var (knots, thin) = (new List<double> { 0, curve.Duty }, ThinSlice * curve.Duty);
        if (pinchLevel is { } level)
        {
            Add(curve.HeatUpTo(level) - thin, thin / 2);
            Add(curve.HeatUpTo(level) + thin, thin / 2);
        }
        foreach (var piece in curve.Pieces)
            Add(piece.Start, curve.Duty / 20);
        for (var i = 1; i < FirstSlices; i++)
            Add(curve.Duty * i / FirstSlices, curve.Duty / FirstSlices / 2);
        return [.. knots.Order()];

        void Add(double heat, double distance)
        {
            if (heat > 0 && heat < curve.Duty && knots.TrueForAll(knot => Math.Abs(knot - heat) > distance))
                knots.Add(heat);
        }
    }
}
