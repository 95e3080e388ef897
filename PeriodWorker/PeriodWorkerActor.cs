namespace Hen.PeriodWorker;

/// <summary>
/// The sharded entity. Threads and caches belong to the node, so a shard that moves takes its future tasks along and
/// loses none that are running.
/// </summary>
internal sealed class PeriodWorkerActor(IActorRef host) : UntypedActor
{
    protected override void OnReceive(object message) => host.Forward(message);
}
