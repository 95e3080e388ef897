using Akka.Cluster;
using Hen.Contracts.Cluster;

namespace Hen.Coordinator.Dispatch;

/// <summary>Joins what the cluster knows of its members with what the dispatcher knows of their work.</summary>
internal static class ClusterSurvey
{
    public static ClusterView Of(Cluster cluster, TaskBoard board)
    {
        var state = cluster.State;
        var nodes = state.Members.Select(member =>
        {
            var name = ClusterSystem.NameOf(member.Address);
            var worker = board.Workers.Named(name);
            var standing = StateOf(member, state.Unreachable.Contains(member), worker);
            var roles = new[] { NodeSettings.CoordinatorRole, NodeSettings.WorkerRole }.Where(member.HasRole);
            var node = new NodeView(name, [.. roles], standing, member.Address == cluster.SelfAddress);
            return worker is null ? node : node with
            {
                Version = worker.Report.Version,
                Threads = worker.Threads,
                BusyThreads = Math.Min(worker.Attempts.Count, worker.Threads),
                PendingTasks = worker.Attempts.Count,
                Shards = [.. worker.Shards.Order()],
                SolvedTasks = worker.Solved,
                BusySeconds = worker.BusySeconds,
            };
        }).ToList();
        return new ClusterView
        {
            Nodes = nodes,
            Threads = board.Workers.Threads,
            BusyThreads = nodes.Sum(node => node.BusyThreads),
            PendingTasks = board.Waiting + board.UnderWay.Count(),
            SolvedTasks = board.SolvedCount,
            Retries = board.Retries,
        };
    }

    private static NodeState StateOf(Member member, bool isSilent, Worker? worker) => (member.Status, worker) switch
    {
        _ when isSilent || member.Status == MemberStatus.Down => NodeState.Unreachable,
        (MemberStatus.Leaving or MemberStatus.Exiting, _) or (_, { Report.Draining: true }) => NodeState.Draining,
        (_, { IsCompatible: false }) => NodeState.Incompatible,
        (MemberStatus.Up, _) when worker is not null || !member.HasRole(NodeSettings.WorkerRole) => NodeState.Up,
        _ => NodeState.Joining,
    };
}
