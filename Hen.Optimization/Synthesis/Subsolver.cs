namespace Hen.Optimization.Synthesis;

/// <summary>
/// One line of work in the design loop: the structure search or a lower bound. The loop calls it from one thread, so
/// it needs no locks.
/// </summary>
internal abstract class Subsolver
{
    /// <summary>Thread seconds that its tasks have taken.</summary>
    public double Spent { get; set; }

    /// <summary>Its part of the threads, relative to the other subsolvers, by what it stands to gain.</summary>
    public abstract double Priority { get; }

    /// <summary>Whether its rounds never wait long for their last tasks, so that their threads are not lent.</summary>
    public virtual bool HasShortRounds => false;

    /// <summary>The next task; null if it has none, for now or for good.</summary>
    public abstract Work? Next();
}

/// <summary>A task, and what to do with its answer.</summary>
internal sealed record Work(SolverTask Task, Action<TimedAnswer> Accept)
{
    public static Work Of<TAnswer>(TimedTask<TAnswer> task, Action<TAnswer> accept)
        where TAnswer : TimedAnswer => new(task, answer => accept((TAnswer)answer));
}
