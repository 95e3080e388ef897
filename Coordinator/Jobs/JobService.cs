using Akka.Cluster.Tools.Singleton;
using Akka.Pattern;

namespace Hen.Coordinator;

/// <summary>The way from this node's API to the job registry, on whichever coordinator that runs.</summary>
public sealed class JobService(JobLimits limits) : IDisposable
{
    private const string SingletonName = "jobs";

    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan ReadyWithin = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RestartAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RestartWithin = TimeSpan.FromSeconds(5);

    private readonly CoordinatorMetrics metrics = new();
    private volatile IActorRef registry = ActorRefs.Nobody;

    internal static Refusal NoDatabase { get; } = new(RefusalReason.Unavailable, "The database is out of reach.");

    /// <summary>
    /// Makes a node a coordinator. A node that has lost its cluster calls this again with its new system.
    /// </summary>
    /// <param name="region">The period workers' shard region, or a proxy to it.</param>
    public void Attach(ActorSystem system, IActorRef region)
    {
        // A persistent actor stops when the database fails it; this starts it again until the database is back.
        var supervised = Backoff
            .OnStop(Props.Create<JobRegistry>(region, limits, metrics), "registry", RestartAfter, RestartWithin, 0, -1)
            .WithFinalStopMessage(message => message is JobRegistry.HandOver)
            .WithReplyWhileStopped(NoDatabase);
        system.Settings.InjectTopLevelFallback(ClusterSingleton.DefaultConfig());
        var manager = system.ActorOf(
            ClusterSingletonManager.Props(
                BackoffSupervisor.Props(supervised),
                new JobRegistry.HandOver(),
                ClusterSingletonManagerSettings.Create(system).WithRole(NodeSettings.CoordinatorRole)),
            SingletonName);
        registry = system.ActorOf(ClusterSingletonProxy.Props(
            manager.Path.ToStringWithoutAddress(),
            ClusterSingletonProxySettings.Create(system).WithRole(NodeSettings.CoordinatorRole)));
    }

    /// <summary>Until the next <see cref="Attach"/>, requests are refused at once.</summary>
    public void Detach() => registry = ActorRefs.Nobody;

    /// <summary>Whether the registry has read its database and answers.</summary>
    public async Task<bool> IsReadyAsync(CancellationToken cancellation) =>
        await AskAsync(new GetCluster(), ReadyWithin, cancellation) is ClusterView;

    public void Dispose() => metrics.Dispose();

    /// <exception cref="RefusedException">The registry refused, or no coordinator answered.</exception>
    internal async Task<T> AskAsync<T>(IWireMessage question, CancellationToken cancellation)
    {
        var answer = await AskAsync(question, AnswerWithin, cancellation);
        return answer is Refusal refusal ? throw new RefusedException(refusal) : (T)answer;
    }

    private async Task<object> AskAsync(IWireMessage question, TimeSpan patience, CancellationToken cancellation)
    {
        try
        {
            if (registry is var current && !current.IsNobody())
                return await current.Ask<object>(question, patience, cancellation);
        }
        catch (Exception fault) when (fault is AkkaException or InvalidOperationException)
        {
            // No answer in time, or this node's actor system is being replaced.
        }

        return new Refusal(
            RefusalReason.Unavailable, "No coordinator is running the jobs just now. Try again shortly.");
    }
}

internal sealed class RefusedException(Refusal refusal) : Exception(refusal.Message)
{
    public RefusalReason Reason => refusal.Reason;
}
