using Hen.Contracts.Jobs;
using Hen.Contracts.Tasks;
using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Transport;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Flexibility.ActiveSet;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Contracts.Wire;

/// <summary>
/// Every type that a node will build from what it receives, by the name that it has on the wire. A name stands for
/// one shape: a change that an older reader would misread takes a new version in the name.
/// </summary>
internal static class WireTypes
{
    public static (string Name, Type Type)[] Messages() =>
    [
        ("run-task.1", typeof(RunTask)),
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

    /// <summary>Every <see cref="SolverTask"/> and <see cref="SolverAnswer"/>.</summary>
    public static (string Name, Type Type)[] TasksAndAnswers() =>
    [
        ("check-periods.1", typeof(CheckPeriods)),
        ("periods-checked.1", typeof(PeriodsChecked)),
        ("follow-vertices.1", typeof(FollowVertices)),
        ("vertices-followed.1", typeof(VerticesFollowed)),
        ("search-boundary.1", typeof(SearchBoundary)),
        ("solve-active-sets.1", typeof(SolveActiveSets)),
        ("boundary-found.1", typeof(BoundaryFound)),
        ("search-violations.1", typeof(SearchViolations)),
        ("violations-found.1", typeof(ViolationsFound)),
        ("prove-boxes.1", typeof(ProveBoxes)),
        ("boxes-proven.1", typeof(BoxesProven)),
        ("target-task.1", typeof(TargetTask)),
        ("target-answer.1", typeof(TargetAnswer)),
        ("partition-task.1", typeof(PartitionTask)),
        ("partition-answer.1", typeof(PartitionAnswer)),
        ("anneal-task.1", typeof(AnnealTask)),
        ("anneal-answer.1", typeof(AnnealAnswer)),
        ("sample-task.1", typeof(SampleTask)),
        ("sample-answer.1", typeof(SampleAnswer)),
        ("sample-areas-task.1", typeof(SampleAreasTask)),
        ("sample-areas.1", typeof(SampleAreas)),
        ("run-periods-task.1", typeof(RunPeriodsTask)),
        ("periods-run.1", typeof(PeriodsRun)),
        ("size-task.1", typeof(SizeTask)),
        ("size-answer.1", typeof(SizeAnswer)),
        ("period-task.1", typeof(PeriodTask)),
        ("period-answer.1", typeof(PeriodAnswer)),
        ("column-task.1", typeof(ColumnTask)),
        ("column-answer.1", typeof(ColumnAnswer)),
        ("column-query-task.1", typeof(ColumnQueryTask)),
        ("found-columns.1", typeof(FoundColumns)),
        ("proof-task.1", typeof(ProofTask)),
        ("proof-answer.1", typeof(ProofAnswer)),
        ("transport-task.2", typeof(TransportTask)),
        ("transport-answer.2", typeof(TransportAnswer)),
    ];
}
