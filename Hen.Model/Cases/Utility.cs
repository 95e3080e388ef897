namespace Hen.Model.Cases;

/// <summary>Bought heating or cooling. In every exchanger it runs from its supply to its target temperature.</summary>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Price">
/// Money per kW and year. A cold utility's may be negative: steam that is raised earns money. What holds in a period
/// is told by <see cref="Case.PricesIn"/>.
/// </param>
public sealed record Utility(string Name, Side Kind, double Supply, double Target, double H, double Price)
{
    /// <summary>Where this is given, it stands in place of <see cref="Price"/>.</summary>
    public double? PricePerMWh { get; init; }

    /// <summary>Tonnes per MWh. Reported, not optimised.</summary>
    public double? Co2 { get; init; }

    /// <summary>Its part of a match's approach, in K; by default half of the case's minimum.</summary>
    public double? Contribution { get; init; }
}

/// <summary>A utility's price in one period, either per kW and year or per MWh.</summary>
public sealed record UtilityPrice(double? Price = null, double? PricePerMWh = null);
