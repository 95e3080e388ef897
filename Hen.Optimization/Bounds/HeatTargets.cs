using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds;

/// <summary>Each period's pinch targets, worked out when first needed.</summary>
internal sealed class HeatTargets(Superstructure plant)
{
    private readonly Case lenient = plant.Case.WithLeastApproach();
    private readonly Targets?[] known = new Targets?[plant.Periods];

    public static HeatTargets Of(SolverContext context) =>
        context.Shared(_ => new HeatTargets(Superstructure.Of(context)));

    public Targets this[int period] => known[period] ??= WorkOut(plant.Case.Periods[period]);

    /// <summary>The most that raised steam can earn in a period, weighted: all heat at the best credit.</summary>
    public static double MostCredit(Superstructure plant, int period) =>
        plant.Weights[period] * Math.Max(0, -LowestPrice(plant, Side.Cold, period)) * (1 + Tolerance.Relative)
        * plant.Running.Where(s => plant.Sides[s] == Side.Hot).Sum(s => plant[period][s].Duty);

    public static double MostCredit(Superstructure plant) =>
        Enumerable.Range(0, plant.Periods).Sum(period => MostCredit(plant, period));

    /// <summary>What the utilities of a period cost at least, weighted.</summary>
    public double LeastOperatingCost(int period)
    {
        var heating = LowestPrice(plant, Side.Hot, period) * this[period].Heating;
        var cooling = Math.Max(0, LowestPrice(plant, Side.Cold, period)) * this[period].Cooling;
        return (plant.Weights[period] * (heating + cooling)) - MostCredit(plant, period);
    }

    private static double LowestPrice(Superstructure plant, Side side, int period) =>
        Enumerable.Range(plant.Streams, plant.Case.Utilities.Count).Where(u => plant.Sides[u] == side)
            .Select(u => plant.PriceOf(u, period)).DefaultIfEmpty().Min();

    private Targets WorkOut(Period period)
    {
        var (heating, cooling) = Pinch.LeastUtilities(lenient, lenient.StreamsIn(period));
        var pinch = Pinch.Targets(lenient, period).Pinch;
        return new Targets(heating, cooling, (pinch?.Hot + pinch?.Cold) / 2);
    }

    /// <param name="Heating">kW that every network needs, even one that uses every tolerance.</param>
    /// <param name="ShiftedPinch">The pinch, with every stream shifted by its contribution to the approach.</param>
    internal sealed record Targets(double Heating, double Cooling, double? ShiftedPinch);
}
