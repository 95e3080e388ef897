using System.Text;
using System.Text.Unicode;

namespace Hen.Model.Files;

/// <summary>The one place where input is read from disk.</summary>
internal static class InputFile
{
    public static byte[] Read(string path)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException(path, "This is a folder. Name a file.");
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.CanSeek)
                RefuseIfTooLarge(file.Length, path);

            // A pipe has no length, so the limit is also held while reading.
            using var content = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
            var buffer = new byte[1 << 16];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                content.Write(buffer, 0, count);
                RefuseIfTooLarge(content.Length, path);
            }
            return Bytes(content);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "There is no such file. Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"The file cannot be read. {error.Message}");
        }
    }

    public static void RefuseIfTooLarge(long bytes, string source)
    {
        if (bytes > Limits.FileBytes)
            throw new InputException(source, $"The file is larger than the limit of {Limits.FileBytes >> 20} MB.");
    }

    /// <summary>Text in UTF-8, or as its byte-order mark says, as UTF-8 with no such mark.</summary>
    /// <exception cref="DecoderFallbackException">It is neither.</exception>
    public static byte[] ToUtf8(ReadOnlySpan<byte> content)
    {
        // Decoding takes a second copy of the file.
        if (Utf8.IsValid(content) && !content.StartsWith(Encoding.UTF8.Preamble))
            return content.ToArray();
        using var reader = new StreamReader(
            new MemoryStream(content.ToArray()), new UTF8Encoding(true, throwOnInvalidBytes: true));
        using var utf8 = new MemoryStream(content.Length);
        using var writer = new StreamWriter(utf8) { AutoFlush = true };
        var buffer = new char[1 << 12];
        for (int count; (count = reader.Read(buffer)) > 0;)
            writer.Write(buffer, 0, count);
        return Bytes(utf8);
    }

    private static byte[] Bytes(MemoryStream stream) =>
        stream.Length == stream.Capacity ? stream.GetBuffer() : stream.ToArray();
}
