using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Global;
using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Problem;
using Hen.Reports;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class FreeFlexibilityTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Free_fractions_are_proven_from_both_sides()
    {
        // B's branch needs 200 / (60 − supply) kW/K and A's 600 / (170 − supply). They add up to C's 10 at 25.76 °C.
        var plant = Pair with
        {
            Streams = [new("A", Side.Hot, 180, 180, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                Pair.Streams[1] with { Supply = 20, Limit = 180 }],
            Uncertainty = [new("C", StreamParameter.Supply, 0, 10)],
        };
        var network = Paths.Written(plant, new(1, [new("E1", "A", "C", 1), new("E2", "B", "C", 1), Heater]));

        var result = await Flex.AnalyseAsync(plant, network);

        var exact = (75 - Math.Sqrt(2425) - 20) / 10;
        Assert.True(result.Proven);
        Assert.InRange(exact, result.LowerBound, result.UpperBound!.Value);
        Assert.Equal(exact, result.Index, 1e-5);
    }

    [Fact]
    public async Task Where_a_failure_is_not_proven_the_index_is_the_proven_lower_end()
    {
        // As a plain stream, C can be 5 K colder.
        var plant = Twins.CutIntoSegments(Pair) with { Uncertainty = [new("C", StreamParameter.Supply, 10, 10)] };
        var network = Paths.Written(plant, new(1, [Heater with { Area = 10 * Math.Log(155.0 / 50) }, Cooler]));

        var result = await Flex.AnalyseAsync(plant, network);

        Assert.Equal((result.LowerBound, false, null), (result.Index, result.Proven, result.UpperBound));
        Assert.InRange(result.Index, 0.4999, 0.5);
        Assert.Contains("not proof", Assert.Single(result.Messages));
        Assert.StartsWith("Flexibility index at least 0.4999", Verdict.Of(result));
    }

    [Fact]
    public async Task Points_within_the_lower_end_run_and_the_proof_refuses_ranges_past_the_critical_point()
    {
        var limited = 0;
        for (var seed = 0; seed < 24; seed++)
        {
            var plant = WithRanges(RandomPlants.Free(seed, 5) with { Periods = [Period.Nominal] }, seed);
            if (plant.Uncertainty.Count == 0 || FreeNetworks.SizedFor(plant, 1).FirstOrDefault() is not { } design)
                continue;
            var (network, random) = (FreeNetworks.WithSpareArea(design.Network, 0.3), new Random(seed));
            var index = new IndexBracket(new(plant, network, AreaMode.Installed, DirectPool.NewRun()));
            await index.CheckPeriodsAsync(Stop);
            await index.SearchAsync(Stop);
            await index.ClimbAsync(Stop, boxesAPeriod: 100);

            Assert.True(index.Lower >= 0.84 * index.Upper, $"Seed {seed}");
            for (var sample = 0; sample < 10; sample++)
            {
                var point = Flex.RandomPoint(plant, Period.Nominal, index.Lower, random);
                Assert.True(Flex.Runs(plant, network, point), $"Seed {seed}");
            }
            if (index.Nearest is not { IsAtNominal: false } nearest || 1.01 * nearest.Size > index.Reach.Usable)
                continue;
            limited++;
            var beyond = new RangePoint(0, Ranges.Scaled(nearest.Point.Shifts, 1.01));
            var proof = new RangeProof(index.Trial, 1.01 * nearest.Size);
            await proof.RunAsync(Stop, budget: 100);
            Assert.False(proof.IsComplete, $"Seed {seed}");
            Assert.False(Flex.Runs(plant, network, Period.Nominal.With(PointWords.Locate(plant, beyond))));
        }
        Assert.InRange(limited, 10, 24);
    }

    [Fact]
    public async Task Boxes_that_are_proven_beside_the_boundary_run_at_their_corners_and_inside()
    {
        var (proven, refused) = (0, 0);
        for (var seed = 24; seed < 44; seed++)
        {
            var plant = WithRanges(RandomPlants.Free(seed, 4) with { Periods = [Period.Nominal] }, seed);
            if (plant.Uncertainty.Count == 0 || FreeNetworks.SizedFor(plant, 1).FirstOrDefault() is not { } design)
                continue;
            var (network, random) = (FreeNetworks.WithSpareArea(design.Network, 0.1), new Random(seed));
            var index = new IndexBracket(new(plant, network, AreaMode.Installed, DirectPool.NewRun()));
            await index.CheckPeriodsAsync(Stop);
            await index.SearchAsync(Stop);
            var study = index.Trial.Study(0);
            var size = Math.Min(1.3 * index.Upper, index.Reach.Usable);
            var open = new Queue<Box>([study.BoxOf(size, dutiesHold: false)]);
            for (var boxes = 0; boxes < 24 && open.TryDequeue(out var box); boxes++)
            {
                var attempt = new BoxAttempt(study, box, study.LeastMargin, Stop);
                var isProven = attempt.Prove();
                (proven, refused) = isProven ? (proven + 1, refused) : (proven, refused + 1);
                Array.ForEach(isProven ? [] : attempt.Halves(), open.Enqueue);
                for (var sample = 0; sample < 3 && isProven; sample++)
                {
                    double Between(double one, double other) =>
                        double.Lerp(one, other, sample < 2 ? random.Next(2) : random.NextDouble());
                    double[] shifts =
                    [
                        .. box.Arcs.SelectMany(arcs => new[]
                        {
                            Between(arcs[0].Supply, arcs[^1].Supply), Between(arcs[0].FlowFrom, arcs[0].FlowTo),
                        }),
                        .. box.Bands.Select(band => Between(band.Poorest, band.Richest)),
                    ];
                    var point = Period.Nominal.With(PointWords.Locate(plant, new(0, shifts)));
                    Assert.True(Flex.Runs(plant, network, point), $"Seed {seed}, box {boxes}");
                }
            }
        }
        Assert.All([proven, refused], count => Assert.InRange(count, 40, 480));
    }

    [Fact]
    public async Task A_network_that_is_tight_where_the_ranges_do_not_press_gets_room_for_its_proof()
    {
        var plant = Solve.Example("flexibility-stalls");

        var result = await Designer.SolveAsync(
            plant, new() { WorkLimit = Flex.AmpleWork, Gap = 0.1, OperatingCost = CostBasis.Nominal }, new DirectPool(),
            stop: TestContext.Current.CancellationToken);

        Assert.True(result.Flexibility is { Proven: true, Index: >= Precision.Covered });
        Assert.InRange(result.TotalAnnualCost!.Value, 31_927, 32_100);
        var random = new Random(1);
        foreach (var period in plant.Periods.SelectMany(period => Enumerable.Repeat(period, 8)))
            Assert.True(Flex.Runs(plant, result.Network!, Flex.RandomPoint(plant, period, 0.999, random)));
    }

    [Fact]
    public void A_point_keeps_the_flow_of_its_period_and_of_a_first_segment_that_is_given_by_its_duty()
    {
        var cold = Pair.Streams[1] with { Cp = null, Segments = [new(100, Duty: 500), new(150, Cp: 20)] };
        var half = new StreamOverride { Flow = 0.5 };
        var plant = Pair with
        {
            Streams = [Pair.Streams[0], cold],
            Periods = [new("half", 1, new Dictionary<string, StreamOverride> { ["H"] = half, ["C"] = half })],
            Uncertainty = [new("H", StreamParameter.Cp, 1, 1), new("C", StreamParameter.Supply, 10, 10),
                new("C", StreamParameter.Cp, 10, 10, Percent: true)],
        };
        var ranges = new Ranges(plant, plant.Periods[0]);

        var states = plant.StreamsIn(plant.Periods[0].With(ranges.Locate(ranges.Heaviest())));

        Assert.Equal([600, 880], states.Select(state => Math.Round(state.Duty, 9)));
        Assert.Equal([600, 880], ranges.At(ranges.Heaviest()).Select(point => Math.Round(point.Duty, 9)));
    }

    private static Case WithRanges(Case plant, int seed)
    {
        var random = new Random(seed);
        UncertainParameter[] ranges =
        [
            .. from stream in plant.Streams
               let first = stream.State().Pieces[0]
               from range in new UncertainParameter[]
               {
                   new(stream.Name, StreamParameter.Supply, 3, 3), new(stream.Name, StreamParameter.Cp, 10, 10, true),
               }
               where first.Slope != 0 || (stream.Segments is not null && range.Percent)
               orderby random.Next()
               select range,
        ];
        return plant with { Uncertainty = [.. ranges.Take(1 + (seed % 2))] };
    }
}
