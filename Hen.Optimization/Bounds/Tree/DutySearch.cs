using Hen.Optimization.Bounds.Multipliers;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// Solves a period's subproblem globally by branching on duties. The only concave parts are one function of each
/// exchanger's duty, so the relaxation closes in on the optimum as the boxes shrink.
/// </summary>
internal sealed class DutySearch(PeriodRelaxation relaxation, CancellationToken cancellation)
{
    /// <summary>
    /// Relative. A solution this far over an area ceiling still serves as a subgradient; no bound rests on it.
    /// </summary>
    public const double CeilingSlack = 1e-4;

    /// <summary>Shrinking is tried on the exchangers that are undercharged by this part of the worst.</summary>
    private const double WorthShrinking = 0.3;

    /// <summary>A box that shrinks to this part of its width is solved again instead of being split.</summary>
    private const double ShrunkEnough = 0.5;

    private readonly PeriodProblem problem = relaxation.Problem;
    private readonly PriorityQueue<DutyBox, double> open = new();
    private readonly double[] errors = new double[relaxation.Problem.Installed];
    private double bestCost = double.PositiveInfinity, bestOwnCost;
    private double[]? bestNeeds;

    /// <param name="use">Raised to the duty fractions that the undecided exchangers get.</param>
    public PeriodBound Run(double tolerance, double enough, int mostBoxes, double[] use)
    {
        double[] Filled(double value) => [.. Enumerable.Repeat(value, problem.Count)];
        open.Enqueue(new DutyBox(Filled(0), Filled(1), Filled(0.3)), problem.LinearCosts.Sum(c => Math.Min(c, 0)));

        // The least bound of all that has been set aside.
        var settled = double.PositiveInfinity;
        for (var boxes = 0; boxes < mostBoxes && LeastOpen() is var inherited && inherited < Cutoff(); boxes++)
        {
            cancellation.ThrowIfCancellationRequested();
            var box = open.Dequeue();
            var bound = Math.Max(inherited, relaxation.Solve(box, tolerance, Cutoff(), out var solved));
            ProofStep.Referee?.Invoke(new DutiesBounded(problem, box, bound));
            if (solved)
                Examine(box.Point);
            for (var e = 0; e < use.Length && solved && boxes == 0; e++)
                use[e] = Math.Max(use[e], box.Point[problem.Installed + e]);
            if (!solved || bound >= Cutoff() || boxes + 1 == mostBoxes || !errors.Any(error => error > 0))
            {
                settled = Math.Min(settled, bound);
                continue;
            }
            if (double.IsFinite(Cutoff()))
                settled = Math.Min(settled, Cutoff());
            Refine(box, bound, Cutoff());
        }
        return new PeriodBound(Math.Min(settled, LeastOpen()), bestOwnCost, bestNeeds);

        double LeastOpen() => open.TryPeek(out _, out var least) ? least : double.PositiveInfinity;

        double Cutoff() => Math.Min(enough, bestCost - tolerance);
    }

    /// <summary>Prices the LP's point exactly, and notes by how much each exchanger was undercharged.</summary>
    private void Examine(double[] point)
    {
        var (needs, fits) = (new double[problem.Installed], true);
        for (var e = 0; e < needs.Length; e++)
        {
            var (need, ceiling) = (problem.Need(e, point), problem.Family.Ceilings?[e] ?? double.PositiveInfinity);
            var over = need > ceiling * (1 + CeilingSlack);
            (needs[e], fits) = (Math.Min(need, ceiling), fits && !over);
            errors[e] = (problem.Shares[e] * (needs[e] - relaxation.Charged(e))) + (over ? 1e-6 * ceiling : 0);
        }
        var own = problem.OwnCost(point);
        if (fits && own + Shares.Price(problem.Shares, needs) is var cost && cost < bestCost)
            (bestCost, bestOwnCost, bestNeeds) = (cost, own, needs);
    }

    /// <summary>Shrinks the box, and splits it on the most undercharged exchanger unless that helped enough.</summary>
    private void Refine(DutyBox box, double bound, double cutoff)
    {
        var worst = Array.IndexOf(errors, errors.Max());
        var width = box.Greatest[worst] - box.Least[worst];
        if (double.IsFinite(cutoff))
        {
            int[] loose = [.. Enumerable.Range(0, errors.Length)
                .Where(e => errors[e] > WorthShrinking * errors[worst])];
            var isLeft = relaxation.Shrink(box, cutoff, loose);
            ProofStep.Referee?.Invoke(new DutiesShrunk(isLeft ? box : null, cutoff));
            if (!isLeft)
                return;
        }
        open.Enqueue(box, bound);
        if (box.Greatest[worst] - box.Least[worst] < ShrunkEnough * width)
            return;
        var upper = box.Copy();
        var middle = (box.Least[worst] + box.Greatest[worst]) / 2;
        var point = Math.Clamp(box.Point[worst], box.Least[worst], box.Greatest[worst]);
        box.Greatest[worst] = upper.Least[worst] = (middle + point) / 2;
        open.Enqueue(upper, bound);
    }
}

internal sealed record DutiesBounded(PeriodProblem Problem, DutyBox Box, double Bound) : ProofStep;

/// <param name="Left">Of the box that was bounded last.</param>
internal sealed record DutiesShrunk(DutyBox? Left, double Cutoff) : ProofStep;
