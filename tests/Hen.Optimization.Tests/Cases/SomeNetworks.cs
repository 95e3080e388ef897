using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;
using Hen.Optimization.Tasks;

namespace Hen.Optimization.Tests;

/// <summary>Seeded networks and structures of a case.</summary>
internal static class SomeNetworks
{
    /// <summary>
    /// Networks that the verifier has passed, good and bad, from random structures and short searches.
    /// </summary>
    public static IEnumerable<(Match[] Structure, Design Design, double Cost)> Valid(
        SolverContext context, int count)
    {
        var (space, random) = (DesignSpace.Of(context), new Random(count));
        for (var attempt = 0; attempt < count; attempt++)
        {
            Match[] start = [.. space.Places().Where(_ => random.Next(3) == 0)];
            var walk = new AnnealTask(start, PeriodSample.All(space), 1 << (attempt % 10), 0.1, 0.01, attempt);
            var sized = new SizeTask([walk.Run(context, default).Best], double.PositiveInfinity).Run(context, default);
            if (sized.Best is { } design)
                yield return (Structures.Of(space, design.Network), design, sized.BestCost!.Value);
        }
    }

    /// <summary>Structures, good and bad, along a walk that takes any edit that is not too large.</summary>
    public static IEnumerable<Match[]> Wandering(DesignSpace space, int count, int seed)
    {
        var (neighbourhood, structure) = (new Neighbourhood(space, 0, new Random(seed)), space.UtilitiesOnly());
        for (var edit = 0; edit < count; edit++)
        {
            structure = edit % 12 == 0 ? space.UtilitiesOnly() : structure;
            if (neighbourhood.Propose(structure, null) is { } next && next.Length <= 3 * space.Streams)
                yield return structure = next;
        }
    }

    /// <summary>The verified network that one walk from scratch ends with, if any.</summary>
    public static Design? Walked(Case plant, int moves, int seed)
    {
        var context = new SolverContext(plant);
        var space = DesignSpace.Of(context);
        var start = Structures.Start(space);
        var walk = new AnnealTask(start, PeriodSample.All(space), moves, Walk.Hot, Walk.Cold, seed)
        {
            Mixing = space.IsFree ? Mixing.Free : Mixing.Even,
        };
        return new SizeTask([walk.Run(context, default).Best], double.MaxValue).Run(context, default).Best;
    }

    /// <summary>Structures, allowed or not, along short runs of edits from today's.</summary>
    public static IEnumerable<Match[]> Edits(DesignSpace space, int count, int seed)
    {
        var (neighbourhood, structure) = (new Neighbourhood(space, 0, new Random(seed)), Structures.Start(space));
        for (var edit = 0; edit < count; edit++)
        {
            yield return structure;
            structure = edit % 6 == 5 ? Structures.Start(space) : neighbourhood.Propose(structure, null) ?? structure;
        }
    }
}
