using Hen.Optimization.Flexibility.Sampling;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class RegionTests
{
    [Fact]
    public async Task The_pair_that_matters_comes_first_and_is_bounded_by_its_line()
    {
        var plant = CaseFile.Read(Repository.Example("escobar-1"));
        var network = NetworkFile.Read(Repository.Example("escobar-nominal.network"), plant);

        var regions = (await Flex.AnalyseAsync(plant, network, areas: AreaMode.Unlimited, samples: 1)).Regions!;

        // H2 and C2 may together be 5 K colder.
        var first = regions[0];
        Assert.Equal((6, 1, 3, true), (regions.Count, first.X.Parameter, first.Y.Parameter, first.Exact));
        Assert.Equal(["E1's duty falls to zero"], first.Limits);
        Assert.Equal((40 * 40) - (35 * 35 / 2.0), AreaOf(first.Outlines), 2.0);
        var start = Assert.Single(first.Outlines[0], corner => corner.Limit == 0);
        Assert.Equal(-5, start.X + start.Y, 0.1);
    }

    [Fact]
    public async Task Two_limits_meet_in_a_corner_between_the_grids_lines()
    {
        // Steam may be 4 K colder. A tenth of spare area makes up for a sixth less of the water's film.
        var plant = Pair with
        {
            Uncertainty =
                [new("steam", StreamParameter.Supply, 10, 10), new("water", StreamParameter.Film, 40, 40, true)],
        };
        var network = new Network(1,
            [Heater with { Area = 10 * Math.Log(146.0 / 46) }, Cooler with { Area = 110 * Math.Log(130.0 / 40) / 9 }]);

        var region = Assert.Single((await Flex.AnalyseAsync(plant, network, samples: 1)).Regions!);

        Assert.Equal(["heater runs out of area", "cooler runs out of area"], region.Limits);
        Assert.Contains(region.Outlines[0], at => Math.Abs(at.X + 4) < 0.25 && Math.Abs(at.Y + (100.0 / 6)) < 1);
    }

    [Fact]
    public void A_ring_has_two_outlines_that_run_opposite_ways()
    {
        static string? LimitAt(double x, double y) =>
            double.Hypot(x - 0.5, y - 0.5) switch { < 0.2 => "inner", > 0.4 => "outer", _ => null };

        var outlines = new Outline(0.5, 0.5, LimitAt).Trace();

        Assert.Equal(["outer", "inner"], outlines.Select(one => one.Select(at => at.Limit).Distinct().Single()));
        Assert.Equal(
            Math.PI * 0.12,
            AreaOf(outlines.ConvertAll(one => one.ConvertAll(corner => new RegionCorner(corner.At.X, corner.At.Y, 0)))),
            0.005);
    }

    /// <summary>By the shoelace formula, in which a hole counts against it.</summary>
    private static double AreaOf(IEnumerable<IReadOnlyList<RegionCorner>> outlines) => outlines.Sum(outline =>
        outline.Zip([.. outline.Skip(1), outline[0]], (one, next) => (one.X * next.Y) - (next.X * one.Y)).Sum() / 2);
}
