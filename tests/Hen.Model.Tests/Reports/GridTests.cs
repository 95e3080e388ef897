using System.Xml.Linq;
using Hen.Reports;
using Hen.Reports.Grid;

namespace Hen.Model.Tests;

public class GridTests
{
    [Fact]
    public void Nested_branches_show_their_shares_their_own_outlets_and_what_they_mix_to()
    {
        var labels = Drawn.Of(Plants.Pair, Plants.NestedDesign).Diagram().Labels();

        Assert.Subset(labels, new HashSet<string> { "50 %", "25 %", "60.0", "100.0", "80.0", "90.0", "S1 · Steam" });
        Assert.DoesNotContain("Stage 1", labels);
    }

    [Theory]
    [InlineData("'H': ['A', 'B', 'D'], 'C': ['D', 'B', 'A']", 0)]
    [InlineData("'H': ['A', 'B', 'D'], 'C': ['B', 'D', 'A']", 1)]
    [InlineData("'H': ['A', 'B', 'D'], 'C': ['A', 'B', 'D']", 2)]
    [InlineData("'H': [[['A', 'B'], ['D']]], 'C': [[['D', 'B'], ['A']]]", 0)]
    public void Every_stream_passes_its_exchangers_in_order_and_only_a_cycle_bends_a_link(string paths, int bends)
    {
        var network = Plants.Piped(Plants.Pair, "A H C, B H C, D H C", paths);

        var grid = new GridDiagram(ReportData.Unrun(Plants.Pair, network));

        Assert.Equal(bends, grid.Layout.Detours.Count);
        Assert.All(grid.Piping.Pipes, pipe =>
        {
            var (from, to) = grid.Layout.Ends(pipe);
            Assert.Equal(grid.Piping.IsHot(pipe.Stream), from < to);
        });
    }

    [Fact]
    public void The_heat_across_the_pinch_adds_up_to_the_heating_above_its_target()
    {
        // The pinch is at 100 / 90 °C, and 600 - 500 kW are the least heating. E1 takes 300 kW from above it to D below
        // it, S heats 100 kW below it, and K cools 200 kW above it.
        var plant = Plants.Pair with
        {
            Streams = [new("H", Side.Hot, 150, 50, 1, Cp: 10), new("C", Side.Cold, 90, 120, 1, Cp: 20),
                new("D", Side.Cold, 50, 90, 1, Cp: 10)],
        };
        var network = Plants.Piped(
            plant, "E1 H D, K H Water, S Steam D, T Steam C", "'H': ['E1', 'K'], 'D': ['E1', 'S'], 'C': ['T']");
        var design = new Design(network, [[300, 700, 100, 600]]);

        var point = new ReportData(plant, DesignResults.Describe(Plants.Header, plant, design)).Points[0];

        Assert.Equal([300, 200, 100, 0], point.Crossing!.Heat.Select(heat => Math.Round(heat, 1)));
        Assert.Equal(700 - point.Targets.MinHotUtility, point.Crossing.Heat.Sum(), 0.1);
        Assert.Contains("↓ 300.0 kW", Drawn.Of(plant, design).Diagram().Labels());
    }

    [Fact]
    public void A_long_name_is_wrapped_and_never_cut()
    {
        const string name = "Heavy vacuum gas oil pumparound to the second desalter";
        var plant = Plants.Pair with { Streams = [Plants.Pair.Streams[0] with { Name = name }] };

        var lines = new GridDiagram(ReportData.Unrun(plant, null)).Still().All("text").Reverse();

        Assert.Contains(name, string.Join(' ', lines.Select(line => line.Value)));
    }

    [Fact]
    public void The_sheets_of_a_large_grid_hold_all_of_it_at_a_legible_size()
    {
        var plant = Plants.Example("bjork-39s");
        var (hot, cold) = (plant.NamesOn(Side.Hot).ToList(), plant.NamesOn(Side.Cold).ToList());
        var network = new Network(4, [.. Enumerable.Range(0, 60)
            .Select(e => new Exchanger($"E{e}", hot[e % 22], cold[e % 17], 1 + (e % 4), 10))]);
        var layout = new GridDiagram(ReportData.Unrun(plant, network)).Layout;
        static double[] Box(XElement picture) =>
            [.. picture.Attribute("viewBox")!.Value.Split(' ').Select(number => double.Parse(number, provider: null))];

        var sheets = GridSheets.Draw(layout, "grid", "Grid").Select(sheet => sheet.All("svg").ToList()).ToList();

        Assert.All(sheets, sheet =>
            Assert.True(Box(sheet[0]) is [_, _, <= 1540, <= 980] or [_, _, <= 1050, <= 1460]));
        var parts = sheets.ConvertAll(sheet => Box(sheet[^1]));
        Assert.Equal(layout.Width, parts.Max(part => part[0] + part[2]), 0.2);
        Assert.Equal(
            layout.Edges[^1] - layout.Edges[0], parts.DistinctBy(part => part[1]).Sum(part => part[3]), 0.5);
    }
}
