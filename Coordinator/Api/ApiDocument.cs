using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Hen.Contracts.Cluster;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Hen.Coordinator.Api;

/// <summary>The OpenAPI document: what ASP.NET makes of the routes, with the <see cref="Bodies"/> filled in.</summary>
internal static class ApiDocument
{
    private const string Name = "v1";

    public static void MapApiDocument(this IEndpointRouteBuilder routes)
    {
        string? text = null;
        routes.MapGet(
            $"/openapi/{Name}.json",
            async ([FromKeyedServices(Name)] IOpenApiDocumentProvider provider, CancellationToken aborted) =>
                TypedResults.Text(text ??= await WriteAsync(provider, aborted), "application/json"))
            .ExcludeFromDescription();
    }

    /// <summary>Gives a parameter of a route a schema that says more than its type does.</summary>
    public static RouteHandlerBuilder Takes(
        this RouteHandlerBuilder route, string parameter, Action<OpenApiSchema> narrow) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            narrow((OpenApiSchema)operation.Parameters!.Single(known => known.Name == parameter).Schema!);
            return Task.CompletedTask;
        });

    /// <summary>
    /// ASP.NET requires every parameter of a record, also one that is left out where it has no value.
    /// </summary>
    public static Task RequireOnlyWhatIsWritten(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        foreach (var property in context.JsonTypeInfo.Properties)
        {
            if (property.AttributeProvider?.IsDefined(typeof(JsonIgnoreAttribute), inherit: false) == true)
                schema.Required?.Remove(property.Name);
        }

        return Task.CompletedTask;
    }

    private static async Task<string> WriteAsync(IOpenApiDocumentProvider provider, CancellationToken aborted)
    {
        var made = await provider.GetOpenApiDocumentAsync(aborted);
        made.Info = new OpenApiInfo { Title = "HenCluster", Version = Release.Version };
        made.Servers = [new OpenApiServer { Url = "/" }];
        made.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        made.Security = [new() { [new OpenApiSecuritySchemeReference("token", made)] = [] }, []];

        // OpenAPI.NET's model would drop keywords of the case's schema.
        var document = JsonNode.Parse(await made.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, aborted))!;
        Bodies.Describe(document["components"]!["schemas"]!.AsObject());
        return document.ToJsonString(new() { WriteIndented = true });
    }
}
