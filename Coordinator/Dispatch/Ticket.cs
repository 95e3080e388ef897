using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Dispatch;

/// <summary>A task from the moment that it is asked for until it is answered, over all its attempts.</summary>
internal sealed class Ticket(JobShare job, SharedCase plant, SolverTask task, string? traceParent)
{
    public JobShare Job => job;

    public SharedCase Case => plant;

    public SolverTask Task => task;

    public string? TraceParent => traceParent;

    public TaskCompletionSource<SolverAnswer> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsSettled => Answer.Task.IsCompleted;

    /// <summary>The attempt under way; null while the task waits.</summary>
    public Attempt? Attempt { get; set; }

    /// <summary>How often a node has gone silent while it held this task.</summary>
    public int Crashes { get; set; }

    /// <summary>How often the task or its answer has vanished on the way to or from a healthy node.</summary>
    public int Losses { get; set; }
}

/// <summary>One sending of a ticket.</summary>
internal sealed class Attempt(long id, Ticket ticket, int shard, TimeSpan sentAt, double charged)
{
    public long Id => id;

    public Ticket Ticket => ticket;

    public int Shard => shard;

    public TimeSpan SentAt { get; } = sentAt;

    /// <summary>Solver seconds that the job was charged in advance.</summary>
    public double Charged => charged;

    public required Worker Worker { get; set; }

    /// <summary>When the worker last said that it holds the attempt.</summary>
    public TimeSpan SeenAt { get; set; } = sentAt;
}
