namespace Hen.Reports;

/// <summary>
/// What the CO2 costs that one design of a sweep avoids. Costs are taken without the price of CO2, so that they can be
/// held against such a price.
/// </summary>
/// <param name="Avoided">Tonnes a year less than at the loosest cap or the lowest price.</param>
/// <param name="MeanCost">Money per tonne, over all of those; null if there are none.</param>
/// <param name="FurtherCost">Likewise of those beyond all designs before it.</param>
public sealed record Abatement(double Value, double Avoided, double? MeanCost, double? FurtherCost)
{
    public const string Meaning = "Tonnes are avoided against the design at the loosest cap or the lowest price, and "
        + "further ones against the last design before that avoided any. Their cost leaves out any price of CO₂.";

    /// <summary>Of the first design's CO2. A smaller step is the search's, and would give any cost at all.</summary>
    private const double LeastStep = 1e-3;

    /// <summary>From the loosest cap or the lowest price on; empty for a sweep of anything else.</summary>
    /// <param name="plant">The case before it was varied.</param>
    public static List<Abatement> Of(Case plant, SweepResult sweep)
    {
        if (sweep.Vary is not ("co2" or "co2-price"))
            return [];
        var isCap = sweep.Vary == "co2";
        var designs = (
            from point in sweep.Points
            where point.Result is { TotalAnnualCost: not null, Economics.Co2: not null }
            orderby isCap ? -point.Value : point.Value
            let tonnes = point.Result.Economics!.Co2!.Value
            let price = isCap ? plant.Economics.Co2Price ?? 0 : point.Value
            let cost = point.Result.TotalAnnualCost!.Value - (price * tonnes)
            select (point.Value, Tonnes: tonnes, Cost: cost)).ToList();
        var (steps, first) = (new List<Abatement>(), designs.FirstOrDefault());
        var cleanest = first;
        foreach (var design in designs)
        {
            double? Against((double, double Tonnes, double Cost) other) =>
                other.Tonnes - design.Tonnes > LeastStep * Math.Abs(first.Tonnes)
                    ? (design.Cost - other.Cost) / (other.Tonnes - design.Tonnes)
                    : null;
            var avoided = Math.Round(first.Tonnes - design.Tonnes, Figures.Decimals(first.Tonnes)) + 0.0;
            steps.Add(new(design.Value, avoided, Against(first), Against(cleanest)));
            cleanest = steps[^1].FurtherCost is null ? cleanest : design;
        }
        return steps;
    }
}
