namespace Hen.Model.Checks;

/// <summary>The verifier's part for heat pumps, loops and CO2. Every test is written so that NaN fails it.</summary>
internal static class CircuitCheck
{
    public static IEnumerable<string> InPeriod(Circuit circuit, Period period, double[] duties, double scale)
    {
        var (given, gain) = (circuit.Given(duties), circuit.Gain(duties));
        var due = circuit.Offer.HasTank ? period.GainOf(circuit.Name) : 0;
        if (due is { } fixedGain && !(Math.Abs(gain - fixedGain) <= Tolerance.Relative * scale))
            yield return $"{circuit.Name} takes in {gain:G10} kW more than it gives, and must take in {fixedGain:G10}";
        if (circuit.Offer is HeatPump && !(given <= (circuit.Capacity * (1 + Tolerance.Relative)) + Tolerance.Kilowatt))
            yield return $"{circuit.Name} delivers {given:G10} kW, above its capacity of {circuit.Capacity:G10} kW";
    }

    /// <summary>What ties the periods to one another.</summary>
    public static IEnumerable<string> AcrossPeriods(Case plant, Design design)
    {
        foreach (var tank in Circuit.Of(plant, design.Network).Where(circuit => circuit.Offer.HasTank))
        {
            var levels = tank.Levels(design.Duties);
            var slack = Tolerance.Relative * plant.LargestDuty() * plant.Periods.Sum(period => period.HoursInCycle);
            if (!(Math.Abs(levels[^1] - levels[0]) <= slack))
                yield return $"The tank of {tank.Name} gains {levels[^1] - levels[0]:G10} kWh in a cycle.";
            else if (!(levels.Max() <= tank.Capacity + slack))
                yield return $"The tank of {tank.Name} swings by {levels.Max():G10} kWh, "
                    + $"and holds {tank.Capacity:G10}.";
            foreach (var fault in AtPoints(plant, design, tank))
                yield return fault;
        }
        if (plant.Limits.Co2 is { } most && Costs.Co2Of(plant, design) is var tonnes
            && !(tonnes <= most + (Tolerance.Relative * Math.Abs(most)) + Tolerance.Rounding))
            yield return $"The network emits {tonnes:G10} t of CO2 a year, above the limit of {most:G10} t.";
    }

    private static IEnumerable<string> AtPoints(Case plant, Design design, Circuit tank)
    {
        var all = plant.Periods.Zip(design.Duties, (period, duties) => (Period: period, Gain: tank.Gain(duties)))
            .ToList();
        var gains = all.Where(one => !one.Period.IsWithinRanges).ToDictionary(one => one.Period.Name, one => one.Gain);
        var slack = Tolerance.Relative * plant.LargestDuty();
        return all
            .Where(one => one.Period.Around is { } own && gains.TryGetValue(own, out var usual)
                && !(Math.Abs(one.Gain - usual) <= slack))
            .Select(one =>
                $"At {one.Period.Name}, {tank.Name} does not gain what it does in period {one.Period.Around}.");
    }
}
