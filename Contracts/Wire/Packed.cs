using System.IO.Compression;
using System.Text.Json;

namespace Hen.Contracts;

/// <summary>
/// A large value as compressed JSON. Actors pass it on and store it at the cost of a copy, and only the two ends pay
/// for packing and unpacking it.
/// </summary>
public sealed record Packed<T>(byte[] Bytes)
{
    public T Unpack()
    {
        using var json = new BrotliStream(new MemoryStream(Bytes), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(json, WireFormat.Current.Json)
            ?? throw new JsonException($"A packed {typeof(T).Name} is empty.");
    }
}

public static class Packed
{
    public static Packed<T> From<T>(T value)
    {
        using var bytes = new MemoryStream();
        using (var json = new BrotliStream(bytes, CompressionLevel.Fastest))
            JsonSerializer.Serialize(json, value, WireFormat.Current.Json);
        return new Packed<T>(bytes.ToArray());
    }
}
