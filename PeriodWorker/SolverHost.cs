using System.Diagnostics;
using Akka.Cluster;
using Akka.Event;
using Hen.Contracts.Cluster;

namespace Hen.PeriodWorker;

/// <summary>One a node: pairs the tasks of all its shards with their cases, and queues them for the threads.</summary>
internal sealed class SolverHost(SolverThreads threads, Standing standing) : UntypedActor
{
    /// <summary>A poll can overtake a task, so it says nothing about a case that was asked for more recently.</summary>
    private static readonly TimeSpan EvictAfter = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan FetchAgainAfter = TimeSpan.FromSeconds(10);

    private readonly string name = ClusterSystem.NameOf(Cluster.Get(Context.System).SelfAddress);
    private readonly Dictionary<Guid, CachedCase> cases = [];
    private bool draining;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunTask order:
                Accept(new Assignment(order, Sender));
                break;
            case CancelTask cancel:
                threads.Cancel(cancel.Attempt);
                break;
            case LocalCase local:
                Supply(local.Case, () => local.Plant);
                break;
            case RemoteCase remote:
                Supply(remote.Case, remote.Plant.Unpack<Case>);
                break;
            case LocateShard locate:
                Sender.Tell(new ShardLocated(locate.Shard, Report()));
                break;
            case PollNode poll:
                if (standing.PolledBy(poll.Version) && standing.Trouble is { } trouble)
                    Context.GetLogger().Warning("{0}", trouble);
                Tidy(poll);
                Sender.Tell(Report());
                break;
            case Drain:
                draining = true;
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Accept(Assignment work)
    {
        if (!threads.Hold(work))
            return;
        if (!cases.TryGetValue(work.Order.Case, out var cached))
        {
            cases[work.Order.Case] = cached = new CachedCase();
            Fetch(work.Order.Case, cached);
        }

        cached.UsedAt = Stopwatch.GetTimestamp();
        if (cached.Context is { } context)
            threads.Enqueue(work, context);
        else
            cached.Waiting.Add(work);
    }

    private void Fetch(Guid key, CachedCase cached)
    {
        cached.FetchedAt = Stopwatch.GetTimestamp();
        Sender.Tell(new FetchCase(key));
    }

    private void Supply(Guid key, Func<Case> unpack)
    {
        if (!cases.TryGetValue(key, out var cached) || cached.Context is not null)
            return;

        // The first solver thread to need the case unpacks it.
        cached.Context = new Lazy<SolverContext>(() => new SolverContext(unpack()));
        foreach (var work in cached.Waiting)
            threads.Enqueue(work, cached.Context);
        cached.Waiting.Clear();
    }

    private void Tidy(PollNode poll)
    {
        foreach (var attempt in poll.Unwanted)
            threads.Cancel(attempt);
        foreach (var (key, cached) in cases)
        {
            if (!poll.Cases.Contains(key) && Stopwatch.GetElapsedTime(cached.UsedAt) > EvictAfter)
            {
                cached.Waiting.ForEach(work => threads.Cancel(work.Order.Attempt));
                cases.Remove(key);
            }
            else if (cached.Context is null && Stopwatch.GetElapsedTime(cached.FetchedAt) > FetchAgainAfter)
            {
                Fetch(key, cached);
            }
        }
    }

    private NodeReport Report() =>
        new(name, standing.Version, threads.Count, draining, [.. threads.Held.Select(work => work.Order.Attempt)]);

    public sealed class Drain
    {
        public static Drain Instance { get; } = new();
    }

    private sealed class CachedCase
    {
        /// <summary>Null until the case has arrived.</summary>
        public Lazy<SolverContext>? Context { get; set; }

        public List<Assignment> Waiting { get; } = [];

        public long UsedAt { get; set; }

        public long FetchedAt { get; set; }
    }
}
