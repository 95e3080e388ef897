using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;

namespace Hen.Cli;

/// <summary>
/// Starting the cluster keeps one core busy for half a second. Meanwhile another designs a toy plant and throws the
/// result away, so that the solvers' code is compiled when the real case comes.
/// </summary>
internal static class WarmUp
{
    public static Task RunAsync(CancellationToken stop)
    {
        var turndown = new Dictionary<string, StreamOverride> { ["H"] = new(Cp: 7) };
        var toy = new Case
        {
            TemperatureUnit = TemperatureUnit.C,
            MinApproach = 10,
            Stages = 1,
            Streams = [new("H", Side.Hot, 150, 50, 1, Cp: 10), new("C", Side.Cold, 60, 160, 1, Cp: 9)],
            Utilities = [new("steam", Side.Hot, 200, 200, 1, 100), new("water", Side.Cold, 10, 20, 1, 10)],
            ExchangerCost = new CostLaw(1000, 800, 0.6),
            Periods = [Period.Nominal, new("turndown", 1, turndown)],
        };
        var options = new DesignOptions { Gap = 1e-3, WorkLimit = 0.02 };
        return Designer.SolveAsync(toy, options, new CallingThread(new(toy)), stop: stop);
    }

    private sealed class CallingThread(SolverContext context) : ISolverPool
    {
        public int Threads => 1;

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation) =>
            Task.FromResult(task.Run(context, CancellationToken.None));
    }
}
