using System.Diagnostics;
using Akka.Event;
using Hen.Contracts.Cluster;
using Hen.Coordinator.Storage;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// One spell of running a job: from its start or last checkpoint to its end or the next interruption.
/// </summary>
internal sealed class JobRun(string id, JobRequest request, JobCheckpoint? resume, ILoggingAdapter log)
    : IDesignObserver, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private volatile Moment? latest;
    private DesignCheckpoint? saved;
    private IReadOnlyList<ThreadCount> threads = resume?.Threads ?? [];
    private ISolverPool? solvers;

    public CancellationToken Stop => stop.Token;

    /// <summary>Only the newest is kept, so a slow database never holds up the design loop.</summary>
    public Moment? Latest => latest;

    public bool IsSaving { get; set; }

    public void Cancel() => _ = stop.CancelAsync();

    public void Dispose() => Cancel();

    void IDesignObserver.Save(DesignCheckpoint checkpoint) => saved = checkpoint;

    void IDesignObserver.Report(DesignProgress progress)
    {
        CountThreads(progress.Seconds);
        latest = saved is null ? null : new Moment(progress, saved, threads);
    }

    public async Task<JobOutcome> RunAsync(ISolverPool pool, CancellationToken cancellation)
    {
        _ = ActivityContext.TryParse(request.TraceParent, null, isRemote: true, out var submission);
        using var span = Release.Traces.StartActivity("run job", ActivityKind.Internal, submission);
        span?.SetTag("hen.job.id", id);
        solvers = pool;
        CountThreads(resume?.Progress.Seconds ?? 0);
        Case? plant = null;
        try
        {
            plant = request.ReadCase();
            return request.Network is { } network
                ? await TestAsync(plant, network, pool, cancellation)
                : await DesignAsync(plant, pool, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return new JobOutcome(JobState.Cancelled, "It was cancelled before it had an answer.");
        }
        catch (Exception fault)
        {
            log.Error(fault, "Job {0} failed.", id);
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            return await SalvageAsync(plant, pool) is { } best
                ? best with { State = JobState.Failed, Message = fault.Message }
                : new JobOutcome(JobState.Failed, fault.Message);
        }
    }

    /// <summary>Time without any worker is no time of the job's, so it gets no entry.</summary>
    private void CountThreads(double seconds)
    {
        if (solvers!.Threads is > 0 and var now && (threads.Count == 0 || threads[^1].Threads != now))
            threads = [.. threads, new(seconds, now)];
    }

    /// <summary>
    /// The best result that a failed design has shown. A run that is stopped at once needs no workers.
    /// </summary>
    private async Task<JobOutcome?> SalvageAsync(Case? plant, ISolverPool pool)
    {
        try
        {
            return plant is null || (saved is null && resume is null)
                ? null
                : await DesignAsync(plant, pool, new CancellationToken(canceled: true));
        }
        catch (Exception fault)
        {
            log.Error(fault, "The best result of job {0} cannot be put together.", id);
            return null;
        }
    }

    private async Task<JobOutcome> DesignAsync(Case plant, ISolverPool pool, CancellationToken cancellation)
    {
        var checkpoint = saved ?? resume?.State.UnpackMembers<DesignCheckpoint>(
            part => log.Warning("Job {0} resumes without its {1}, which another release stored.", id, part))
            ?? new DesignCheckpoint { Seeds = request.Seeds };
        var result = await Designer.SolveAsync(plant, request.Design, pool, this, checkpoint, cancellation);
        var state = result.StopReason == StopReason.Cancelled ? JobState.Cancelled : JobState.Completed;
        return new JobOutcome(state, result.Messages.Count > 0 ? string.Join(' ', result.Messages.Take(3)) : null)
        {
            Result = Packed.Write(file => HenJson.Write(file, result with { Threads = threads })),
            Status = result.Status,
            History = result.History,
            Progress = new DesignProgress(
                result.Seconds, result.LowerBound, result.TotalAnnualCost,
                (latest?.Progress ?? resume?.Progress)?.Rounds ?? 0,
                result.FlexibilityRounds.Count, result.Flexibility?.Index)
            {
                Credits = Costs.CreditsAmong(result.Utilities.Select(utility => utility.Cost)) is > 0 and var sum
                    ? sum
                    : null,
            },
        };
    }

    private async Task<JobOutcome> TestAsync(
        Case plant, Network network, ISolverPool pool, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = await FlexibilityAnalysis.RunAsync(plant, network, request.Flexibility, pool, cancellation);
        return new JobOutcome(cancellation.IsCancellationRequested ? JobState.Cancelled : JobState.Completed)
        {
            Result = Packed.Write(file => HenJson.Write(file, result)),
            Progress = new DesignProgress(clock.Elapsed.TotalSeconds, null, null, 0, FlexibilityIndex: result.Index),
        };
    }

    /// <summary>Progress, and a state that holds its bounds.</summary>
    public sealed record Moment(DesignProgress Progress, DesignCheckpoint State, IReadOnlyList<ThreadCount> Threads);
}
