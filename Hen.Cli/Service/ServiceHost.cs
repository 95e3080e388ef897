using Hen.Contracts.Cluster;
using Hen.Coordinator.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace Hen.Cli.Service;

/// <summary>
/// The process around a node: logs, telemetry and probes. It starts from an empty builder, so that no stray
/// appsettings.json or ASPNETCORE_ variable can open an address that the command's checks have not seen.
/// </summary>
internal static class ServiceHost
{
    private const string Text = "text/plain";

    /// <summary>
    /// Heartbeats share the thread pool with work that holds a thread for seconds: reading a case, a job's loop, a
    /// SQLite statement. Past its minimum, the pool adds threads too slowly for them.
    /// </summary>
    private const int SpareThreads = 24;

    /// <summary>By then the node has left the cluster, and requests that are still open can get no answer.</summary>
    private static readonly TimeSpan RequestsEndWithin = TimeSpan.FromSeconds(3);

    public static HostApplicationBuilder Create(NodeSettings node, LogLevel level) =>
        Configure(Host.CreateEmptyApplicationBuilder(null), node, level);

    public static WebApplicationBuilder CreateWeb(NodeSettings node, ListenUrls urls, LogLevel level)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().UseUrls(urls.All).ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.ConfigureHttpsDefaults(https =>
                (https.ServerCertificate, https.ServerCertificateChain) =
                    (node.Certificates?.Own, node.Certificates?.Chain));
        });
        builder.Services.AddRouting();
        return Configure(builder, node, level);
    }

    public static void MapMonitoring(this WebApplication app)
    {
        var node = app.Services.GetRequiredService<ClusterNode>();
        var monitoring = app.MapGroup("").WithTags("monitoring");
        monitoring.MapGet("/healthz", () => "alive\n").WithSummary("Whether the process answers.");
        monitoring.MapGet("/readyz", IsReadyAsync).WithSummary("Whether the node can do its work, or why not.")
            .Produces<string>(StatusCodes.Status200OK, Text)
            .Produces<string>(StatusCodes.Status503ServiceUnavailable, Text);

        // Only a route with a handler of this kind is described. The exporter's middleware answers in its place.
        app.UseOpenTelemetryPrometheusScrapingEndpoint(
            app.Services.GetRequiredKeyedService<MeterProvider>(Telemetry.Scraped), null, "/metrics", null, null);
        monitoring.MapGet("/metrics", () => "").WithSummary("Metrics in Prometheus's text format.")
            .ProducesProblem(StatusCodes.Status401Unauthorized).ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

        async Task<IResult> IsReadyAsync(CancellationToken aborted) =>
            await node.TroubleAsync(aborted) is { } trouble
                ? TypedResults.Text($"{trouble}\n", statusCode: StatusCodes.Status503ServiceUnavailable)
                : TypedResults.Text("ready\n");
    }

    public static async Task<int> RunAsync(IHost host, CancellationToken stop)
    {
        ThreadPool.SetMinThreads(Environment.ProcessorCount + SpareThreads, 1);
        try
        {
            await host.StartAsync(CancellationToken.None);
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            throw new IOException($"The web server cannot listen: {fault.Message.TrimEnd('.')}. Name other --urls.");
        }

        var logs = host.Services.GetRequiredService<ILogger<ClusterNode>>();
        if (host.Services.GetService<JobDatabase>() is { } database && host is WebApplication app)
            logs.Serving(app.Urls, database.Description);
        _ = IdleMemory.ReturnAsync(stop);
        await host.Services.GetRequiredService<ClusterNode>().RunAsync(stop);
        await host.StopAsync(CancellationToken.None);
        return ExitCode.Done;
    }

    private static T Configure<T>(T builder, NodeSettings node, LogLevel level)
        where T : IHostApplicationBuilder
    {
        builder.Services.AddSingleton(node).AddSingleton<ClusterNode>().AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = RequestsEndWithin);
        builder.Logging
            .SetMinimumLevel(level)
            .AddFilter("Microsoft", logged =>
                logged >= level && (logged >= LogLevel.Warning || level < LogLevel.Information))
            // It would print the stack of a failed start, which the command explains in a line.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(format =>
            {
                format.SingleLine = true;
                format.UseUtcTimestamp = true;
                format.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ ";
            });
        builder.AddTelemetry(node);
        return builder;
    }

    /// <summary>Leaves signals to the command, which must drain the node before the host stops.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
