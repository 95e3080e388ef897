using Google.OrTools.LinearSolver;

namespace Hen.Optimization.Linear;

/// <summary>The one door to the native solvers.</summary>
public static class OrTools
{
    /// <exception cref="IOException">The native libraries cannot be loaded.</exception>
    public static void Check() => Create("GLOP").Dispose();

    internal static Solver Create(string kind)
    {
        try
        {
            return Solver.CreateSolver(kind);
        }
        catch (TypeInitializationException fault)
        {
            var remedy = OperatingSystem.IsWindows()
                ? "They need the Microsoft Visual C++ Redistributable (x64). Install it, and try again."
                : "Install hen again, for this platform.";
            throw new IOException(
                $"The libraries of OR-Tools cannot be loaded. {remedy}\n{fault.GetBaseException().Message.Trim()}");
        }
    }

    /// <summary>SCIP would take over Ctrl-C while it solves, and overlapping solves never give it back.</summary>
    internal static Solver Scip(string settings)
    {
        var solver = Create("SCIP");
        solver.SetSolverSpecificParametersAsString($"misc/catchctrlc = FALSE\n{settings}");
        return solver;
    }

    /// <summary>SCIP forgets an interrupt that comes before it has started, so a cancel repeats it.</summary>
    internal static Solver.ResultStatus Solve(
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
