using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>The routes that draw finished jobs' results.</summary>
internal static class ResultEndpoints
{
    public static void MapResultViews(this RouteGroupBuilder api)
    {
        var job = api.MapGroup("/jobs/{id}").WithTags("jobs")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        job.MapGet("/views", ViewsAsync).WithSummary("The result's pictures and tables, as HTML for the dashboard.")
            .Produces<string>(StatusCodes.Status200OK, Exports.HtmlType);
        job.MapGet("/exports/{file}", ExportAsync).Exporting("A design");
        job.MapGet("/comparison/{other}", CompareAsync)
            .WithSummary("Two designs side by side, as HTML for the dashboard.")
            .Produces<string>(StatusCodes.Status200OK, Exports.HtmlType);
        job.MapSweeps();
    }

    private static Task<ContentHttpResult> ViewsAsync(
        JobService jobs, HeavyWork heavy, string id, HttpResponse response, CancellationToken aborted) =>
        heavy.RunAsync(
            async () => Exports.Views(response, (await jobs.StatusAsync(id, aborted)).Kind == JobKind.Design
                ? (await jobs.ReportAsync(id, aborted)).Views()
                : Report.Views(
                    await jobs.CaseAsync(id, aborted), await jobs.ResultAsync<FlexibilityResult>(id, aborted))),
            aborted);

    private static Task<FileContentHttpResult> ExportAsync(
        JobService jobs, HeavyWork heavy, string id, string file, int? period, CancellationToken aborted) =>
        heavy.RunAsync(() => Exports.FileAsync(id, file, period, () => jobs.ReportAsync(id, aborted)), aborted);

    private static Task<ContentHttpResult> CompareAsync(
        JobService jobs, HeavyWork heavy, string id, string other, HttpResponse response, CancellationToken aborted) =>
        heavy.RunAsync(
            async () => Exports.Views(
                response, (await jobs.ReportAsync(id, aborted)).Comparison(await jobs.ReportAsync(other, aborted))),
            aborted);
}
