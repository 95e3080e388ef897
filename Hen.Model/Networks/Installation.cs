using System.Text.Json.Serialization;

namespace Hen.Model.Networks;

/// <summary>An <see cref="Offer"/> as a network has it.</summary>
public abstract record Installation([property: JsonPropertyOrder(-1)] string Name)
{
    /// <summary>The two temperatures, and the kW of a pump or the kWh of a tank.</summary>
    public abstract void Deconstruct(out double low, out double high, out double size);

    public double Size() => this is var (_, _, size) ? size : 0;

    public abstract Installation WithSize(double size);
}

/// <param name="Capacity">The most kW that it delivers.</param>
public sealed record InstalledPump(string Name, double Evaporator, double Condenser, double Capacity)
    : Installation(Name)
{
    public override void Deconstruct(out double low, out double high, out double size) =>
        (low, high, size) = (Evaporator, Condenser, Capacity);

    public override Installation WithSize(double size) => this with { Capacity = size };
}

/// <param name="Capacity">The kWh of its tank; null if it has none.</param>
public sealed record InstalledLoop(
    string Name, double Hot, double Cold,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Capacity = null)
    : Installation(Name)
{
    public override void Deconstruct(out double low, out double high, out double size) =>
        (low, high, size) = (Cold, Hot, Capacity ?? 0);

    public override Installation WithSize(double size) => size == Size() ? this : this with { Capacity = size };
}
