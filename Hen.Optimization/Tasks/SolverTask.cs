namespace Hen.Optimization.Tasks;

/// <summary>
/// A piece of work for one solver thread. It is plain data, and its answer depends on nothing but that data and the
/// case, so it can be sent again after a crash and either of two answers may be kept.
/// </summary>
public abstract record SolverTask
{
    /// <summary>
    /// Blocks the calling thread, and throws <see cref="OperationCanceledException"/> soon after a cancel.
    /// </summary>
    public abstract SolverAnswer Run(SolverContext context, CancellationToken cancellation);
}

/// <summary>A task that knows the type of its answer.</summary>
public abstract record SolverTask<TAnswer> : SolverTask
    where TAnswer : SolverAnswer
{
    public sealed override TAnswer Run(SolverContext context, CancellationToken cancellation)
    {
        var (answer, work) = Work.Of(() => Solve(context, cancellation));
        return answer with { Work = work };
    }

    protected abstract TAnswer Solve(SolverContext context, CancellationToken cancellation);
}

/// <summary>What a task returns: plain data.</summary>
public abstract record SolverAnswer
{
    /// <summary>What it took, in units of <see cref="Tasks.Work"/>.</summary>
    public double Work { get; init; }
}
