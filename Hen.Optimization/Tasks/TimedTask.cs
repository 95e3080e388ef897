using System.Diagnostics;

namespace Hen.Optimization.Tasks;

/// <summary>A task of the design loop, which shares out the threads by the time that its tasks took.</summary>
public abstract record TimedTask<TAnswer> : SolverTask<TAnswer>
    where TAnswer : TimedAnswer
{
    public sealed override TAnswer Run(SolverContext context, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var answer = Solve(context, cancellation);
        return answer with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }

    private protected abstract TAnswer Solve(SolverContext context, CancellationToken cancellation);
}

public abstract record TimedAnswer : SolverAnswer
{
    /// <summary>Time on the solver thread, without queueing or travel.</summary>
    public double Seconds { get; init; }
}
