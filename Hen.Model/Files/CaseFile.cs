using System.Text;
using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>What a case is read for, which decides what it must hold.</summary>
public enum CaseUse
{
    Design,

    /// <summary>
    /// Pinch targets need no utilities, costs or film coefficients. Missing ones are filled with stand-ins.
    /// </summary>
    Targets,
}

/// <summary>Reads and writes case files. A reader throws one <see cref="InputException"/> with every fault.</summary>
public static class CaseFile
{
    private const string Stored = "stored case";

    /// <summary>The JSON Schema by which editors complete and check a case file.</summary>
    public static string Schema => CaseSchema.Text;

    public static Case Read(string path, CaseUse use = CaseUse.Design) => Parse(InputFile.Read(path), path, use);

    public static Case Parse(ReadOnlySpan<byte> content, string sourceName, CaseUse use = CaseUse.Design)
    {
        InputFile.RefuseIfTooLarge(content.Length, sourceName);
        var source = new JsonSource(content, sourceName);
        var plant = new CaseReader(use).Read(source.Root("The case"));
        new CaseRules(plant, source.Faults, use).Check();
        source.Faults.ThrowIfAny();
        return plant;
    }

    /// <summary>Text that <see cref="Parse"/> and <see cref="FromJson(string)"/> turn into exactly this case.</summary>
    public static string ToJson(Case plant) => CaseWriter.Write(plant);

    /// <summary>
    /// Takes back what <see cref="ToJson"/> wrote, without the rules and limits for a user's file: a case that has
    /// grown by critical points may be past them, and a stored one must outlive a change to them.
    /// </summary>
    public static Case FromJson(string json) => FromJson(new JsonSource(Encoding.UTF8.GetBytes(json), Stored));

    /// <inheritdoc cref="FromJson(string)"/>
    public static Case FromJson(Stream json)
    {
        using var content = new MemoryStream();
        json.CopyTo(content);
        return FromJson(new JsonSource(content.GetBuffer().AsSpan(0, (int)content.Length), Stored));
    }

    /// <summary>
    /// Copies a file that <see cref="Parse"/> has accepted as plain JSON in UTF-8, without its spaces, comments and
    /// trailing commas. Every value stays as it was typed, so the copy is no longer.
    /// </summary>
    /// <param name="structure">Takes the place of the file's own.</param>
    public static void Compact(ReadOnlySpan<byte> content, Stream target, NetworkStructure? structure = null)
    {
        ReadOnlySpan<byte> text = InputFile.ToUtf8(content);
        var (copy, needsComma, isImplied) = (new BufferedStream(target, 1 << 16), false, false);
        for (var reader = new Utf8JsonReader(text, JsonSource.Lenient); reader.Read();)
        {
            var token = reader.TokenType;
            var isField = reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName };
            isImplied |= isField && structure == NetworkStructure.Stagewise && reader.ValueTextEquals("stages"u8);
            if (isField && structure is not null && reader.ValueTextEquals("structure"u8))
            {
                reader.Skip();
                continue;
            }

            if (structure is not null && !isImplied
                && reader is { CurrentDepth: 0, TokenType: JsonTokenType.EndObject })
                copy.Write(structure == NetworkStructure.Free
                    ? ",\"structure\":\"free\""u8
                    : ",\"structure\":\"stagewise\""u8);
            if (needsComma && token is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
                copy.WriteByte((byte)',');
            var quotes = token is JsonTokenType.String or JsonTokenType.PropertyName ? 2 : 0;
            copy.Write(text.Slice((int)reader.TokenStartIndex, reader.ValueSpan.Length + quotes));
            if (token == JsonTokenType.PropertyName)
                copy.WriteByte((byte)':');
            needsComma = token is not (JsonTokenType.StartObject or JsonTokenType.StartArray
                or JsonTokenType.PropertyName);
        }
        copy.Flush();
    }

    private static Case FromJson(JsonSource source)
    {
        var plant = new CaseReader(CaseUse.Design, limited: false).Read(source.Root("The case"));
        source.Faults.ThrowIfAny();
        return plant;
    }
}
