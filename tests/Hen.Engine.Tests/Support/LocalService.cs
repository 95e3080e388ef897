using Akka.Actor;
using Hen.Coordinator.Jobs;
using Hen.Coordinator.Storage;
using Hen.PeriodWorker;

namespace Hen.Engine.Tests;

/// <summary>
/// A coordinator with one solver thread in this process. Disposing of it is a crash: it hands nothing over.
/// </summary>
internal sealed class LocalService : IAsyncDisposable
{
    private readonly JobDatabase database;
    private readonly ActorSystem system;
    private WorkerNode worker = null!;

    private LocalService(JobDatabase database, JobLimits limits)
    {
        (this.database, Jobs) = (database, new JobService(limits));
        system = ClusterSystem.Start(new NodeSettings { IsCoordinator = true, Threads = 1 }, database.Config);
    }

    public JobService Jobs { get; }

    /// <summary>Runs on the solver thread ahead of every task, which it can hold up or fail.</summary>
    public Action<CancellationToken>? BeforeTask { get; set; }

    public static async Task<LocalService> StartAsync(JobDatabase database, JobLimits? limits = null)
    {
        var service = new LocalService(database, limits ?? new JobLimits());
        service.worker = await WorkerNode.StartAsync(service.system, 1, (task, context, stop) =>
        {
            service.BeforeTask?.Invoke(stop);
            return task.Run(context, stop);
        });
        service.Jobs.Attach(service.system, service.worker.Region);
        await Until(async () => await service.Jobs.TroubleAsync(Token) is null, "the coordinator is ready");
        return service;
    }

    public static SubmitJob Submission(Case plant, double gap = 0.01, double? workLimit = null)
    {
        var options = new DesignOptions { Gap = gap, TimeLimitSeconds = 3600, WorkLimit = workLimit };
        var request = JobRequest.For(plant) with { Design = options };
        return new SubmitJob(NewJobs.Describe($"{Guid.NewGuid():N}", plant, request), request, null);
    }

    /// <summary>Asks again while the coordinator is not available, as the client does.</summary>
    public async Task<T> AskAsync<T>(IWireMessage question)
    {
        T answer = default!;
        await Until(
            async () =>
            {
                try
                {
                    answer = await Jobs.AskAsync<T>(question, Token);
                    return true;
                }
                catch (RefusedException refused) when (refused.Reason == RefusalReason.Unavailable)
                {
                    return false;
                }
            },
            "the coordinator answers");
        return answer;
    }

    public async Task<string> SubmitAsync(Case plant, double gap = 0.01, double? workLimit = null) =>
        (await AskAsync<JobAccepted>(Submission(plant, gap, workLimit))).Job.Id;

    public async Task<JobStatus> UntilAsync(string id, Func<JobStatus, bool> holds)
    {
        JobStatus job = null!;
        await Until(async () => holds(job = (await AskAsync<JobFound>(new GetJob(id))).Job), "the job gets that far");
        return job;
    }

    public async Task<IReadOnlyList<JobStatus>> ListAsync() =>
        (await AskAsync<JobPage>(new ListJobs(500, null, null))).Jobs;

    /// <summary>Waits for a job to end, and checks its result as <see cref="Api.ValidResultAsync"/> does.</summary>
    public async Task<JobStatus> EndsValidAsync(string id)
    {
        var job = await UntilAsync(id, job => job.IsFinished);
        var plant =
            new JobRequest((await AskAsync<DocumentFound>(new GetDocument(id, JobDocument.Case))).Json).ReadCase();
        Api.AssertValid(job, plant, await ResultAsync(id));
        return job;
    }

    public async Task<DesignResult> ResultAsync(string id)
    {
        await using var file = (await AskAsync<DocumentFound>(new GetDocument(id, JobDocument.Result))).Json.Open();
        return System.Text.Json.JsonSerializer.Deserialize<DesignResult>(file, HenJson.Options)!;
    }

    public async ValueTask DisposeAsync()
    {
        // Without its database, nothing that the actors do as they stop can be stored.
        database.Dispose();
        await system.Terminate();
        await worker.DisposeAsync();
        Jobs.Dispose();
    }
}
