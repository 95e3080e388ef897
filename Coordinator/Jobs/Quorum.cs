using Akka.Cluster;
using Hen.Contracts.Cluster;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Whether a cluster has most of the coordinators. Akka checks that only as it admits members. The jobs are safe
/// without it, but a minority that kept the lease would keep it from the side that the workers can join.
/// </summary>
internal static class Quorum
{
    public static int Of(Cluster cluster) =>
        cluster.Settings.MinNrOfMembersOfRole.GetValueOrDefault(NodeSettings.CoordinatorRole, 1);

    /// <summary>Null while enough coordinators are in touch.</summary>
    public static string? Shortfall(Cluster cluster)
    {
        var state = cluster.State;
        var inTouch = state.Members.Except(state.Unreachable)
            .Count(member => member.HasRole(NodeSettings.CoordinatorRole) && member.Status <= MemberStatus.Leaving);
        return inTouch >= Of(cluster) || Of(cluster) == 1
            ? null
            : $"Too few coordinators are in touch: {Of(cluster)} of those in --join must be.";
    }

    /// <summary>Tells a node from one that had its address before.</summary>
    public static string NameOf(Member member) => $"{ClusterSystem.NameOf(member.Address)}#{member.UniqueAddress.Uid}";
}
