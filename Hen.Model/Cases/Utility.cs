namespace Hen.Model.Cases;

/// <summary>Bought heating or cooling. In every exchanger it runs from its supply to its target temperature.</summary>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Price">Its usual one. What holds in a period is told by <see cref="Case.PricesIn"/>.</param>
public sealed record Utility(string Name, Side Kind, double Supply, double Target, double H, UtilityPrice Price)
{
    /// <summary>Tonnes per MWh. Reported, not optimised.</summary>
    public double? Co2 { get; init; }

    /// <summary>Its part of a match's approach, in K; by default half of the case's minimum.</summary>
    public double? Contribution { get; init; }
}

/// <summary>Money per kW and year, or per MWh. A cold utility's may be negative: raising steam earns money.</summary>
public sealed record UtilityPrice(double Amount, bool IsPerMWh = false)
{
    public string Per => IsPerMWh ? "MWh" : "kW and year";

    internal string Field => IsPerMWh ? "pricePerMWh" : "price";

    public static implicit operator UtilityPrice(double perKilowattYear) => new(perKilowattYear);

    public static UtilityPrice operator *(double factor, UtilityPrice price) =>
        price with { Amount = factor * price.Amount };

    /// <summary>Money per kW and year. A price per MWh needs the hours.</summary>
    public double PerKilowatt(Economics economics) =>
        IsPerMWh ? Amount * (economics.MWhPerKilowatt ?? double.NaN) : Amount;
}
