using Hen.Contracts.Cluster;
using Hen.Contracts.Jobs;
using Hen.Contracts.Tasks;
using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Flexibility.ActiveSet;
using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Flexibility.Sampling;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Contracts.Wire;

/// <summary>
/// Every type that a node will build from what it receives, by the name that it has on the wire.
/// </summary>
internal static class WireTypes
{
    /// <summary>These pass between releases, so a change that an older one would misread takes a new name.</summary>
    public static (string Name, Type Type)[] Messages() =>
    [
        // A shard can move to a worker of another release while a task is on its way. That worker cannot read it.
        ($"run-task@{Release.Version}", typeof(RunTask)),
        ("cancel-task.1", typeof(CancelTask)),
        ("task-solved.1", typeof(TaskSolved)),
        ("task-failed.1", typeof(TaskFailed)),
        ("task-returned.1", typeof(TaskReturned)),
        ("locate-shard.1", typeof(LocateShard)),
        ("shard-located.1", typeof(ShardLocated)),
        ("poll-node.1", typeof(PollNode)),
        ("node-report.1", typeof(NodeReport)),
        ("fetch-case.1", typeof(FetchCase)),
        ("remote-case.1", typeof(RemoteCase)),
        ("submit-job.1", typeof(SubmitJob)),
        ("job-accepted.1", typeof(JobAccepted)),
        ("get-job.1", typeof(GetJob)),
        ("cancel-job.1", typeof(CancelJob)),
        ("delete-job.1", typeof(DeleteJob)),
        ("job-found.1", typeof(JobFound)),
        ("get-document.1", typeof(GetDocument)),
        ("document-found.1", typeof(DocumentFound)),
        ("list-jobs.1", typeof(ListJobs)),
        ("job-page.1", typeof(JobPage)),
        ("get-cluster.1", typeof(GetCluster)),
        ("cluster-view.1", typeof(ClusterView)),
        ("refusal.1", typeof(Refusal)),
    ];

    /// <summary>Every <see cref="SolverTask"/> and <see cref="SolverAnswer"/>. Any release may reshape them.</summary>
    public static (string Name, Type Type)[] TasksAndAnswers() =>
    [
        ("check-periods", typeof(CheckPeriods)),
        ("periods-checked", typeof(PeriodsChecked)),
        ("follow-vertices", typeof(FollowVertices)),
        ("vertices-followed", typeof(VerticesFollowed)),
        ("search-boundary", typeof(SearchBoundary)),
        ("solve-active-sets", typeof(SolveActiveSets)),
        ("boundary-found", typeof(BoundaryFound)),
        ("search-violations", typeof(SearchViolations)),
        ("violations-found", typeof(ViolationsFound)),
        ("prove-boxes", typeof(ProveBoxes)),
        ("boxes-proven", typeof(BoxesProven)),
        ("judge-samples", typeof(JudgeSamples)),
        ("samples-judged", typeof(SamplesJudged)),
        ("rank-parameters", typeof(RankParameters)),
        ("parameters-ranked", typeof(ParametersRanked)),
        ("trace-region", typeof(TraceRegion)),
        ("region-traced", typeof(RegionTraced)),
        ("run-points", typeof(RunPoints)),
        ("points-run", typeof(PointsRun)),
        ("target-task", typeof(TargetTask)),
        ("target-answer", typeof(TargetAnswer)),
        ("partition-task", typeof(PartitionTask)),
        ("partition-answer", typeof(PartitionAnswer)),
        ("anneal-task", typeof(AnnealTask)),
        ("anneal-answer", typeof(AnnealAnswer)),
        ("sample-task", typeof(SampleTask)),
        ("sample-answer", typeof(SampleAnswer)),
        ("sample-areas-task", typeof(SampleAreasTask)),
        ("sample-areas", typeof(SampleAreas)),
        ("run-periods-task", typeof(RunPeriodsTask)),
        ("periods-run", typeof(PeriodsRun)),
        ("size-task", typeof(SizeTask)),
        ("size-answer", typeof(SizeAnswer)),
        ("period-task", typeof(PeriodTask)),
        ("period-answer", typeof(PeriodAnswer)),
        ("column-task", typeof(ColumnTask)),
        ("column-answer", typeof(ColumnAnswer)),
        ("master-task", typeof(MasterTask)),
        ("master-answer", typeof(MasterAnswer)),
        ("node-task", typeof(NodeTask)),
        ("node-answer", typeof(NodeAnswer)),
        ("proof-task", typeof(ProofTask)),
        ("proof-answer", typeof(ProofAnswer)),
        ("transport-task", typeof(TransportTask)),
        ("transport-answer", typeof(TransportAnswer)),
    ];
}
