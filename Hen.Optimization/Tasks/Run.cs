namespace Hen.Optimization.Tasks;

/// <summary>
/// A design or an analysis under way: its solvers, its two clocks and its limits. Decisions read the counted work,
/// which rises as answers are taken; the time only ends the run.
/// </summary>
internal sealed class Run
{
    /// <summary>The threads among which a repeatable run divides its rounds, however many there are.</summary>
    private const int RepeatableWidth = 4;

    private readonly RunLimits limits;
    private readonly long started;
    private readonly double secondsBefore;
    private readonly List<(double Work, CancellationTokenSource Source)> alarms = [];

    /// <param name="stop">Ends the run sooner.</param>
    /// <param name="seconds">Like <paramref name="work"/>, what was spent before a resumption.</param>
    public Run(ISolverPool pool, RunLimits limits, CancellationToken stop, double seconds = 0, double work = 0)
    {
        (Pool, this.limits, Stop, secondsBefore, Work) = (pool, limits, stop, seconds, work);
        (started, IsRepeatable) = (pool.Clock.GetTimestamp(), limits.WorkLimit is not null || pool.PrefersOrder);
    }

    public ISolverPool Pool { get; }

    public CancellationToken Stop { get; }

    /// <summary>Whether answers are taken in a fixed order, and not as they come.</summary>
    public bool IsRepeatable { get; }

    /// <summary>The threads to plan for.</summary>
    public int Width => IsRepeatable ? RepeatableWidth : Math.Max(1, Pool.Threads);

    public double Seconds => secondsBefore + Pool.Clock.GetElapsedTime(started).TotalSeconds;

    public double SecondsLeft => Math.Max(0, limits.TimeLimitSeconds - Seconds ?? double.PositiveInfinity);

    public double Work { get; private set; }

    public double WorkLeft => Math.Max(0, limits.WorkLimit - Work ?? double.PositiveInfinity);

    /// <summary>Why the run must end now; null while it may go on.</summary>
    public StopReason? End => Stop.IsCancellationRequested ? StopReason.Cancelled
        : WorkLeft == 0 ? StopReason.WorkLimit
        : SecondsLeft == 0 ? StopReason.TimeLimit
        : null;

    /// <summary>
    /// The part of the limit that is spent: of the work limit if there is one. A run whose later stages need their
    /// part of a time limit cannot be repeated where that part has decided something.
    /// </summary>
    public double Progress => Work / limits.WorkLimit ?? Seconds / limits.TimeLimitSeconds!.Value;

    /// <summary>The limit that <see cref="Progress"/> speaks of.</summary>
    public StopReason Limit => limits.WorkLimit is null ? StopReason.TimeLimit : StopReason.WorkLimit;

    public double WorkSince(double earlier) => Math.Round(Work - earlier, Tasks.Work.Decimals);

    public void Count(SolverAnswer answer)
    {
        Work = Math.Round(Work + answer.Work, Tasks.Work.Decimals);
        foreach (var (_, source) in alarms.FindAll(alarm => Work >= alarm.Work))
            source.Cancel();
    }

    /// <summary>Waits for an answer and counts it. After a cancel it throws, even if the answer is there.</summary>
    public async Task<TAnswer> TakeAsync<TAnswer>(Task<SolverAnswer> solving, CancellationToken cancellation)
        where TAnswer : SolverAnswer
    {
        cancellation.ThrowIfCancellationRequested();
        var answer = await solving;
        Count(answer);
        return (TAnswer)answer;
    }

    public Task<TAnswer> AskAsync<TAnswer>(Case plant, SolverTask<TAnswer> task, CancellationToken cancellation)
        where TAnswer : SolverAnswer => TakeAsync<TAnswer>(Pool.SolveAsync(plant, task, cancellation), cancellation);

    /// <summary>Runs a stage until the run or its allowance ends; false if that has cut it short.</summary>
    /// <param name="until">The <see cref="Progress"/> at which it must end.</param>
    public async Task<bool> TryAsync(
        Func<CancellationToken, Task> stage, double until = 1, double mostWork = double.PositiveInfinity)
    {
        if (End is not null || Progress >= until)
            return false;
        using var cut = CancellationTokenSource.CreateLinkedTokenSource(Stop);
        var lastSecond = (limits.WorkLimit is null ? until : 1) * limits.TimeLimitSeconds;
        if (lastSecond - Seconds is { } seconds)
            cut.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, seconds)));
        alarms.Add((Math.Min(Work + mostWork, until * limits.WorkLimit ?? double.PositiveInfinity), cut));
        try
        {
            await stage(cut.Token);
            return true;
        }
        catch (OperationCanceledException) when (cut.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            alarms.RemoveAt(alarms.Count - 1);
            await cut.CancelAsync();
        }
    }
}
