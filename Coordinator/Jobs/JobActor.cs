using System.Diagnostics;
using System.Text.Json;
using Akka.Event;
using Akka.Persistence;
using Hen.Coordinator.Api;
using Hen.Coordinator.Dispatch;
using Hen.Coordinator.Storage;
using static Hen.Coordinator.Jobs.JobProtocol;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Keeps one job, and runs it when the registry says so. The request never changes, so it is the snapshot from which
/// the job starts. Checkpoints and the outcome are events, and each makes those before it needless.
/// </summary>
internal sealed class JobActor(string id, Lease lease, Dispatcher dispatcher)
    : StoredActor(lease, JournalTables.StreamOf(id))
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private JobRequest? request;
    private JobCheckpoint? checkpoint;
    private JobOutcome? outcome;
    private JobRun? run;
    private long savedAt;
    private string? damage;
    private string? failure;

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer offer:
                OnRecover(offer.Snapshot);
                break;
            case Unreadable unreadable:
                damage = $"{UnreadJobs.UnreadableRecord} {unreadable.Why}";
                break;
            case JobSubmitted submitted:
                request = submitted.Request;
                break;
            case JobCheckpoint stored:
                checkpoint = stored;
                break;
            case JobOutcome ended:
                outcome = ended;
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case GetDocument get:
                Sender.Tell(Answer(get.Document));
                break;
            case Start or Cancel when damage is not null || request is null:
                Context.Parent.Tell(new Ended(id, new JobOutcome(JobState.Failed, damage ?? "Its case is gone.")));
                break;
            case Start or Cancel when outcome is not null:
                Context.Parent.Tell(new Ended(id, outcome));
                break;
            case Start:
                run ??= Begin(cancelled: false);
                break;
            case Cancel cancel:
                failure ??= cancel.Failure;
                if (run is null && checkpoint is null)
                    End(new JobOutcome(JobState.Cancelled, "It was cancelled before it had found anything."));
                else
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

    /// <summary>The disk is full. What was not stored is worked out again when there is room.</summary>
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Drop();
        Context.Parent.Tell(new OutOfRoom(id));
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
        var (progress, state, threads) = latest;
        var isNews = checkpoint is null || !progress.HasBoundsOf(checkpoint.Progress);
        if (!isNews)
            Context.Parent.Tell(new Progressed(id, progress));
        if (current.IsSaving || !CheckpointPace.IsDue(checkpoint, Stopwatch.GetElapsedTime(savedAt), isNews))
            return;
        current.IsSaving = true;
        Task.Run(() => new JobCheckpoint(progress, state.History, Packed.From(state)) { Threads = threads }).PipeTo(
            Self,
            success: packed => new CheckpointPacked(current, packed),
            failure: fault => new Cancel($"No checkpoint could be made: {fault.Message}"));
    }

    private void Save(JobCheckpoint packed) => Supersede(packed, () =>
    {
        run!.IsSaving = false;
        savedAt = Stopwatch.GetTimestamp();
        Context.Parent.Tell(new Progressed(id, packed.Progress));
    });

    private void End(JobOutcome ended)
    {
        // Storing it would delete the checkpoint, from which the release that can read the job will resume it.
        if (ended.IsUnread())
        {
            Context.Parent.Tell(new Ended(id, ended));
            return;
        }

        Supersede(
            ended with
            {
                State = failure is null ? ended.State : JobState.Failed,
                Message = failure ?? ended.Message,
                History = ended.History ?? checkpoint?.History,
            },
            () => Context.Parent.Tell(new Ended(id, outcome!)));
    }

    private void Supersede(IStoredRecord record, Action then) => Persist(record, _ =>
    {
        OnRecover(record);
        if (LastSequenceNr > 1)
            DeleteMessages(LastSequenceNr - 1);
        then();
    });

    private IWireMessage Answer(JobDocument document)
    {
        if (damage is not null || request is null)
        {
            return damage is null
                ? new Refusal(RefusalReason.NotFound, $"There is no job {id}.")
                : new Refusal(RefusalReason.Conflict, damage);
        }

        switch (document)
        {
            case JobDocument.Case:
                return new DocumentFound(request.Case);
            case JobDocument.Options:
                object options = request.Network is null ? request.Design : request.Flexibility;
                return new DocumentFound(
                    Packed.Write(json => JsonSerializer.Serialize(json, options, OptionsReader.Json)));
            case JobDocument.History:
                var history = outcome?.History ?? checkpoint?.History ?? [];
                return new DocumentFound(
                    Packed.Write(json => JsonSerializer.Serialize(json, history, HenJson.Options)));
            case JobDocument.Result when outcome?.Result is { } result:
                return new DocumentFound(result);
            default:
                return new Refusal(RefusalReason.Conflict, $"Job {id} has no result.");
        }
    }

    private sealed record Look;

    private sealed record CheckpointPacked(JobRun Run, JobCheckpoint Checkpoint);

    private sealed record RunEnded(JobRun Run, JobOutcome Outcome);
}
