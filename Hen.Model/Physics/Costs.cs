namespace Hen.Model;

/// <summary>A design's costs, in money per year.</summary>
public readonly record struct Costs(double Operating, double Capital)
{
    public double Total => Operating + Capital;

    /// <summary>The weighted cost of the utilities, and the cost of every installed exchanger.</summary>
    public static Costs Of(Case plant, Design design)
    {
        var exchangers = design.Network.Exchangers;
        var weights = plant.PeriodWeights();
        var operating = 0.0;
        for (var e = 0; e < exchangers.Count; e++)
        {
            if (plant.UtilityOf(exchangers[e]) is not { } utility)
                continue;
            for (var p = 0; p < weights.Length; p++)
                operating += weights[p] * design.Duties[p][e] * utility.Price;
        }
        return new(operating, exchangers.Sum(exchanger => OfExchanger(plant, exchanger)));
    }

    /// <summary>What an installed exchanger costs, by the law for its kind. It must have an area.</summary>
    public static double OfExchanger(Case plant, Exchanger exchanger)
    {
        var law = plant.UtilityOf(exchanger)?.Kind switch
        {
            Side.Hot => plant.HeaterCost,
            Side.Cold => plant.CoolerCost,
            _ => null,
        };
        var area = exchanger.Area ?? throw new ArgumentException($"{exchanger.Name} has no area.", nameof(exchanger));
        return (law ?? plant.ExchangerCost).Of(area);
    }
}
