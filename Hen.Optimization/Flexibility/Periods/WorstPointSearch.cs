using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>A point with the margin of its safest operation.</summary>
/// <param name="Binding">Equal for points at which the same limits bind.</param>
internal sealed record RatedPoint(RangePoint Point, double Margin, string Binding)
{
    public static RatedPoint Of(PeriodStudy study, double[] shifts, Operation safest) => new(
        new(study.Period, shifts),
        safest.Margin,
        string.Join(' ', safest.Binding
            .Select(binding => (safest.Sheet.Units[binding.Limit.Unit].Edge, binding.Limit.Kind))
            .Distinct().Order()));

    /// <summary>The worst point for each set of limits, the worst first.</summary>
    public static IEnumerable<RatedPoint> Worst(IEnumerable<RatedPoint> points) =>
        points.OrderBy(point => point.Margin).DistinctBy(point => point.Binding);
}

/// <summary>
/// Looks for the points of the ranges at which a network is worst off. It is a local search from many starts, so what
/// it finds is real, but that it finds nothing proves nothing.
/// </summary>
internal sealed class WorstPointSearch(PeriodStudy study)
{
    private const int PolishedStarts = 3, FlowSamples = 4, GoldenSteps = 14, MostSteps = 30;
    private const double LeastGain = 1e-9;

    private readonly Ranges ranges = study.Ranges;

    /// <summary>
    /// The boundary nearest to the nominal point that can be found within a size; null if there is none.
    /// </summary>
    /// <param name="failing">A point within that size at which the network is known to fail.</param>
    public Boundary? NearestBoundary(double farthest, double[]? failing = null)
    {
        var nearest = failing is null ? null : study.BoundaryBefore(failing);
        var size = Math.Min(1, farthest);
        for (var step = 0; step < MostSteps; step++)
        {
            if (nearest is not null)
                size = nearest.Size - (0.05 * (nearest.Size - Precision.JustInside(nearest.Size)));
            if (nearest is { IsAtNominal: true })
                break;
            var worst = WorstPoints(size, nearest?.Point.Shifts)[0];
            if (worst.Margin < study.LeastMargin)
                nearest = study.BoundaryBefore(worst.Point.Shifts);
            else if (nearest is null && size < farthest)
                size = Math.Min(4 * size, farthest);
            else
                break;
        }
        return nearest;
    }

    /// <summary>Local minima of the margin within a size, the worst first, each held by other limits.</summary>
    /// <param name="hint">A direction to start from as well.</param>
    public List<RatedPoint> WorstPoints(double size, double[]? hint = null)
    {
        var box = study.BoxOf(size, dutiesHold: true);
        var nominal = new double[ranges.Plus.Length];
        var (sheet, states) = (study.Nominal.Sheet, study.Nominal.States());
        var starts = sheet.Limits.Concat(sheet.Tangents)
            .Concat(sheet.AreaLimits.Select(area => area.Tightest(states[area.Unit])))
            .Select(limit => WorstCorner(box, nominal, study.Nominal with { Binding = [new(limit, 1)] }))
            .Append(Ranges.Scaled(ranges.Lightest(), size))
            .Append(Ranges.Scaled(ranges.Heaviest(), size));
        if (study.CutsBothWays.Contains(true))
            starts = starts.Append(
                [.. Ranges.Scaled(ranges.Lightest(), size)[..ranges.FirstCondition], .. box.Bands.Select(Richest)]);
        if (hint is not null && ranges.SizeOf(hint) > 0)
            starts = starts.Append(Ranges.Scaled(hint, Math.Min(1, size / ranges.SizeOf(hint))));

        var minima = starts.DistinctBy(shifts => string.Join(' ', shifts))
            .Select(shifts => Descend(box, Try(shifts)))
            .OrderBy(probe => probe.Margin)
            .DistinctBy(probe => Rated(probe).Binding);
        return [.. RatedPoint.Worst(
            minima.Select((probe, rank) => Rated(rank < PolishedStarts ? Polish(box, probe) : probe)))];

        static double Richest(Band band) => band.Richest;
    }

    private RatedPoint Rated(Probe probe) => RatedPoint.Of(study, probe.Shifts, probe.Operation);

    private Probe Try(double[] shifts) => new(shifts, study.Safest(shifts));

    /// <summary>Moves from corner to corner, each time to the one that is worst for the limits that bind.</summary>
    private Probe Descend(Box box, Probe probe)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var corner = WorstCorner(box, probe.Shifts, probe.Operation);
            var next = corner.SequenceEqual(probe.Shifts) ? probe : Try(corner);
            if (next.Margin > probe.Margin - LeastGain)
                break;
            probe = next;
        }
        return probe;
    }

    /// <summary>
    /// Gives each stream the corner that lowers the weighted binding limits most, with the controls held.
    /// </summary>
    private double[] WorstCorner(Box box, double[] shifts, Operation operation)
    {
        var (sheet, points) = (operation.Sheet, ranges.At(shifts));
        var loads = operation.Binding
            .Select(binding => sheet.Units[binding.Limit.Unit].LoadsAt(points, operation.Variables)).ToArray();
        var corner = new double[shifts.Length];
        for (var s = 0; s < points.Length; s++)
        {
            var least = double.PositiveInfinity;
            foreach (var arc in box.Arcs[s])
            {
                foreach (var flow in (ReadOnlySpan<double>)[arc.FlowFrom, arc.FlowTo])
                {
                    var margin = WeightedMargin(s, ranges.StreamAt(s, arc.Supply, flow));
                    if (margin < least - LeastGain)
                        (least, corner[Ranges.SupplyOf(s)], corner[Ranges.FlowOf(s)]) = (margin, arc.Supply, flow);
                }
            }
        }
        foreach (var (j, band) in box.Bands.Index())
        {
            var byTurndown = operation.Binding.Where(binding => ranges.Conditions[j].IsFeltBy(sheet, binding.Limit))
                .Sum(binding => binding.Limit.Kind == LimitKind.Turndown ? binding.Multiplier : -binding.Multiplier);
            corner[ranges.FirstCondition + j] = byTurndown > 0 ? band.Richest : band.Poorest;
        }
        return corner;

        double WeightedMargin(int stream, StreamPoint moved)
        {
            var sum = 0.0;
            for (var i = 0; i < loads.Length; i++)
            {
                var (limit, multiplier) = operation.Binding[i];
                var unit = sheet.Units[limit.Unit];
                var hot = unit.Hot == stream ? moved : unit.Hot < 0 ? default : points[unit.Hot];
                var cold = unit.Cold == stream ? moved : unit.Cold < 0 ? default : points[unit.Cold];
                var load = loads[i] + ((moved.Duty - points[stream].Duty) * unit.PerStreamDuty[stream]);
                sum += multiplier * limit.Margin(load.Scaled(hot.Scale, cold.Scale));
            }
            return sum;
        }
    }

    /// <summary>
    /// Looks between the corners, at the flows of those streams whose temperatures the binding limits read. Before
    /// that it tries the other end of each condition that cuts both ways.
    /// </summary>
    private Probe Polish(Box box, Probe probe)
    {
        foreach (var (j, band) in box.Bands.Index().Where(entry => entry.Item.Poorest != entry.Item.Richest))
        {
            var (k, flipped) = (ranges.FirstCondition + j, probe.Shifts.ToArray());
            flipped[k] = flipped[k] == band.Poorest ? band.Richest : band.Poorest;
            var other = Try(flipped);
            probe = other.Margin < probe.Margin - LeastGain ? other : probe;
        }
        var streams = probe.Operation.Binding.Select(binding => probe.Operation.Sheet.Units[binding.Limit.Unit])
            .SelectMany(unit => new[] { unit.Hot, unit.Cold }).Where(stream => stream >= 0).Distinct();
        foreach (var stream in streams)
        {
            foreach (var arc in box.Arcs[stream].Where(arc => arc.FlowFrom < arc.FlowTo))
            {
                var along = WorstAlong(probe.Shifts, stream, arc);
                probe = along.Margin < probe.Margin - LeastGain ? along : probe;
            }
        }
        return probe;
    }

    /// <summary>Samples an arc, and closes in by golden sections if its worst sample is not at an end.</summary>
    private Probe WorstAlong(double[] shifts, int stream, Arc arc)
    {
        double[] fractions =
            [0, 0.01, .. Enumerable.Range(1, FlowSamples - 1).Select(i => (double)i / FlowSamples), 0.99, 1];
        var (place, worst) = fractions.Select(At).Index().MinBy(sample => sample.Item.Margin);
        if (place == 0 || place == fractions.Length - 1)
            return worst;
        var (left, middle, right) = (fractions[place - 1], fractions[place], fractions[place + 1]);
        for (var step = 0; step < GoldenSteps; step++)
        {
            var next = middle + (0.382 * (right - middle > middle - left ? right - middle : left - middle));
            var probe = At(next);
            if (probe.Margin < worst.Margin)
                (worst, middle, next) = (probe, next, middle);
            (left, right) = next < middle ? (next, right) : (left, next);
        }
        return worst;

        Probe At(double fraction)
        {
            double[] moved = [.. shifts];
            moved[Ranges.SupplyOf(stream)] = arc.Supply;
            moved[Ranges.FlowOf(stream)] = double.Lerp(arc.FlowFrom, arc.FlowTo, fraction);
            return Try(moved);
        }
    }

    private sealed record Probe(double[] Shifts, Operation Operation)
    {
        public double Margin => Operation.Margin;
    }
}
