using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;

namespace Hen.Optimization.Tests;

/// <summary>
/// Runs one bound by itself for so much work, and returns what it proves. Several tasks are out at once, and they
/// answer in any order.
/// </summary>
internal sealed record BoundAlone(SolverContext Context) : ISolverPool
{
    public BoundAlone(Case plant)
        : this(new SolverContext(plant))
    {
    }

    public int Threads { get; init; } = 1;

    /// <summary>The network to beat. Without one, nothing can hide a bound that is too high.</summary>
    public Design? Known { get; init; }

    public DesignOptions Options { get; init; } = new() { Gap = 0 };

    /// <summary>Sees every answer before the bound does.</summary>
    public Action<SolverTask, SolverAnswer>? Hear { get; init; }

    public double Columns(double work) =>
        Run(work, (_, ledger) => new ColumnSubsolver(Context, ledger, Options.Dual));

    public double Transport(double work) => Run(work, (space, ledger) => new TransportSubsolver(space, ledger));

    public double Tree(double work) => Run(work, (space, ledger) => new TreeSubsolver(space, ledger, Options.Dual));

    public double Run(double work, Func<DesignSpace, Ledger, Subsolver> create)
    {
        var run = new Run(this, new(), CancellationToken.None);
        var ledger = new Ledger(Context.Case, Options, run, new() { Incumbent = Known }) { IsStrict = true };
        var (subsolver, random) = (create(DesignSpace.Of(Context), ledger), new Random(Options.Seed));
        for (var pending = new List<Order>(); run.Work < work;)
        {
            while (pending.Count < Threads + 3 && subsolver.Next() is { } next)
                pending.Add(next);
            if (pending.Count == 0)
                break;
            var order = pending[random.Next(pending.Count)];
            var answer = order.Task.Run(Context, CancellationToken.None);
            pending.Remove(order);
            run.Count(answer);
            subsolver.Spent = run.Work;
            Hear?.Invoke(order.Task, answer);
            order.Accept(answer);
        }
        return ledger.Bound;
    }

    /// <summary>As a pool it only tells the run how many threads to plan for.</summary>
    Task<SolverAnswer> ISolverPool.SolveAsync(Case plant, SolverTask task, CancellationToken cancellation) =>
        throw new NotSupportedException();
}
