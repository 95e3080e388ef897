using System.Diagnostics;
using System.Text.Json;
using Akka.Event;
using Akka.Persistence;
using static Hen.Coordinator.JobProtocol;

namespace Hen.Coordinator;

/// <summary>
/// Keeps one job, and runs it when the registry says so. The request never changes, so it is the snapshot from which
/// the job starts. Checkpoints and the outcome are events, and each makes those before it needless.
/// </summary>
internal sealed class JobActor(string id, Dispatcher dispatcher) : UntypedPersistentActor, IWithTimers
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private JobRequest? request;
    private JobCheckpoint? checkpoint;
    private JobOutcome? outcome;
    private JobRun? run;
    private long savedAt;
    private IActorRef? erasedFor;

    public ITimerScheduler Timers { get; set; } = null!;

    public override string PersistenceId => $"job-{id}";

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: JobSubmitted submitted }:
                request = submitted.Request;
                break;
            case JobCheckpoint stored:
                checkpoint = stored;
                break;
            case JobOutcome ended:
                outcome = ended;
                break;
            case JobErased:
                (request, checkpoint, outcome) = (null, null, null);
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Store store when request is null:
                SaveSnapshot(new JobSubmitted(store.Request));
                BecomeStacked(next => AwaitStoring(store, next));
                break;
            case Store store:
                Context.Parent.Tell(new Stored(id, store.Client, store.IsNew));
                break;
            case Start or Cancel when request is null:
                Context.Parent.Tell(new Erased(id, ActorRefs.Nobody));
                break;
            case Start or Cancel when outcome is not null:
                Context.Parent.Tell(new Ended(id, outcome));
                break;
            case Start:
                run ??= Begin(cancelled: false);
                break;
            case Cancel when run is null && checkpoint is null:
                End(new JobOutcome(JobState.Cancelled, "It was cancelled before it had found anything."));
                break;
            case Cancel:
                (run ??= Begin(cancelled: true)).Cancel();
                break;
            case Suspend:
                Drop();
                break;
            case Look when run is { Latest: { } latest }:
                Publish(run, latest);
                break;
            case CheckpointPacked packed when packed.Run == run:
                Save(packed.Checkpoint);
                break;
            case RunEnded ended when ended.Run == run:
                Drop();
                End(ended.Outcome);
                break;
            case GetDocument get:
                Sender.Tell(Document(get.Document) is { } json
                    ? new DocumentFound(json)
                    : new Refusal(RefusalReason.NotFound, $"Job {id} is being deleted."));
                break;
            case Erase erase:
                erasedFor = erase.Client;
                Persist(new JobErased(), erased =>
                {
                    OnRecover(erased);
                    DeleteSnapshots(SnapshotSelectionCriteria.Latest);
                });
                break;
            case DeleteSnapshotsSuccess:
                DeleteMessages(LastSequenceNr);
                break;
            case DeleteMessagesSuccess deleted when erasedFor is not null && deleted.ToSequenceNr == LastSequenceNr:
                Context.Parent.Tell(new Erased(id, erasedFor));
                break;
            case Idle:
                Sender.Tell(message);
                break;
        }
    }

    protected override void PostStop()
    {
        run?.Dispose();
        base.PostStop();
    }

    private void AwaitStoring(Store store, object message)
    {
        switch (message)
        {
            case SaveSnapshotSuccess:
                request = store.Request;
                Context.Parent.Tell(new Stored(id, store.Client, store.IsNew));
                UnbecomeStacked();
                Stash.UnstashAll();
                break;
            case SaveSnapshotFailure failure:
                store.Client.Tell(JobService.NoDatabase);
                throw new IOException($"Job {id} could not be stored.", failure.Cause);
            default:
                Stash.Stash();
                break;
        }
    }

    private JobRun Begin(bool cancelled)
    {
        var next = new JobRun(id, request!, checkpoint, Context.GetLogger());
        if (cancelled)
            next.Cancel();
        dispatcher.RunAsync(Context, next.RunAsync, next.Stop)
            .PipeTo(Self, success: ended => new RunEnded(next, ended));
        Timers.StartPeriodicTimer(nameof(Look), new Look(), LookEvery);
        return next;
    }

    private void Drop()
    {
        Timers.CancelAll();
        run?.Dispose();
        run = null;
    }

    /// <summary>Passes progress on, but new bounds only once a checkpoint that holds them is stored.</summary>
    private void Publish(JobRun current, JobRun.Moment latest)
    {
        var (progress, state) = latest;
        var isNews = checkpoint is null || !progress.HasBoundsOf(checkpoint.Progress);
        if (!isNews)
            Context.Parent.Tell(new Progressed(id, progress));
        if (current.IsSaving || !CheckpointPace.IsDue(checkpoint, Stopwatch.GetElapsedTime(savedAt), isNews))
            return;
        current.IsSaving = true;
        Task.Run(() => new JobCheckpoint(progress, state.History, Packed.From(state))).PipeTo(
            Self,
            success: packed => new CheckpointPacked(current, packed),
            failure: fault =>
                new RunEnded(current, new JobOutcome(JobState.Failed, $"No checkpoint: {fault.Message}")));
    }

    private void Save(JobCheckpoint packed) => Supersede(packed, () =>
    {
        run!.IsSaving = false;
        savedAt = Stopwatch.GetTimestamp();
        Context.Parent.Tell(new Progressed(id, packed.Progress));
    });

    private void End(JobOutcome ended) => Supersede(
        ended with { History = ended.History ?? checkpoint?.History },
        () => Context.Parent.Tell(new Ended(id, outcome!)));

    private void Supersede(IStoredRecord record, Action then) => Persist(record, _ =>
    {
        OnRecover(record);
        if (LastSequenceNr > 1)
            DeleteMessages(LastSequenceNr - 1);
        then();
    });

    private Packed? Document(JobDocument document) => document switch
    {
        JobDocument.Case => request?.Case,
        JobDocument.Result => outcome?.Result,
        _ => Packed.Write(json =>
            JsonSerializer.Serialize(json, outcome?.History ?? checkpoint?.History ?? [], HenJson.Options)),
    };

    private sealed record Look;

    private sealed record CheckpointPacked(JobRun Run, JobCheckpoint Checkpoint);

    private sealed record RunEnded(JobRun Run, JobOutcome Outcome);
}
