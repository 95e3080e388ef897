using Hen.Coordinator.Jobs;
using Hen.Optimization.Flexibility.Sampling;
using Hen.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>The route that draws where a job's network runs, for any two of its uncertain parameters.</summary>
internal static class RegionEndpoint
{
    /// <summary>A pair that the result does not hold takes the coordinator's own processor, as a trial does.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    /// <param name="job">Its requests wait their turn as heavy work.</param>
    public static void MapRegion(this RouteGroupBuilder job) => job.MapGet("/region", DrawAsync)
        .WithSummary("Where the network runs as two uncertain parameters move, as HTML for the dashboard. `x` and `y` "
            + "are places in the case's `uncertainty`, and `period` in its periods, all from 0.")
        .Produces<string>(StatusCodes.Status200OK, Exports.HtmlType)
        .ProducesProblem(StatusCodes.Status400BadRequest);

    private static async Task<ContentHttpResult> DrawAsync(
        JobService jobs, string id, int x, int y, int? period, HttpResponse response, CancellationToken aborted)
    {
        var (plant, flexibility) = (await jobs.CaseAsync(id, aborted), await FlexibilityOfAsync(jobs, id, aborted));
        if (flexibility?.Network is null)
        {
            throw new RefusedException(
                new(RefusalReason.Conflict, $"Job {id} has no network that was tested over uncertain ranges."));
        }
        var around = period ?? flexibility.TellingPeriod(plant);
        Check(plant, x, y, around);
        var region = flexibility.Regions?.FirstOrDefault(known =>
            (known.X.Parameter, known.Y.Parameter, known.Period) == (x, y, plant.Periods[around].Name));
        region ??= await InTimeAsync(token => Regions.Trace(plant, flexibility, around, x, y, token), aborted);
        return Exports.Views(response, Report.Region(plant, flexibility, region));
    }

    /// <summary>With its network, which a design keeps beside it.</summary>
    private static async Task<FlexibilityResult?> FlexibilityOfAsync(
        JobService jobs, string id, CancellationToken aborted)
    {
        if ((await jobs.StatusAsync(id, aborted)).Kind != JobKind.Design)
            return await jobs.ResultAsync<FlexibilityResult>(id, aborted);
        var design = await jobs.ResultAsync<DesignResult>(id, aborted);
        return design.Flexibility is { } flexibility ? flexibility with { Network = design.Network } : null;
    }

    private static void Check(Case plant, int x, int y, int period)
    {
        var (ranges, periods) = (plant.Uncertainty.Count, plant.Periods.Count);
        foreach (var (name, value, count) in new[] { ("x", x, ranges), ("y", y, ranges), ("period", period, periods) })
        {
            if (value < 0 || value >= count)
                throw new InputException(name, $"Give a whole number from 0 to {count - 1}.");
        }
        if (x == y)
            throw new InputException("y", "Give another parameter than x.");
    }

    private static async Task<OperableRegion> InTimeAsync(
        Func<CancellationToken, OperableRegion> trace, CancellationToken aborted)
    {
        using var solving = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        solving.CancelAfter(Longest);
        try
        {
            return await Task.Run(() => trace(solving.Token), solving.Token);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw new RefusedException(
                new(RefusalReason.Unavailable, $"This region cannot be traced in {Longest.TotalSeconds} s."));
        }
    }
}
