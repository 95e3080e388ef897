using Hen.Contracts.Wire;

namespace Hen.Contracts.Tasks;

/// <summary>Starts a shard if need be, and asks which node it lives on.</summary>
public sealed record LocateShard(int Shard) : IShardMessage;

/// <summary>Its sender is the node's solver host, which answers <see cref="PollNode"/>.</summary>
public sealed record ShardLocated(int Shard, NodeReport Node) : IWireMessage;

/// <summary>Asks for a <see cref="NodeReport"/>, and tells the node what it may forget.</summary>
/// <param name="Cases">Every case still in use.</param>
/// <param name="Unwanted">Attempts in the node's last report that nobody waits for.</param>
/// <param name="Version">The coordinator's release.</param>
public sealed record PollNode(Guid[] Cases, long[] Unwanted, string Version) : IWireMessage;

/// <param name="Name">HOST:PORT.</param>
/// <param name="Version">The release that the node runs.</param>
/// <param name="Attempts">Every attempt that the node is running or holds for later.</param>
public sealed record NodeReport(string Name, string Version, int Threads, bool Draining, long[] Attempts)
    : IWireMessage;

public sealed record FetchCase(Guid Case) : IWireMessage;

/// <summary>A case for the node that the dispatcher itself runs on. It never crosses the wire.</summary>
public sealed record LocalCase(Guid Case, Case Plant);

/// <summary>A case for another node, packed beforehand so that a large one does not hold up the connection.</summary>
public sealed record RemoteCase(Guid Case, Packed Plant) : IWireMessage;
