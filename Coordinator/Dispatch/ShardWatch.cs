using Akka.Cluster;
using Hen.Contracts.Cluster;

namespace Hen.Coordinator.Dispatch;

/// <summary>
/// Notices that shards are no longer placed, which the oldest worker does. It may have stopped for good: Akka's
/// singletons know each other by address alone, so a node of a former cluster can still make it hand over.
/// </summary>
internal sealed class ShardWatch(Cluster cluster)
{
    /// <summary>Longer than a shard takes to move, at a round every half second.</summary>
    private const int MostRounds = 30;

    private readonly Dictionary<string, int> roundsWithoutShard = [];

    public void Located(string worker) => roundsWithoutShard.Remove(worker);

    /// <summary>Counts a round of locating the shards. Returns the worker that must make way, if any.</summary>
    public Member? Round()
    {
        var state = cluster.State;
        var workers = state.Members
            .Where(member => member.HasRole(NodeSettings.WorkerRole) && member.Status == MemberStatus.Up).ToList();
        var rounds = workers.Select(worker => ClusterSystem.NameOf(worker.Address))
            .Select(name => (Name: name, Count: roundsWithoutShard.GetValueOrDefault(name) + 1)).ToList();
        roundsWithoutShard.Clear();

        // Shards rightly wait while a node is out of reach, and a lone node has nobody to make way for.
        if (!state.Unreachable.IsEmpty || state.Members.Count == 1)
            return null;
        if (rounds.Any(worker => worker.Count > MostRounds))
            return workers.Aggregate((one, other) => other.IsOlderThan(one) ? other : one);
        rounds.ForEach(worker => roundsWithoutShard[worker.Name] = worker.Count);
        return null;
    }
}
