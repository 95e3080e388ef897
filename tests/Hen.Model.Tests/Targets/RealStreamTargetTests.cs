using Hen.Tables;

namespace Hen.Model.Tests;

public class RealStreamTargetTests
{
    [Fact]
    public void A_refinery_with_contributions_has_the_targets_that_OpenPinch_gives()
    {
        var plant = CaseFile.Read(Repository.Example("refinery-64s"), CaseUse.Targets);

        var targets = Pinch.MeanTargets(plant);

        Assert.Equal(65_569.11, targets.MinHotUtility, tolerance: 0.005);
        Assert.Equal(62_816.11, targets.MinColdUtility, tolerance: 0.005);
    }

    [Fact]
    public void A_condenser_just_the_approach_above_a_reboiler_in_fahrenheit_heats_it()
    {
        var plant = Table.Import("!", TableFile.Read(Repository.PathOf("tests/Cases/fahrenheit.csv"))).ToCase();

        var targets = Pinch.Targets(plant).Periods[0];

        Assert.Equal((0, 0, 2000), (targets.MinHotUtility, targets.MinColdUtility, targets.HeatRecovery));
        Assert.Equal((0, 0), Pinch.LeastUtilities(plant, plant.StreamsIn(Period.Nominal)));
    }

    [Fact]
    public void A_dew_point_can_be_the_pinch()
    {
        var targets = Pinch.Targets(Plants.Condensing with { MinApproach = 12 }).Periods[0];

        Assert.Equal(new PeriodTargets("nominal", 50, 50, 950, new(100, 88)), targets);
    }

    [Theory]
    [InlineData(false, false, 100, 300)]
    [InlineData(true, false, 100, 0)]
    [InlineData(false, true, 0, 300)]
    public void A_soft_stream_helps_but_needs_no_utility(bool hotIsSoft, bool coldIsSoft, double hot, double cold)
    {
        var plant = Plants.Pair with
        {
            Streams =
            [
                new("H", Side.Hot, 150, 50, 1, 10) { Soft = hotIsSoft },
                new("C", Side.Cold, 70, 150, 1, 10) { Soft = coldIsSoft },
            ],
        };

        var targets = Pinch.Targets(plant).Periods[0];

        Assert.Equal((hot, cold, 700), (targets.MinHotUtility, targets.MinColdUtility, targets.HeatRecovery));
        Assert.Equal(coldIsSoft, Impossibility.Find(plant with { Utilities = [plant.Utilities[1]] }).Count == 0);
    }

    [Fact]
    public void Cutting_plain_streams_into_segments_changes_no_target()
    {
        var random = new Random(9);
        for (var trial = 0; trial < 300; trial++)
        {
            var plant = Plants.Pair with { Streams = [.. Enumerable.Range(0, 6).Select(s => StreamOf(s, random))] };
            var cut = plant with { Streams = [.. plant.Streams.Select(stream => Cut(stream, random))] };

            var (whole, pieces) = (Pinch.Targets(plant).Periods[0], Pinch.Targets(cut).Periods[0]);

            Assert.Equal(whole.MinHotUtility, pieces.MinHotUtility, tolerance: 1e-6);
            Assert.Equal(whole.MinColdUtility, pieces.MinColdUtility, tolerance: 1e-6);
            Assert.Equal(whole.HeatRecovery, pieces.HeatRecovery, tolerance: 1e-6);
            Assert.Equal(whole.Pinch, pieces.Pinch);
            Assert.Equal(Impossibility.Find(plant).Count, Impossibility.Find(cut).Count);
        }
    }

    /// <summary>On a coarse grid, so that temperatures touch and some streams condense or boil.</summary>
    private static ProcessStream StreamOf(int number, Random random)
    {
        var (low, high) = (10.0 * random.Next(12), 10.0 * random.Next(12));
        (low, high) = (Math.Min(low, high), Math.Max(low, high));
        var (name, duty) = ($"S{number}", 1 + (1000 * random.NextDouble()));
        ProcessStream stream = number % 2 == 0
            ? new(name, Side.Hot, high, low, 1, Duty: duty)
            : new(name, Side.Cold, low, high, 1, Duty: duty);
        return stream with { Soft = random.Next(5) == 0, Contribution = random.Next(3) == 0 ? random.Next(9) : null };
    }

    private static ProcessStream Cut(ProcessStream stream, Random random)
    {
        double[] parts = [0, .. Enumerable.Range(0, random.Next(5)).Select(_ => random.NextDouble()).Order(), 1];
        return stream with
        {
            Duty = null,
            Segments = [.. parts.Zip(parts[1..], (from, to) => new Segment(
                stream.Supply + (to * (stream.Target - stream.Supply)), Duty: (to - from) * stream.Duty))],
        };
    }
}
