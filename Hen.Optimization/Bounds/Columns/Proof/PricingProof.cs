namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>What the duals of a group prove.</summary>
/// <param name="Worth">What they would if no exchanger had an excess.</param>
/// <param name="Shifts">By side: lowered by this, its prices pay no excess to the candidates of this portion.</param>
internal sealed record GroupProof(double Worth, double[] Shifts)
{
    /// <summary>Joins two portions of one proof.</summary>
    public GroupProof And(GroupProof other) => this with { Shifts = [.. Shifts.Zip(other.Shifts, Math.Max)] };

    /// <summary>Proven, once every portion has been joined.</summary>
    public double Bound(PeriodGroup group) =>
        Worth - ((1 + Tolerance.Overrun) * group.Priced.Sum(side => Shifts[side] * group.Heats[side]));
}

/// <summary>Bounds every exchanger's excess, by best-first branch and bound on boxes. Any choices are valid.</summary>
/// <param name="mostBoxes">For each candidate.</param>
internal abstract class PricingProof(BoxBound bounds, int mostBoxes)
{
    private readonly PriorityQueue<(EndsBox Box, int Axis), double> open = new();

    protected BoxBound Bounds => bounds;

    /// <param name="problem">At admissible duals.</param>
    /// <param name="margins">By side, the excess per kW that need not be ruled out.</param>
    public GroupProof Prove(Relaxation problem, double[] margins, CancellationToken cancellation)
    {
        ProofStep.Referee?.Invoke(new PricesSet(problem));
        var excesses = new double[problem.Pricings.Length];
        foreach (var pricing in problem.Undominated())
            excesses[pricing.Number] = MostExcess(pricing, pricing.SumOf(margins), cancellation);
        return new(
            problem.Group.Worth(problem.Duals),
            Relaxation.Shifts(problem.Group, problem.Candidates, excesses, margins));
    }

    /// <summary>After a box that stays open: an excess that the proof need not get below.</summary>
    protected abstract double Enough(Pricing pricing, double allowance);

    protected abstract int AxisOf(Pricing pricing, in EndsBox box);

    protected abstract double CutOf(LevelCurve curve, Interval limits);

    /// <summary>Every exchanger is in an open box or within the threshold, which never falls.</summary>
    private double MostExcess(Pricing pricing, double allowance, CancellationToken cancellation)
    {
        var threshold = allowance;
        var boxes = 0;
        open.Clear();
        Visit(new EndsBox(pricing.Low, pricing.High, new(0, pricing.MostDuty)));
        while (open.TryDequeue(out var node, out var negated) && -negated > threshold)
        {
            cancellation.ThrowIfCancellationRequested();
            if (boxes >= mostBoxes)
                return -negated;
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
        return threshold;

        void Visit(EndsBox given)
        {
            boxes++;
            var box = given;
            var bound = bounds.Above(pricing, ref box, threshold);
            ProofStep.Referee?.Invoke(new BoxBounded(pricing, given, box, threshold, bound));
            if (bound <= threshold)
                return;
            threshold = Math.Max(threshold, Enough(pricing, allowance));
            open.Enqueue((box, AxisOf(pricing, box)), double.IsNaN(bound) ? double.NegativeInfinity : -bound);
        }
    }
}

internal sealed record PricesSet(Relaxation Problem) : ProofStep;

internal sealed record BoxBounded(Pricing Pricing, EndsBox Given, EndsBox Left, double Threshold, double Bound)
    : ProofStep;
