using Google.OrTools.LinearSolver;

namespace Hen.Optimization.Linear;

/// <summary>OR-Tools' sparse simplex solver, for problems too large for <see cref="DenseLp"/>.</summary>
internal sealed class GlopLp : ILinearProgram, IDisposable
{
    private readonly Solver solver = OrTools.Create("GLOP");
    private readonly List<Variable> variables = [];
    private readonly List<Constraint> rows = [];

    // OR-Tools forgets its solution as soon as a row is added.
    private double[] values = [], duals = [];

    // Presolve would throw the last basis away, and added rows leave that basis dual feasible.
    public GlopLp() => solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true");

    public int AddVariable(double lower, double upper, double cost = 0)
    {
        variables.Add(solver.MakeNumVar(lower, upper, ""));
        solver.Objective().SetCoefficient(variables[^1], cost);
        return variables.Count - 1;
    }

    public int AddRow(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        var row = solver.MakeConstraint(lower, upper);
        for (var i = 0; i < variables.Length; i++)
            row.SetCoefficient(this.variables[variables[i]], coefficients[i]);
        rows.Add(row);
        return rows.Count - 1;
    }

    public LpStatus Solve(CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        Solver.ResultStatus status;
        using (cancellation.Register(() => solver.InterruptSolve()))
            status = solver.Solve();
        cancellation.ThrowIfCancellationRequested();
        Work.Add(Step.LibraryIteration, (1.0 + solver.Iterations()) * (variables.Count + rows.Count));
        if (status == Solver.ResultStatus.OPTIMAL)
        {
            values = [.. variables.Select(variable => variable.SolutionValue())];
            duals = [.. rows.Select(row => row.DualValue())];
        }
        return status switch
        {
            Solver.ResultStatus.OPTIMAL => LpStatus.Optimal,
            Solver.ResultStatus.INFEASIBLE => LpStatus.Infeasible,
            _ => LpStatus.Unsolved,
        };
    }

    public double Value(int variable) => values[variable];

    public double Dual(int row) => row < duals.Length ? duals[row] : 0;

    public void Dispose() => solver.Dispose();
}
