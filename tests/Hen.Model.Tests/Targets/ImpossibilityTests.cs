namespace Hen.Model.Tests;

public class ImpossibilityTests
{
    private static readonly Utility Steam = Plants.Pair.Utilities[0];
    private static readonly Utility Water = Plants.Pair.Utilities[1];

    [Fact]
    public void A_maximum_duty_below_the_pinch_target_is_named()
    {
        static Case With(double most) => Plants.Pair with
        {
            Utilities = [Plants.Pair.Utilities[0] with { MaxDuty = most }, Plants.Pair.Utilities[1]],
        };

        Assert.Empty(Impossibility.Find(With(600)));
        Assert.Contains(
            "at least 600 kW of heating, but the \"maxDuty\" of Steam allows 599 kW",
            Assert.Single(Impossibility.Find(With(599))));
    }

    [Fact]
    public void A_flue_gas_that_leaves_colder_than_its_stream_enters_is_told_of_the_efficiency() => Assert.Matches(
        "cannot leave colder than the stream enters.*\"efficiency\"",
        Assert.Single(Impossibility.Find(Plants.Pair with
        {
            Streams = [new("Crude", Side.Cold, 260, 360, 0.6, 440)],
            Utilities = [new("Flue gas", Side.Hot, 1800, 180, 0.1, 250)],
        })));

    [Fact]
    public void A_target_beyond_every_partner_names_the_stream_and_the_periods()
    {
        var plant = Plants.Pair with
        {
            Periods = [Plants.Period("a", 1), Plants.Period("b", 1, ("C", new(Target: 195))),
                Plants.Period("c", 0, ("C", new(Target: 191)))],
        };

        Assert.Equal(
            "In period b, C cannot reach its target of 195 °C. That needs a partner at 205 °C or hotter, to keep the "
            + "minimum approach of 10 K, but Steam arrives at 200 °C. Add a hot utility that can serve it, or change "
            + "the target. The same holds in c.",
            Assert.Single(Impossibility.Find(plant)));
    }

    [Fact]
    public void Just_the_minimum_approach_is_enough_unless_it_is_zero()
    {
        var plant = Plants.Pair with { Streams = [new("C", Side.Cold, 40, 190, 1, Cp: 1)] };

        Assert.Empty(Impossibility.Find(plant));
        Assert.Contains(
            "infinite area", Only(plant with { MinApproach = 0, Streams = [plant.Streams[0] with { Target = 200 }] }));
    }

    [Fact]
    public void A_forbidden_match_is_named() =>
        Assert.Contains("the match with Steam is forbidden",
            Only(Plants.Pair with { Streams = [Plants.Pair.Streams[1]], Forbidden = [new("Steam", "C")] }));

    [Fact]
    public void A_utility_that_must_leave_too_warm_is_named() => Assert.Contains(
        "Water must leave at 145 °C, too warm for a stream that arrives at 150 °C",
        Only(Plants.Pair with { Streams = [Plants.Pair.Streams[0]], Utilities = [Water with { Target = 145 }] }));

    [Fact]
    public void Too_little_heat_above_the_hottest_utility_is_counted() => Assert.Contains(
        "C cannot reach its target: above 50 °C the hot streams fall 500 kW short, and the hottest utility, "
            + "Steam at 60 °C",
        Only(Plants.Pair with { Utilities = [Steam with { Supply = 60, Target = 60 }, Water] }));

    [Fact]
    public void Heat_with_nowhere_to_go_is_counted() => Assert.Contains(
        "H cannot reach its target: below 150 °C the cold streams fall 600 kW short, and there is no cold utility",
        Only(Plants.Pair with
        {
            Streams = [Plants.Pair.Streams[0], Plants.Pair.Streams[1] with { Cp = 5 }],
            Utilities = [Steam]
        }));

    /// <summary>
    /// Each case is built around a network that just works, with its utilities at the limit of their reach.
    /// </summary>
    [Fact]
    public void A_case_with_a_valid_network_is_never_called_impossible()
    {
        var random = new Random(1);
        double Step() => random.Next(3) == 0 ? 0 : Math.Round(random.NextDouble() * 40, 1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (approach, duty) = (0.1 + Step(), Math.Pow(10, random.Next(-3, 7)));
            var (coldIn, coldOut) = (Step(), 40 + Step());
            var hotOut = coldIn + approach + Step();
            var hotIn = Math.Max(hotOut, coldOut + approach) + Step();
            var (cooling, heating) = (Step() * duty / (hotIn - hotOut + 1), Step() / 40 * duty);
            var (hotEnd, coldEnd) =
                (hotOut - ((hotIn - hotOut) * cooling / duty), coldOut + ((coldOut - coldIn) * heating / duty));
            var plant = Plants.Pair with
            {
                MinApproach = approach,
                Streams = [new("H", Side.Hot, hotIn, hotEnd, 1, Duty: duty + cooling) { Limit = -273 },
                    new("C", Side.Cold, coldIn, coldEnd, 1, Duty: duty + heating) { Limit = 1e4 }],
                Utilities = [.. new[]
                {
                    Steam with { Supply = coldEnd + approach, Target = coldOut + approach },
                    Water with { Supply = hotEnd - approach, Target = hotOut - approach },
                }.Where((_, u) => (u == 0 ? heating : cooling) > 0)],
            };
            var units = Plants.PairDesign.Network.Exchangers.Zip([duty, heating, cooling])
                .Where(unit => unit.Second > 0).ToList();
            var design = new Design(new(1, [.. units.Select(unit => unit.First with { Area = 1e12 })]),
                [[.. units.Select(unit => unit.Second)]]);

            Assert.Empty(Verifier.Faults(plant, design));
            Assert.Empty(Impossibility.Find(plant));
        }
    }

    private static string Only(Case plant) => Assert.Single(Impossibility.Find(plant));
}
