using System.Runtime.CompilerServices;

namespace Hen.Optimization.Tests;

/// <summary>Runs tasks one at a time in this process, with no cluster.</summary>
internal sealed class DirectPool : ISolverPool
{
    private readonly ConditionalWeakTable<Case, SolverContext> contexts = [];
    private readonly TaskScheduler oneAtATime = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;

    /// <summary>What it claims to have.</summary>
    public int Threads { get; init; } = 1;

    public bool PrefersOrder { get; init; } = true;

    /// <summary>A run that no limit of a test ends.</summary>
    public static Run NewRun() =>
        new(new DirectPool(), new() { WorkLimit = 1e6 }, TestContext.Current.CancellationToken);

    public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
    {
        var context = contexts.GetValue(plant, key => new SolverContext(key));
        var options = TaskCreationOptions.HideScheduler | TaskCreationOptions.RunContinuationsAsynchronously;
        return Task.Factory.StartNew(() => task.Run(context, cancellation), cancellation, options, oneAtATime);
    }
}
