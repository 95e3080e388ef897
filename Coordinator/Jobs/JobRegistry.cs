using Akka.Event;
using Akka.Persistence;
using static Hen.Coordinator.JobProtocol;

namespace Hen.Coordinator;

/// <summary>
/// The cluster singleton: it lists the jobs, decides which run, and answers the API. It stores each change before it
/// shows it.
/// </summary>
internal sealed class JobRegistry : UntypedPersistentActor, IWithTimers
{
    private const int EventsPerSnapshot = 500;

    /// <summary>A job that has run this long is not what caused the crashes before.</summary>
    private const double BlamelessSeconds = 60;

    private static readonly TimeSpan ScheduleEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ExpireEvery = TimeSpan.FromSeconds(10);

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Dictionary<string, double> startedAtSeconds = [];
    private readonly CoordinatorMetrics metrics;
    private readonly Dispatcher dispatcher;
    private readonly JobActors actors;
    private readonly JobList list;

    public JobRegistry(IActorRef region, JobLimits limits, CoordinatorMetrics metrics)
    {
        this.metrics = metrics;
        list = new JobList(limits);
        dispatcher = new Dispatcher(Context, region) { Meter = metrics };
        Context.Watch(dispatcher.Actor);
        actors = new JobActors(Context, id => Props.Create<JobActor>(id, dispatcher));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public override string PersistenceId => "jobs";

    private bool HasWorkers => dispatcher.Threads > 0;

    protected override void OnRecover(object message)
    {
        if ((message is SnapshotOffer offer ? offer.Snapshot : message) is IStoredRecord record)
            list.Apply(record);
    }

    protected override void OnReplaySuccess()
    {
        log.Info("This node runs the jobs now; {0} of {1} are unfinished.", list.Unfinished.Count, list.All.Count);
        Self.Tell(new Recovered());
    }

    protected override void PostStop()
    {
        metrics.Publish(null, []);
        base.PostStop();
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        Sender.Tell(JobService.NoDatabase);
        base.OnPersistFailure(cause, @event, sequenceNr);
    }

    /// <summary>A job actor that fails is started afresh from the database, by <see cref="Schedule"/>.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case SubmitJob submit:
                Submit(submit);
                break;
            case ListJobs query:
                Sender.Tell(list.Page(query, HasWorkers));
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
            case News news when list.Find(news.Id) is { } listed:
                Hear(news, listed);
                break;
            case Stored orphan:
                orphan.Client.Tell(new Refusal(RefusalReason.Unavailable, "The job was not stored. Submit it again."));
                actors.Tell(orphan.Id, new Erase(ActorRefs.Nobody));
                break;
            default:
                Maintain(message);
                break;
        }
    }

    private void Submit(SubmitJob submit)
    {
        if (submit.Idempotency is { } retry && list.FindByKey(retry.Key) is { } earlier)
        {
            if (earlier.Idempotency != retry)
                Sender.Tell(new Refusal(RefusalReason.KeyReused, "This idempotency key belongs to another request."));
            else
                actors.Tell(earlier.Job.Id, new Store(submit.Request, Sender, IsNew: false));
        }
        else if (list.IsFull)
        {
            var message = $"The queue is full, with {list.Unfinished.Count} unfinished jobs. Try again later.";
            Sender.Tell(new Refusal(RefusalReason.QueueFull, message));
        }
        else
        {
            Record(
                new ListedJob(list.LastNumber + 1, submit.Job, submit.Idempotency),
                () => actors.Tell(submit.Job.Id, new Store(submit.Request, Sender, IsNew: true)));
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
                    actors.Tell(request.Id, new Cancel());
                    Sender.Tell(new JobFound(cancelling));
                });
                break;
            case GetJob or CancelJob:
                Sender.Tell(new JobFound(JobList.Show(listed, HasWorkers)));
                break;
            case DeleteJob when listed.Job.IsFinished:
                actors.Tell(request.Id, new Erase(Sender));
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

    private void Hear(News news, ListedJob listed)
    {
        switch (news)
        {
            case Stored stored:
                stored.Client.Tell(new JobAccepted(JobList.Show(listed, HasWorkers), stored.IsNew));
                break;
            case Progressed { Progress: var progress } when !listed.Job.IsFinished:
                var ran = progress.Seconds - startedAtSeconds.GetValueOrDefault(news.Id);
                var crashes = ran > BlamelessSeconds ? 0 : listed.Crashes;
                var moved = listed with { Job = listed.Job.With(progress), Crashes = crashes };
                if (moved.Job.Progress.HasBoundsOf(listed.Job.Progress) && moved.Crashes == listed.Crashes)
                    list.Apply(moved);
                else
                    Record(moved);
                break;
            case Ended { Outcome: var outcome } when !listed.Job.IsFinished:
                startedAtSeconds.Remove(news.Id);
                log.Info("Job {0} ended as {1}. {2}", news.Id, outcome.State, outcome.Message);
                Record(listed with { Job = outcome.Close(listed.Job, DateTimeOffset.UtcNow) }, Schedule);
                break;
            case Erased erased:
                Record(new JobUnlisted(news.Id), () => erased.Client.Tell(new JobFound(listed.Job)));
                break;
        }
    }

    private void Maintain(object message)
    {
        switch (message)
        {
            case Recovered:
                foreach (var listed in list.In(JobState.Running).ToList())
                    Record(JobList.AfterCrash(listed, DateTimeOffset.UtcNow));
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), ScheduleEvery);
                Timers.StartPeriodicTimer(nameof(Expire), new Expire(), ExpireEvery);
                break;
            case Tick:
                Schedule();
                actors.AskIdle(id => list.Find(id)?.Job.State is JobState.Running or JobState.Cancelling);
                metrics.Publish(View(), [.. list.In(JobState.Running).Select(listed => listed.Job)]);
                break;
            case Expire:
                foreach (var listed in list.Expired(DateTimeOffset.UtcNow).Take(EventsPerSnapshot))
                    actors.Tell(listed.Job.Id, new Erase(ActorRefs.Nobody));
                break;
            case Idle idle:
                actors.Stop(idle, Sender);
                break;
            case Terminated { ActorRef: var actor } when actor.Equals(dispatcher.Actor):
                Context.Stop(Self);
                break;
            case Terminated { ActorRef: var actor } when actors.Lost(actor) is { } id:
                if (list.Find(id) is { Job.State: JobState.Running } interrupted)
                    Record(JobList.AfterCrash(interrupted, DateTimeOffset.UtcNow));
                break;
            case SaveSnapshotSuccess { Metadata.SequenceNr: var covered }:
                DeleteMessages(covered);
                DeleteSnapshots(new SnapshotSelectionCriteria(covered - 1));
                break;
            case HandOver:
                list.In(JobState.Running).ToList().ForEach(Requeue);
                DeferAsync(message, _ => Context.Stop(Self));
                break;
        }
    }

    /// <summary>
    /// Starts what may start. Without workers nothing runs, or jobs would use up their time doing nothing.
    /// </summary>
    private void Schedule()
    {
        foreach (var listed in list.In(JobState.Cancelling).Where(listed => !actors.IsAlive(listed.Job.Id)))
            actors.Tell(listed.Job.Id, new Cancel());

        if (!HasWorkers)
        {
            foreach (var listed in list.In(JobState.Running).ToList())
            {
                actors.Tell(listed.Job.Id, new Suspend());
                if (dispatcher.HasCrashedWorker)
                    Record(JobList.AfterCrash(listed, DateTimeOffset.UtcNow));
                else
                    Requeue(listed);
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

    private void Requeue(ListedJob listed) => Record(listed with { Job = listed.Job with { State = JobState.Queued } });

    private void Record(IStoredRecord record, Action? then = null) => Persist(record, _ =>
    {
        list.Apply(record);
        if (LastSequenceNr % EventsPerSnapshot == 0)
            SaveSnapshot(new JobListSnapshot([.. list.All]));
        then?.Invoke();
    });

    private ClusterView View() => dispatcher.View with
    {
        RunningJobs = list.In(JobState.Running).Count(),
        QueuedJobs = list.In(JobState.Queued).Count(),
    };

    /// <summary>This node is shutting down in good order, which no job is to blame for.</summary>
    public sealed record HandOver;

    private sealed record Recovered;

    private sealed record Tick;

    private sealed record Expire;
}
