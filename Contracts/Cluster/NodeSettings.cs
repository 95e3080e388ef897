using Hen.Contracts.Wire;

namespace Hen.Contracts.Cluster;

/// <summary>Where a node listens, what it does and whom it joins.</summary>
public sealed record NodeSettings
{
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    /// <summary>A coordinator has a role that begins so and names its <see cref="Store"/>.</summary>
    public const string StoreRole = "store-";

    /// <summary>The address by which other nodes know this one. Port 0 takes a free port.</summary>
    public NodeAddress Address { get; init; } = new("127.0.0.1", 0);

    /// <summary>The interface to listen on, where it is not the host of <see cref="Address"/>.</summary>
    public string? Bind { get; init; }

    public bool IsCoordinator { get; init; }

    /// <summary>The identity of a coordinator's database.</summary>
    public string? Store { get; init; }

    /// <summary>Solver threads; 0 makes a node that only coordinates.</summary>
    public int Threads { get; init; }

    /// <summary>Every coordinator, in the same order on all nodes. With none, the node starts a cluster.</summary>
    public IReadOnlyList<NodeAddress> Seeds { get; init; } = [];

    /// <summary>Null leaves the traffic between nodes unencrypted and the peers unchecked.</summary>
    public NodeCertificates? Certificates { get; init; }

    /// <summary>A node that runs for long keeps a log, and trades a slower start for cheaper waiting.</summary>
    public bool IsService { get; init; }

    internal WireFormat Wire { get; init; } = WireFormat.Current;
}
