using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Tests;

public sealed class OrToolsTests
{
    private const int Interrupt = 2;

    [Fact]
    public void SCIP_leaves_the_handler_of_Ctrl_C_alone_while_it_solves()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no sigaction.");
        using var solver = OrTools.Scip("limits/totalnodes = 300");
        var (random, items) = (new Random(1), solver.MakeBoolVarArray(30));

        // A market split problem, which no presolve settles.
        for (var row = 0; row < 4; row++)
        {
            var half = solver.MakeConstraint(750, 750);
            foreach (var item in items)
                half.SetCoefficient(item, random.Next(100));
        }

        using var parameters = new MPSolverParameters();
        HashSet<nint> handlers = [Handler()];

        var solving = new Thread(() => solver.Solve(parameters, CancellationToken.None));
        solving.Start();
        while (!solving.Join(1))
            handlers.Add(Handler());

        Assert.True(solver.Nodes() > 1);
        Assert.Single(handlers);
    }

    private static nint Handler()
    {
        var action = new nint[32];
        Assert.Equal(0, sigaction(Interrupt, 0, action));
        return action[0];
    }

    [DllImport("libc")]
    private static extern int sigaction(int signal, nint next, [Out] nint[] current);
}
