using System.IO.Compression;
using System.Text.Json;

namespace Hen.Contracts;

/// <summary>
/// A large document, compressed. Actors pass it on and store it at the cost of a copy, and only the two ends pay for
/// packing and unpacking it.
/// </summary>
public sealed record Packed(byte[] Bytes)
{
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
}
