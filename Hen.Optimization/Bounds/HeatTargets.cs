using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds;

/// <summary>Each period's pinch targets, worked out when first needed.</summary>
internal sealed class HeatTargets(DesignSpace space)
{
    private readonly Case lenient = space.Case.WithLeastApproach();
    private readonly Targets?[] known = new Targets?[space.Periods];

    public static HeatTargets Of(SolverContext context) =>
        context.Shared(_ => new HeatTargets(DesignSpace.Of(context)));

    public Targets this[int period] => known[period] ??= WorkOut(space.Case.Periods[period]);

    /// <summary>The most that raised steam can earn in a period, weighted: all heat at the best credit.</summary>
    public static double MostCredit(DesignSpace space, int period) =>
        space.Weights[period] * Math.Max(0, -LowestPrice(space, Side.Cold, period)) * (1 + Tolerance.Relative)
        * space.Running.Where(s => space.Sides[s] == Side.Hot).Sum(s => space[period][s].Duty);

    public static double MostCredit(DesignSpace space) =>
        Enumerable.Range(0, space.Periods).Sum(period => MostCredit(space, period));

    /// <summary>
    /// Where heat can be lifted or kept no pinch target holds. Every pump may then run in full while power earns money,
    /// and nothing here limits what a utility's credit can.
    /// </summary>
    public static double MostEarnedWithOffers(DesignSpace space) => Enumerable.Range(0, space.Periods).Sum(period =>
        LowestPrice(space, Side.Cold, period) < 0
            ? double.PositiveInfinity
            : space.Weights[period] * Math.Max(0, -space.PowerIn(period).Price) * (1 + Tolerance.Overrun)
                * space.Offers.Where(terms => terms.IsPump).Sum(pump => pump.Most));

    /// <summary>What the utilities of a period cost at least, weighted.</summary>
    public double LeastOperatingCost(int period)
    {
        var heating = LowestPrice(space, Side.Hot, period) * this[period].Heating;
        var cooling = Math.Max(0, LowestPrice(space, Side.Cold, period)) * this[period].Cooling;
        return (space.Weights[period] * (heating + cooling)) - MostCredit(space, period);
    }

    private static double LowestPrice(DesignSpace space, Side side, int period) =>
        Enumerable.Range(space.Streams, space.Case.Utilities.Count).Where(u => space.Sides[u] == side)
            .Select(u => space.PriceOf(u, period)).DefaultIfEmpty().Min();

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
