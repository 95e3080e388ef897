namespace Hen.Optimization.Tests;

/// <summary>Seeded cases with heat pumps, loops, tanks, prices of power and CO2.</summary>
internal static class OfferPlants
{
    /// <summary>One in six has a cap on CO2 and no offer. Some of the others are retrofits, or have a cap.</summary>
    public static Case Draw(int seed)
    {
        var random = new Random((13 * seed) + 5);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var plant = seed % 12 == 5 ? RandomPlants.Draw(seed) : RandomPlants.Free(seed, 3, seed % 4 == 0);
        var streams = plant.StreamsIn(Period.Nominal);
        var (source, sink, duty) = (streams[0], streams[1], streams.Max(stream => stream.Duty));
        var (hasPump, hasRing, hasTank) = (seed % 6 is 0 or 1 or 4, seed % 6 == 3, seed % 6 is 2 or 4);
        plant = plant with
        {
            HeatPumps = hasPump ? [Pump("Pump"), .. Enumerable.Repeat("Second", Any(0, 0, 0, 1)).Select(Pump)] : [],
            Loops = hasRing ? [Loop("Ring", null)] : hasTank ? [Loop("Tank", Law(Any(0.5, 3)))] : [],
            Forbidden = hasRing ? [new("H0", "C1")] : plant.Forbidden,
            Electricity = hasPump ? new(new(Any(2, 10, 25), IsPerMWh: true), Any<double?>(null, 0.05, 0.4)) : new(),
            Economics = plant.Economics with { HoursPerYear = 8000, Co2Price = Any<double?>(null, null, 50) },
            Utilities = [.. plant.Utilities.Select(utility => utility.Kind == Side.Cold ? utility
                : utility with { Co2 = utility.Name == "HP" ? 0.2 : Any(0.05, 0.4) })],
            Periods = [.. (hasTank ? Batches() : plant.Periods).Select(Priced)],
        };
        if (seed % 5 == 4 && plant.HasOffers && RandomPlants.Retrofit(seed, plant) is { } retrofit)
        {
            // A credit that rose with the prices might pass that of the heat, which no case may.
            var utilities = retrofit.Utilities.Zip(plant.Utilities, (now, was) => was.Price.Amount < 0 ? was : now);
            plant = retrofit with { Utilities = [.. utilities] };
        }
        if ((plant.HasOffers && random.Next(3) > 0) || SomeNetworks.Walked(plant, 40, seed) is not { } walked)
            return plant;
        return plant with { Limits = new() { Co2 = Any(0.9, 1, 1.05) * Costs.Co2Of(plant, walked) } };

        TemperatureRange Around(double middle) =>
            Any<TemperatureRange>(middle, new(middle - 5, middle + 5), new(middle - 20, middle + 20));

        CostLaw Law(double perUnit) => Any(0.6, 0.9, 1, 1.2) is var exponent
            ? new(Any(0, 0.3, 1) * plant.ExchangerCost.Fixed, perUnit * Math.Pow(duty, 1 - exponent), exponent)
            : CostLaw.Free;

        HeatPump Pump(string name)
        {
            var low = Around(Math.Min(Any(source.Target, source.Target, source.Supply), sink.Target) - 15);
            var high = Around(Math.Max(low.Min + 30, Any(sink.Supply + 30, sink.Target + 15)));
            var pump = new HeatPump(name, low, high, 3, Law(Any(3, 20)))
            {
                MaxCapacity = Any<double?>(null, null, duty / 3),
                Contribution = Any<double?>(null, null, 2),
            };
            var cop = Math.Clamp(0.8 * HeatPump.CarnotCop(low.Min, high.Max, plant.TemperatureUnit), 1, 4);
            return Any(pump with { Cop = cop }, pump, pump with { Carnot = Any(0.2, 0.7) });
        }

        HeatLoop Loop(string name, CostLaw? law)
        {
            var low = Around(Math.Min(sink.Supply + 20, source.Supply - 40));
            var high = Around(Math.Max(low.Min + 25, Math.Min(source.Supply - 20, sink.Target + 20)));
            return new(name, low, high, 3, law) { MaxCapacity = law is null ? null : Any<double?>(null, null, duty) };
        }

        // The source and the sink take turns, so that a tank has something to do.
        IEnumerable<Period> Batches() => Enumerable.Range(0, Any(2, 3, 4)).Select(p => Any(0.5, 2, 6) is var hours
            ? new Period($"p{p}", Any(hours, hours, hours, 1), new Dictionary<string, StreamOverride>
            {
                [p % 2 == 0 ? "C1" : "H0"] = new() { Flow = Any(0, 0, 0.4) },
            })
            { Hours = hours }
            : Period.Nominal);

        Period Priced(Period period) => hasPump && period.Streams.Count > 0
            ? period with { Electricity = new(new(Any(-15, 0, 10, 60), IsPerMWh: true), Any<double?>(null, 0.2)) }
            : period;
    }

    /// <summary>With some valid networks, the cheapest first. Some were led to buy offers that do not pay.</summary>
    public static (Case Plant, Design[] Networks) WithNetworks(int seed)
    {
        var plant = Draw(seed);
        var eager = plant with
        {
            Utilities = [.. plant.Utilities.Select(one =>
                one.Kind == Side.Hot ? one with { Price = 20 * one.Price } : one)],
            Periods = [.. plant.Periods.Select(period => period with { Utilities = Period.Nominal.Utilities })],
        };
        (Case Plant, int Moves)[] walks = [(plant, 10), (plant, 300), (eager, 30), (eager, 120)];
        return (plant, RandomPlants.Cheapest(
            plant, walks.Select(walk => SomeNetworks.Walked(walk.Plant, walk.Moves, seed))));
    }
}
