using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class FreeSearchTests
{
    /// <summary>Costs of networks found elsewhere. That of gundersen-4s is from Caballero et al., 2021.</summary>
    [Theory]
    [InlineData("heater-first", 75_712.5)]
    [InlineData("gundersen-4s", 352_479)]
    [InlineData("dairy-3p", 684_369)]
    public void One_walk_reaches_the_known_cost(string name, double known)
    {
        var context = new SolverContext(Solve.Example(name) with { Structure = NetworkStructure.Free });
        var (space, cancellation) = (DesignSpace.Of(context), TestContext.Current.CancellationToken);
        var walk = new AnnealTask(space.UtilitiesOnly(), PeriodSample.All(space), 5000, Walk.Hot, Walk.Cold, Seed: 1)
        {
            Mixing = Mixing.Free,
        };

        var sized = new SizeTask([walk.Run(context, cancellation).Best], double.MaxValue).Run(context, cancellation);

        Assert.InRange(sized.BestCost!.Value, 0.99 * known, known);
    }

    [Fact]
    public void The_edits_reach_every_kind_of_piping()
    {
        var space = new DesignSpace(Solve.Example("gundersen-4s"));
        Piping[] pipings = [.. SomeNetworks.Wandering(space, 2000, 1).Select(one => new Piping(space, one))];
        IEnumerable<PathStep[]> Paths(Piping piping) => Enumerable.Range(0, space.Streams)
            .Select(stream => piping.PathOf(stream, e => piping.Matches[e].UsesUtility ? "utility" : "process"));
        PathStep[][] paths = [.. pipings.SelectMany(Paths)];

        Assert.Contains(paths, path => path is [{ Exchanger: "utility" }, { Exchanger: "process" }, ..]);
        Assert.Contains(paths, path => path.Any(step => step.Branches.Any(branch => branch.Count > 1)));
        Assert.Contains(
            paths, path => path.Any(step => step.Exchanger is null && step.Exchangers().Contains("utility")));
        Assert.Contains(pipings, piping => piping.Matches.CountBy(m => (m.Hot, m.Cold)).Any(pair => pair.Value > 1));
    }

    [Fact]
    public void A_structure_survives_being_written_as_a_network_and_as_a_draft()
    {
        var space = new DesignSpace(Solve.Example("crude-13s"));
        var draft = new Draft(space);

        Assert.All(SomeNetworks.Wandering(space, 500, 1), structure =>
        {
            var design = Structures.ToDesign(new Piping(space, structure), [0], _ => 1, (_, _) => 0, _ => []);
            draft.Load(structure);
            Assert.Equal(structure, Structures.Of(space, design.Network));
            Assert.Equal(structure, draft.ToStructure());
        });
    }
}
