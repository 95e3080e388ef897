using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using Hen.Coordinator.Dashboard;
using Hen.Optimization.Flexibility;
using Hen.Tables;
using Microsoft.AspNetCore.Mvc;

namespace Hen.Coordinator.Api;

/// <summary>
/// Bodies that are not one type's JSON. A route names one of the empty types here, and its schema is put together from
/// the types and files that do define it, so that it follows them as they change.
/// </summary>
internal static class Bodies
{
    private const string Components = "#/components/schemas/";

    public static void Describe(JsonObject schemas)
    {
        // ASP.NET lists null among the words of an enum that some field may lack. That field's oneOf then fits no null.
        foreach (var (_, schema) in schemas)
            schema!["enum"]?.AsArray().Remove(null);

        var file = JsonNode.Parse(CaseFile.Schema.Replace("#/definitions/", $"{Components}Case."))!.AsObject();
        foreach (var (name, definition) in file["definitions"]!.AsObject())
            schemas[$"Case.{name}"] = definition!.DeepClone();
        file.Remove("definitions");
        file.Remove("$schema");
        schemas[nameof(CaseBody)] = file;

        schemas[nameof(DesignOptions)] = OptionsReader.Schema<DesignOptions>();
        schemas[nameof(FlexibilityOptions)] = OptionsReader.Schema<FlexibilityOptions>();
        schemas[nameof(PathStep)] =
            AnyOf(new JsonObject { ["type"] = "string" }, ListOf(ListOf(Ref(nameof(PathStep)))));
        schemas[nameof(Network)]!["properties"]!["paths"]!["additionalProperties"] = ListOf(Ref(nameof(PathStep)));
        schemas[nameof(NetworkFile)] = NetworkSchema(schemas[nameof(Network)]!.DeepClone());
        schemas[nameof(Submission)] = AnyOf(
            Ref(nameof(CaseBody)),
            Closed(
                ["case"], ("case", Ref(nameof(CaseBody))), ("network", Null()),
                ("options", OrNull(nameof(DesignOptions))), ("startFrom", ListOf(Ref(nameof(NetworkFile))))),
            Closed(
                ["case", "network"], ("case", Ref(nameof(CaseBody))),
                ("network", AnyOf(Ref(nameof(NetworkFile)), Ref(nameof(DesignResult)))),
                ("options", OrNull(nameof(FlexibilityOptions)))));
        schemas[nameof(TrialBody)] = Closed(
            ["case"], ("case", Ref(nameof(CaseBody))),
            ("network", AnyOf(Ref(nameof(NetworkFile)), Ref(nameof(DesignResult)), Null())),
            ("resize", new JsonObject { ["enum"] = new JsonArray(false, true, "new"), ["default"] = false }));
        schemas[nameof(JobResult)] = AnyOf(Ref(nameof(DesignResult)), Ref(nameof(FlexibilityResult)));
        schemas[nameof(JobOptions)] = AnyOf(Ref(nameof(DesignOptions)), Ref(nameof(FlexibilityOptions)));
        schemas[nameof(ImportForm)] = Closed(
            ["file"],
            [
                ("file", ListOf(new JsonObject { ["type"] = "string", ["format"] = "binary" })),
                .. TableOptions.Flags.Select(flag => (flag.Name, Field(flag))),
            ]);
        schemas.Remove(nameof(JsonElement));
        schemas[nameof(Upload)]!["properties"]!["case"] = new JsonObject
        {
            ["type"] = "object",
            ["description"] = $"A {nameof(CaseBody)}, without the fields that the tables lack.",
        };

        schemas[nameof(InputFault)] =
            HenJson.Options.GetJsonSchemaAsNode(typeof(InputFault), new() { TreatNullObliviousAsNonNullable = true });
        var problem = schemas[nameof(ProblemDetails)]!["properties"]!;
        problem["faults"] = ListOf(Ref(nameof(InputFault)));
        problem["traceId"] = new JsonObject { ["type"] = "string" };
    }

    /// <summary>A network as a user writes it, who may leave out what the case or a later step gives.</summary>
    private static JsonNode NetworkSchema(JsonNode network)
    {
        network["required"] = new JsonArray("exchangers");
        network["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
        network["properties"]!["formatVersion"] ??= new JsonObject { ["type"] = "integer" };
        return network;
    }

    private static JsonObject Field(TableFlag flag)
    {
        var text = new JsonObject { ["type"] = "string" };
        var field = flag.Repeats ? ListOf(text) : text;
        field["description"] = $"{flag.Value}. {flag.Description}";
        return field;
    }

    private static JsonObject Ref(string name) => new() { ["$ref"] = Components + name };

    private static JsonObject Null() => new() { ["type"] = "null" };

    private static JsonObject OrNull(string name) => AnyOf(Ref(name), Null());

    private static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonObject ListOf(JsonNode item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Closed(string[] required, params (string Name, JsonNode Schema)[] fields) => new()
    {
        ["type"] = "object",
        ["required"] = JsonSerializer.SerializeToNode(required),
        ["properties"] =
            new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Schema))),
        ["additionalProperties"] = false,
    };

    /// <summary>A case file.</summary>
    public sealed record CaseBody;

    /// <summary>A case file, or an object that holds one with options and perhaps a network.</summary>
    public sealed record Submission;

    /// <summary>A case and a network to rate or resize.</summary>
    public sealed record TrialBody;

    /// <summary>Either result. Its members are only there to have both described.</summary>
    public sealed record JobResult(DesignResult Design, FlexibilityResult Flexibility);

    /// <summary>The options of either kind of job.</summary>
    public sealed record JobOptions;

    /// <summary>Files, with the import's flags as fields.</summary>
    public sealed record ImportForm;
}
