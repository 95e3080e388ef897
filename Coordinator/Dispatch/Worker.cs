using Hen.Contracts.Cluster;
using Hen.Contracts.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>What the dispatcher knows of a node with solver threads.</summary>
internal sealed class Worker(IActorRef host, NodeReport report)
{
    public IActorRef Host => host;

    public NodeReport Report { get; set; } = report;

    public bool IsReachable { get; set; } = true;

    /// <summary>Shards that were last seen on this node. Only through them can it be given tasks.</summary>
    public List<int> Shards { get; } = [];

    /// <summary>Attempts that it holds, oldest first.</summary>
    public List<Attempt> Attempts { get; } = [];

    /// <summary>Whether it is kept for one task that is suspected of killing workers.</summary>
    public bool IsIsolated { get; set; }

    public long Solved { get; set; }

    public double BusySeconds { get; set; }

    public int Threads => Report.Threads;

    /// <summary>Another release may mean other things by the same task, and a wrong bound would look right.</summary>
    public bool IsCompatible => Report.Version == Release.Version;

    public bool HasCrashed => !IsReachable && !Report.Draining;

    public bool IsInService => IsReachable && IsCompatible && !Report.Draining;

    public bool TakesTasks => IsInService && !IsIsolated && Shards.Count > 0;

    public bool HasIdleThread => Attempts.Count < Threads;

    /// <summary>A task in hand for each thread, and one over, so that no thread waits for a round trip.</summary>
    public bool HasRoom => Attempts.Count <= 2 * Threads;

    /// <summary>Tasks for each thread, were it given one more.</summary>
    public double NextLoad => (Attempts.Count + 1.0) / Threads;
}
