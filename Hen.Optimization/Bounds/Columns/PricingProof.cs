using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>What branch and bound has proven of one candidate.</summary>
/// <param name="Excess">No exchanger of the candidate has more, per kW.</param>
/// <param name="Best">The column of most excess that it met, if that excess is positive.</param>
internal sealed record ProvenExcess(int Candidate, double Excess, Column? Best, int Boxes);

/// <summary>Solves pricing problems globally, by best-first branch and bound on boxes.</summary>
internal sealed class PricingProof
{
    /// <summary>A proof that stops here still gives a bound: that of its worst open box.</summary>
    private const int MostBoxes = 60_000;

    /// <summary>Against the prices in the choice of an axis. Tangents follow the cost without much branching.</summary>
    private const double CostWeight = 0.3;

    private readonly BoxBound bounds = new();
    private readonly PriorityQueue<(Box Box, int Axis), double> open = new();

    /// <param name="allowance">The excess per kW that need not be ruled out. Positive.</param>
    public ProvenExcess Solve(Pricing pricing, double allowance, CancellationToken cancellation)
    {
        var (threshold, most, best, boxes) = (allowance, 0.0, default(Column?), 0);
        open.Clear();
        if (pricing.IsPossible)
            Visit(new Box(pricing.Low, pricing.High, new(0, pricing.MostDuty)));
        while (open.TryDequeue(out var node, out var negated) && -negated > threshold)
        {
            cancellation.ThrowIfCancellationRequested();
            if (boxes >= MostBoxes)
                return new(pricing.Number, -negated, best, boxes);
            var (box, axis) = node;
            if (axis == Ends.Count)
            {
                Visit(box with { Duty = new(box.Duty.Low, box.Duty.Middle) });
                Visit(box with { Duty = new(box.Duty.Middle, box.Duty.High) });
                continue;
            }
            var cut = CutOf(axis < 2 ? pricing.Hot : pricing.Cold, box.Along(axis));
            Visit(box with { High = box.High.With(axis, cut) });
            Visit(box with { Low = box.Low.With(axis, cut) });
        }
        return new(pricing.Number, threshold, best, boxes);

        void Visit(Box given)
        {
            boxes++;
            var box = given;
            var bound = bounds.Above(pricing, ref box, threshold);
            ProofStep.Referee?.Invoke(new BoxBounded(pricing, given, box, threshold, bound));
            if (bound <= threshold)
                return;
            if (pricing.Try(bounds.Peak, out var column) > most)
            {
                (most, best) = (ColumnSearch.Climb(pricing, ref column), column);
                threshold = Math.Max(threshold, most + Math.Max(allowance / 2, most / 4));
            }
            open.Enqueue((box, WidestAxis(pricing, box)), double.IsNaN(bound) ? double.NegativeInfinity : -bound);
        }
    }

    /// <summary>Kinks and the target come first, because the bounds are exact between them.</summary>
    private static double CutOf(StreamCurve curve, Interval limits)
    {
        var (cut, distance) = (limits.Middle, 0.499 * limits.Width);
        for (var i = 1; i <= curve.Pieces.Length; i++)
        {
            var kink = i < curve.Pieces.Length ? curve.Pieces[i].Start : curve.Duty;
            if (Math.Abs(kink - limits.Middle) < distance)
                (cut, distance) = (kink, Math.Abs(kink - limits.Middle));
        }
        return cut;
    }

    /// <summary>The end across which prices and cost change most, or <see cref="Ends.Count"/> for the duty.</summary>
    private int WidestAxis(Pricing pricing, in Box box)
    {
        var (axis, widest) = (Ends.Count, bounds.DutySpread * Math.Sqrt(box.Duty.Width / box.Duty.High));
        for (var end = 0; end < Ends.Count; end++)
        {
            var (own, other) = (box.Along(end), box.Along(end ^ 1));
            var (curve, prices) = end < 2 ? (pricing.Hot, pricing.HotPrices) : (pricing.Cold, pricing.ColdPrices);
            if (own.Width <= Tolerance.Overrun * curve.Duty)
                continue;
            var spread = prices.Mean(own.High, other.Middle) - prices.Mean(own.Low, other.Middle)
                + (CostWeight * bounds.CostSpread.At(end))
                + (CostWeight * bounds.CostPerKw * own.Width / (own.Width + Math.Abs(own.Middle - other.Middle)));

            // Beside a vanishing difference the spread hardly falls with the width, so narrow ends count for less.
            spread *= Math.Sqrt(Math.Min(1, own.Width / curve.Duty));
            if (spread > widest)
                (axis, widest) = (end, spread);
        }
        return axis;
    }
}

internal sealed record BoxBounded(Pricing Pricing, Box Given, Box Left, double Threshold, double Bound) : ProofStep;
