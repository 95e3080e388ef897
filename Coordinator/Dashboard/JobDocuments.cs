using System.Text.Json;
using Hen.Coordinator.Jobs;
using Hen.Reports;

namespace Hen.Coordinator.Dashboard;

/// <summary>A job's stored case and result, read for drawing.</summary>
internal static class JobDocuments
{
    public static async Task<JobStatus> StatusAsync(this JobService jobs, string id, CancellationToken aborted) =>
        (await jobs.AskAsync<JobFound>(new GetJob(id), aborted)).Job;

    /// <summary>Null if there is no such job, as when one of a sweep has been deleted.</summary>
    public static async Task<JobStatus?> FindAsync(this JobService jobs, string id, CancellationToken aborted)
    {
        try
        {
            return await jobs.StatusAsync(id, aborted);
        }
        catch (RefusedException gone) when (gone.Reason == RefusalReason.NotFound)
        {
            return null;
        }
    }

    public static async Task<Case> CaseAsync(this JobService jobs, string id, CancellationToken aborted) =>
        new JobRequest((await jobs.AskAsync<DocumentFound>(new GetDocument(id, JobDocument.Case), aborted)).Json)
            .ReadCase();

    public static async Task<T> ResultAsync<T>(this JobService jobs, string id, CancellationToken aborted)
    {
        using var json =
            (await jobs.AskAsync<DocumentFound>(new GetDocument(id, JobDocument.Result), aborted)).Json.Open();
        return JsonSerializer.Deserialize<T>(json, HenJson.Options)!;
    }

    public static async Task<DesignResult> DesignAsync(this JobService jobs, string id, CancellationToken aborted) =>
        (await jobs.StatusAsync(id, aborted)).Kind == JobKind.Design
            ? await jobs.ResultAsync<DesignResult>(id, aborted)
            : throw new RefusedException(
                new(RefusalReason.Conflict, $"Job {id} tests a given network, and has no design of its own."));

    public static async Task<Report> ReportAsync(this JobService jobs, string id, CancellationToken aborted)
    {
        var result = await jobs.DesignAsync(id, aborted);
        return Exports.ReportOf(await jobs.CaseAsync(id, aborted), result, aborted);
    }

    public static async Task<TestReport> TestReportAsync(this JobService jobs, string id, CancellationToken aborted) =>
        new(await jobs.CaseAsync(id, aborted), await jobs.ResultAsync<FlexibilityResult>(id, aborted));
}
