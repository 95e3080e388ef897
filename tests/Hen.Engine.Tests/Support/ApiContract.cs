using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Hen.Engine.Tests;

/// <summary>
/// Holds real requests and answers against an OpenAPI document. A field that it omits is a fault too.
/// </summary>
internal sealed class ApiContract(JsonObject document)
{
    private readonly HashSet<string> answered = [];

    /// <summary>The routes from which no successful answer has been checked.</summary>
    public IEnumerable<string> Untried => Paths
        .SelectMany(path => path.Value!.AsObject().Select(method => $"{method.Key} {path.Key}")).Except(answered);

    private JsonObject Paths => document["paths"]!.AsObject();

    /// <summary>Returns the body.</summary>
    public async Task<string> CheckAsync(HttpResponseMessage response)
    {
        var request = response.RequestMessage!;
        var (method, url) = (request.Method.Method.ToLowerInvariant(), request.RequestUri!);
        var (route, item) = Assert.Single(
            Paths, path => Regex.IsMatch(url.AbsolutePath, $"^{Regex.Replace(path.Key, "{.*?}", "[^/]+")}$"));
        var (operation, what) = (item![method]!, $"{method} {route} {(int)response.StatusCode}");
        var described = operation["responses"]![$"{(int)response.StatusCode}"];
        Assert.True(described is not null, $"{what} is not described.");

        var (type, body) =
            (response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync(Token));
        Assert.True(
            type is null ? described["content"] is null : described["content"]?[type] is not null, $"{what}: {type}");
        if (type?.EndsWith("json", StringComparison.Ordinal) == true)
            AssertFits(described["content"]![type]!["schema"]!, body, what);
        if (type == "text/event-stream")
        {
            foreach (var change in SseParser.Create(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(body)))
                .Enumerate())
                AssertFits(document["components"]!["schemas"]!["JobStatus"]!, change.Data, what);
        }

        if (!response.IsSuccessStatusCode)
            return body;
        answered.Add($"{method} {route}");
        if (request.Content is { Headers.ContentType.MediaType: { } sent } content)
            AssertFits(
                operation["requestBody"]!["content"]![sent]!["schema"]!, await JsonOfAsync(content), $"{what}, sent");
        return body;
    }

    public bool Fits(string component, string json) =>
        Evaluate(document["components"]!["schemas"]![component]!, json).IsValid;

    private static async Task<string> JsonOfAsync(HttpContent content) => content is MultipartContent form
        ? JsonSerializer.Serialize(form.Select(part => part.Headers.ContentDisposition!).ToDictionary(
            part => part.Name!.Trim('"'), part => part.FileName is null ? "text" : (object)new[] { part.FileName }))
        : content.Headers.ContentType?.MediaType == "text/plain" ? "\"text\""
        : await content.ReadAsStringAsync(Token);

    /// <summary>Closes every type that lists its fields. The case's schema closes its own.</summary>
    private static void Close(JsonNode? schema)
    {
        if (schema is JsonObject fields && fields["type"] is not null && fields["properties"] is JsonObject)
            fields["additionalProperties"] ??= false;
    }

    private void AssertFits(JsonNode schema, string json, string what)
    {
        var results = Evaluate(schema, json);
        var faults = (results.Details ?? []).Where(detail => detail.Errors is not null)
            .Select(detail => $"{detail.InstanceLocation}: {string.Join(' ', detail.Errors!.Values)}");
        Assert.True(results.IsValid, $"{what}: {string.Join('\n', faults.Take(40))}");
    }

    private EvaluationResults Evaluate(JsonNode schema, string json)
    {
        var components = document["components"]!["schemas"]!.DeepClone().AsObject();
        foreach (var (_, component) in components.Where(
            named => !named.Key.StartsWith("Case.", StringComparison.Ordinal)))
            Close(component);
        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = components };
        Close(whole["allOf"]![0]);
        return JsonSchema
            .FromText(
                whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"),
                new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() })
            .Evaluate(JsonElement.Parse(json), new() { OutputFormat = OutputFormat.List });
    }
}
