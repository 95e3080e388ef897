using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>The JSON Schema of a case. It is the one list of the fields, for the readers as for editors.</summary>
internal static class CaseSchema
{
    /// <summary>Stands for the case itself among the definitions.</summary>
    public const string Root = "";

    private static readonly Dictionary<string, string[]> Fields = Read();

    public static string Text => Resources.Text(typeof(CaseSchema), "case.schema.json");

    public static string[] FieldsOf(string definition) => Fields[definition];

    private static Dictionary<string, string[]> Read()
    {
        var schema = JsonElement.Parse(Text);
        var fields = new Dictionary<string, string[]> { [Root] = NamesIn(schema) };
        foreach (var definition in schema.GetProperty("definitions").EnumerateObject())
            fields[definition.Name] = NamesIn(definition.Value);
        return fields;

        static string[] NamesIn(JsonElement shape) =>
            shape.TryGetProperty("properties", out var own) ? [.. own.EnumerateObject().Select(one => one.Name)] : [];
    }
}
