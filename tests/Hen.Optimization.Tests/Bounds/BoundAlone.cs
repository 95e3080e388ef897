using Hen.Optimization.Topology;

namespace Hen.Optimization.Tests;

/// <summary>
/// Runs one bound by itself. It is never told of a network, so none can hide a bound that is too high.
/// </summary>
internal static class BoundAlone
{
    /// <summary>Several tasks are out at once, and they answer in any order.</summary>
    public static double After(
        int tasks, SolverContext context, Func<Superstructure, Ledger, Subsolver> create, int threads = 1)
    {
        var pool = new DirectPool { Threads = threads, PrefersOrder = false };
        var ledger = new Ledger(context.Case, new(), new Run(pool, new(), CancellationToken.None), new());
        var (subsolver, random) = (create(Superstructure.Of(context), ledger), new Random(tasks));
        for (var pending = new List<Order>(); tasks > 0; tasks--)
        {
            while (pending.Count < threads + 3 && subsolver.Next() is { } next)
                pending.Add(next);
            if (pending.Count == 0)
                break;
            var work = pending[random.Next(pending.Count)];
            var answer = work.Task.Run(context, TestContext.Current.CancellationToken);
            pending.Remove(work);
            work.Accept(answer);
        }
        return ledger.Bound;
    }
}
