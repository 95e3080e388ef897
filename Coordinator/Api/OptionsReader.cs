using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Tasks;

namespace Hen.Coordinator.Api;

/// <summary>
/// Reads a submission's options field by field, so that every fault is named and none is passed over.
/// </summary>
internal static class OptionsReader
{
    private const string Source = "options";

    /// <summary>An option of every kind of job. It changes the case, and so is in no type of options.</summary>
    private const string Structure = "structure";

    /// <summary>Choices are spelt as on the command line.</summary>
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerOptions.Default)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static DesignOptions Design(JsonElement? given, List<InputFault> faults)
    {
        var options = Read<DesignOptions>(given, faults);
        CheckLimits(options, faults);
        if (options.Gap is not (>= 0 and <= 1))
            faults.Add(new(Source, "gap", "Give a fraction from 0 to 1, such as 0.01 for 1 %."));
        if (options.Seed < 0)
            faults.Add(new(Source, "seed", "Give a whole number, 0 or more."));
        return options;
    }

    public static FlexibilityOptions Flexibility(JsonElement? given, List<InputFault> faults)
    {
        var options = Read<FlexibilityOptions>(given, faults);
        CheckLimits(options, faults);
        if (options.Samples is < 0 or > FlexibilityOptions.MostSamples)
            faults.Add(new(Source, "samples", $"Give a whole number from 0 to {FlexibilityOptions.MostSamples}."));
        return options;
    }

    /// <summary>The case with the structure that the options ask for.</summary>
    public static Case Restructured(Case plant, JsonElement? given)
    {
        try
        {
            var wanted = Fields(given, []).TryGetValue(Structure, out var value)
                ? value.Deserialize<NetworkStructure?>(Json)
                : null;
            return plant.WithStructure(wanted, $"{Source}.{Structure}");
        }
        catch (JsonException)
        {
            throw new InputException([new(Source, Structure, $"Give {Wanted(typeof(NetworkStructure))}.")]);
        }
    }

    /// <summary>The options of a type, with their defaults and ranges.</summary>
    public static JsonNode Schema<T>()
        where T : new()
    {
        var schema = Json.GetJsonSchemaAsNode(typeof(T), new() { TreatNullObliviousAsNonNullable = true });
        var fields = schema["properties"]!;
        foreach (var (name, usual) in JsonSerializer.SerializeToNode(new T(), Json)!.AsObject())
            fields[name]!["default"] = usual?.DeepClone();
        fields[Structure] = Json.GetJsonSchemaAsNode(typeof(NetworkStructure?));
        fields["timeLimitSeconds"]?["exclusiveMinimum"] = 0;
        fields["timeLimitSeconds"]?["maximum"] = RunLimits.LongestSeconds;
        fields["workLimit"]?["exclusiveMinimum"] = 0;
        fields["gap"]?["minimum"] = 0;
        fields["gap"]?["maximum"] = 1;
        fields["seed"]?["minimum"] = 0;
        fields["samples"]?["minimum"] = 0;
        fields["samples"]?["maximum"] = FlexibilityOptions.MostSamples;
        schema["additionalProperties"] = false;
        return schema;
    }

    public static InputFault Unknown(string source, string field, IReadOnlyList<string> known) => new(
        source,
        field,
        Spelling.Nearest(field, known) is { } nearest
            ? $"There is no such field. Did you mean \"{nearest}\"?"
            : $"There is no such field. Use {string.Join(", ", known)}.");

    private static T Read<T>(JsonElement? given, List<InputFault> faults)
        where T : class, new()
    {
        var options = new T();
        var known = Json.GetTypeInfo(typeof(T)).Properties.ToDictionary(property => property.Name);
        foreach (var (name, value) in Fields(given, faults).Where(field => field.Key != Structure))
        {
            if (!known.TryGetValue(name, out var property))
            {
                faults.Add(Unknown(Source, name, [.. known.Keys, Structure]));
                continue;
            }

            try
            {
                property.Set!(options, value.Deserialize(property.PropertyType, Json));
            }
            catch (JsonException)
            {
                faults.Add(new(Source, name, $"Give {Wanted(property.PropertyType)}."));
            }
        }

        return options;
    }

    private static Dictionary<string, JsonElement> Fields(JsonElement? given, List<InputFault> faults)
    {
        try
        {
            return given?.Deserialize<Dictionary<string, JsonElement>>(Json) ?? [];
        }
        catch (JsonException)
        {
            faults.Add(new(Source, "", "Give an object, such as {\"timeLimitSeconds\": 60}."));
            return [];
        }
    }

    private static string Wanted(Type type) => type switch
    {
        { IsEnum: true } =>
            string.Join(" or ", Enum.GetValues(type).Cast<object>().Select(v => JsonSerializer.Serialize(v, Json))),
        _ when type == typeof(bool) => "true or false",
        _ when type == typeof(int) || type == typeof(int?) => "a whole number",
        _ => "a number",
    };

    private static void CheckLimits(RunLimits limits, List<InputFault> faults)
    {
        if (limits.TimeLimitSeconds is <= 0 or > RunLimits.LongestSeconds)
            faults.Add(new(Source, "timeLimitSeconds", $"Give seconds above 0 and up to {RunLimits.LongestSeconds}."));
        if (limits.WorkLimit is <= 0 or double.PositiveInfinity)
            faults.Add(new(Source, "workLimit", "Give a number above 0. A unit is about a second of one thread."));
    }
}
