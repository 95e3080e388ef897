using Hen.Coordinator.Api;
using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hen.Coordinator.Dashboard;

/// <summary>The routes that rate or resize a network at once, with no job, and store nothing.</summary>
internal static class TrialEndpoints
{
    /// <summary>Streams and exchangers, times periods.</summary>
    private const int MostToDraw = 500_000;

    private const string Remedy = "Save the network, and run it with hen rate.";

    /// <summary>This work takes the coordinator's own processor.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    /// <summary>For drawing any trial, and on top of that for the largest.</summary>
    private static readonly TimeSpan SetAside = TimeSpan.FromSeconds(3), SetAsideAtMost = TimeSpan.FromSeconds(15);

    private static string TooLong => $"This cannot be done in {Longest.TotalSeconds} s. {Remedy}";

    public static void MapTrials(this RouteGroupBuilder api)
    {
        var trials = api.MapGroup("/trials").WithTags("trials")
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        trials.MapPost("", TryAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .WithSummary("Rate a network, or with `resize` choose its cheapest areas. Without one, the existing one.");
        trials.MapPost("/exports/{file}", ExportAsync).Accepts<Bodies.TrialBody>("application/json", "*/*")
            .Exporting("The same");
    }

    private static Task<Trial> TryAsync(HeavyWork heavy, HttpRequest request) =>
        WithinLimitsAsync(heavy, request, (asked, solving) => Task.FromResult(asked.Describe(Run(asked, solving))));

    private static Task<FileContentHttpResult> ExportAsync(
        HeavyWork heavy, HttpRequest request, string file, int? period) =>
        WithinLimitsAsync(heavy, request, (asked, solving) => Exports.FileAsync(
            "network", file, period,
            () => Task.FromResult(Exports.ReportOf(asked.Plant, Run(asked, solving), solving))));

    /// <summary>Drawing cannot be cut short. So its size is limited, and the solving leaves time for it.</summary>
    private static async Task<T> WithinLimitsAsync<T>(
        HeavyWork heavy, HttpRequest request, Func<TrialRequest, CancellationToken, Task<T>> work)
    {
        var (asked, aborted) = (await heavy.ReadAsync(request, TrialRequest.Read), request.HttpContext.RequestAborted);
        var (parts, periods) = (asked.Plant.Streams.Count + asked.Network.Exchangers.Count, asked.Plant.Periods.Count);
        if (parts * periods > MostToDraw)
        {
            throw HeavyWork.TooLarge(
                $"A trial's streams and exchangers, times its periods, may come to {MostToDraw:N0}. "
                + $"These come to {parts * periods:N0}. {Remedy}");
        }

        using var solving = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        solving.CancelAfter(Longest - SetAside - (SetAsideAtMost * parts * periods / MostToDraw));
        var token = solving.Token;
        try
        {
            var need = MemoryNeed.ToDraw(parts, periods);
            return await heavy.RunAsync(need, () => Task.Run(() => work(asked, token), token), token)
                .WaitAsync(Longest, aborted);
        }
        catch (Exception fault) when (fault is TimeoutException or OperationCanceledException)
        {
            await solving.CancelAsync();
            throw new RefusedException(new(RefusalReason.Unavailable, TooLong));
        }
    }

    private static DesignResult Run(TrialRequest asked, CancellationToken solving)
    {
        try
        {
            return asked.Run(solving);
        }
        catch (OperationCanceledException)
        {
            return asked.Failure(DesignStatus.Unknown, TooLong);
        }
    }
}
