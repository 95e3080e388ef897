namespace Hen.Optimization.Tests;

/// <summary>Makes a random network that runs, by choosing its duties first and deriving the case from them.</summary>
internal static class RandomNetworks
{
    /// <param name="spare">The most by which an area exceeds what the chosen duties need, as a fraction.</param>
    /// <param name="decades">Flows spread over this many powers of ten.</param>
    public static (Case Plant, Design Design) Make(int seed, double spare, int mostPerSide = 3, double decades = 1)
    {
        var random = new Random(seed);
        var stages = random.Next(1, 4);
        var streams = new[] { Side.Hot, Side.Cold }
            .SelectMany(side => Enumerable.Range(1, random.Next(1, mostPerSide + 1)).Select(i => new ProcessStream(
                $"{side.ToString()[0]}{i}", side, side == Side.Hot ? Between(440, 520) : Between(310, 360), 0,
                Between(0.2, 2), Math.Pow(10, Between(-decades / 2, decades / 2)))))
            .ToList();
        var units = new List<(Exchanger Exchanger, double Duty)>();
        foreach (var hot in streams.Where(stream => stream.Kind == Side.Hot))
        {
            foreach (var cold in streams.Where(stream => stream.Kind == Side.Cold && random.Next(4) > 0))
                Add(hot.Name, cold.Name, random.Next(1, stages + 1),
                    Math.Min(hot.Cp!.Value, cold.Cp!.Value) * 36 / mostPerSide);
        }
        foreach (var stream in streams.Where(stream => LoadOn(stream) == 0 || random.Next(4) > 0).ToList())
            Add(stream.Kind == Side.Hot ? stream.Name : "steam", stream.Kind == Side.Hot ? "water" : stream.Name,
                null, stream.Cp!.Value * 40);

        var plant = new Case
        {
            TemperatureUnit = TemperatureUnit.K,
            MinApproach = random.Next(3) * 4,
            Stages = stages,
            MeanTemperatureDifference = (MeanKind)random.Next(2),
            Streams = [.. streams.Select(stream => stream with
            {
                Target = stream.Supply + ((stream.Kind == Side.Hot ? -1 : 1) * LoadOn(stream) / stream.Cp!.Value),
            })],
            Utilities = [new("steam", Side.Hot, 480, 479, 1, 100), new("water", Side.Cold, 290, 300, 1, 10)],
            ExchangerCost = new(1000, 100, 0.8),
        };
        var bare = new Design(
            new(stages, [.. units.Select(unit => unit.Exchanger)]), [[.. units.Select(unit => unit.Duty)]]);
        var used = DesignResults.Describe(
            new() { Status = DesignStatus.Unknown, StopReason = StopReason.Rated }, plant, bare);
        var network = new Network(stages, [.. units.Select(unit => unit.Exchanger with
        {
            Area = Needed(unit.Exchanger, unit.Duty) * (1 + Between(spare / 3, spare)),
        })]);
        return (plant, bare with { Network = network });

        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());

        double LoadOn(ProcessStream stream) =>
            units.Where(unit => unit.Exchanger.Hot == stream.Name || unit.Exchanger.Cold == stream.Name)
                .Sum(unit => unit.Duty);

        void Add(string hot, string cold, int? stage, double most) =>
            units.Add((new($"E{units.Count + 1}", hot, cold, stage, 1), most * Between(0.3, 1)));

        double Needed(Exchanger exchanger, double duty)
        {
            var at = used.Periods[0].Exchangers[exchanger.Name];
            var resistance = new[] { exchanger.Hot, exchanger.Cold }
                .Sum(name => 1 / (streams.Find(stream => stream.Name == name)?.H ?? 1));
            return duty * resistance
                / MeanDifference.Of(plant.MeanTemperatureDifference, at.HotIn - at.ColdOut, at.HotOut - at.ColdIn);
        }
    }
}
