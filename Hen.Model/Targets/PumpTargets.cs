namespace Hen.Model.Targets;

/// <summary>What a heat pump across the pinch could deliver, and at which COP.</summary>
public static class PumpTargets
{
    /// <summary>Below this a pump is little better than an electric heater.</summary>
    public const double LeastCop = 2;

    /// <summary>K, to which temperatures are given.</summary>
    internal const double Rounding = 0.01;

    private const int Sizes = 4, Halvings = 40;

    /// <summary>Of the heating: a pump that delivers less is not worth a line.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>On the time-average curve, the smallest pump first. Empty if there is no heat to lift.</summary>
    public static IReadOnlyList<PumpTarget> Of(Case plant)
    {
        var mean = TimeAverage.CaseOf(plant);
        return On(new(mean, mean.StreamsIn(Period.Nominal)), plant);
    }

    /// <summary>The least lift for each quarter of the most that can be delivered at <see cref="LeastCop"/>.</summary>
    internal static List<PumpTarget> On(GrandComposite curve, Case plant)
    {
        var offer = plant.HeatPumps.FirstOrDefault(pump => pump.Cop is null);
        var (carnot, shift) = (offer?.Carnot ?? HeatPump.UsualCarnot, offer?.Contribution ?? plant.MinApproach / 2);
        var (top, bottom) = (curve.Top.Temperature, curve.Bottom.Temperature);

        PumpTarget? Delivering(double duty)
        {
            var condenser = Furthest(top, bottom, at => curve.Demand(at) >= duty) + shift;
            double CopFrom(double at) => carnot * HeatPump.CarnotCop(at - shift, condenser, plant.TemperatureUnit);
            bool HasSource(double at) => curve.Surplus(at) >= duty * (1 - (1 / CopFrom(at)));
            var source = Furthest(bottom, condenser - shift, HasSource);
            return HasSource(source) && CopFrom(source) is >= LeastCop and < double.PositiveInfinity and var cop
                ? new(Math.Round(source - shift, 2), Math.Round(condenser, 2), Math.Round(cop, 3),
                    Math.Round(duty, 6), Math.Round(duty / cop, 6), carnot)
                : null;
        }

        var most = Furthest(0, curve.Top.Heat, duty => Delivering(duty) is not null);
        if (most <= LeastShare * curve.Top.Heat || curve.Top.Heat <= Tolerance.Rounding * curve.Bottom.Heat)
            return [];

        // Where a stream boils or condenses, several sizes have one lift, and the largest tells it all.
        return [.. Enumerable.Range(1, Sizes).Select(size => Delivering(most * size / Sizes)).OfType<PumpTarget>()
            .GroupBy(pump => (pump.Evaporator, pump.Condenser), (_, alike) => alike.Last())];
    }

    /// <summary>How far from one value towards another a condition holds, which fails from some point on.</summary>
    private static double Furthest(double from, double to, Func<double, bool> holds)
    {
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (from + to) / 2;
            (from, to) = holds(middle) ? (middle, to) : (from, middle);
        }
        return from;
    }
}
