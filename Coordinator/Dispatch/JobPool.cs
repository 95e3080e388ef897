using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>One job's door to the workers.</summary>
internal sealed class JobPool(Dispatcher dispatcher) : ISolverPool
{
    private readonly ConditionalWeakTable<Case, SharedCase> cases = [];
    private readonly JobShare share = new();

    public int Threads => dispatcher.Threads;

    public async Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var trace = Activity.Current is { Recorded: true } span ? span.Id : null;
        var ticket = new Ticket(share, cases.GetValue(plant, key => new SharedCase(key, share)), task, trace);
        dispatcher.Actor.Tell(ticket, ActorRefs.NoSender);
        await using var withdrawal = cancellation.UnsafeRegister(
            (_, token) =>
            {
                if (ticket.Answer.TrySetCanceled(token))
                    dispatcher.Actor.Tell(new DispatcherActor.Withdraw(ticket), ActorRefs.NoSender);
            },
            null);
        return await ticket.Answer.Task;
    }

    /// <summary>Cancels the job's remaining tasks, and lets the nodes forget its cases.</summary>
    public void Close() => dispatcher.Actor.Tell(new DispatcherActor.Close(share), ActorRefs.NoSender);
}
