namespace Hen.Benchmarks;

/// <summary>A group of measurements that prints one table.</summary>
internal sealed record Suite(string Name, string Title, Func<Bench, Task> RunAsync);
