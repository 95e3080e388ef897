using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Hen.Contracts.Tasks;

namespace Hen.Contracts.Cluster;

/// <summary>The sharded period workers, as both ends know them. Each shard holds one entity.</summary>
public static class SolverSharding
{
    private const string TypeName = "period-workers";

    /// <summary>Hosts shards on this node.</summary>
    public static Task<IActorRef> StartRegionAsync(ActorSystem system, Func<string, Props> entity) =>
        ClusterSharding.Get(system).StartAsync(TypeName, entity, Settings(system), new ByShardNumber());

    /// <summary>Reaches the shards from a node that hosts none.</summary>
    public static Task<IActorRef> StartProxyAsync(ActorSystem system) =>
        ClusterSharding.Get(system).StartProxyAsync(TypeName, NodeSettings.WorkerRole, new ByShardNumber());

    private static ClusterShardingSettings Settings(ActorSystem system) => ClusterShardingSettings.Create(system);

    private sealed class ByShardNumber : IMessageExtractor
    {
        public string? EntityId(object message) =>
            (message as IShardMessage)?.Shard.ToString(CultureInfo.InvariantCulture);

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => EntityId(message);

        public string ShardId(string entityId, object? messageHint = null) => entityId;
    }
}
