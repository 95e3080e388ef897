using Hen.Optimization.Flexibility;
using static Hen.Optimization.Flexibility.FlexibilityMethod;

namespace Hen.Optimization.Tests;

/// <summary>The indices in Escobar, Trierweiler and Grossmann's paper, which leaves areas out.</summary>
public sealed class PaperTests
{
    [Fact]
    public async Task Table_2_is_reproduced_vertex_by_vertex()
    {
        double[] table =
        [
            3.2857, 7.6667, 15.5, 7.7625,
            7.6667, 0.25, 7.7625, 0.25,
            3.2857, 7.6667, 15.5, 2.8227,
            7.6667, 0.25, 2.8227, 0.25,
        ];

        var result = await AnalyseAsync("escobar-1", "escobar-nominal", Vertex);

        Assert.Equal(table, result.Vertices!.Select(vertex => Math.Round(vertex.Index, 4)));
        Assert.Equal(["++++", "+++-", "++-+"], result.Vertices!.Take(3).Select(vertex => vertex.Direction));
    }

    [Theory]
    [InlineData(Auto)]
    [InlineData(Vertex)]
    [InlineData(ActiveSetLp)]
    [InlineData(ActiveSet)]
    [InlineData(Linearized)]
    [InlineData(Global)]
    public async Task Every_method_is_exact_on_example_1(FlexibilityMethod method)
    {
        var first = await AnalyseAsync("escobar-1", "escobar-nominal", method);
        var second = await AnalyseAsync("escobar-1", "escobar-1-2p", method);

        Assert.Equal((0.25, true, 0), (first.Index, first.Proven, first.DegreesOfFreedom));
        Assert.Equal(["E1's duty falls to zero when H2 and C2 are 2.5 K colder."], first.Limits);
        Assert.Equal(720.5, first.CriticalPoint!.Streams["H2"].Supply);
        Assert.Equal((1.4786, true), (Math.Round(second.Index, 4), second.Proven));
    }

    [Theory]
    [InlineData("escobar-2a", "escobar-nominal", 0.1361)]
    [InlineData("escobar-2b", "escobar-nominal", 0.1311)]
    // H2's 340 (1 − δ/10) kW just cover C2's 330 (1 + δ/10) kW.
    [InlineData("escobar-2c", "escobar-nominal", 10.0 / 67)]
    [InlineData("escobar-2b", "escobar-2b-4p", 1.7134)]
    public async Task Uncertain_flows_are_proven_by_the_global_method(string plant, string network, double index)
    {
        var result = await AnalyseAsync(plant, network, Auto);

        Assert.Equal(
            ("global", true, Math.Round(index, 4)), (result.Method, result.Proven, Math.Round(result.Index, 4)));
    }

    /// <summary>Table 8 prints 0.134 for case A. Linearising it by hand gives 0.1361.</summary>
    [Theory]
    [InlineData("escobar-2a", 0.1361)]
    [InlineData("escobar-2b", 0.1316)]
    [InlineData("escobar-2c", 0.1493)]
    public async Task Linearised_flows_give_an_estimate(string plant, double index)
    {
        foreach (var method in new[] { Linearized, ActiveSet, ActiveSetLp })
        {
            var result = await AnalyseAsync(plant, "escobar-nominal", method);

            Assert.Equal((false, index, null), (result.Proven, Math.Round(result.Index, 4), result.UpperBound));
        }
    }

    [Fact]
    public async Task A_critical_point_between_two_feasible_vertices_is_found()
    {
        var result = await AnalyseAsync("nonvertex", "nonvertex", Auto);

        Assert.Equal((true, 0.1477), (result.Proven, Math.Round(result.Index, 4)));
        Assert.Equal(1.1181, result.CriticalPoint!.Streams["H1"].Cp!.Value, 1e-4);
        Assert.True(result.FeasibilityTest is { Feasible: false, Proven: true });
        Assert.InRange(result.FeasibilityTest.WorstPoint!.Streams["H1"].Cp!.Value, 1.1181, 1.6511);
        Assert.False((await AnalyseAsync("nonvertex", "nonvertex", Vertex)).Proven);
    }

    [Fact]
    public async Task The_feasibility_test_gives_the_largest_violation()
    {
        // With H2 and C2 both 10 K colder, E1 is left with 320 − 350 kW, which is −12.5 % of C1's 240 kW.
        var test = (await AnalyseAsync("escobar-1", "escobar-nominal", Auto)).FeasibilityTest!;

        Assert.Equal((12.5, true), (Math.Round(test.LargestViolation, 6), test.Proven));
        var flexible = await AnalyseAsync("escobar-1", "escobar-1-2p", Auto);
        Assert.True(flexible.FeasibilityTest is { Feasible: true, Proven: true });
    }

    private static Task<FlexibilityResult> AnalyseAsync(string example, string network, FlexibilityMethod method)
    {
        var plant = CaseFile.Read(Repository.Example(example));
        return Flex.AnalyseAsync(
            plant, NetworkFile.Read(Repository.Example($"{network}.network"), plant), method, AreaMode.Unlimited);
    }
}
