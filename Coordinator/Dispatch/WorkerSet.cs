using Hen.Contracts.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>The workers, the shards that live on each, and the choice of where a task goes.</summary>
internal sealed class WorkerSet
{
    private readonly List<Worker> workers = [];
    private readonly Dictionary<int, Worker> homes = [];

    public IReadOnlyList<Worker> All => workers;

    public int Threads => workers.Sum(worker => worker.IsInService ? worker.Threads : 0);

    public Worker? Find(IActorRef host) => workers.Find(worker => worker.Host.Equals(host));

    public Worker? Named(string name) => workers.Find(worker => worker.Report.Name == name);

    public void Locate(int shard, IActorRef host, NodeReport report)
    {
        var worker = Find(host);
        if (worker is null)
            workers.Add(worker = new Worker(host, report));
        if (homes.GetValueOrDefault(shard) == worker)
            return;
        Forget(shard);
        homes[shard] = worker;
        worker.Shards.Add(shard);
    }

    /// <summary>Sends nothing more through a shard until it has been located again.</summary>
    public void Forget(int shard)
    {
        if (homes.Remove(shard, out var home))
            home.Shards.Remove(shard);
    }

    public void Remove(Worker worker)
    {
        workers.Remove(worker);
        foreach (var shard in worker.Shards)
            homes.Remove(shard);
    }

    /// <summary>The worker with the fewest tasks for each thread; null if none has room.</summary>
    public Worker? Freest()
    {
        Worker? best = null;
        foreach (var worker in workers)
        {
            if (worker.TakesTasks && worker.HasRoom && (best is null || worker.NextLoad < best.NextLoad))
                best = worker;
        }

        return best;
    }
}
