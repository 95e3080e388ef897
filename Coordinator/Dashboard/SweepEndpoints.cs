using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>
/// A sweep of a job's case is an ordinary job for each value. These routes make their cases and draw their results, so
/// the server keeps nothing of the sweep itself.
/// </summary>
internal static class SweepEndpoints
{
    public static void MapSweeps(this RouteGroupBuilder job)
    {
        var sweep = job.MapGroup("/sweep").ProducesProblem(StatusCodes.Status400BadRequest);
        sweep.MapGet("/case", CaseAsync).Produces<Bodies.CaseBody>()
            .WithSummary("The job's case at one value of `vary`, NAME=V1,V2,.... `point` counts the values from 0.");
        sweep.MapGet("/views", ViewsAsync).Produces<string>(StatusCodes.Status200OK, Exports.HtmlType)
            .WithSummary("A sweep as HTML for the dashboard. `jobs` has a job for each value of `vary`, with commas.");
        sweep.MapGet("/report.html", ReportAsync).Produces<Stream>(StatusCodes.Status200OK, Exports.HtmlType)
            .WithSummary("The same as a report.");
    }

    private static async Task<ContentHttpResult> CaseAsync(
        JobService service, string id, string vary, int point, CancellationToken aborted)
    {
        var plant = await service.CaseAsync(id, aborted);
        var variation = Variation.Parse(vary, plant);
        if (point < 0 || point >= variation.Values.Count)
            throw new InputException("point", $"Give a number from 0 to {variation.Values.Count - 1}.");
        var value = variation.Values[point];
        var name = $"{plant.Name} {variation.Name}={Words.Number(value)}".Trim();
        return TypedResults.Text(CaseFile.ToJson(variation.CaseAt(value) with { Name = name }), "application/json");
    }

    private static async Task<ContentHttpResult> ViewsAsync(
        JobService service, string id, string vary, string jobs, HttpResponse response, CancellationToken aborted) =>
        Exports.Views(response, (await GatherAsync(service, id, vary, jobs, aborted)).Views());

    private static async Task<FileContentHttpResult> ReportAsync(
        JobService service, string id, string vary, string jobs, CancellationToken aborted)
    {
        using var file = new MemoryStream();
        (await GatherAsync(service, id, vary, jobs, aborted)).Write(file);
        return TypedResults.Bytes(file.ToArray(), Exports.HtmlType, $"{id}-sweep.html");
    }

    /// <summary>Jobs that have no result yet, or have been deleted, are left out.</summary>
    private static async Task<SweepReport> GatherAsync(
        JobService service, string id, string vary, string jobs, CancellationToken aborted)
    {
        var ids = jobs.Split(',');
        var known = new Dictionary<string, JobStatus>();
        foreach (var job in ids.Append(id))
        {
            if (await service.FindAsync(job, aborted) is { } status)
                known[job] = status;
        }

        // Without the job that it began from, one of its own stands in. At 0, ranges or prices would be lost.
        var values = vary[(vary.LastIndexOf('=') + 1)..].Split(',');
        var origin = known.ContainsKey(id) ? id : ids.Zip(values).Where(point => known.ContainsKey(point.First))
            .OrderBy(point => point.Second == "0").Select(point => point.First).FirstOrDefault(id);
        var plant = await service.CaseAsync(origin, aborted);
        var variation = Variation.Parse(vary, plant);
        if (ids.Length != variation.Values.Count)
            throw new InputException("jobs", $"Give {variation.Values.Count} jobs, one for each value.");
        var points = new List<SweepPoint>();
        foreach (var (value, job) in variation.Values.Zip(ids))
        {
            if (known.GetValueOrDefault(job) is not { HasResult: true })
                continue;
            var own = await service.CaseAsync(job, aborted) with { Name = plant.Name };
            if (origin == id && CaseFile.ToJson(own) != CaseFile.ToJson(variation.CaseAt(value)))
                throw new InputException("jobs", $"Job {job} is not this case at {Words.Number(value)}.");
            points.Add(new(value, await service.DesignAsync(job, aborted)));
        }
        return new(plant, new() { Vary = variation.Name, Unit = variation.Unit, Points = points });
    }
}
