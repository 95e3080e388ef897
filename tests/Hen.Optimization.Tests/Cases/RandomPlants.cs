namespace Hen.Optimization.Tests;

/// <summary>
/// Small seeded cases, in layers up to every feature of the model. Round numbers make ties, which are the hard part.
/// </summary>
internal static class RandomPlants
{
    /// <summary>Stage-wise, with straight streams.</summary>
    public static Case Draw(int seed, int mostStreams = 4)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        CostLaw Law(double size) =>
            new(size * Any(0, 2000, 6000, 6000), size * Any(100, 400, 1200), Any(0.6, 0.8, 1, 1, 1.2));

        var scale = Any(1e-3, 1, 1, 1, 1e4);
        var streams = new List<ProcessStream>();
        for (int s = 0, count = random.Next(2, mostStreams + 1); s < count; s++)
        {
            var kind = s < 2 ? (Side)s : Any(Side.Hot, Side.Cold);
            double low = 10 * random.Next(kind == Side.Hot ? 4 : 0, 18), high = low + (10 * random.Next(2, 14));
            var (supply, target) = kind == Side.Hot ? (high, low) : (low, high);
            var (name, h, cp) = ($"{(kind == Side.Hot ? 'H' : 'C')}{s}", Any(0.2, 0.5, 2), scale * random.Next(2, 20));
            streams.Add(random.Next(7) == 0
                ? new ProcessStream(name, kind, supply, supply, h, Duty: 50 * cp)
                : new ProcessStream(name, kind, supply, target, h, Cp: cp));
        }
        List<Utility> utilities =
        [
            new("HP", Side.Hot, Any(260, 350, 350, 400), Any(240, 260), 2, Any(80, 200)),
            new("CW", Side.Cold, 0, Any(0, 15, 50), 1, Any(0, 10, 30)),
        ];
        if (random.Next(3) == 0)
            utilities.Add(
                Any(new Utility("LP", Side.Hot, 150, 150, 3, 40), new Utility("Air", Side.Cold, 40, 70, 0.3, 3)));

        var moneyScale = Math.Sqrt(scale);
        return new Case
        {
            TemperatureUnit = TemperatureUnit.C,
            MinApproach = Any(0, 5, 10, 10),
            Stages = Any(1, 2, 2),
            MeanTemperatureDifference = Any(MeanKind.Log, MeanKind.Chen),
            Streams = streams,
            Utilities = utilities,
            ExchangerCost = Law(moneyScale),
            HeaterCost = random.Next(4) == 0 ? Law(moneyScale) : null,
            CoolerCost = random.Next(4) == 0 ? Law(moneyScale) : null,
            Forbidden = random.Next(6) == 0 ? [new("H0", Any("C1", "CW"))] : [],
            Periods = [Period.Nominal, .. Enumerable.Range(2, Any(0, 0, 1, 2)).Select(
                p => new Period($"p{p}", Any(0, 1, 1, 3), streams.ToDictionary(stream => stream.Name, Varied)))],
        };

        StreamOverride Varied(ProcessStream stream)
        {
            var (factor, shift) = (Any(0, 0.7, 0.8, 1, 1, 1, 1.1, 1.3), Any(-10, 0, 0, 5));
            return stream.Cp is { } cp
                ? new StreamOverride(Supply: stream.Supply + shift, Cp: factor * cp, H: Any(1, 1, 0.7) * stream.H)
                : new StreamOverride(Duty: factor * stream.Duty);
        }
    }

    /// <summary>Segments, soft streams, contributions, costs by match, economics, prices by period, credits.</summary>
    public static Case Free(int seed, int mostStreams = 5, bool withSegments = true)
    {
        var (plain, random) = (Draw(seed, mostStreams), new Random(~seed));
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        ProcessStream[] streams = [.. plain.Streams.Select(stream => Bent(stream) with
        {
            Soft = stream.Name is not ("H0" or "C1") && random.Next(4) == 0,
            Contribution = Any<double?>(null, null, 0, 10),
        })];
        Utility[] raised = random.Next(4) == 0 ? [new("Raised", Side.Cold, 110, 110, 3, -20)] : [];
        return plain with
        {
            Structure = NetworkStructure.Free,
            Streams = streams,
            Utilities = [.. plain.Utilities, .. raised],
            MatchCosts = random.Next(4) == 0 ? [new("H0", null, plain.ExchangerCost.Times(Any(0.3, 2)))] : [],
            SplitCost = Any(0, 0, 0.3) * plain.ExchangerCost.Fixed,
            AreaMargin = Any(0, 0, 0.1),
            Economics = Any(new Economics(), new Economics { Interest = 0.08, Years = 4 }),
            Periods = [.. plain.Periods.Select(period => period.Streams.Count == 0 ? period : period with
            {
                Streams = streams.ToDictionary(
                    stream => stream.Name,
                    stream => stream.Segments is null
                        ? period.Streams[stream.Name]
                        : new StreamOverride { Flow = Any(0, 0.7, 1, 1, 1.3) }),
                Utilities = new Dictionary<string, UtilityOverride> { ["HP"] = new(Any(60.0, 80, 300)) },
            })],
        };

        ProcessStream Bent(ProcessStream stream)
        {
            if (stream.Cp is not { } cp || random.Next(2) == 0 || !withSegments)
                return stream;
            var (middle, end) = ((stream.Supply + stream.Target) / 2, stream.Target);
            Segment[] segments = Any<Segment[]>(
                [new(middle, cp), new(end, Any(0.4, 2.5) * cp, H: Any<double?>(null, 1))],
                [new(middle, cp), new(middle, Duty: 40 * cp, H: 3), new(end, 2 * cp)],
                [new(end, cp), new(end, Duty: 40 * cp)],
                [new(stream.Supply, Duty: 40 * cp), new(end, cp)]);
            return stream with { Cp = null, Segments = segments };
        }
    }

    /// <summary>With any terms, and a fair network, though some of its data are off. Null if none was found.</summary>
    public static Case? Retrofit(int seed, Case? fresh = null)
    {
        var (plant, random) = (fresh ?? Free(seed), new Random(7 * seed));
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        if (SomeNetworks.Walked(plant, Any(20, 60, 150), seed) is not { Network: var built })
            return null;
        var (isExact, law) = (random.Next(3) == 0, plant.ExchangerCost);
        Exchanger Aged(Exchanger unit) => isExact ? unit : unit with
        {
            Area = Any(unit.Area, unit.Area * 1.5, unit.Area * 1.1, unit.Area * 0.8, null),
            U = Any<double?>(null, null, null, 0.6),
        };
        return plant with
        {
            Existing = built with { Exchangers = [.. built.Exchangers.Select(Aged)] },
            Utilities = [.. plant.Utilities.Select(utility => utility with { Price = Any(1, 4) * utility.Price })],
            Retrofit = new()
            {
                AddedAreaCost = Any(null, law with { Fixed = law.Fixed / 4 }, law with { Fixed = 0, Exponent = 1 }),
                MaxAddedArea = Any<double?>(null, null, 0, 0.3),
                MoveCost = Any<double?>(null, 0, law.Fixed / 3),
                RemovalCost = Any(0, law.Fixed / 5),
            },
        };
    }

    /// <summary>Whether <see cref="WithNetworks"/> takes a seed's case from <see cref="BuildablePlants"/>.</summary>
    public static bool IsBuildable(int seed) => seed % 5 > 2;

    /// <summary>Of any layer and with any rules, and some valid networks of it, the cheapest first.</summary>
    public static (Case Plant, Design[] Networks) WithNetworks(int seed)
    {
        if (IsBuildable(seed) && BuildablePlants.Draw(seed) is var built)
        {
            int[] walks = [5, 20, 80];
            return (built, Cheapest(built, walks.Select(moves => SomeNetworks.Walked(built, moves, seed))));
        }
        var random = new Random(~(3 * seed));
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var fresh = (seed % 4) switch
        {
            0 => Draw(seed),
            1 => Free(seed, 4, withSegments: false) with { Structure = NetworkStructure.Stagewise },
            _ => Free(seed, 4),
        };
        var law = fresh.ExchangerCost;
        fresh = fresh with
        {
            ExchangerCost = law with { Exponent = Any(law.Exponent, law.Exponent, law.Exponent, 0.3) },
            Periods = [.. fresh.Periods.Select((period, p) => p == 2 ? period with { Weight = 1e-7 } : period)],
        };
        fresh = random.Next(4) == 0 ? Twins.FromFahrenheit(fresh, random.Next(3, 10)) : fresh;

        // Differences round in other ways where a stream passes through zero.
        var supplies = fresh.Streams.Select(stream => stream.Supply).ToArray();
        var offset = 10 * random.Next(3, 9);
        fresh = Twins.Shifted(fresh, Any(0, -offset - supplies.Min(), offset - supplies.Max())).Plant;
        var plant = seed % 4 == 3 ? Retrofit(seed, fresh) ?? fresh : fresh;
        string AnyOn(Side side) => Any([.. plant.Streams.Where(s => s.Kind == side).Select(s => s.Name)]);

        var first = SomeNetworks.Walked(plant, 20, seed);
        var (hot, cold) = (AnyOn(Side.Hot), AnyOn(Side.Cold));
        var counts = first is null ? default : NetworkCounts.Of(plant, first.Network);
        plant = (first is null || plant.Forbidden.Count > 0 ? 0 : random.Next(8)) switch
        {
            1 => plant with { Required = [new(hot, cold)] },
            2 => plant with { Forbidden = [new(hot, cold)] },
            3 => plant with { Limits = new(counts.Units, counts.Splits) },
            4 when plant.Existing is not null => plant with { Limits = new(Changes: counts.Changes) },
            _ => plant,
        };
        Design?[] found =
        [
            first, SomeNetworks.Walked(plant, 5, seed + 1), SomeNetworks.Walked(plant, 200, seed + 2),
            plant.Existing is null ? null : TakingOver(plant.Existing, SomeNetworks.Walked(fresh, 60, seed + 3)),
        ];
        return (plant, Cheapest(plant, found));
    }

    public static Design[] Cheapest(Case plant, IEnumerable<Design?> found) =>
        [.. found.OfType<Design>().Where(design => Verifier.Faults(plant, design).Count == 0)
            .OrderBy(design => Costs.Of(plant, design).Total)];

    /// <summary>A new design whose exchangers are today's of the same names, wherever those stand.</summary>
    private static Design? TakingOver(Network today, Design? design) => design is null ? null : design with
    {
        Network = design.Network with
        {
            Exchangers = [.. design.Network.Exchangers.Select(unit => unit with
            {
                Area = today.Exchangers.Where(old => old.Name == unit.Name).Append(unit).Max(either => either.Area),
            })],
        },
    };
}
