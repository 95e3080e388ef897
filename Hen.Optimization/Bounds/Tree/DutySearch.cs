using Hen.Optimization.Bounds.Tree.Proof;
using static Hen.Optimization.Bounds.Tree.TreeTuning;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>Chooses how a period's proof goes on, by what its solutions really cost, and keeps the best.</summary>
/// <param name="loss">Money: how far the bound may stay below the optimum.</param>
/// <param name="use">Raised to the duty fractions that the undecided exchangers get.</param>
internal sealed class DutySearch(PeriodRelaxation relaxation, double loss, double enough, double[] use)
    : DutyProof(relaxation)
{
    private readonly PeriodProblem problem = relaxation.Problem;
    private double bestCost = double.PositiveInfinity, bestOwnCost, worstWidth;
    private double[]? bestNeeds;

    /// <summary>The most undercharged exchanger of the last box; −1 before the first.</summary>
    private int worst = -1;

    protected override double Cutoff => Math.Min(enough, bestCost - loss);

    public PeriodBound Run(int mostBoxes, CancellationToken cancellation)
    {
        var effort = new CutEffort(MostCutRounds, WorthACut * loss / problem.Installed, WorthALimit * CeilingSlack);
        var bound = Prove([.. Enumerable.Repeat(0.3, problem.Count)], effort, mostBoxes, cancellation);
        return new(bound, bestOwnCost, bestNeeds);
    }

    /// <summary>Prices the LP's point exactly, to see by how much each exchanger was undercharged.</summary>
    protected override int[] Loosest(DutyBox box)
    {
        for (var e = 0; e < use.Length && worst < 0; e++)
            use[e] = Math.Max(use[e], box.Point[problem.Installed + e]);
        var (needs, errors, fits) = (new double[problem.Installed], new double[problem.Installed], true);
        for (var e = 0; e < needs.Length; e++)
        {
            var (need, ceiling) = (Need(e, box.Point), problem.Family.Ceilings?[e] ?? double.PositiveInfinity);
            var over = need > ceiling * (1 + CeilingSlack);
            (needs[e], fits) = (Math.Min(need, ceiling), fits && !over);
            errors[e] = (problem.Shares[e] * (needs[e] - Relaxation.Charged(e))) + (over ? 1e-6 * ceiling : 0);
        }
        var own = OwnCost(box.Point);
        if (fits && own + Shares.Price(problem.Shares, needs) is var cost && cost < bestCost)
            (bestCost, bestOwnCost, bestNeeds) = (cost, own, needs);
        if (!errors.Any(error => error > 0))
            return [];
        worst = Array.IndexOf(errors, errors.Max());
        worstWidth = box.Greatest[worst] - box.Least[worst];
        return [.. Enumerable.Range(0, errors.Length).Where(e => errors[e] > WorthShrinking * errors[worst])];
    }

    protected override (int, double)? SplitOf(DutyBox box)
    {
        var (least, greatest) = (box.Least[worst], box.Greatest[worst]);
        return greatest - least < ShrunkEnough * worstWidth
            ? null
            : (worst, (((least + greatest) / 2) + Math.Clamp(box.Point[worst], least, greatest)) / 2);
    }

    /// <summary>The area cost that an installed exchanger must have at these duties.</summary>
    private double Need(int e, ReadOnlySpan<double> fractions)
    {
        if (!problem.IsPriced(e) || fractions[e] < 1e-12)
            return problem.Family.Floors[e];
        var (duty, hotEnd, coldEnd) = problem.Rows.StateOf(e, fractions);
        return Math.Max(problem.Family.Floors[e], problem.AreaCosts[e].At(duty, hotEnd, coldEnd));
    }

    /// <summary>The cost at these duties, without the shares of area costs.</summary>
    private double OwnCost(ReadOnlySpan<double> fractions)
    {
        var (cost, charges) = (0.0, 0.0);
        for (var e = 0; e < problem.Count; e++)
        {
            cost += problem.LinearCosts[e] * fractions[e];
            charges += e < problem.Installed ? 0 : problem.Laws[e].Fixed * fractions[e];
        }
        return cost + (problem.PlainShare * Math.Max(charges, problem.LeastFixedCharges));
    }
}
