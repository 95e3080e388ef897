using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Storage;
using Hen.Coordinator.Telemetry;

namespace Hen.Coordinator.Jobs;

/// <summary>The way from this node's API to the job registry, on whichever coordinator that runs.</summary>
public sealed class JobService(JobLimits limits) : IDisposable
{
    private const string SingletonName = "jobs";

    internal static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan ReadyWithin = TimeSpan.FromSeconds(2);

    /// <summary>A question that went to a coordinator as it died is never answered.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(2);

    private static readonly Refusal Silence =
        new(RefusalReason.Unavailable, "No coordinator is running the jobs just now. Try again shortly.");

    private readonly CoordinatorMetrics metrics = new();
    private volatile IActorRef registry = ActorRefs.Nobody;
    private volatile Cluster? cluster;

    /// <summary>
    /// Makes a node a coordinator. A node that has lost its cluster calls this again with its new system.
    /// </summary>
    /// <param name="region">The period workers' shard region, or a proxy to it.</param>
    public void Attach(ActorSystem system, IActorRef region)
    {
        var store = JobDatabase.StoreOf(system);
        cluster = Cluster.Get(system);
        Func<Tenure, Props> registryOf = tenure => Props.Create<JobRegistry>(tenure, region, limits, metrics);
        system.Settings.InjectTopLevelFallback(ClusterSingleton.DefaultConfig());
        var manager = system.ActorOf(
            ClusterSingletonManager.Props(
                Props.Create<LeaseHolder>(store, registryOf),
                new LeaseHolder.HandOver(),
                ClusterSingletonManagerSettings.Create(system).WithRole(NodeSettings.CoordinatorRole)),
            SingletonName);
        registry = system.ActorOf(ClusterSingletonProxy.Props(
            manager.Path.ToStringWithoutAddress(),
            ClusterSingletonProxySettings.Create(system).WithRole(NodeSettings.CoordinatorRole)));
        if (Quorum.Of(cluster) > 1)
            system.ActorOf(Props.Create<LeaseWatch>(store));
    }

    /// <summary>Until the next <see cref="Attach"/>, requests are refused at once.</summary>
    public void Detach() => registry = ActorRefs.Nobody;

    /// <summary>Why the node is not ready; null if a coordinator holds the lease and answers.</summary>
    public async Task<string?> TroubleAsync(CancellationToken cancellation) =>
        (await AskAsync(new GetCluster(), ReadyWithin, cancellation) as Refusal)?.Message;

    public void Dispose() => metrics.Dispose();

    /// <exception cref="RefusedException">The registry refused, or no coordinator answered.</exception>
    internal async Task<T> AskAsync<T>(IWireMessage question, CancellationToken cancellation)
    {
        var tries = question is GetJob or ListJobs or GetCluster or CancelJob ? (int)(AnswerWithin / AskAgainAfter) : 1;
        var answer = await AskAsync(question, AnswerWithin / tries, cancellation);
        for (var tried = 1; tried < tries && ReferenceEquals(answer, Silence); tried++)
            answer = await AskAsync(question, AskAgainAfter, cancellation);
        return answer is Refusal refusal ? throw new RefusedException(refusal) : (T)answer;
    }

    private async Task<object> AskAsync(IWireMessage question, TimeSpan patience, CancellationToken cancellation)
    {
        try
        {
            if (registry is var current && !current.IsNobody())
            {
                return Quorum.Refusal(cluster!) is { } why
                    ? new Refusal(RefusalReason.Unavailable, why)
                    : await current.Ask<object>(question, patience, cancellation);
            }
        }
        catch (Exception fault) when (fault is AkkaException or InvalidOperationException)
        {
            // No answer in time, or this node's actor system is being replaced.
        }

        return Silence;
    }
}
