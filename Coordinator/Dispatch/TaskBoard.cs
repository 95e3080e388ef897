using Hen.Contracts.Tasks;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>
/// Decides which task goes where and when it goes again. It has no clock or actor of its own: each event changes the
/// board, and <see cref="Deal"/> then hands out what it can.
/// </summary>
/// <param name="send">Delivers a message to its shard, or loses it.</param>
internal sealed class TaskBoard(Action<IShardMessage> send)
{
    /// <summary>
    /// An attempt that its worker has not mentioned for this long never arrived, or its answer did not.
    /// </summary>
    public static readonly TimeSpan LostAfter = TimeSpan.FromSeconds(3);

    /// <summary>A task queued behind a straggler for this long moves to an idle thread elsewhere.</summary>
    public static readonly TimeSpan MoveAfter = TimeSpan.FromMilliseconds(10);

    /// <summary>After this many crashes a task runs alone on a node; one more crash is then its own doing.</summary>
    private const int SuspectAfterCrashes = 2;

    private const int MostLosses = 20;

    private readonly FairQueue queue = new();
    private readonly Queue<Ticket> suspects = [];
    private readonly Dictionary<long, Attempt> attempts = [];

    // From a random start, so that an answer meant for an earlier dispatcher matches nothing.
    private long lastId = Random.Shared.NextInt64(long.MaxValue / 2);

    public WorkerSet Workers { get; } = new();

    public int Waiting => queue.Count + suspects.Count;

    public IEnumerable<Ticket> UnderWay => attempts.Values.Select(attempt => attempt.Ticket);

    public long SolvedCount { get; private set; }

    /// <summary>Tasks sent again because they or their workers were lost.</summary>
    public long Retries { get; private set; }

    public bool Awaits(long attempt) => attempts.ContainsKey(attempt);

    public bool HasWaiting(SharedCase plant) => plant.Job.Waiting.Concat(suspects).Any(ticket => ticket.Case == plant);

    public void Add(Ticket ticket)
    {
        if (ticket.Job.IsClosed)
            ticket.Answer.TrySetCanceled();
        else
            queue.Add(ticket);
    }

    public void Withdraw(Ticket ticket)
    {
        ticket.Answer.TrySetCanceled();
        if (ticket.Attempt is { } attempt)
            Recall(attempt);
    }

    public void Close(JobShare job)
    {
        job.IsClosed = true;
        foreach (var ticket in UnderWay.Concat(suspects).Where(t => t.Job == job).Concat(job.Waiting).ToList())
            Withdraw(ticket);
    }

    /// <summary>
    /// Returns the task that was answered; null for a late or repeated answer, which changes nothing.
    /// </summary>
    public SolverTask? Solved(TaskSolved solved)
    {
        if (!attempts.TryGetValue(solved.Attempt, out var attempt))
            return null;
        End(attempt);
        FairQueue.Settle(attempt, solved.Seconds);
        SolvedCount++;
        attempt.Worker.Solved++;
        attempt.Worker.BusySeconds += solved.Seconds;
        attempt.Ticket.Answer.TrySetResult(solved.Answer);
        return attempt.Ticket.Task;
    }

    public void Failed(TaskFailed failed)
    {
        if (!attempts.TryGetValue(failed.Attempt, out var attempt))
            return;
        End(attempt);
        Fail(attempt.Ticket, $"failed: {failed.Error}", failed.Details);
    }

    public void Returned(TaskReturned returned)
    {
        if (!attempts.TryGetValue(returned.Attempt, out var attempt))
            return;
        End(attempt);
        Workers.Forget(attempt.Shard);
        Requeue(attempt.Ticket);
    }

    /// <summary>Compares what a worker holds with what it was sent, and sends again what has gone missing.</summary>
    public void Reported(Worker worker, NodeReport report, TimeSpan now)
    {
        worker.Report = report;
        foreach (var id in report.Attempts)
        {
            if (!attempts.TryGetValue(id, out var held))
                continue;
            held.SeenAt = now;
            if (held.Worker == worker)
                continue;

            // Its shard moved while it was on the way.
            End(held);
            held.Worker = worker;
            Begin(held);
        }

        foreach (var lost in worker.Attempts.Where(attempt => now - attempt.SeenAt > LostAfter).ToList())
        {
            Recall(lost);
            Workers.Forget(lost.Shard);
            if (++lost.Ticket.Losses >= MostLosses)
                Fail(lost.Ticket, $"was lost {MostLosses} times between the nodes; their logs may say why.");
            else
                Retry(lost.Ticket);
        }
    }

    /// <summary>Takes every task from a worker that has died, frozen or been cut off.</summary>
    public void Silenced(Worker worker)
    {
        worker.IsReachable = false;
        foreach (var attempt in worker.Attempts.ToList())
        {
            End(attempt);
            if (worker.HasCrashed && ++attempt.Ticket.Crashes > SuspectAfterCrashes)
                Fail(attempt.Ticket, $"took down {attempt.Ticket.Crashes} workers, the last while it ran alone.");
            else
                Retry(attempt.Ticket);
        }
    }

    /// <summary>Sends waiting tasks to wherever there is room.</summary>
    public void Deal(TimeSpan now)
    {
        var reserved = IsolateSuspects(now);
        while (Workers.Freest() is { } freest)
        {
            if (queue.Take() is { } ticket)
            {
                Send(ticket, freest, now);
            }
            else if (freest.HasIdleThread && Stranded(now) is { } stranded)
            {
                Recall(stranded);
                Send(stranded.Ticket, freest, now);
            }
            else
            {
                break;
            }
        }

        reserved?.IsIsolated = false;
    }

    /// <summary>
    /// Gives each suspect an empty worker. Returns a worker that must get nothing new, to become one.
    /// </summary>
    private Worker? IsolateSuspects(TimeSpan now)
    {
        while (suspects.TryPeek(out var suspect))
        {
            if (!suspect.IsSettled)
            {
                if (Workers.All.Where(w => w.TakesTasks).MinBy(w => w.Attempts.Count) is not { } emptiest)
                    return null;
                emptiest.IsIsolated = true;
                if (emptiest.Attempts.Count > 0)
                    return emptiest;
                Send(suspect, emptiest, now);
            }

            suspects.Dequeue();
        }

        return null;
    }

    /// <summary>An attempt that waits for a thread on its worker, as threads there take the oldest first.</summary>
    private Attempt? Stranded(TimeSpan now)
    {
        foreach (var worker in Workers.All)
        {
            if (worker.Attempts.Count > worker.Threads && now - worker.Attempts[^1].SentAt >= MoveAfter)
                return worker.Attempts[^1];
        }

        return null;
    }

    private void Send(Ticket ticket, Worker worker, TimeSpan now)
    {
        var shard = worker.Shards[0];
        var attempt = new Attempt(++lastId, ticket, shard, now, FairQueue.Charge(ticket.Job)) { Worker = worker };
        Begin(attempt);
        send(new RunTask(shard, attempt.Id, ticket.Case.Key, ticket.Task, ticket.TraceParent));
    }

    private void Begin(Attempt attempt)
    {
        attempts.Add(attempt.Id, attempt);
        attempt.Worker.Attempts.Add(attempt);
        attempt.Ticket.Attempt = attempt;
    }

    private void End(Attempt attempt)
    {
        attempts.Remove(attempt.Id);
        attempt.Worker.Attempts.Remove(attempt);
        attempt.Ticket.Attempt = null;
        if (attempt.Worker.Attempts.Count == 0)
            attempt.Worker.IsIsolated = false;
    }

    private void Recall(Attempt attempt)
    {
        End(attempt);
        send(new CancelTask(attempt.Shard, attempt.Id));
    }

    private void Retry(Ticket ticket)
    {
        Retries++;
        Requeue(ticket);
    }

    private void Requeue(Ticket ticket)
    {
        if (ticket.Crashes >= SuspectAfterCrashes)
            suspects.Enqueue(ticket);
        else
            queue.Add(ticket, first: true);
    }

    private static void Fail(Ticket ticket, string what, string? details = null) => ticket.Answer.TrySetException(
        new SolverTaskException($"A task ({ticket.Task.GetType().Name}) {what}", details));
}
