using Hen.Contracts.Cluster;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Hen.Cli.Service;

internal static class Telemetry
{
    /// <summary>Metrics for Prometheus always; metrics, traces and logs over OTLP where an endpoint is set.</summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder, NodeSettings node)
    {
        var variables = new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToList();
        builder.Configuration.AddInMemoryCollection(variables);

        var name = builder.Configuration["OTEL_SERVICE_NAME"]
            ?? (node.IsCoordinator ? "hen-coordinator" : "hen-worker");
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(name, serviceVersion: Release.Version))
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(Release.TelemetryName, "System.Runtime", "Microsoft.AspNetCore.Hosting");
                if (builder is WebApplicationBuilder)
                    metrics.AddPrometheusExporter(exporter => exporter.ScopeInfoEnabled = false);
            });
        var endpoints = variables.Where(variable => variable.Key.EndsWith("_ENDPOINT", StringComparison.Ordinal));
        if (endpoints.All(endpoint => string.IsNullOrEmpty(endpoint.Value)))
            return;

        telemetry
            .WithTracing(traces => traces
                .AddSource(Release.TelemetryName)
                .AddAspNetCoreInstrumentation(web => web.Filter = http => http.Request.Path.StartsWithSegments("/api")))
            .WithLogging(null, logs => logs.IncludeFormattedMessage = true)
            .UseOtlpExporter();
    }
}
