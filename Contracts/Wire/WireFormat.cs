using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Synthesis;

namespace Hen.Contracts.Wire;

/// <summary>Writes a closed list of types as JSON, and reads back those alone.</summary>
public sealed class WireFormat
{
    private readonly (string Name, Type Type)[] types;
    private readonly Dictionary<string, Type> typeByName;
    private readonly Dictionary<Type, string> nameByType;

    // A one-node cluster never serializes, so it must not pay for the set-up.
    private readonly Lazy<JsonSerializerOptions> json;

    public WireFormat(params (string Name, Type Type)[] types)
    {
        this.types = types;
        typeByName = types.ToDictionary(entry => entry.Name, entry => entry.Type);
        nameByType = types.ToDictionary(entry => entry.Type, entry => entry.Name);
        json = new Lazy<JsonSerializerOptions>(CreateOptions);
    }

    internal static WireFormat Current { get; } = new([.. WireTypes.Messages(), .. WireTypes.TasksAndAnswers()]);

    internal JsonSerializerOptions Json => json.Value;

    public string NameOf(object message) => nameByType.GetValueOrDefault(message.GetType())
        ?? throw new SerializationException($"{message.GetType().Name} is not in the serializer's list of types.");

    public byte[] Write(object message) => JsonSerializer.SerializeToUtf8Bytes(message, message.GetType(), Json);

    public object Read(string name, byte[] bytes)
    {
        if (!typeByName.TryGetValue(name, out var type))
            throw new SerializationException($"This release does not know '{name}'. A newer one may have written it.");
        try
        {
            return JsonSerializer.Deserialize(bytes, type, Json) ?? throw new JsonException("It is null.");
        }
        catch (Exception fault) when (fault is JsonException or NotSupportedException)
        {
            // Akka drops a message that fails in this way; any other exception costs the connection.
            throw new SerializationException($"A '{name}' cannot be read: {fault.Message}", fault);
        }
    }

    /// <summary>This format with further task and answer types, for tests and benchmarks.</summary>
    internal WireFormat With(params (string Name, Type Type)[] more) => new([.. types, .. more]);

    private JsonSerializerOptions CreateOptions() => new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters =
        {
            new PlainArrayConverter<double>(), new PlainArrayConverter<Column>(), new PlainArrayConverter<UsedColumn>(),
            new JsonStringEnumConverter(),
        },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver
        {
            Modifiers = { ListSubtypes, DropComputedProperties, KeepEarlierObjective },
        },
    };

    private void ListSubtypes(JsonTypeInfo info)
    {
        if (!info.Type.IsAbstract || info.Kind != JsonTypeInfoKind.Object)
            return;
        foreach (var (name, type) in types.Where(entry => entry.Type.IsSubclassOf(info.Type)))
        {
            info.PolymorphismOptions ??= new JsonPolymorphismOptions { TypeDiscriminatorPropertyName = "$kind" };
            info.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(type, name));
        }
    }

    /// <summary>A job that names no operating cost was stored before there was a choice, and keeps its own.</summary>
    private static void KeepEarlierObjective(JsonTypeInfo info)
    {
        if (info.Type == typeof(DesignOptions))
            info.CreateObject = () => new DesignOptions { OperatingCost = CostBasis.Nominal };
    }

    private static void DropComputedProperties(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object)
            return;
        var parameters = info.Type.GetConstructors()
            .SelectMany(constructor => constructor.GetParameters(), (_, parameter) => parameter.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var property in info.Properties.Where(p => p.Set is null && !parameters.Contains(p.Name)).ToList())
            info.Properties.Remove(property);
    }
}
