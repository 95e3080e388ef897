namespace Hen.PeriodWorker;

/// <summary>An attempt that this node holds, and whom to answer.</summary>
internal sealed class Assignment(RunTask order, IActorRef dispatcher)
{
    public RunTask Order => order;

    public IActorRef Dispatcher => dispatcher;

    /// <summary>It has no timer or link, so it needs no disposing, which would race with a late cancel.</summary>
    public CancellationTokenSource Cancellation { get; } = new();
}
