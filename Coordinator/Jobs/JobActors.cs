using System.Diagnostics;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Starts a job's actor when there is something to tell it, and stops it when idle, to free its case.
/// </summary>
internal sealed class JobActors(IActorContext registry, Func<string, Props> create)
{
    private static readonly TimeSpan IdleAfter = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, Child> children = [];

    public void Tell(string id, object message, IActorRef? sender = null)
    {
        var child = children.GetValueOrDefault(id) ?? new Child(registry.Watch(registry.ActorOf(create(id))), 0, 0);
        children[id] = new Child(child.Actor, child.Sent + 1, Stopwatch.GetTimestamp());
        child.Actor.Tell(message, sender ?? registry.Self);
    }

    public void AskIdle(Func<string, bool> isBusy)
    {
        foreach (var (id, child) in children)
        {
            if (!isBusy(id) && Stopwatch.GetElapsedTime(child.UsedAt) > IdleAfter)
                child.Actor.Tell(new JobProtocol.Idle(id, child.Sent), registry.Self);
        }
    }

    /// <summary>Stops an actor unless it has been given more to do since it was asked.</summary>
    public void Stop(JobProtocol.Idle idle, IActorRef actor)
    {
        if (children.GetValueOrDefault(idle.Id) is { } child && child.Actor.Equals(actor) && child.Sent == idle.Sent)
        {
            children.Remove(idle.Id);
            registry.Stop(actor);
        }
    }

    /// <summary>Forgets an actor that has ended. Returns its job, unless it was stopped on purpose.</summary>
    public string? Lost(IActorRef actor)
    {
        var id = children.FirstOrDefault(child => child.Value.Actor.Equals(actor)).Key;
        return id is not null && children.Remove(id) ? id : null;
    }

    private sealed record Child(IActorRef Actor, long Sent, long UsedAt);
}
