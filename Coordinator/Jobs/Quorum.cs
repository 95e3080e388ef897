using Akka.Cluster;
using Hen.Contracts.Cluster;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Whether a cluster has most of the coordinators, all on one database. Akka checks their number only as it admits
/// members, and a minority that kept the lease would keep it from the side that the workers can join.
/// </summary>
internal static class Quorum
{
    public static int Of(Cluster cluster) =>
        cluster.Settings.MinNrOfMembersOfRole.GetValueOrDefault(NodeSettings.CoordinatorRole, 1);

    /// <summary>Null while enough coordinators are in touch.</summary>
    public static string? Shortfall(Cluster cluster)
    {
        var state = cluster.State;
        var inTouch = Coordinators(state).Except(state.Unreachable)
            .Count(member => member.Status <= MemberStatus.Leaving && SharesStore(cluster, member));
        return inTouch >= Of(cluster) || Of(cluster) == 1
            ? null
            : $"Too few coordinators are in touch: {Of(cluster)} of those in --join must be, on one database.";
    }

    /// <summary>Why this node must not pass requests on to the active coordinator; null if it may.</summary>
    public static string? Refusal(Cluster cluster) => Oldest(cluster) switch
    {
        // A request would wait in the proxy, and then go to whichever cluster this node joins.
        null when Of(cluster) > 1 => "This node has not joined the other coordinators yet.",
        { } oldest when !SharesStore(cluster, oldest) =>
            $"{ClusterSystem.NameOf(oldest.Address)} keeps the cluster's jobs in another store than this node's.",
        _ => null,
    };

    /// <summary>The coordinator whose turn it is to run the jobs.</summary>
    public static Member? Oldest(Cluster cluster) => Coordinators(cluster.State)
        .Where(member => member.Status != MemberStatus.Joining)
        .Aggregate((Member?)null, (one, other) => one is null || other.IsOlderThan(one) ? other : one);

    /// <summary>Tells a node from one that had its address before.</summary>
    public static string NameOf(Member member) => $"{ClusterSystem.NameOf(member.Address)}#{member.UniqueAddress.Uid}";

    private static IEnumerable<Member> Coordinators(ClusterEvent.CurrentClusterState state) =>
        state.Members.Where(member => member.HasRole(NodeSettings.CoordinatorRole));

    /// <summary>A coordinator of release 0.2.0 names no store, and is trusted so that it can be replaced.</summary>
    private static bool SharesStore(Cluster cluster, Member other) => other.Roles
        .Where(role => role.StartsWith(NodeSettings.StoreRole, StringComparison.Ordinal))
        .All(cluster.SelfRoles.Contains);
}
