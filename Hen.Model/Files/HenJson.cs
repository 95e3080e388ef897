using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Hen.Model.Files;

/// <summary>How results are written as JSON, in files and over HTTP. Cases go through <see cref="CaseFile"/>.</summary>
public static class HenJson
{
    /// <summary>Past this a result is not indented, or it would soon be too large to read back as a network.</summary>
    private const int MostIndentedPeriods = 100;

    /// <summary>For reading and writing any type: compact, with names and enum values in camel case.</summary>
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    /// <summary>
    /// Generated metadata spares a short run the reflection. It is for writing only: reading with it would lose the
    /// default of every init-only property that the JSON lacks.
    /// </summary>
    private static JsonSerializerOptions Indented { get; } = new(Options)
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(ResultJsonContext.Default, Options.TypeInfoResolver),
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes a value for people to read too: indented, and ending in a line break.</summary>
    public static void Write<T>(Stream stream, T value)
    {
        var large = value is DesignResult { Periods.Count: > MostIndentedPeriods }
            || (value as SweepResult)?.Points.Sum(point => point.Result.Periods.Count) > MostIndentedPeriods;
        JsonSerializer.Serialize(stream, value, large ? Options : Indented);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes a value to a file, atomically.</summary>
    public static void WriteFile<T>(string path, T value) => AtomicFile.Write(path, stream => Write(stream, value));
}
