namespace Hen.Optimization.Tasks;

/// <summary>All that the algorithms know of where their tasks run.</summary>
public interface ISolverPool
{
    /// <summary>Solver threads that the caller can keep busy just now; 0 while there are no workers.</summary>
    int Threads { get; }

    /// <summary>Whether its threads are so few and so steady that every run may as well be repeatable.</summary>
    bool PrefersOrder => false;

    /// <summary>On which its tasks take their time. A simulation has its own.</summary>
    TimeProvider Clock => TimeProvider.System;

    /// <summary>
    /// Answers a task exactly once, whatever is lost or repeated on the way; tasks beyond <see cref="Threads"/> wait
    /// their turn. A cancel ends the wait at once. Pass the same <paramref name="plant"/> object with every task of a
    /// case, so that it travels to each node only once.
    /// </summary>
    Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation);
}
