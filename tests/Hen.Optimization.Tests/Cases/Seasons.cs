namespace Hen.Optimization.Tests;

internal static class Seasons
{
    /// <summary>A free case in which every flow and supply temperature swings once over the periods, with some noise.</summary>
    public static Case Of(Case plant, int periods)
    {
        var random = new Random(1);
        return plant with
        {
            Structure = NetworkStructure.Free,
            Periods = [.. Enumerable.Range(0, periods).Select(p => new Period($"p{p}", 1, plant.Streams.Index().ToDictionary(
                one => one.Item.Name,
                one => Math.Sin((Math.Tau * p / periods) + one.Index) is var season
                    ? new StreamOverride(Supply: one.Item.Supply + (3 * season) + random.NextDouble())
                    {
                        Flow = 1 + (0.1 * season) + (0.03 * random.NextDouble()),
                    }
                    : new())))],
        };
    }
}
