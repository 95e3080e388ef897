using System.Diagnostics.Metrics;
using Hen.Contracts.Cluster;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Telemetry;

/// <summary>
/// The product's metrics. Gauges read what the registry published last, so a job that has finished, a worker that has
/// left and a coordinator that stands by have no series.
/// </summary>
internal sealed class CoordinatorMetrics : IDisposable
{
    /// <summary>
    /// OpenTelemetry keeps a place for every label that a gauge has ever had, and has 2,000 places. Replacing the
    /// gauges in good time frees them.
    /// </summary>
    private const int LabelsPerMeter = 500;

    private static readonly InstrumentAdvice<double> TaskBuckets = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30],
    };

    private readonly Meter meter = new(Release.TelemetryName, Release.Version);
    private readonly Histogram<double> taskTime;
    private readonly HashSet<string> labels = [];
    private Meter labelled;
    private volatile ClusterView? cluster;
    private volatile IReadOnlyList<JobStatus> running = [];

    public CoordinatorMetrics()
    {
        labelled = CreateLabelledGauges();
        ClusterGauge("hen.jobs.running", "Jobs that share the workers.", view => view.RunningJobs);
        ClusterGauge("hen.jobs.queued", "Jobs that wait for their turn or for a worker.", view => view.QueuedJobs);
        ClusterGauge("hen.tasks.pending", "Tasks that have no answer yet.", view => view.PendingTasks);
        meter.CreateObservableGauge(
            "hen.store.spare", () => Observe(view => view.SpareBytes), "By", "Room that new jobs may still take.");
        meter.CreateObservableCounter(
            "hen.task.retries", () => Observe(view => view.Retries), description: "Tasks sent again after a loss.");
        taskTime = meter.CreateHistogram("hen.task.duration", "s", "Time on a solver thread.", advice: TaskBuckets);
    }

    private IEnumerable<NodeView> Workers => (cluster?.Nodes ?? []).Where(node => node.Threads > 0);

    /// <param name="view">Null while this node does not run the jobs.</param>
    public void Publish(ClusterView? view, IReadOnlyList<JobStatus> runningJobs)
    {
        (cluster, running) = (view, runningJobs);
        List<string> current = [.. runningJobs.Select(job => job.Id), .. Workers.Select(node => node.Address)];
        labels.UnionWith(current);
        if (labels.Count - current.Count > LabelsPerMeter)
        {
            labels.Clear();
            labelled.Dispose();
            labelled = CreateLabelledGauges();
        }
    }

    public void TaskSolved(SolverTask task, double seconds) =>
        taskTime.Record(seconds, new KeyValuePair<string, object?>("task", task.GetType().Name));

    public void Dispose()
    {
        meter.Dispose();
        labelled.Dispose();
    }

    private static Measurement<double> Tagged(double value, string tag, string name) =>
        new(value, new KeyValuePair<string, object?>(tag, name));

    private Measurement<double>[] Observe(Func<ClusterView, double?> read) =>
        cluster is { } view && read(view) is { } value ? [new(value)] : [];

    private void ClusterGauge(string name, string description, Func<ClusterView, double?> read) =>
        meter.CreateObservableGauge(name, () => Observe(read), description: description);

    private Meter CreateLabelledGauges()
    {
        var gauges = new Meter(Release.TelemetryName, Release.Version);
        JobGauge("hen.job.lower_bound", "No network costs less, in money a year.", job => job.LowerBound);
        JobGauge("hen.job.upper_bound", "The cost of the best network, in money a year.", job => job.UpperBound);
        JobGauge("hen.job.gap", "(upper bound - lower bound) / upper bound.", job => job.Gap);
        JobGauge("hen.job.rounds", "Multiplier rounds so far.", job => job.Rounds);
        JobGauge(
            "hen.job.flexibility_index", "Of the network tested last. Areas are ignored if the job's are unlimited.",
            job => job.FlexibilityIndex);
        WorkerGauge("hen.worker.threads", "Solver threads.", node => node.Threads);
        WorkerGauge("hen.worker.busy_threads", "Solver threads that have a task.", node => node.BusyThreads);
        WorkerGauge("hen.worker.shards", "Shards that live on the worker.", node => node.Shards.Count);
        return gauges;

        void JobGauge(string name, string description, Func<JobStatus, double?> read) => gauges.CreateObservableGauge(
            name,
            () => running.Where(job => read(job) is not null).Select(job => Tagged(read(job)!.Value, "job_id", job.Id)),
            description: description);

        void WorkerGauge(string name, string description, Func<NodeView, double> read) => gauges.CreateObservableGauge(
            name, () => Workers.Select(node => Tagged(read(node), "worker", node.Address)), description: description);
    }
}
