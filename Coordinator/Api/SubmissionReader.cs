using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Hen.Coordinator.Jobs;
using Microsoft.AspNetCore.Http;

namespace Hen.Coordinator.Api;

/// <summary>Turns a request into a job, or throws an <see cref="InputException"/> with its faults.</summary>
internal static class SubmissionReader
{
    private const int LongestKey = 200, MostFields = 100, LongestOptions = 1 << 16;
    private const int MostSeeds = 10, LongestSeeds = 1 << 20;

    /// <summary>Lower case without look-alikes, so that an id can be read out and typed.</summary>
    private const string IdLetters = "23456789abcdefghjkmnpqrstuvwxyz";

    private const int IdLength = 12;

    private static readonly string[] Fields = ["case", "network", "options", "startFrom"];

    public static Task<SubmitJob> ReadAsync(HttpRequest http, string? key, HeavyWork heavy)
    {
        if (key is { Length: > LongestKey })
            throw new InputException("Idempotency-Key", $"Use at most {LongestKey} characters.");
        return heavy.ReadAsync(http, content =>
        {
            var (plant, request) = Read(content);
            return new SubmitJob(
                NewJobs.Describe(RandomNumberGenerator.GetString(IdLetters, IdLength), plant, request),
                request with { TraceParent = Activity.Current?.Id },
                string.IsNullOrEmpty(key) ? null : new(key, Convert.ToHexString(SHA256.HashData(content.Span))));
        });
    }

    private static (Case Plant, JobRequest Request) Read(ReadOnlyMemory<byte> content)
    {
        if (ParseEnvelope(content) is not { } envelope || !envelope.TryGetValue("case", out var file))
        {
            var bare = CaseFile.Parse(content.Span, "case");
            return (bare, new JobRequest(CaseText.Of(bare, content)));
        }

        var faults = envelope.Keys.Except(Fields)
            .Select(field => OptionsReader.Unknown("request", field, Fields)).ToList();
        var (network, options) = (Field(envelope, "network"), ParseOptions(Field(envelope, "options")));
        var design = network is null ? OptionsReader.Design(options, faults) : new();
        var flexibility = network is null ? new() : OptionsReader.Flexibility(options, faults);
        try
        {
            var plant = OptionsReader.Restructured(CaseFile.Parse(file.Span, "case"), options);
            Network? tested = null;
            if (network is { } given)
            {
                flexibility.ThrowIfUnsuitedTo(plant, "case");
                tested = NetworkFile.Parse(given.Span, "network", plant);
            }

            var text = CaseText.Of(plant, file);
            var request = new JobRequest(text) { Design = design, Flexibility = flexibility, Network = tested };
            if (Field(envelope, "startFrom") is { } seeds)
                request = request with { Seeds = ReadSeeds(seeds, plant, isDesign: network is null) };
            if (faults.Count == 0)
                return (plant, request);
        }
        catch (InputException input)
        {
            faults.AddRange(input.Faults);
        }

        throw new InputException(faults);
    }

    private static Network[] ReadSeeds(ReadOnlyMemory<byte> text, Case plant, bool isDesign) =>
        isDesign && text.Length <= LongestSeeds
        && JsonSerializer.Deserialize<JsonElement>(text.Span, OptionsReader.Json)
            is { ValueKind: JsonValueKind.Array } seeds
        && seeds.GetArrayLength() <= MostSeeds
            ? [.. seeds.EnumerateArray().Select((seed, i) =>
                NetworkFile.Parse(JsonMarshal.GetRawUtf8Value(seed), $"startFrom[{i}]", plant))]
            : throw new InputException(
                "startFrom", $"Give a list of at most {MostSeeds} networks and 1 MB, for a design only.");

    /// <summary>
    /// The text of each field, which is neither copied nor parsed here. Null for what is no JSON object, whose faults
    /// the case reader explains best.
    /// </summary>
    public static Dictionary<string, ReadOnlyMemory<byte>>? ParseEnvelope(ReadOnlyMemory<byte> content)
    {
        var text = content[(content.Span.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0)..];
        var reader = new Utf8JsonReader(
            text.Span, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        Dictionary<string, ReadOnlyMemory<byte>> fields = [];
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
                return null;
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName && fields.Count < MostFields)
            {
                var name = reader.GetString()!;
                reader.Read();
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                fields[name] = text[start..(int)reader.BytesConsumed];
            }

            return reader.Read() ? null : fields;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static JsonElement? ParseOptions(ReadOnlyMemory<byte>? text) => text switch
    {
        null => null,
        { Length: > LongestOptions } => throw new InputException("options", "This is far too long for options."),
        { } options => JsonSerializer.Deserialize<JsonElement>(options.Span, OptionsReader.Json),
    };

    public static ReadOnlyMemory<byte>? Field(Dictionary<string, ReadOnlyMemory<byte>> envelope, string name) =>
        envelope.TryGetValue(name, out var value) && !value.Span.SequenceEqual("null"u8)
            ? value
            : default(ReadOnlyMemory<byte>?);
}
