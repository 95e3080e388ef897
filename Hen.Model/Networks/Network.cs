using System.Text.Json.Serialization;

namespace Hen.Model.Networks;

/// <summary>Exchangers and their piping, which is written either as stages or as <see cref="Paths"/>.</summary>
/// <param name="Stages">Null in a network with paths.</param>
public sealed record Network(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Stages,
    IReadOnlyList<Exchanger> Exchangers)
{
    /// <summary>By stream, its steps from supply to target. A stream without exchangers may be left out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyList<PathStep>>? Paths { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<InstalledPump>? HeatPumps { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<InstalledLoop>? Loops { get; init; }

    /// <summary>The heat pumps, then the loops.</summary>
    public IEnumerable<Installation> Installations() => (HeatPumps ?? []).Concat<Installation>(Loops ?? []);

    /// <summary>With these heat pumps and loops in place of its own.</summary>
    public Network With(IReadOnlyList<Installation> installed) => this with
    {
        HeatPumps = installed.OfType<InstalledPump>().ToList() is { Count: > 0 } pumps ? pumps : null,
        Loops = installed.OfType<InstalledLoop>().ToList() is { Count: > 0 } loops ? loops : null,
    };
}

/// <param name="Hot">A hot stream, the utility of a heater, a pump's condenser or a loop that cools.</param>
/// <param name="Cold">A cold stream, the utility of a cooler, a pump's evaporator or a loop that warms.</param>
/// <param name="Stage">From 1 at the hot end; null for a heater or cooler, and in a network with paths.</param>
/// <param name="Area">m², with the case's margin; null means unlimited.</param>
public sealed record Exchanger(
    string Name,
    string Hot,
    string Cold,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Stage = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Area = null)
{
    /// <summary>
    /// In today's network: its measured overall coefficient in kW/(m² K). What holds is told by <see cref="Hardware"/>.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? U { get; init; }

    /// <summary>In series, and equal. Null is 1 or, without an area, as many as it needs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Shells { get; init; }

    /// <summary>In today's network its own, if not its cost law's. A result names every exchanger's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ExchangerType? Type { get; init; }

    /// <summary>In today's network: its whole fouling resistance in m² K/kW, in place of its streams'.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Fouling { get; init; }

    /// <summary>In today's network: whether it must stay as it is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Locked { get; init; }
}
