namespace Hen.Optimization.Synthesis;

/// <summary>
/// One line of work in the design loop: the structure search or a lower bound. The loop calls it from one thread, so
/// it needs no locks.
/// </summary>
internal abstract class Subsolver
{
    /// <summary>The work of the answers that it has had.</summary>
    public double Spent { get; set; }

    /// <summary>Its end of the gap: the bound that it has proven or, for the search, the best cost.</summary>
    public abstract double Standing { get; }

    /// <summary>The standing that it expects to prove soon.</summary>
    public virtual double Estimate => Standing;

    public virtual bool IsBound => true;

    /// <summary>The work that it needs before it can show anything, if that is much.</summary>
    public virtual double Outlay => 0;

    /// <summary>Whether its rounds never wait long for their last tasks, so that their threads are not lent.</summary>
    public virtual bool HasShortRounds => false;

    /// <summary>The next task; null if it has none, for now or for good.</summary>
    public abstract Order? Next();
}

/// <summary>A task, and what to do with its answer.</summary>
internal sealed record Order(SolverTask Task, Action<SolverAnswer> Accept)
{
    /// <summary>The work that it is likely to take, where the last task of its kind is no guide.</summary>
    public double? Expected { get; init; }

    public static Order Of<TAnswer>(SolverTask<TAnswer> task, Action<TAnswer> accept, double? expected = null)
        where TAnswer : SolverAnswer => new(task, answer => accept((TAnswer)answer)) { Expected = expected };

    /// <summary>The order with something more to do once its answer is accepted.</summary>
    public Order Then(Action<SolverAnswer> more) => this with { Accept = Accept + more };
}
