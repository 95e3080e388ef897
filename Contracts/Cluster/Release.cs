using System.Diagnostics;

namespace Hen.Contracts.Cluster;

/// <summary>What this build calls itself to other nodes and to monitoring.</summary>
public static class Release
{
    /// <summary>The name of the product's meter and of its activity source.</summary>
    public const string TelemetryName = "HenCluster";

    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);

    public static ActivitySource Traces { get; } = new(TelemetryName, Version);
}
