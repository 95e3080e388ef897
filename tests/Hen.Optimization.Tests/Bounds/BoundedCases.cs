using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Tests;

/// <summary>Seeded cases of every kind that a bound must hold for, each with the cheapest valid network met.</summary>
internal static class BoundedCases
{
    /// <summary>Stage-wise, free or retrofit; a third have temperatures that touch only to some decimals.</summary>
    public static (Case Plant, Lazy<Design?> Best) Draw(int seed)
    {
        var plant = seed % 4 == 0 ? RandomPlants.Draw(seed, mostStreams: 5) : RealPlants.Draw(seed, mostStreams: 4);
        if (seed % 8 == 0)
            plant = plant with { Streams = [.. plant.Streams.Select((s, i) => s with { Soft = i == 2 })] };
        if (seed % 3 == 0)
            plant = RealPlants.FromFahrenheit(plant, 3 + (seed % 7));
        return seed % 4 == 3 && Searched(plant, 60, seed) is { } today
            ? Retrofit(plant, today, seed)
            : (plant, new(() => Searched(plant, 300, seed)));
    }

    /// <summary>Branchings that a network meets: how many new exchangers are above sizes near its own.</summary>
    public static CountRow[] SizesOf(SolverContext context, Network network, Random random)
    {
        var (plant, pairs) = (Superstructure.Of(context), Candidates.Of(context).Pairs.ToList());
        (int Pair, double Area)[] units = [.. network.Exchangers
            .Where(unit => context.Case.Existing?.Exchangers.Any(old => old.Name == unit.Name) != true)
            .Select(unit => (
                pairs.FindIndex(pair => (plant.Names[pair.Hot], plant.Names[pair.Cold]) == (unit.Hot, unit.Cold)),
                unit.Area!.Value))];
        return
        [
            .. from unit in units
               where unit.Area > 0
               from factor in random.GetItems([0.3, 0.9, 0.999, 1, 1.001, 1.1, 2], 2)
               let size = factor * unit.Area
               let count = units.Count(other => other.Pair == unit.Pair && other.Area > size)
               let row = new CountRow(new() { Pair = unit.Pair, Existing = -1, LargerThan = size }, true, count)
               from either in new[] { row, row with { AtLeast = false } }
               select either,
        ];
    }

    private static Design? Searched(Case plant, int moves, int seed)
    {
        var context = new SolverContext(plant);
        var places = Superstructure.Of(context);
        var walk = new AnnealTask(places.UtilitiesOnly(), PeriodSample.All(places), moves, Walk.Hot, Walk.Cold, seed)
        {
            Mixing = plant.IsFree ? Mixing.Free : Mixing.Even,
        };
        return new SizeTask([walk.Run(context, default).Best], double.MaxValue).Run(context, default).Best;
    }

    /// <summary>
    /// Today's areas are not quite those of a good network. That network competes with what the search finds, and
    /// with another whose exchangers take over today's names.
    /// </summary>
    private static (Case, Lazy<Design?>) Retrofit(Case fresh, Design today, int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        Exchanger[] existing = [.. today.Network.Exchangers.Select(unit => unit with
        {
            Area = unit.Area * Any<double?>(0.6, 1, 1, 1.5, null),
            U = Any<double?>(null, null, null, 2),
        })];
        var law = fresh.ExchangerCost;
        var plant = fresh with
        {
            Existing = today.Network with { Exchangers = existing },
            Retrofit = new()
            {
                AddedAreaCost = Any(null, law with { Fixed = law.Fixed / 4 }, law with { Fixed = 0, Exponent = 0.7 }),
                MaxAddedArea = Any<double?>(null, null, 0.7),
                MoveCost = Any<double?>(null, 0, law.Fixed / 2),
                RemovalCost = Any(0, law.Fixed / 10),
            },
        };
        return (plant, new(() => new[] { today, Searched(fresh, 300, seed + 1) }.OfType<Design>().Select(TakingOver)
            .Append(Searched(plant, 300, seed)).OfType<Design>()
            .Where(design => Verifier.Faults(plant, design).Count == 0)
            .MinBy(design => Costs.Of(plant, design).Total)));

        Design TakingOver(Design design) => design with
        {
            Network = design.Network with
            {
                Exchangers = [.. design.Network.Exchangers.Select(unit => unit with
                {
                    Area = Math.Max(unit.Area!.Value, Array.Find(existing, old => old.Name == unit.Name)?.Area ?? 0),
                })],
            },
        };
    }
}
