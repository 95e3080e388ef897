using Hen.Tables.Sheets;

namespace Hen.Tables;

/// <summary>The flag that would settle a fault, with its key if it takes KEY=VALUE.</summary>
internal sealed record Remedy(string Flag, string? Key = null)
{
    /// <summary>A flag with its key and value, quoted for a shell where they need it.</summary>
    public static string Typed(string flag, string? key, string value) =>
        (key is null ? value : $"{key}={value}") is var word
        && word.All(c => char.IsLetterOrDigit(c) || "=-_.,/".Contains(c)) ? $"{flag} {word}"
        : word.AsSpan().ContainsAny("$!`\"\\") ? $"{flag} '{word}'"
        : $"{flag} \"{word}\"";
}

/// <summary>
/// What an import has to tell: how it read the tables, what it took for granted, and what is wrong or missing.
/// </summary>
internal sealed class ImportLog(string source)
{
    private const int MostNotes = Limits.Assumptions - 1;

    private readonly HashSet<string> said = [];
    private bool isForDesign;

    public List<string> Readings { get; } = [];

    public List<string> Assumptions { get; } = [];

    /// <summary>By assumption, how to have it otherwise.</summary>
    public Dictionary<string, string> Advice { get; } = [];

    /// <summary>What is missing, of what a design needs and pinch targets do not.</summary>
    public List<InputFault> Gaps { get; } = [];

    /// <summary>What is wrong with the same.</summary>
    public List<InputFault> DesignFaults { get; } = [];

    public FaultList Faults { get; } = new(source, (_, message) => new(source, "", message));

    public void Say(string text) => Note(Readings, text);

    /// <param name="text">Stays with the case, for readers of its reports who never saw the tables.</param>
    /// <param name="advice">Is for whoever imports them, and may name flags.</param>
    public void Assume(string text, string? advice = null)
    {
        Note(Assumptions, text);
        if (advice is not null)
            Advice.TryAdd(text, advice);
    }

    public void Fault(Cell? cell, string message, Remedy? remedy = null)
    {
        if (!isForDesign)
            Faults.Add(At(cell, message, remedy));
        else if (DesignFaults.Count < Limits.Faults)
            DesignFaults.Add(At(cell, message, remedy));
    }

    public void Gap(Cell? cell, string message, Remedy remedy) => Gaps.Add(At(cell, message, remedy));

    /// <summary>Reads something that pinch targets do without, so that its faults do not stop them.</summary>
    public T ForDesign<T>(Func<T> read)
    {
        var before = isForDesign;
        isForDesign = true;
        var value = read();
        isForDesign = before;
        return value;
    }

    private InputFault At(Cell? cell, string message, Remedy? remedy) =>
        (cell?.Fault(message) ?? new(source, "", message)) with { Flag = remedy?.Flag, FlagKey = remedy?.Key };

    private void Note(List<string> notes, string text)
    {
        if (notes.Count <= MostNotes && said.Add(text))
            notes.Add(notes.Count < MostNotes ? text : "Further notes are left out.");
    }
}
