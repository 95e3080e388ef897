namespace Hen.Model;

/// <summary>Bought heating or cooling. In every exchanger it runs from its supply to its target temperature.</summary>
/// <param name="H">Film coefficient, kW/(m² K).</param>
/// <param name="Price">Money per kW and year.</param>
public sealed record Utility(string Name, Side Kind, double Supply, double Target, double H, double Price);
