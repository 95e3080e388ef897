namespace Hen.Model.Cases;

/// <summary>The power that heat pumps draw, or what differs of it in a period.</summary>
/// <param name="Price">It may be negative.</param>
/// <param name="Co2">Tonnes per MWh.</param>
public sealed record Electricity(UtilityPrice? Price = null, double? Co2 = null)
{
    public Electricity With(Electricity? change) =>
        change is null ? this : new(change.Price ?? Price, change.Co2 ?? Co2);
}

/// <summary>What a kW of something that is bought comes to in a year.</summary>
/// <param name="Price">Money, with that of its CO2.</param>
/// <param name="Co2">Tonnes.</param>
public readonly record struct Tariff(double Price, double Co2)
{
    public static Tariff operator +(Tariff one, Tariff other) => new(one.Price + other.Price, one.Co2 + other.Co2);

    public static Tariff operator *(double factor, Tariff tariff) => new(factor * tariff.Price, factor * tariff.Co2);

    /// <param name="co2">Tonnes per MWh.</param>
    internal static Tariff Of(UtilityPrice? price, double? co2, Economics economics, double efficiency = 1)
    {
        var tonnes = co2 * economics.MWhPerKilowatt ?? 0;
        return new(
            ((price?.PerKilowatt(economics) ?? 0) + (tonnes * economics.Co2Price ?? 0)) / efficiency,
            tonnes / efficiency);
    }
}
