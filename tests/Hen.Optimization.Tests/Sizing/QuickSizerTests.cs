using System.Runtime.Intrinsics;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;
using Hen.Optimization.Sizing;
using Hen.Optimization.Sizing.Quick;

namespace Hen.Optimization.Tests;

public class QuickSizerTests
{
    /// <summary>Both are local searches, and only the full one shuts exchangers, so a few may differ.</summary>
    [Theory]
    [InlineData("bjork-15s", 6, true)]
    [InlineData("aromatics-9s", 12, true)]
    [InlineData("synheat-4s", 3, false)]
    public void It_agrees_with_the_full_sizer_on_the_structures_that_a_walk_meets(string name, int periods, bool isFree)
    {
        var plant = Seasons.Of(Solve.Example(name), periods);
        var space = new DesignSpace(isFree ? plant : plant with { Structure = NetworkStructure.Stagewise });
        var (sample, cancellation) = (PeriodSample.All(space), TestContext.Current.CancellationToken);
        var (quick, full) = (new QuickSizer(space, sample), new Sizer(space));
        var neighbourhood = new Neighbourhood(space, 0, new Random(1)) { IsPlain = true };
        var (current, cost, errors) = (Structures.Start(space), double.PositiveInfinity, new List<double>());
        var (wronglyRuns, wronglyFails) = (0, 0);

        while (errors.Count < 150)
        {
            if (neighbourhood.Propose(current, null) is not { } structure
                || space.Running.Any(stream => !structure.Any(match => match.Touches(stream)))
                || quick.Size(structure, mixesFreely: true, double.PositiveInfinity) is not { } outcome)
                continue;
            var runs = full.Size(new(space, structure), sample, Mixing.Free, 1e-6, double.PositiveInfinity,
                cancellation) == SizingOutcome.Sized;
            var isShut = runs
                && sample.Periods.Any(p => Enumerable.Range(0, structure.Length).Any(e => full.Duty(p, e) == 0));
            wronglyRuns += outcome == SizingOutcome.Sized && !runs ? 1 : 0;
            wronglyFails += outcome == SizingOutcome.CannotRun && runs && !isShut ? 1 : 0;
            if (outcome != SizingOutcome.Sized || !runs)
                continue;
            errors.Add(Math.Abs((quick.Cost / full.Cost) - 1));
            (current, cost) = full.Cost < cost ? (structure, full.Cost) : (current, cost);
        }

        Assert.True(QuickSizer.Suits(space));
        Assert.InRange(errors.Order().ElementAt(errors.Count * 3 / 4), 0, QuickSizer.Error);
        Assert.InRange(wronglyRuns + wronglyFails, 0, errors.Count / 10);
    }

    [Theory]
    [InlineData("dairy-3p")]
    [InlineData("ciric-floudas-5s")]
    [InlineData("shells-2s")]
    public void It_leaves_kinks_retrofits_and_shells_alone(string name) =>
        Assert.False(QuickSizer.Suits(new(Solve.Example(name))));

    [Theory]
    [InlineData(MeanKind.Log)]
    [InlineData(MeanKind.Chen)]
    public void Eight_means_at_once_are_the_verifiers_to_five_digits(MeanKind kind)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            float[] first = [.. Enumerable.Range(0, 8).Select(_ => MathF.Pow(10, (6 * random.NextSingle()) - 3))];
            float[] last =
                [.. first.Select((end, lane) => end * MathF.Exp(lane * lane * (random.NextSingle() - 0.5f) / 4))];

            var (values, shares) = new MeanOfEnds(kind).WithShare(Vector256.Create(first), Vector256.Create(last));

            for (var lane = 0; lane < 8; lane++)
            {
                Assert.Equal(1, values[lane] / MeanDifference.Of(kind, first[lane], last[lane]), tolerance: 1e-5);
                Assert.Equal(MeanShape.At(kind, first[lane], last[lane]).HotShare, shares[lane], tolerance: 1e-4);
            }
        }
    }
}
