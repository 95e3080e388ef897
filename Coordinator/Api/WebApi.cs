using System.Text.Json;
using System.Text.Json.Serialization;
using Hen.Coordinator.Dashboard;
using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Hen.Coordinator.Api;

/// <summary>Puts a coordinator's HTTP side into a web application.</summary>
public static class WebApi
{
    public static void AddCoordinator(this IServiceCollection services, JobLimits limits, ApiSettings settings)
    {
        services.AddSingleton(_ => new JobService(limits));
        services.AddSingleton(settings);
        services.AddSingleton<HeavyWork>();
        services.AddRateLimiter(options => RateLimits.Configure(options, settings));
        services.AddProblemDetails();
        services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });
        services.AddOpenApi(document => document.AddSchemaTransformer(ApiDocument.RequireOnlyWhatIsWritten));
    }

    public static void UseCoordinator(this WebApplication app)
    {
        app.UseStatusCodePages();
        app.Use(Problems.CatchAsync);
        app.UseRouting();
        app.UseRateLimiter();
        app.Use(new AccessGuard(app.Services.GetRequiredService<ApiSettings>()).CheckAsync);
        app.MapApiDocument();
        var api = app.MapGroup("/api")
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status500InternalServerError)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        api.MapJobs();
        api.MapCases();
        api.MapResultViews();
        api.MapTrials();
        app.MapDashboardFiles();
    }
}
