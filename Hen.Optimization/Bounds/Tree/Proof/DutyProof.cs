namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>
/// Bounds a period's subproblem by branching on duties. The only concave parts are one function of each exchanger's
/// duty, so the relaxation closes in on the optimum as the boxes shrink. Any choices are valid.
/// </summary>
internal abstract class DutyProof(PeriodRelaxation relaxation)
{
    protected PeriodRelaxation Relaxation => relaxation;

    /// <summary>A bound that is high enough.</summary>
    protected abstract double Cutoff { get; }

    /// <param name="start">The duty fractions at which the first planes are laid.</param>
    protected double Prove(double[] start, CutEffort effort, int mostBoxes, CancellationToken cancellation)
    {
        var problem = relaxation.Problem;
        var open = new PriorityQueue<DutyBox, double>();
        var whole = new DutyBox(new double[problem.Count], [.. Enumerable.Repeat(1d, problem.Count)], start);
        open.Enqueue(whole, problem.LinearCosts.Sum(cost => Math.Min(cost, 0)));

        // The least bound of all that has been set aside.
        var settled = double.PositiveInfinity;
        for (var boxes = 1; boxes <= mostBoxes && LeastOpen() < Cutoff; boxes++)
        {
            cancellation.ThrowIfCancellationRequested();
            var inherited = LeastOpen();
            var box = open.Dequeue();
            var bound = Math.Max(inherited, relaxation.Solve(box, effort, Cutoff, out var solved));
            ProofStep.Referee?.Invoke(new DutiesBounded(problem, box, bound));
            var loose = solved ? Loosest(box) : [];
            var cutoff = Cutoff;
            if (loose.Length == 0 || bound >= cutoff || boxes == mostBoxes)
            {
                settled = Math.Min(settled, bound);
                continue;
            }

            // What shrinking cuts off costs the cutoff at least.
            settled = Math.Min(settled, cutoff);
            var isLeft = double.IsPositiveInfinity(cutoff) || relaxation.Shrink(box, cutoff, loose);
            ProofStep.Referee?.Invoke(new DutiesShrunk(isLeft ? box : null, cutoff));
            if (!isLeft)
                continue;
            open.Enqueue(box, bound);
            if (SplitOf(box) is not { } split)
                continue;
            var upper = box.Copy();
            box.Greatest[split.Exchanger] = split.Fraction;
            upper.Least[split.Exchanger] = split.Fraction;
            open.Enqueue(upper, bound);
        }
        return Math.Min(settled, LeastOpen());

        double LeastOpen() => open.TryPeek(out _, out var least) ? least : double.PositiveInfinity;
    }

    /// <summary>Looks at a box's solution, and names the exchangers to shrink it on; none to leave it.</summary>
    protected abstract int[] Loosest(DutyBox box);

    /// <summary>Of the same box, once it is shrunk; null to solve it again as it is.</summary>
    protected abstract (int Exchanger, double Fraction)? SplitOf(DutyBox box);
}

internal sealed record DutiesBounded(PeriodProblem Problem, DutyBox Box, double Bound) : ProofStep;

/// <param name="Left">Of the box that was bounded last.</param>
internal sealed record DutiesShrunk(DutyBox? Left, double Cutoff) : ProofStep;
