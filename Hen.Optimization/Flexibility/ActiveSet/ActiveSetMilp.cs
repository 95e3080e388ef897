using Google.OrTools.LinearSolver;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flexibility.ActiveSet;

/// <summary>
/// The active-set strategy as one MILP (Grossmann and Floudas 1987): the least size of the ranges at which the
/// optimality conditions of the safest operation hold with a margin of 0. A binary says whether a limit is active.
/// Each big-M is its limit's own greatest margin, and at most, not exactly, one more than the controls are active.
/// </summary>
internal sealed class ActiveSetMilp : IDisposable
{
    private const double LeastMultiplier = 1e-8;

    /// <summary>Roughly. SCIP can be limited by its nodes, but not by its work.</summary>
    private const double WorkOfANode = 1e-3;

    private readonly Solver solver;
    private readonly List<LinearLimit> rows;
    private readonly Ranges ranges;
    private readonly Variable size;
    private readonly Variable[] multipliers, active;

    private ActiveSetMilp(List<LinearLimit> rows, PeriodStudy study, double farthest, double mostWork)
    {
        (this.rows, ranges) = (rows, study.Ranges);
        var nodes = (long)Math.Clamp(mostWork / WorkOfANode, 1, 1e15);
        solver = OrTools.Scip(
            $"separating/maxroundsroot = 3\nseparating/maxrounds = 0\nlimits/totalnodes = {nodes}");
        size = solver.MakeNumVar(0, farthest, "size");
        solver.Minimize(size);

        // A control is a duty in per cent of its smaller stream's, which grows with the ranges.
        var heaviest = ranges.At(Ranges.Scaled(ranges.Heaviest(), farthest));
        var controls = solver.MakeNumVarArray(study.Sheet.Controls, -1, 1 + (100 * study.Sheet.Growth(heaviest)));
        var shifts = ranges.Parameters.Select(k => ShiftWithin(ranges.Minus[k], ranges.Plus[k])).ToArray();
        (multipliers, active) = (solver.MakeNumVarArray(rows.Count, 0, 1), solver.MakeBoolVarArray(rows.Count));
        foreach (var (i, row) in rows.Index())
            AddLimit(i, row.Constant, [.. controls.Zip(row.PerControl), .. shifts.Zip(row.PerShift)]);
        for (var j = 0; j < controls.Length; j++)
            AddRow(0, 0, multipliers.Zip(rows.Select(row => row.PerControl[j])));
        AddRow(1, 1, multipliers.Select(multiplier => (multiplier, 1.0)));
        AddRow(0, controls.Length + 1, active.Select(binary => (binary, 1.0)));
    }

    /// <summary>
    /// The active set of least size, or one of infinite size if none is within reach; null if SCIP gives up.
    /// </summary>
    public static BindingSet? Least(
        List<LinearLimit> rows, PeriodStudy study, double farthest, double mostWork, CancellationToken cancellation)
    {
        using var milp = new ActiveSetMilp(rows, study, farthest, mostWork);
        return milp.Solve(cancellation);
    }

    public void Dispose() => solver.Dispose();

    private BindingSet? Solve(CancellationToken cancellation)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-7);
        var least = new BindingSet(double.PositiveInfinity, ranges.Plus);
        while (true)
        {
            var status = solver.Solve(parameters, cancellation);
            Work.Add(Step.Milp + (Step.LibraryIteration * solver.Iterations() * solver.NumConstraints()));
            if (status != Solver.ResultStatus.OPTIMAL)
                return status == Solver.ResultStatus.INFEASIBLE ? least : null;
            var members = Enumerable.Range(0, rows.Count)
                .Where(i => multipliers[i].SolutionValue() > LeastMultiplier).ToArray();
            var sum = members.Aggregate(LinearLimit.Sum(0, rows[0], 0, rows[0]),
                (partial, i) => LinearLimit.Sum(1, partial, multipliers[i].SolutionValue(), rows[i]));
            if (sum.AsBindingSet(ranges) is var found && found.Size < least.Size)
                least = found;
            if (least.Size <= size.SolutionValue() + (Precision.Around(size.SolutionValue()) / 2))
                return least;

            // These limits are tight without being pressed, as at a pinch that the ranges do not move. Look past them.
            AddRow(0, members.Length - 1, members.Select(i => (active[i], 1.0)));
        }
    }

    private Variable ShiftWithin(double minus, double plus)
    {
        var shift = solver.MakeNumVar(-minus * size.Ub(), plus * size.Ub(), "");
        AddRow(double.NegativeInfinity, 0, [(shift, 1), (size, -plus)]);
        AddRow(0, double.PositiveInfinity, [(shift, 1), (size, minus)]);
        return shift;
    }

    private void AddLimit(int i, double constant, (Variable Variable, double Slope)[] terms)
    {
        var greatest = Math.Max(0, constant
            + terms.Sum(term => term.Slope * (term.Slope > 0 ? term.Variable.Ub() : term.Variable.Lb())));
        AddRow(-constant, double.PositiveInfinity, terms);
        AddRow(double.NegativeInfinity, greatest - constant, [.. terms, (active[i], greatest)]);
        AddRow(double.NegativeInfinity, 0, [(multipliers[i], 1), (active[i], -1)]);
    }

    private void AddRow(double lower, double upper, IEnumerable<(Variable Variable, double Coefficient)> terms)
    {
        var row = solver.MakeConstraint(lower, upper);
        foreach (var (variable, coefficient) in terms.Where(term => term.Coefficient != 0))
            row.SetCoefficient(variable, coefficient);
    }
}
