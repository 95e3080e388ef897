using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Hen.Coordinator.Api;

/// <summary>Turns whatever goes wrong with a request into problem details (RFC 9457).</summary>
internal static partial class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has gone.
        }
        catch (Exception) when (context.Response.BodyWriter is { CanGetUnflushedBytes: true, UnflushedBytes: > 0 })
        {
            // Half an answer cannot be taken back, and only a broken connection shows that it is not whole.
            context.Abort();
            throw;
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            await (fault switch
            {
                InputException input =>
                    WriteAsync(context, StatusCodes.Status400BadRequest, input.Message, input.Faults),
                RefusedException refused => WriteAsync(context, StatusOf(refused.Reason), refused.Message),
                BadHttpRequestException bad => WriteAsync(context, bad.StatusCode, bad.Message),
                OutOfMemoryException => WriteAsync(
                    context, StatusCodes.Status503ServiceUnavailable, "The server has too little memory for this."),
                _ => InternalAsync(context, fault),
            });
        }
    }

    public static Task WriteAsync(
        HttpContext context, int status, string detail, IReadOnlyList<InputFault>? faults = null)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            context.Response.Headers.RetryAfter = "1";
        var extensions = faults is null ? null : new Dictionary<string, object?> { ["faults"] = faults };
        return TypedResults.Problem(detail, statusCode: status, extensions: extensions).ExecuteAsync(context);
    }

    private static Task InternalAsync(HttpContext context, Exception fault)
    {
        var logs = context.RequestServices.GetRequiredService<ILogger<JobService>>();
        LogFault(logs, fault);
        return WriteAsync(context, StatusCodes.Status500InternalServerError, "The server's log has the cause.");
    }

    private static int StatusOf(RefusalReason reason) => reason switch
    {
        RefusalReason.NotFound => StatusCodes.Status404NotFound,
        RefusalReason.Conflict => StatusCodes.Status409Conflict,
        RefusalReason.KeyReused => StatusCodes.Status422UnprocessableEntity,
        RefusalReason.QueueFull => StatusCodes.Status429TooManyRequests,
        RefusalReason.StoreFull => StatusCodes.Status507InsufficientStorage,
        _ => StatusCodes.Status503ServiceUnavailable,
    };

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    private static partial void LogFault(ILogger logger, Exception fault);
}
