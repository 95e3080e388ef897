using System.Diagnostics;
using System.Text.Json;
using Akka.Event;
using Akka.Persistence;
using static Hen.Coordinator.JobProtocol;

namespace Hen.Coordinator;

/// <summary>Keeps one job's request, checkpoint and result, and runs it when the registry says so.</summary>
internal sealed class JobActor(string id, Dispatcher dispatcher) : UntypedPersistentActor, IWithTimers
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private JobRequest? request;
    private JobCheckpoint? checkpoint;
    private JobOutcome? outcome;
    private JobRun? run;
    private JobCheckpoint? saving;
    private bool isSaving;
    private long savedAt;
    private IActorRef erasedFor = ActorRefs.Nobody;

    public ITimerScheduler Timers { get; set; } = null!;

    public override string PersistenceId => $"job-{id}";

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: JobCheckpoint stored }:
                checkpoint = stored;
                break;
            case JobSubmitted submitted:
                request = submitted.Request;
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
            case Store store:
                if (request is null)
                    Persist(new JobSubmitted(store.Request), OnRecover);
                DeferAsync(store, _ => Context.Parent.Tell(new Stored(id, store.Client, store.IsNew)));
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
                    DeleteMessages(LastSequenceNr);
                });
                break;
            case DeleteMessagesSuccess:
                Context.Parent.Tell(new Erased(id, erasedFor));
                break;
            case Idle:
                Sender.Tell(message);
                break;
            default:
                Checkpoint(message);
                break;
        }
    }

    protected override void PostStop()
    {
        run?.Dispose();
        base.PostStop();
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

    private void End(JobOutcome ended) => Persist(ended with { History = ended.History ?? checkpoint?.History }, stored =>
    {
        outcome = stored;
        DeleteSnapshots(SnapshotSelectionCriteria.Latest);
        Context.Parent.Tell(new Ended(id, stored));
    });

    /// <summary>Passes progress on, but new bounds only once a checkpoint that holds them is stored.</summary>
    private void Checkpoint(object message)
    {
        switch (message)
        {
            case Look when run?.Latest is var (progress, state):
                var isNews = checkpoint is null || !progress.HasBoundsOf(checkpoint.Progress);
                if (!isNews)
                    Context.Parent.Tell(new Progressed(id, progress));
                if (!isSaving && CheckpointPace.IsDue(checkpoint, Stopwatch.GetElapsedTime(savedAt), isNews))
                {
                    isSaving = true;
                    Task.Run(() => new JobCheckpoint(progress, state.History, Packed.From(state))).PipeTo(Self);
                }

                break;
            case JobCheckpoint packed when outcome is null:
                // Filed before the first event, each checkpoint overwrites the last and hides no event from a restart.
                saving = packed;
                SnapshotStore.Tell(new SaveSnapshot(new SnapshotMetadata(PersistenceId, 0, DateTime.UtcNow), packed));
                break;
            case SaveSnapshotSuccess when saving is not null:
                (checkpoint, saving, isSaving, savedAt) = (saving, null, false, Stopwatch.GetTimestamp());
                Context.Parent.Tell(new Progressed(id, checkpoint.Progress));
                break;
            case SaveSnapshotFailure or Status.Failure when isSaving:
                Context.GetLogger().Warning("A checkpoint of job {0} could not be stored: {1}", id, message);
                (saving, isSaving, savedAt) = (null, false, Stopwatch.GetTimestamp());
                break;
        }
    }

    private Packed? Document(JobDocument document) => document switch
    {
        JobDocument.Case => request?.Case,
        JobDocument.Result => outcome?.Result,
        _ => Packed.Write(json =>
            JsonSerializer.Serialize(json, outcome?.History ?? checkpoint?.History ?? [], HenJson.Options)),
    };

    private sealed record Look;

    private sealed record RunEnded(JobRun Run, JobOutcome Outcome);
}
