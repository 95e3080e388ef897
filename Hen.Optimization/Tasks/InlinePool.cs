using System.Runtime.CompilerServices;

namespace Hen.Optimization.Tasks;

/// <summary>Solves each task on the caller's thread before it returns, for work that is not a job's.</summary>
internal sealed class InlinePool : ISolverPool
{
    private readonly ConditionalWeakTable<Case, SolverContext> contexts = [];

    public int Threads => 1;

    /// <summary>A repeatable run that only a cancel ends.</summary>
    public static Run NewRun(CancellationToken stop) =>
        new(new InlinePool(), new() { WorkLimit = double.MaxValue }, stop);

    public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation) =>
        Task.FromResult(task.Run(contexts.GetValue(plant, key => new(key)), cancellation));
}
