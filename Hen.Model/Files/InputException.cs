using System.Text.Json.Serialization;

namespace Hen.Model.Files;

/// <summary>One thing that is wrong with the input.</summary>
/// <param name="Source">The file, or whatever else the input came from.</param>
/// <param name="Place">A field such as "streams[2].cp" or a cell such as "C4"; empty for the input as a whole.</param>
/// <param name="Message">What is wrong, and the remedy.</param>
public sealed record InputFault(string Source, string Place, string Message, int? Line = null)
{
    /// <summary>The flag of an import whose value would settle this fault, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Flag { get; init; }

    /// <summary>Where that flag takes KEY=VALUE, the key: "cp" for <c>--unit cp=MW/K</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FlagKey { get; init; }

    public override string ToString() =>
        $"{Source}{(Line is null ? "" : $":{Line}")}: {(Place.Length == 0 ? "" : $"{Place}: ")}{Message}";
}

/// <summary>Input that cannot be used, with every fault that was found in it.</summary>
public sealed class InputException(IReadOnlyList<InputFault> faults) : Exception(string.Join('\n', faults))
{
    public InputException(string source, string message)
        : this([new InputFault(source, "", message)])
    {
    }

    public IReadOnlyList<InputFault> Faults => faults;
}
