namespace Hen.Optimization.Tests;

/// <summary>
/// Seeded cases with what makes a design buildable: temperature limits, shells, fouling, pipes and real utilities.
/// </summary>
internal static class BuildablePlants
{
    /// <summary>Every eighth is stage-wise, and every third of the others a retrofit. Some have a budget.</summary>
    public static Case Draw(int seed, int mostStreams = 4)
    {
        var random = new Random(11 * seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var plant = seed % 8 == 0
            ? RandomPlants.Free(seed, mostStreams, withSegments: false) with { Structure = NetworkStructure.Stagewise }
            : RandomPlants.Free(seed, mostStreams);
        var duty = plant.StreamsIn(Period.Nominal).Max(stream => stream.Duty);
        Location? Place() => Any(null, new Location(0, 0), new Location(30, 40), new Location(120, 50));
        CostLaw? Built(CostLaw? law) => law is null ? null : law with
        {
            Type = Any(ExchangerType.ShellAndTube, ExchangerType.ShellAndTube, ExchangerType.CounterCurrent),
            MaxArea = Any<double?>(null, null, duty / 20, duty / 60),
            MinCorrection = Any(0.75, 0.75, 0.9, 0),
        };

        plant = plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream with
            {
                Limit = stream.Target + ((stream.Kind == Side.Hot ? -1 : 1) * Any<double?>(null, null, null, 0, 30)),
                Fouling = Any(0, 0, 0.5),
                FlowExponent = Any(0, 0, 0.8),
                Location = Place(),
                Segments = stream.Segments?.Select(part =>
                    part with { Fouling = Any<double?>(null, null, 1) }).ToArray(),
            })],
            Utilities = [.. plant.Utilities.Select(Real)],
            ExchangerCost = Built(plant.ExchangerCost)!,
            HeaterCost = Built(plant.HeaterCost),
            CoolerCost = Built(plant.CoolerCost),
            MatchCosts = [.. plant.MatchCosts.Select(cost => cost with { Law = Built(cost.Law)! })],
            PipeCost = Any(0, 0.005) * plant.ExchangerCost.Fixed,
        };
        plant = plant with { Periods = [.. plant.Periods.Select(Seasonal)] };
        if (seed % 3 == 0 && plant.IsFree && RandomPlants.Retrofit(seed, plant) is { Existing: { } today } retrofit)
            plant = retrofit with { Existing = today with { Exchangers = [.. today.Exchangers.Select(Aged)] } };
        if (plant.Economics.Years is null || SomeNetworks.Walked(plant, 40, seed) is not { } walked)
            return plant;
        var investment = plant.Economics.InvestmentOf(Costs.Of(plant, walked).Capital);
        investment = investment < Limits.Largest / 2 ? investment : null;
        return plant.WithBudget(Any<double?>(null, 1.01, 0.9, 0.6) * investment, "budget");

        Utility Real(Utility utility) => (utility.Name, random.Next(3)) switch
        {
            ("LP", 0) => utility with { Name = "LP steam", Target = 80 },
            ("LP", 1) => utility with { Supply = 190, Saturation = 150, MaxDuty = duty / 4 },
            ("Raised", 0) => utility with { Name = "Raised steam", Supply = 70 },
            ("HP", 0) when utility.Supply > 300 =>
                utility with { Segments = [new(300, Duty: 1), new(utility.Target, Duty: 3, H: 0.5)] },
            ("HP", 1) => utility with { Efficiency = 0.8, Limit = utility.Target - 40 },
            ("LP" or "Air" or "Raised", _) => utility with { MaxDuty = duty / 4 },
            _ => utility,
        } with
        {
            Fouling = Any(0, 0.2),
            Location = Place(),
        };

        Period Seasonal(Period period) => period.Streams.Count == 0 ? period : period with
        {
            Streams = period.Streams.ToDictionary(
                entry => entry.Key, entry => entry.Value with { Fouling = Any<double?>(null, null, 0.8) }),
            Utilities = new Dictionary<string, UtilityOverride>(period.Utilities)
            {
                ["CW"] = new()
                {
                    Supply = 5,
                    Target = Any(5, 20),
                    Fouling = Any<double?>(null, 0.4),
                    MaxDuty = Any<double?>(null, 3 * duty),
                },
            },
        };

        Exchanger Aged(Exchanger unit) => unit with
        {
            Type = Any<ExchangerType?>(null, null, ExchangerType.CounterCurrent, ExchangerType.ShellAndTube),
            Fouling = Any<double?>(null, null, 0, 1.5),
            Locked = random.Next(6) == 0,
        };
    }
}
