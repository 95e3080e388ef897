using System.Text.Json;

namespace Hen.Coordinator.Api;

/// <summary>The text of a case as the server keeps and gives it, which can always be uploaded again.</summary>
internal static class CaseText
{
    /// <summary>
    /// Laying a case out makes it a few times longer at worst, so up to here it stays within the limit.
    /// </summary>
    private const int LaidOutUpTo = Limits.FileBytes / 16;

    /// <param name="file">What <paramref name="plant"/> was read from.</param>
    public static Packed Of(Case plant, ReadOnlyMemory<byte> file) => file.Length <= LaidOutUpTo
        ? JobRequest.For(plant).Case
        : Compact(file, plant.IsFree ? NetworkStructure.Free : NetworkStructure.Stagewise);

    /// <summary>
    /// Release 0.1.0 laid every case out, however large. Up to 0.2.0, defaults that have changed were left out.
    /// </summary>
    public static async Task<Stream> OpenAsync(Packed stored, HeavyWork heavy, CancellationToken aborted)
    {
        var length = LengthOf(stored);
        var given = await heavy.RunAsync(MemoryNeed.ToCopy(length), UnlessOutdatedAsync, aborted)
            ?? await heavy.RunAsync(
                MemoryNeed.ToRead(length),
                () => Task.FromResult(JobRequest.For(new JobRequest(stored).ReadCase()).Case), aborted);
        return given.Open();

        async Task<Packed?> UnlessOutdatedAsync()
        {
            var text = new byte[length];
            await using var content = stored.Open();
            await content.ReadExactlyAsync(text, aborted);
            return ReliesOnOldDefaults(text) ? null : length <= Limits.FileBytes ? stored : Compact(text);
        }
    }

    private static bool ReliesOnOldDefaults(ReadOnlySpan<byte> text)
    {
        var (periods, weights, isInPeriods, hasStructure) = (0, 0, false, false);
        for (var reader = new Utf8JsonReader(text); reader.Read();)
        {
            if (reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName })
            {
                isInPeriods = reader.ValueTextEquals("periods"u8);
                hasStructure |= reader.ValueTextEquals("structure"u8) || reader.ValueTextEquals("stages"u8);
            }
            else if (isInPeriods && reader is { CurrentDepth: 2, TokenType: JsonTokenType.StartObject })
                periods++;
            else if (isInPeriods && reader is { CurrentDepth: 3, TokenType: JsonTokenType.Number })
                weights++;
        }
        return !hasStructure || (weights > 0 && weights < periods);
    }

    private static Packed Compact(ReadOnlyMemory<byte> file, NetworkStructure? structure = null) =>
        Packed.Write(target => CaseFile.Compact(file.Span, target, structure));

    private static long LengthOf(Packed stored)
    {
        using var content = stored.Open();
        var (buffer, length) = (new byte[1 << 16], 0L);
        for (int count; (count = content.Read(buffer)) > 0;)
            length += count;
        return length;
    }
}
