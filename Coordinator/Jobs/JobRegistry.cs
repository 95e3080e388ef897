using Akka.Event;
using Akka.Persistence;
using Hen.Coordinator.Dispatch;
using Hen.Coordinator.Storage;
using Hen.Coordinator.Telemetry;
using static Hen.Coordinator.Jobs.JobProtocol;

namespace Hen.Coordinator.Jobs;

/// <summary>
/// Lists the jobs, decides which run, and answers the API. It stores each change before it shows it.
/// </summary>
internal sealed class JobRegistry : StoredActor
{
    private const int LeastEventsPerSnapshot = 500;

    /// <summary>Expired jobs that go in one transaction. Requests are answered in between.</summary>
    private const int ExpiredAtOnce = 50;

    /// <summary>A job that has run this long is not what caused the crashes before.</summary>
    private const double BlamelessSeconds = 60;

    private static readonly TimeSpan ScheduleEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ExpireEvery = TimeSpan.FromSeconds(10);

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Dictionary<string, double> startedAtSeconds = [];
    private readonly Tenure tenure;
    private readonly CoordinatorMetrics metrics;
    private readonly Dispatcher dispatcher;
    private readonly JobActors actors;
    private readonly JobList list;
    private readonly StoreRoom room;
    private readonly IActorRef gauge;
    private long snapshotAt;

    public JobRegistry(Tenure tenure, IActorRef region, JobLimits limits, CoordinatorMetrics metrics)
        : base(tenure.Lease, JournalTables.ListStream)
    {
        (this.tenure, this.metrics) = (tenure, metrics);
        list = new JobList(limits);
        room = new StoreRoom(limits.MostStoredBytes);
        gauge = Context.ActorOf(Props.Create<RoomGauge>(tenure, limits.MostStoredBytes is not null));
        dispatcher = new Dispatcher(Context, region) { Meter = metrics };
        Context.Watch(dispatcher.Actor);
        actors = new JobActors(Context, id => Props.Create<JobActor>(id, tenure.Lease, dispatcher));
    }

    /// <summary>Why no job can run just now; null if they can.</summary>
    private string? Obstacle => room.IsExhausted ? StoreRoom.DiskIsFull
        : dispatcher.Threads > 0 ? null
        : JobList.WaitingFor(dispatcher.View);

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer offer:
                snapshotAt = offer.Metadata.SequenceNr;
                OnRecover(offer.Snapshot);
                break;
            case IStoredRecord or Unreadable:
                list.Apply(JobList.RecordOf(message));
                break;
            case RecoveryCompleted:
                Resume();
                break;
        }
    }

    protected override void PostStop()
    {
        metrics.Publish(null, []);
        base.PostStop();
    }

    /// <summary>The disk is full. A job's return to the queue need not be stored; all else is refused.</summary>
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        if (@event is not NewJob)
            RunOutOfRoom();
        if (@event is ListedJob { Job.State: JobState.Queued } queued)
            list.Apply(queued);
        else if (@event is NewJob or JobUnlisted or ListedJob { Job.State: JobState.Cancelling })
            Sender.Tell(new Refusal(RefusalReason.StoreFull, StoreRoom.DiskIsFull));
    }

    /// <summary>A job actor that fails is started afresh from the database, by <see cref="Schedule"/>.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case IWireMessage when !tenure.Lease.IsHeld:
                Sender.Tell(
                    new Refusal(RefusalReason.Unavailable, "The coordinator has lost touch with its database."));
                break;
            case SubmitJob submit:
                Submit(submit);
                break;
            case ListJobs query:
                Sender.Tell(list.Page(query, Obstacle));
                break;
            case GetCluster:
                Sender.Tell(View());
                break;
            case IJobMessage request when list.Find(request.Id) is { } listed:
                Answer(request, listed);
                break;
            case IJobMessage request:
                Sender.Tell(new Refusal(RefusalReason.NotFound, $"There is no job {request.Id}."));
                break;
            case News news:
                Hear(news, list.Find(news.Id));
                break;
            default:
                Maintain(message);
                break;
        }
    }

    /// <summary>Takes up where the last registry left off.</summary>
    private void Resume()
    {
        log.Info("This node runs the jobs now; {0} of {1} are unfinished.", list.Unfinished.Count, list.All.Count);

        // On a full disk a job may have been deleted without a word in the list.
        var hollow = list.All.Where(listed => !tenure.StoredJobs.Contains(listed.Job.Id)).ToList();
        hollow.ForEach(listed => list.Apply(new JobUnlisted(listed.Job.Id)));
        Erase(hollow.Select(listed => listed.Job.Id));
        foreach (var listed in list.Resumed(afterCrash: !tenure.Lease.FollowsOwn, DateTimeOffset.UtcNow))
            Record(listed);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), ScheduleEvery);
        Timers.StartPeriodicTimer(nameof(Expire), new Expire(), TimeSpan.Zero, ExpireEvery);
    }

    private void Submit(SubmitJob submit)
    {
        if (submit.Idempotency is { } retry && list.FindByKey(retry.Key) is { } earlier)
        {
            Sender.Tell(earlier.Idempotency == retry
                ? new JobAccepted(JobList.Show(earlier, Obstacle), IsNew: false)
                : new Refusal(RefusalReason.KeyReused, "This idempotency key belongs to another request."));
        }
        else if (list.IsFull)
        {
            var message = $"The queue is full, with {list.Unfinished.Count} unfinished jobs. Try again later.";
            Sender.Tell(new Refusal(RefusalReason.QueueFull, message));
        }
        else if (room.Take(submit.Request.Case.Bytes.Length) is { } lack)
        {
            Sender.Tell(new Refusal(RefusalReason.StoreFull, lack));
        }
        else
        {
            var listed = new ListedJob(list.LastNumber + 1, submit.Job, submit.Idempotency);
            Persist(new NewJob(listed, submit.Request), _ =>
            {
                Apply(listed);
                Sender.Tell(new JobAccepted(JobList.Show(listed, Obstacle), IsNew: true));
            });
        }
    }

    private void Answer(IJobMessage request, ListedJob listed)
    {
        switch (request)
        {
            case CancelJob when listed.Job.State is JobState.Queued or JobState.Running:
                var cancelling = listed.Job with { State = JobState.Cancelling };
                Record(listed with { Job = cancelling }, () =>
                {
                    actors.Tell(request.Id, new Cancel(null));
                    Sender.Tell(new JobFound(cancelling));
                });
                break;
            case GetJob or CancelJob:
                Sender.Tell(new JobFound(JobList.Show(listed, Obstacle)));
                break;
            case DeleteJob when listed.Job.IsFinished:
                Erase([request.Id], () => Sender.Tell(new JobFound(listed.Job)));
                break;
            case DeleteJob:
                Sender.Tell(
                    new Refusal(RefusalReason.Conflict, $"Job {request.Id} has not finished. Cancel it first."));
                break;
            case GetDocument { Document: JobDocument.Result } when !listed.Job.HasResult:
                var why = listed.Job.IsFinished ? $"has no result. {listed.Job.Message}" : "has not finished yet.";
                Sender.Tell(new Refusal(RefusalReason.Conflict, $"Job {request.Id} {why}"));
                break;
            case GetDocument:
                actors.Tell(request.Id, request, Sender);
                break;
        }
    }

    private void Hear(News news, ListedJob? listed)
    {
        switch (news, listed)
        {
            case (Progressed { Progress: var progress }, { Job.IsFinished: false }):
                var ran = progress.Seconds - startedAtSeconds.GetValueOrDefault(news.Id, progress.Seconds);
                var crashes = ran > BlamelessSeconds ? 0 : listed.Crashes;
                var moved = listed with { Job = listed.Job.With(progress), Crashes = crashes };
                if (moved.Job.Progress.HasBoundsOf(listed.Job.Progress) && moved.Crashes == listed.Crashes)
                    list.Apply(moved);
                else
                    Record(moved);
                break;
            case (Ended { Outcome: var outcome }, { Job.IsFinished: false }):
                startedAtSeconds.Remove(news.Id);
                Record(listed with { Job = outcome.Close(listed.Job, DateTimeOffset.UtcNow) }, () =>
                {
                    log.Info("Job {0} ended as {1}. {2}", news.Id, outcome.State, outcome.Message);
                    Schedule();
                });
                break;
            case (OutOfRoom, _):
                RunOutOfRoom();
                break;
        }
    }

    private void Maintain(object message)
    {
        switch (message)
        {
            case Tick:
                Schedule();
                actors.AskIdle(id => list.Find(id)?.Job.State is JobState.Running or JobState.Cancelling);
                metrics.Publish(View(), [.. list.In(JobState.Running).Select(listed => listed.Job)]);
                break;
            case RoomGauge.Reading reading:
                room.Measured(reading.DiskBytes, reading.StoredBytes);
                foreach (var listed in list.In(JobState.Cancelling))
                    actors.Tell(listed.Job.Id, new Cancel(JobList.FailureOf(listed)));
                break;
            case Expire:
                var expired = list.Expired(DateTimeOffset.UtcNow).Take(ExpiredAtOnce).Select(listed => listed.Job.Id);
                Erase(expired, () => Self.Tell(message));
                break;
            case Idle idle:
                actors.Stop(idle, Sender);
                break;
            case LeaseHolder.Outage:
                Context.Parent.Tell(message);
                Context.Stop(Self);
                break;
            case Terminated { ActorRef: var actor } when actor.Equals(dispatcher.Actor):
                Context.Stop(Self);
                break;
            case Terminated { ActorRef: var actor } when actors.Lost(actor) is { } id:
                if (list.Find(id) is { Job.State: JobState.Running or JobState.Cancelling } interrupted)
                    Record(JobList.AfterCrash(interrupted, DateTimeOffset.UtcNow));
                break;
            case SaveSnapshotSuccess { Metadata.SequenceNr: var covered }:
                DeleteMessages(covered);
                DeleteSnapshots(new SnapshotSelectionCriteria(covered - 1));
                break;
            case LeaseHolder.HandOver:
                list.In(JobState.Running).ToList().ForEach(listed => Record(JobList.Requeued(listed)));
                DeferAsync(message, _ => Context.Stop(Self));
                break;
        }
    }

    /// <summary>
    /// Starts what may start. Without workers or room nothing runs, or jobs would use up their time for nothing.
    /// </summary>
    private void Schedule()
    {
        if (Obstacle is not null)
        {
            var isCrash = dispatcher is { Threads: 0, HasCrashedWorker: true };
            foreach (var listed in list.In(JobState.Running).ToList())
            {
                actors.Tell(listed.Job.Id, new Suspend());
                Record(isCrash ? JobList.AfterCrash(listed, DateTimeOffset.UtcNow) : JobList.Requeued(listed));
            }
        }
        else if (list.NextToStart() is { Job: var job } next)
        {
            var running = job with { State = JobState.Running, StartedAt = job.StartedAt ?? DateTimeOffset.UtcNow };
            Record(next with { Job = running }, () =>
            {
                startedAtSeconds[job.Id] = job.Seconds;
                actors.Tell(job.Id, new Start());
                Schedule();
            });
        }
    }

    private void RunOutOfRoom()
    {
        if (!room.IsExhausted)
            log.Warning("Jobs wait at their checkpoints. {0}", StoreRoom.DiskIsFull);
        room.WriteFailed();
    }

    private void Record(ListedJob listed, Action? then = null) => Persist(listed, _ =>
    {
        Apply(listed);
        then?.Invoke();
    });

    /// <summary>Deletes jobs in one transaction.</summary>
    /// <param name="then">Not called if there are none.</param>
    private void Erase(IEnumerable<string> ids, Action? then = null)
    {
        List<JobUnlisted> all = [.. ids.Select(id => new JobUnlisted(id))];
        PersistAll(all, unlisted =>
        {
            Apply(unlisted);
            if (unlisted != all[^1])
                return;
            gauge.Tell(new RoomGauge.Freed());
            then?.Invoke();
        });
    }

    /// <summary>Takes in a record that has just been stored.</summary>
    private void Apply(IStoredRecord record)
    {
        list.Apply(record);
        if (LastSequenceNr - snapshotAt < Math.Max(LeastEventsPerSnapshot, list.All.Count))
            return;
        snapshotAt = LastSequenceNr;
        SaveSnapshot(new JobListSnapshot([.. list.All]));
    }

    private ClusterView View() => dispatcher.View with
    {
        RunningJobs = list.In(JobState.Running).Count(),
        QueuedJobs = list.In(JobState.Queued).Count(),
        SpareBytes = room.SpareBytes,
    };

    private sealed record Tick;

    private sealed record Expire;
}
