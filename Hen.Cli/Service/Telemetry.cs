using Hen.Contracts.Cluster;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Hen.Cli.Service;

internal static class Telemetry
{
    /// <summary>The key of the metrics for Prometheus, which do not depend on what is sent over OTLP.</summary>
    public const string Scraped = "scraped";

    private static readonly string[] Meters = [Release.TelemetryName, "System.Runtime", "Microsoft.AspNetCore.Hosting"];

    /// <summary>Metrics for Prometheus always; metrics, traces and logs over OTLP where an endpoint is set.</summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder, NodeSettings node)
    {
        builder.Services.AddKeyedSingleton(Scraped, (_, _) => Sdk.CreateMeterProviderBuilder()
            .ConfigureResource(Describe)
            .AddMeter(Meters)
            .AddPrometheusExporter(exporter => exporter.ScopeInfoEnabled = false)
            .Build());

        builder.Configuration.AddInMemoryCollection(new ConfigurationBuilder().AddEnvironmentVariables().Build()
            .AsEnumerable().Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        var (metrics, traces, logs) = (IsSent("METRICS"), IsSent("TRACES"), IsSent("LOGS"));
        if (!metrics && !traces && !logs)
            return;

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(Describe)
            .WithMetrics(sent => sent.AddMeter(Meters))
            .WithTracing(sent => sent
                .AddSource(Release.TelemetryName)
                .AddAspNetCoreInstrumentation(web => web.Filter = http => http.Request.Path.StartsWithSegments("/api")))
            .WithLogging(null, sent => sent.IncludeFormattedMessage = true)
            .UseOtlpExporter();

        // Only this exporter reads each signal's own variables, and it always comes with all three.
        if (!metrics)
            builder.Services.Replace(ServiceDescriptor.Singleton(_ => Sdk.CreateMeterProviderBuilder().Build()));
        if (!traces)
            builder.Services.RemoveAll<TracerProvider>();
        if (!logs)
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(_ => false);

        // What the variables say comes last, and so wins.
        void Describe(ResourceBuilder resource) => resource
            .AddService(node.IsCoordinator ? "hen-coordinator" : "hen-worker", serviceVersion: Release.Version)
            .AddEnvironmentVariableDetector();

        // The library leaves the choice of exporters to its host.
        bool IsSent(string signal) =>
            (Has("OTEL_EXPORTER_OTLP_ENDPOINT") || Has($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
            && Settings.Split(builder.Configuration[$"OTEL_{signal}_EXPORTER"]).DefaultIfEmpty("otlp")
                .Contains("otlp", StringComparer.OrdinalIgnoreCase);

        bool Has(string variable) => !string.IsNullOrEmpty(builder.Configuration[variable]);
    }
}
