using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Tests;

public class SizerTests
{
    /// <summary>What the verifier refuses is dropped, so a disagreement would only show as a dearer design.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(9)]
    public void What_is_sized_passes_the_verifier_at_the_same_cost(int decimals)
    {
        var (sized, faults) = (0, new List<string>());
        foreach (var seed in Enumerable.Range(100 * decimals, 100))
        {
            var drawn = seed % 4 == 0 ? RandomPlants.Draw(seed) : RandomPlants.Free(seed);
            var space = new DesignSpace(decimals == 0 ? drawn : Twins.FromFahrenheit(drawn, decimals));
            var sizer = new Sizer(space);
            foreach (var (i, structure) in SomeNetworks.Wandering(space, 60, seed).Index())
            {
                var piping = new Piping(space, structure);
                if (Cost(sizer, piping, (Mixing)(i % 2)) is not { } cost)
                    continue;
                var design = Structures.ToDesign(
                    piping, [.. Enumerable.Range(0, space.Periods)], sizer.Area, sizer.Duty, sizer.Fractions);
                faults.AddRange(Verifier.Faults(space.Case, design).Select(fault => $"{seed}/{i}: {fault}"));
                if (Costs.Of(space.Case, design) is var costs && Math.Abs(costs.Total - cost) > 3e-6 * costs.Magnitude)
                    faults.Add($"{seed}/{i}: sized at {cost}, but costs {costs.Total}");
                sized++;
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        Assert.InRange(sized, 500, int.MaxValue);
    }

    /// <summary>With linear area costs and even mixing, so that there is little room for two local minima.</summary>
    [Fact]
    public void Cutting_streams_into_segments_changes_no_cost()
    {
        var (compared, faults) = (0, new List<string>());
        foreach (var seed in Enumerable.Range(0, 60))
        {
            var plain = RandomPlants.Draw(seed) with
            {
                Structure = NetworkStructure.Free,
                MeanTemperatureDifference = MeanKind.Log,
                Periods = [Period.Nominal],
                ExchangerCost = new(1000, 100, 1),
                HeaterCost = null,
                CoolerCost = null,
            };
            var (whole, cut) = (new DesignSpace(plain), new DesignSpace(Twins.CutIntoSegments(plain)));
            foreach (var structure in SomeNetworks.Wandering(whole, 40, seed))
            {
                var piping = new Piping(whole, structure);
                if (piping.Branches > 0)
                    continue;
                var straight = Cost(new Sizer(whole), piping, Mixing.Even);
                var segmented = Cost(new Sizer(cut), new Piping(cut, structure), Mixing.Even);
                if (straight is null != segmented is null || Math.Abs((segmented / straight) - 1 ?? 0) > 1e-4)
                    faults.Add($"{seed}: {straight} against {segmented}");
                compared += straight is null ? 0 : 1;
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        Assert.InRange(compared, 200, int.MaxValue);
    }

    [Fact]
    public void Stages_written_as_paths_are_never_dearer()
    {
        var compared = 0;
        foreach (var plant in Enumerable.Range(0, 30).Select(seed => RandomPlants.Draw(seed)))
        {
            var free = new SolverContext(plant with { Structure = NetworkStructure.Free });
            foreach (var (_, design, cost) in SomeNetworks.Valid(new SolverContext(plant), 8))
            {
                var task = new SizeTask([Structures.Of(DesignSpace.Of(free), design.Network)], double.MaxValue);
                Assert.InRange(task.Run(free, TestContext.Current.CancellationToken).BestCost!.Value, 0, 1.0001 * cost);
                compared++;
            }
        }

        Assert.InRange(compared, 100, int.MaxValue);
    }

    private static double? Cost(Sizer sizer, Piping piping, Mixing mixing) =>
        sizer.Size(piping, PeriodSample.All(piping.Space), mixing, 1e-6, double.PositiveInfinity, default)
            == SizingOutcome.Sized ? sizer.Cost : null;
}
