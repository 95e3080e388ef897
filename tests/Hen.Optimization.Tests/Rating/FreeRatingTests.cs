using Hen.Optimization.Rating;
using static Hen.Optimization.Tests.HandWorked;

namespace Hen.Optimization.Tests;

public sealed class FreeRatingTests
{
    [Fact]
    public void Branches_mix_at_unequal_temperatures_where_even_mixing_cannot_run()
    {
        // B's 200 kW at 70 °C need half of C's flow to stay below 60 °C. The other half then reaches 140 °C.
        var plant = Pair with
        {
            Streams = [new("A", Side.Hot, 150, 150, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                new("C", Side.Cold, 20, 100, 1, Cp: 10) { Limit = 150 }],
        };
        var stages = new Network(1, [new("E1", "A", "C", 1), new("E2", "B", "C", 1)]);

        var paths = Rate(plant, Paths.Written(plant, stages));

        Assert.Equal(DesignStatus.Infeasible, Rate(plant, stages).Status);
        Assert.Equal(0.5, paths.Periods[0].Splits!["C"][0][0], 1e-5);
    }

    [Fact]
    public void A_split_that_no_fractions_can_run_is_proven_to_fail()
    {
        var plant = Pair with
        {
            Streams = [new("A", Side.Hot, 149, 149, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                new("C", Side.Cold, 20, 100, 1, Cp: 10)],
        };

        var result = Rate(plant, Paths.Written(plant, new(1, [new("E1", "A", "C", 1), new("E2", "B", "C", 1)])));

        Assert.Equal(DesignStatus.Infeasible, result.Status);
    }

    [Fact]
    public void Nested_splits_are_rated_with_a_list_of_fractions_for_each()
    {
        // Shared evenly, three exchangers of 10 m² act as one of 30 m², which recovers 750 kW.
        var network = FreeNetworks.Parse(Pair, """
            {"exchangers": [{"name": "E1", "hot": "H", "cold": "C", "area": 10},
              {"name": "E2", "hot": "H", "cold": "C", "area": 10}, {"name": "E3", "hot": "H", "cold": "C", "area": 10},
              {"name": "S", "hot": "steam", "cold": "C"}, {"name": "K", "hot": "H", "cold": "water"}],
             "paths": {"H": [[["E1"], [[["E2"], ["E3"]]]], "K"], "C": [[["E1"], ["E2"], ["E3"]], "S"]}}
            """);

        var period = Rate(Pair, network).Periods[0];

        Assert.Equal(250, period.Duties["S"], 1e-3);
        Assert.Equal(
            [0.33, 0.67, 0.5, 0.5], period.Splits!["H"].SelectMany(split => split).Select(f => Math.Round(f, 2)));
    }

    [Fact]
    public void An_exchanger_that_stands_in_the_way_is_shut_off()
    {
        // For E2 to run, E1 must leave H at 130 °C or more, which gives up 700 kW to gain less than 200.
        var plant = Pair with { Streams = [.. Pair.Streams, new("D", Side.Cold, 120, 140, 2, Cp: 10)] };
        var network = FreeNetworks.Parse(plant, """
            {"exchangers": [{"name": "E1", "hot": "H", "cold": "C"}, {"name": "E2", "hot": "H", "cold": "D"},
              {"name": "S", "hot": "steam", "cold": "C"}, {"name": "T", "hot": "steam", "cold": "D"},
              {"name": "K", "hot": "H", "cold": "water"}],
             "paths": {"H": ["E1", "E2", "K"], "C": ["E1", "S"], "D": ["E2", "T"]}}
            """);

        var duties = Rate(plant, network).Periods[0].Duties;

        Assert.Equal((900, 0), (Math.Round(duties["E1"], 4), duties["E2"]));
    }

    [Fact]
    public void The_approach_holds_at_a_dew_point_and_a_soft_stream_vents_the_rest()
    {
        // Below the dew point C gets 400 kW, up to 90 °C. The vapour has 100 kW above it.
        var vapour = Pair.Streams[0] with
        {
            Cp = null,
            Target = 100,
            Soft = true,
            Segments = [new(100, Cp: 2), new(100, Duty: 2000)],
        };
        var plant = Pair with { Streams = [vapour, Pair.Streams[1]] };

        var result = Rate(plant, Paths.Written(plant, new(1, [new("E1", "H", "C", 1), Heater])));

        Assert.Equal(500, result.Periods[0].Duties["E1"], 1e-3);
    }

    /// <summary>As OpenPinch rates them, to the 0.1 % that their data allow.</summary>
    [Theory]
    [InlineData("ciric-floudas-5s", 17_519)]
    [InlineData("akpomiemie-smith-6s", 14_456)]
    [InlineData("crude-13s-retrofit", 68_666)]
    public void Todays_plants_need_the_heating_that_is_known_for_them(string name, double heating)
    {
        var plant = CaseFile.Read(Repository.Example(name));

        var result = Baseline.Rate(plant, null, TestContext.Current.CancellationToken);

        Assert.Equal(heating, result.Utilities.Where(u => u.Kind == Side.Hot).Sum(u => u.MeanDuty), 1e-3 * heating);
    }

    [Fact]
    public void Areas_that_are_too_small_together_are_told_together_with_the_margin()
    {
        // The heater needs 10 ln 3 = 10.99 m² and the cooler 13.10 m². What is added counts for 1 / 1.1.
        var today = new Network(1, [Heater with { Area = 10 }, Cooler with { Area = 10 }]);

        var result = Baseline.Rate(
            Pair with { Existing = today, AreaMargin = 0.1 }, null, TestContext.Current.CancellationToken);

        Assert.Equal(DesignStatus.Infeasible, result.Status);
        Assert.Equal(
            "No one exchanger can make up for it. It would run every period with 1.09 m² more in heater (11 %) and "
            + "3.41 m² more in cooler (34 %).",
            result.Messages[1]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Sized_networks_of_real_streams_run_at_no_more_than_the_cost_they_were_sized_for(double spare)
    {
        var rated = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var plant = RandomPlants.Free(seed, 6);
            foreach (var design in FreeNetworks.SizedFor(plant, 2))
            {
                // Spare area can be more than the temperature limits let an exchanger be turned down from.
                var larger = design with { Network = FreeNetworks.WithSpareArea(design.Network, spare) };
                if (Verifier.Faults(plant, larger).Count > 0)
                    continue;
                var (result, sized) = (Rate(plant, larger.Network), Costs.Of(plant, design));
                Assert.True(result.OperatingCost <= sized.Operating + (1e-5 * sized.Magnitude), $"Seed {seed}");
                rated++;
            }
        }
        Assert.InRange(rated, 40, int.MaxValue);
    }

    [Fact]
    public void Cutting_plain_streams_into_segments_changes_no_rating_under_the_log_mean()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var plant = RandomPlants.Draw(seed, 5) with
            {
                Structure = NetworkStructure.Free,
                MeanTemperatureDifference = MeanKind.Log,
                Periods = [Period.Nominal],
            };
            foreach (var design in FreeNetworks.SizedFor(plant, 2))
            {
                var network = FreeNetworks.WithSpareArea(design.Network, 0.2 * (seed % 3));

                var (whole, cut) = (Rate(plant, network), Rate(Twins.CutIntoSegments(plant), network));

                Assert.Equal(whole.OperatingCost!.Value, cut.OperatingCost!.Value, 1e-6 * whole.TotalAnnualCost!.Value);
            }
        }
    }

    /// <summary>Without spare area no heater or cooler can take more, so other fractions gain nothing.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 3)]
    public void Writing_stages_as_paths_never_makes_a_rating_dearer(double spare, int leastCheaper)
    {
        var cheaper = 0;
        for (var seed = 0; seed < 25; seed++)
        {
            var (plant, design) = RandomNetworks.Make(seed, spare, mostPerSide: 4);

            var (stages, paths) = (Rate(plant, design.Network), Rate(plant, Paths.Written(plant, design.Network)));

            Assert.True(paths.OperatingCost <= stages.OperatingCost + (1e-7 * stages.TotalAnnualCost), $"Seed {seed}");
            cheaper += paths.OperatingCost < 0.9999 * stages.OperatingCost ? 1 : 0;
        }
        Assert.InRange(cheaper, leastCheaper, 25);
    }

    private static DesignResult Rate(Case plant, Network network) =>
        NetworkRating.Run(plant, network, TestContext.Current.CancellationToken);
}
