using Hen.Contracts.Wire;

namespace Hen.Contracts.Jobs;

/// <summary>The cluster as the active coordinator sees it.</summary>
public sealed record ClusterView : IWireMessage
{
    public IReadOnlyList<NodeView> Nodes { get; init; } = [];

    /// <summary>Solver threads that take tasks.</summary>
    public int Threads { get; init; }

    public int BusyThreads { get; init; }

    /// <summary>Tasks that have no answer yet, whether they wait or run.</summary>
    public int PendingTasks { get; init; }

    /// <summary>Since this coordinator became the active one, as is <see cref="Retries"/>.</summary>
    public long SolvedTasks { get; init; }

    /// <summary>Tasks sent again because they or their workers were lost.</summary>
    public long Retries { get; init; }

    public int RunningJobs { get; init; }

    public int QueuedJobs { get; init; }

    /// <summary>Room that new jobs may still take in the store; null where that is not known.</summary>
    public long? SpareBytes { get; init; }
}

public enum NodeState
{
    Joining,
    Up,

    /// <summary>Shutting down: it finishes its tasks and takes no more.</summary>
    Draining,

    Unreachable,

    /// <summary>It runs another release than the coordinator, and gets no tasks.</summary>
    Incompatible,
}

/// <param name="Address">HOST:PORT.</param>
/// <param name="Roles">"coordinator", "worker" or both.</param>
/// <param name="IsActiveCoordinator">Whether it runs the jobs; other coordinators stand by.</param>
public sealed record NodeView(string Address, IReadOnlyList<string> Roles, NodeState State, bool IsActiveCoordinator)
{
    /// <summary>The release that a worker runs.</summary>
    public string? Version { get; init; }

    public int Threads { get; init; }

    public int BusyThreads { get; init; }

    /// <summary>Tasks that it is running or holds for its next free thread.</summary>
    public int PendingTasks { get; init; }

    public IReadOnlyList<int> Shards { get; init; } = [];

    public long SolvedTasks { get; init; }

    /// <summary>Solver time of those tasks.</summary>
    public double BusySeconds { get; init; }
}
