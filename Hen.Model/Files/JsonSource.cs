using System.Text;
using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>A valid JSON file that knows the line of each of its fields.</summary>
internal sealed class JsonSource
{
    private const string Empty = "The file is empty.";
    private const int MostSharedNames = 1_000, LongBytes = 4_096;

    private readonly string name;
    private readonly byte[] text;
    private readonly JsonSlice root;
    private readonly Dictionary<int, int> ends = [];
    private readonly HashSet<string> names = [];
    private readonly char[] letters = new char[Limits.NameLength * 6];

    /// <summary>
    /// By where each object or list starts, so that many faults in a large one cost one pass over it.
    /// </summary>
    private readonly Dictionary<int, List<(string Name, JsonSlice Value)>> searched = [];

    private (int Offset, int Line) lastPlace = (0, 1);

    public JsonSource(ReadOnlySpan<byte> content, string name)
    {
        this.name = name;
        try
        {
            text = InputFile.ToUtf8(content);
        }
        catch (DecoderFallbackException error)
        {
            throw Fault(1 + content[..Math.Max(0, content.IndexOf(error.BytesUnknown))].Count((byte)'\n'),
                "This is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
        }
        root = Parse();
        Faults = new(name, (path, message) => new(name, path.ToString(), message, LineAt(Find(path).Nearest.Start)));
    }

    public static JsonReaderOptions Lenient =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public FaultList Faults { get; }

    public ReadOnlySpan<byte> Text => text;

    /// <param name="subject">What the file should hold, such as "The case".</param>
    public JsonFields Root(string subject) => root.ValueKind == JsonValueKind.Object
        ? new JsonFields(root, FieldPath.Root, subject, Faults)
        : throw new InputException(name, $"{subject} must be one JSON object, in braces.");

    /// <summary>Where a long object or list ends, which saves a pass over it. Null for any other value.</summary>
    public int? EndOf(int start) => ends.TryGetValue(start, out var end) ? end : null;

    /// <summary>The name of a field. Every period repeats the same few, so they share one string each.</summary>
    public string NameAt(ref Utf8JsonReader reader)
    {
        try
        {
            if (reader.ValueSpan.Length <= letters.Length
                && names.GetAlternateLookup<ReadOnlySpan<char>>()
                    .TryGetValue(letters.AsSpan(0, reader.CopyString(letters)), out var shared))
                return shared;
            var field = reader.GetString()!;
            if (names.Count < MostSharedNames)
                names.Add(field);
            return field;
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, written as an escape: the name is shown as it was typed.
            return Encoding.UTF8.GetString(reader.ValueSpan);
        }
    }

    private JsonSlice Parse()
    {
        if (text.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
            throw new InputException(name, Empty);
        try
        {
            var reader = new Utf8JsonReader(text, Lenient);
            var (open, first, end) = (new Stack<int>(), -1, 0);
            while (reader.Read())
            {
                (first, end) = (first < 0 ? (int)reader.TokenStartIndex : first, (int)reader.BytesConsumed);
                if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
                    open.Push((int)reader.TokenStartIndex);
                else if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray
                    && open.Pop() is var start && end - start > LongBytes)
                    ends[start] = end;
            }
            return first < 0 ? throw new InputException(name, Empty) : new(this, first, end - first);
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw Fault((int?)error.LineNumber + 1, $"This is not valid JSON at column {error.BytePositionInLine + 1}: "
                + $"{cause} Look for a missing comma, bracket or double quote, or a decimal comma, just before it.");
        }
    }

    private InputException Fault(int? line, string message) => new([new InputFault(name, "", message, line)]);

    /// <summary>The value at a path, or, where that is missing, the nearest value around it.</summary>
    private (JsonSlice Nearest, bool Exact) Find(FieldPath path)
    {
        if (path.Parent is null)
            return (root, true);
        var (parent, exact) = Find(path.Parent);
        if (!exact || parent.ValueKind != (path.Field is null ? JsonValueKind.Array : JsonValueKind.Object))
            return (parent, false);
        if (!searched.TryGetValue(parent.Start, out var members))
            searched[parent.Start] = members = parent.Members(int.MaxValue, out _);
        var place = path.Field is null ? path.Index : members.FindIndex(member => member.Name == path.Field);
        return place >= 0 && place < members.Count ? (members[place].Value, true) : (parent, false);
    }

    /// <summary>Counts from the last fault, so that many faults in a large file cost about one pass over it.</summary>
    private int LineAt(int offset)
    {
        var between = text.AsSpan(Math.Min(offset, lastPlace.Offset)..Math.Max(offset, lastPlace.Offset));
        lastPlace = (offset, lastPlace.Line + (Math.Sign(offset - lastPlace.Offset) * between.Count((byte)'\n')));
        return lastPlace.Line;
    }
}
