namespace Hen.Optimization.Tests;

internal static class Seasons
{
    /// <summary>
    /// A free case in which every flow and supply temperature swings once over the periods, with some noise.
    /// </summary>
    public static Case Of(Case plant, int periods)
    {
        var random = new Random(1);
        StreamOverride Varied(ProcessStream stream, double season) =>
            new(Supply: stream.Supply + (3 * season) + random.NextDouble())
            {
                Flow = 1 + (0.1 * season) + (0.03 * random.NextDouble()),
            };
        Period At(int p) => new($"p{p}", 1, plant.Streams.Index().ToDictionary(
            one => one.Item.Name, one => Varied(one.Item, Math.Sin((Math.Tau * p / periods) + one.Index))));
        return plant with { Structure = NetworkStructure.Free, Periods = [.. Enumerable.Range(0, periods).Select(At)] };
    }
}
