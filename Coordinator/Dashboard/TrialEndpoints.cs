using Hen.Coordinator.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>The routes that rate or resize a network at once, with no job, and store nothing.</summary>
internal static class TrialEndpoints
{
    /// <summary>This work takes the coordinator's own processor.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    public static void MapTrials(this RouteGroupBuilder api)
    {
        var trials = api.MapGroup("/trials").WithTags("trials")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        trials.MapPost("", TryAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .WithSummary("Rate a network, or with `resize` choose its cheapest areas. Without one, the existing one.");
        trials.MapPost("/exports/{file}", ExportAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .Exporting("The same");
    }

    private static async Task<Trial> TryAsync(HeavyWork heavy, HttpRequest request, CancellationToken aborted)
    {
        var asked = await ReadAsync(heavy, request);
        return await heavy.RunAsync(() => Task.FromResult(asked.Describe(Run(asked, aborted))), aborted);
    }

    private static async Task<FileContentHttpResult> ExportAsync(
        HeavyWork heavy, HttpRequest request, string file, int? period, CancellationToken aborted)
    {
        var asked = await ReadAsync(heavy, request);
        return await heavy.RunAsync(
            () => Exports.FileAsync(
                "network", file, period,
                () => Task.FromResult(Exports.ReportOf(asked.Plant, Run(asked, aborted), aborted))),
            aborted);
    }

    private static DesignResult Run(TrialRequest asked, CancellationToken aborted)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        limit.CancelAfter(Longest);
        try
        {
            return asked.Run(limit.Token);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            return asked.Failure(
                DesignStatus.Unknown,
                $"This takes more than {Longest.TotalSeconds} s. Save the network, and run it with hen rate.");
        }
    }

    private static Task<TrialRequest> ReadAsync(HeavyWork heavy, HttpRequest request) =>
        heavy.ReadAsync(request, async () => TrialRequest.Read(await HeavyWork.BodyAsync(request)));
}
