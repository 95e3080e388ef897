using Akka.Cluster;
using Hen.Contracts.Cluster;

namespace Hen.Coordinator.Dispatch;

/// <summary>
/// Finds the workers to put out before Akka's split brain resolver acts. Where one link is broken, that would put out
/// the nodes at both its ends, the coordinator too.
/// </summary>
internal sealed class SilenceWatch(Cluster cluster)
{
    /// <summary>At a round every half second, well within the resolver's <c>stable-after</c>.</summary>
    private const int MostRounds = 3;

    private Dictionary<UniqueAddress, int> silentRounds = [];

    public IEnumerable<Address> Round()
    {
        silentRounds = cluster.State.Unreachable
            .Where(member => !member.HasRole(NodeSettings.CoordinatorRole))
            .Select(member => member.UniqueAddress)
            .ToDictionary(node => node, node => silentRounds.GetValueOrDefault(node) + 1);
        return silentRounds.Where(worker => worker.Value == MostRounds).Select(worker => worker.Key.Address);
    }
}
