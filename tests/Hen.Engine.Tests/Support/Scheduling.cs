using Hen.Engine.Tests;
using Xunit.Sdk;
using Xunit.v3;

// Starting a node takes seconds of a core. More tests at once gain nothing on two cores, and starve the heartbeats.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer(typeof(Scheduling))]

namespace Hen.Engine.Tests;

/// <summary>Starts the tests that wait longest for timers first, so that the others work meanwhile.</summary>
public sealed class Scheduling : ITestCollectionOrderer
{
    /// <summary>The collection of the tests that start many processes at once, and so take turns.</summary>
    public const string LargeClusters = "large clusters";

    /// <summary>The category of the tests that break whole clusters, which run only when they are asked for.</summary>
    public const string Faults = "Faults";

    private static readonly string[] Longest = [LargeClusters, $".{nameof(RecoveryTests)}", $".{nameof(ClusterTests)}"];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
    [
        .. testCollections.OrderByDescending(collection => Longest.Any(collection.TestCollectionDisplayName.Contains)),
    ];
}
