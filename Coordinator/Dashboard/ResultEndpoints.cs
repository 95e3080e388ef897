using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Hen.Coordinator.Dashboard;

/// <summary>The routes that draw finished jobs' results.</summary>
internal static class ResultEndpoints
{
    public static void MapResultViews(this RouteGroupBuilder api)
    {
        var job = api.MapGroup("/jobs/{id}").WithTags("jobs")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge).AddEndpointFilter(WithMemoryAsync);
        job.MapGet("/views", ViewsAsync).WithSummary("The result's pictures and tables, as HTML for the dashboard.")
            .Produces<string>(StatusCodes.Status200OK, Exports.HtmlType);
        job.MapGet("/exports/{file}", ExportAsync).Exporting("A test's report, or a design");
        job.MapGet("/comparison/{other}", CompareAsync)
            .WithSummary("Two designs side by side, as HTML for the dashboard.")
            .Produces<string>(StatusCodes.Status200OK, Exports.HtmlType);
        job.MapRegion();
        job.MapSweeps();
    }

    /// <summary>A request waits for the memory that it takes to draw all the jobs that it names.</summary>
    private static async ValueTask<object?> WithMemoryAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate draw)
    {
        var (http, aborted) = (call.HttpContext, call.HttpContext.RequestAborted);
        var (jobs, need) = (http.RequestServices.GetRequiredService<JobService>(), 0.0);
        var swept = $"{http.Request.Query["jobs"]}".Split(',', StringSplitOptions.RemoveEmptyEntries);
        string?[] ids = [(string?)http.GetRouteValue("id"), (string?)http.GetRouteValue("other")];
        foreach (var id in ids.OfType<string>().Concat(swept))
            need += await jobs.FindAsync(id, aborted) is { } job ? MemoryNeed.ToDraw(job) : 0.0;
        return await http.RequestServices.GetRequiredService<HeavyWork>()
            .RunAsync((int)need, () => draw(call).AsTask(), aborted);
    }

    private static async Task<ContentHttpResult> ViewsAsync(
        JobService jobs, string id, HttpResponse response, CancellationToken aborted) =>
        Exports.Views(response, (await jobs.StatusAsync(id, aborted)).Kind == JobKind.Design
            ? (await jobs.ReportAsync(id, aborted)).Views()
            : (await jobs.TestReportAsync(id, aborted)).Views());

    private static async Task<FileContentHttpResult> ExportAsync(
        JobService jobs, string id, string file, int? period, CancellationToken aborted) =>
        file == Exports.ReportFile && (await jobs.StatusAsync(id, aborted)).Kind != JobKind.Design
            ? Exports.File(id, file, (await jobs.TestReportAsync(id, aborted)).Write)
            : await Exports.FileAsync(id, file, period, () => jobs.ReportAsync(id, aborted));

    private static async Task<ContentHttpResult> CompareAsync(
        JobService jobs, string id, string other, HttpResponse response, CancellationToken aborted) => Exports.Views(
        response, (await jobs.ReportAsync(id, aborted)).Comparison(await jobs.ReportAsync(other, aborted)));
}
