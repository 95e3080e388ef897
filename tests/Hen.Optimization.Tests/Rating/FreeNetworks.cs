using System.Text;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

/// <summary>Networks sized to their limits by code that shares no solver with rating.</summary>
internal static class FreeNetworks
{
    /// <summary>The largest structures of a seeded walk that can be sized. The verifier has passed each.</summary>
    public static IEnumerable<Design> SizedFor(Case plant, int count, int seed = 1)
    {
        var context = new SolverContext(plant);
        return SomeNetworks.Wandering(DesignSpace.Of(context), 48, seed)
            .OrderByDescending(structure => structure.Length)
            .Select(structure => new SizeTask([structure], double.PositiveInfinity).Run(context, default).Best)
            .OfType<Design>().Take(count);
    }

    public static Network WithSpareArea(Network network, double spare) => network with
    {
        Exchangers = [.. network.Exchangers.Select(unit => unit with { Area = unit.Area * (1 + spare) })],
    };

    /// <summary>A network as its file has it.</summary>
    public static Network Parse(Case plant, string json) =>
        NetworkFile.Parse(Encoding.UTF8.GetBytes(json), "network", plant);
}
