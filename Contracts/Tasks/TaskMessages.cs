using Hen.Contracts.Wire;

namespace Hen.Contracts.Tasks;

/// <summary>A message that the shard region delivers to a period worker.</summary>
public interface IShardMessage : IWireMessage
{
    int Shard { get; }
}

/// <summary>
/// One attempt at a task. A task that is sent again gets a new <paramref name="Attempt"/>, and only the answer to the
/// newest attempt counts, once.
/// </summary>
/// <param name="Case">Names the case, which a node that lacks it asks for with <see cref="FetchCase"/>.</param>
/// <param name="TraceParent">The W3C context of the job's trace, where it is recorded.</param>
public sealed record RunTask(int Shard, long Attempt, Guid Case, SolverTask Task, string? TraceParent = null)
    : IShardMessage;

/// <summary>Goes the way that its task went, so it cannot overtake it. It has no answer.</summary>
public sealed record CancelTask(int Shard, long Attempt) : IShardMessage;

/// <param name="Seconds">Time on the solver thread.</param>
public sealed record TaskSolved(long Attempt, SolverAnswer Answer, double Seconds) : IWireMessage;

/// <summary>The task threw. It would throw again, so it is not sent again.</summary>
/// <param name="Details">The exception in full, for the log.</param>
public sealed record TaskFailed(long Attempt, string Error, string Details) : IWireMessage;

/// <summary>A node that is shutting down hands the task back.</summary>
public sealed record TaskReturned(long Attempt) : IWireMessage;
