using Hen.Contracts.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>A case, and the key by which tasks name it.</summary>
internal sealed class SharedCase(Case plant, JobShare job)
{
    private Task<RemoteCase>? packed;

    /// <summary>
    /// A fresh key rather than a hash of the content, which a one-node cluster would never need to read.
    /// </summary>
    public Guid Key { get; } = Guid.NewGuid();

    public Case Plant => plant;

    public JobShare Job => job;

    public TimeSpan UsedAt { get; set; }

    /// <summary>Packs the case off the caller's thread, once for all nodes.</summary>
    public Task<RemoteCase> PackAsync() => packed ??= Task.Run(() => new RemoteCase(Key, Packed.From(plant)));
}
