using Google.OrTools.LinearSolver;

namespace Hen.Optimization.Linear;

internal static class ScipExtensions
{
    /// <summary>SCIP forgets an interrupt that comes before it has started, so a cancel repeats it.</summary>
    public static Solver.ResultStatus Solve(
        this Solver solver, MPSolverParameters parameters, CancellationToken cancellation)
    {
        using var repeat = new Timer(_ => solver.InterruptSolve());
        Solver.ResultStatus status;
        using (cancellation.Register(() => repeat.Change(0, 50)))
            status = solver.Solve(parameters);
        repeat.DisposeAsync().AsTask().Wait(CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        return status;
    }
}
