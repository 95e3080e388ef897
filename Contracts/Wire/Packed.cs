using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Hen.Contracts.Wire;

/// <summary>
/// A large document, compressed. Actors pass it on and store it at the cost of a copy, and only the two ends pay for
/// packing and unpacking it.
/// </summary>
public sealed record Packed(byte[] Bytes)
{
    /// <summary>Refuses a record that lacks a value, where the wire's reader would put in a zero.</summary>
    private static readonly Lazy<JsonSerializerOptions> Strict = new(() => new(WireFormat.Current.Json)
    {
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = WireFormat.Current.Json.TypeInfoResolver!.WithAddedModifier(ExcuseWhatIsLeftOut),
    });

    public static Packed Write(Action<Stream> write)
    {
        using var bytes = new MemoryStream();
        using (var document = new BrotliStream(bytes, CompressionLevel.Fastest))
            write(document);
        return new Packed(bytes.ToArray());
    }

    public static Packed From<T>(T value) =>
        Write(document => JsonSerializer.Serialize(document, value, WireFormat.Current.Json));

    public Stream Open() => new BrotliStream(new MemoryStream(Bytes), CompressionMode.Decompress);

    /// <summary>Takes back what <see cref="From"/> packed.</summary>
    public T Unpack<T>()
    {
        using var document = Open();
        return JsonSerializer.Deserialize<T>(document, WireFormat.Current.Json)
            ?? throw new JsonException($"A packed {typeof(T).Name} is empty.");
    }

    /// <summary>
    /// Takes back what another release packed, member by member. One that is missing, or that has since changed its
    /// shape, keeps its default, and one that no longer exists is passed over.
    /// </summary>
    /// <param name="lost">Hears the name of each member that was there and could not be read.</param>
    public T UnpackMembers<T>(Action<string> lost)
        where T : class, new()
    {
        using var bytes = Open();
        using var document = JsonDocument.Parse(bytes);
        var value = new T();
        foreach (var member in Strict.Value.GetTypeInfo(typeof(T)).Properties)
        {
            try
            {
                if (document.RootElement.TryGetProperty(member.Name, out var stored))
                    member.Set!(value, stored.Deserialize(member.PropertyType, Strict.Value));
            }
            catch (Exception fault) when (fault is JsonException or NotSupportedException)
            {
                lost(member.Name);
            }
        }

        return value;
    }

    /// <summary>A value that the writer may leave out, such as a free network's stages, is not lacking.</summary>
    private static void ExcuseWhatIsLeftOut(JsonTypeInfo type)
    {
        foreach (var member in type.Properties)
            member.IsRequired &= member.AttributeProvider?.IsDefined(typeof(JsonIgnoreAttribute), true) != true;
    }
}
