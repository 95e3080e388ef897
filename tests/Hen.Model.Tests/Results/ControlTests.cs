using Hen.Model.Control;
using static Hen.Model.Tests.Plants;

namespace Hen.Model.Tests;

public class ControlTests
{
    /// <summary>
    /// E1's hot bypass, E2's cold bypass, the share of C that goes to E1, the kW/K of water, and the kW of steam.
    /// </summary>
    private static readonly double[] Settings = [0.3, 0, 0.6, 4, 500];

    [Theory]
    [InlineData("bypass of E1 on H", 0)]
    [InlineData("bypass of E2 on C", 1)]
    [InlineData("split of C to E1", 2)]
    [InlineData("Water valve of K", 3)]
    [InlineData("Steam valve of S", 4)]
    public void Gains_are_those_of_a_simulation_by_effectiveness_and_transfer_units(string valve, int setting)
    {
        var (duties, outlets) = Simulate(Settings);
        var plant = Pair with
        {
            MinApproach = 1,
            Streams =
            [
                new("H", Side.Hot, 180, outlets[0], 1, Cp: 10), new("G", Side.Hot, 150, outlets[1], 1, Cp: 15),
                new("C", Side.Cold, 40, outlets[2], 1, Cp: 20),
            ],
        };
        var network = Piped(
            plant, "E1 H C, E2 H C, E3 G C, K H Water, S Steam C",
            "'H': ['E1', 'E2', 'K'], 'G': ['E3'], 'C': ['E2', [['E1'], ['E3']], 'S']");
        double[] areas = [20, 10, 12, 4, 30];
        network = network with { Exchangers = [.. network.Exchangers.Zip(areas, (unit, a) => unit with { Area = a })] };
        Assert.Empty(Verifier.Faults(plant, new(network, [duties]) { Fractions = [[0.6, 0.4]] }));
        var layout = new NetworkLayout(plant, network);
        var point = new RunPoint(plant, network, layout, plant.Periods[0], 1, duties, [0.6, 0.4]);
        var instruments = new Instruments(plant, network, layout, [point]);
        var positions = new ValvePositions(instruments, point);
        var v = Array.FindIndex(instruments.Valves, one => one.Name == valve);

        var gains = SteadyGains.Of(instruments, positions)!;

        // Fully open, the water leaves at 20 °C, and the steam condenses all that its area can.
        var (intoCooler, intoHeater, water) = (outlets[0] + (duties[3] / 10), outlets[2] - (500.0 / 20), 1.0);
        for (var round = 0; round < 100; round++)
            water = Duty(2, 10, water, intoCooler - 10) / 10;
        var whole = setting switch { 3 => water, 4 => 20 * (1 - Math.Exp(-15.0 / 20)) * (200 - intoHeater), _ => 1 };
        var moved = Simulate([.. Settings.Select((value, i) => i == setting ? value + (1e-7 * whole) : value)]).Outlets;
        double[] kelvinPerKilowatt = [-1.0 / 10, -1.0 / 15, 1.0 / 20];
        Assert.Equal(Settings[setting] / whole, positions.States[v].Position!.Value, 1e-5);
        Assert.All([0, 1, 2], t =>
            Assert.Equal((moved[t] - outlets[t]) / 1e-7, gains[t][v] * kelvinPerKilowatt[t], 1e-3));
        Assert.Contains(gains, row => Math.Abs(row[v]) > 10);
    }

    [Fact]
    public void Heaters_and_coolers_hold_their_streams_and_a_network_without_spare_area_has_no_reserve()
    {
        var targets = Described(Pair, PairDesign).Control!.Targets;

        Assert.Equal(["Water valve of Cooler", "Steam valve of Heater"], targets.Select(loop => loop.Valve!.Name));
        Assert.Equal(800.0 / 20, targets[1].Gain!.Value, 1e-3);
        Assert.All(targets, loop =>
        {
            var stop = Assert.Single(loop.Saturations);
            Assert.Equal((1, 1, 1), (loop.Valve!.Least, loop.Valve.Most, loop.RelativeGain));
            Assert.Equal((ValveStop.FullyOpen, "nominal", 0), (stop.Stop, stop.Unheld.Single(), stop.Takeover.Count));
        });
    }

    [Fact]
    public void One_exchanger_between_two_streams_holds_only_one_of_them()
    {
        var plant = Pair with { Streams = [Pair.Streams[0], Pair.Streams[1] with { Target = 90 }] };

        var targets = Described(plant, Lone(plant, new("E1", "H", "C", Area: 80), 1000)).Control!.Targets;

        Assert.Equal("bypass of E1 on H", targets[0].Valve!.Name);
        Assert.Null(targets[1].Valve);
        Assert.Equal(["H"], targets[1].TiedTo!);
    }

    [Fact]
    public void Two_exchangers_between_the_same_two_streams_do_no_better()
    {
        var plant = Pair with { Streams = [Pair.Streams[0], Pair.Streams[1] with { Target = 90 }] };
        var design = new Design(Piped(plant, "E1 H C, E2 H C", "'H': ['E1', 'E2'], 'C': ['E2', 'E1']"), [[500, 500]])
            .With(0, unit => unit with { Area = 30 }).With(1, unit => unit with { Area = 60 });

        Assert.Single(Described(plant, design).Control!.Targets, loop => loop.Valve is null);
    }

    [Fact]
    public void Where_the_heater_is_shut_the_bypass_takes_over()
    {
        var control = Described(Seasons, SeasonsDesign).Control!;

        // In the cold period the heater could give 20 (1 − e^−0.5) (200 − 80) = 944.3 kW.
        var (valve, stop) = (control.Targets[1].Valve!, Assert.Single(control.Targets[1].Saturations));
        Assert.Equal(("Steam valve of Heater", 0), (valve.Name, valve.Least));
        Assert.Equal(800 / (20 * (1 - Math.Exp(-0.5)) * 120), valve.Most, 1e-5);
        Assert.Equal((ValveStop.Shut, 1, 0.25, "mild"), (stop.Stop, stop.Points, stop.Share, stop.Where.Single()));
        Assert.Equal(["bypass of E1 on H"], stop.Takeover);
        Assert.Empty(stop.Unheld);
        Assert.Contains(control.OtherValves, other => other is { Name: "bypass of E1 on H", Least: 0, Most: > 0.1 });
    }

    [Fact]
    public void No_valve_takes_over_if_it_would_drive_another_into_its_stop()
    {
        // The cooler has just the area for the mild period, so it cannot take what a bypass would leave in H.
        var design = SeasonsDesign.With(2, unit => unit with { Area = 400 / (0.5 * LogMean(70, 40)) });

        var stop = Assert.Single(Described(Seasons, design).Control!.Targets[1].Saturations);

        Assert.Equal((0, "mild"), (stop.Takeover.Count, stop.Unheld.Single()));
    }

    [Fact]
    public void Cooling_water_that_may_not_get_warmer_leaves_the_target_to_a_bypass()
    {
        var plant = Seasons with { Utilities = [Pair.Utilities[0], Pair.Utilities[1] with { Limit = 20 }] };
        var result = Described(plant, SeasonsDesign);

        var valve = result.Control!.Targets[0].Valve!;

        Assert.Equal("bypass of Cooler on H", valve.Name);
        Assert.Equal(
            [valve.Most, valve.Least],
            result.Periods.Select(period => period.Exchangers["Cooler"].Bypass!.Value));
    }

    [Fact]
    public void A_utility_at_its_maximum_is_a_stop()
    {
        var plant = Seasons with { Utilities = [Pair.Utilities[0] with { MaxDuty = 800 }, Pair.Utilities[1]] };

        var stops = Described(plant, SeasonsDesign).Control!.Targets[1].Saturations;

        Assert.Equal(["cold"], stops.Single(stop => stop.Stop == ValveStop.SupplyLimit).Where);
    }

    [Fact]
    public void A_condensing_stream_is_held_to_its_duty_by_flooding()
    {
        // All of the area would pass 0.5 × 50 × (120 − 80) = 1,000 kW to a stream that boils, and is soft.
        var plant = Pair with
        {
            Streams =
            [
                new("H", Side.Hot, 120, 120, 1, Duty: 600), new("C", Side.Cold, 80, 80, 1, Duty: 900) { Soft = true },
            ],
        };

        var loop = Assert.Single(Described(plant, Lone(plant, new("E1", "H", "C", Area: 50), 600)).Control!.Targets);

        Assert.Equal((TargetKind.Duty, "flooding of E1 on H", 0.6), (loop.Kind, loop.Valve!.Name, loop.Valve.Most));
        Assert.Equal(1000, loop.Gain!.Value, 0.01);
    }

    [Fact]
    public void A_heat_pump_needs_a_valve_for_its_balance_and_a_tank_does_not()
    {
        var targets = Described(StoragePlant.Case, StoragePlant.Design).Control!.Targets;

        Assert.Equal(
            ["W: HP (evaporator) valve of E1", "C: Steam valve of S", "HP: HP (condenser) valve of E2"],
            targets.Select(loop => $"{loop.Name}: {loop.Valve?.Name}"));
    }

    [Fact]
    public void Travel_covers_the_sample_and_gains_are_taken_at_a_few_points()
    {
        PointResult[] samples = [.. Enumerable.Range(0, 100).Select(k => PointResult.Of(
            Pair, SeasonsDesign.Network,
            new("nominal", new Dictionary<string, StreamOverride> { ["C"] = new(Target: 80 + (0.4 * k)) }),
            0.01, [800, 8 * k, 200], null))];

        var control = DesignResults.Describe(Header with { Samples = samples }, Pair, SeasonsDesign.In(..1)).Control!;

        Assert.Equal((101, 24, 0), (control.Points, control.GainPoints, control.Targets[1].Valve!.Least));
        Assert.Equal(["sample 1"], Assert.Single(control.Targets[1].Saturations).Where);
    }

    [Fact]
    public void An_assignment_is_the_best_of_all()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var (rows, columns) = (random.Next(1, 5), random.Next(1, 5));
            var scores = Matrix.Of(rows, columns, (_, _) => Math.Max(0, random.Next(-3, 9)));
            double Most(int row, int taken) => row == rows ? 0 : Enumerable.Range(0, columns)
                .Where(column => ((taken >> column) & 1) == 0)
                .Select(column => scores[row][column] + Most(row + 1, taken | (1 << column)))
                .Append(Most(row + 1, taken)).Max();

            var chosen = Assignment.Best(scores, columns);

            Assert.Distinct(chosen.Where(column => column >= 0));
            Assert.Equal(Most(0, 0), chosen.Select((column, row) => column < 0 ? 0 : scores[row][column]).Sum());
        }
    }

    /// <summary>In the mild period C needs only 600 kW, which is less than E1 can give.</summary>
    internal static Case Seasons => Pair with
    {
        Periods = [Period("cold", 3), Period("mild", 1, ("C", new(Target: 70)))],
    };

    internal static Design SeasonsDesign =>
        PairDesign.With(1, unit => unit with { Area = 20 }).With(2, unit => unit with { Area = 16 }) with
        {
            Duties = [[800, 800, 200], [600, 0, 400]],
        };

    /// <summary>Of a counter-current exchanger, from its UA, its two flows and the difference of its inlets.</summary>
    private static double Duty(double size, double one, double other, double difference)
    {
        var (least, ratio) = (Math.Min(one, other), Math.Min(one, other) / Math.Max(one, other));
        var decay = Math.Exp(-size / least * (1 - ratio));
        return (1 - decay) / (1 - (ratio * decay)) * least * difference;
    }

    /// <summary>H passes E1, E2 and K, and G passes E3. C passes E2, then E1 beside E3, and then S.</summary>
    private static (double[] Duties, double[] Outlets) Simulate(double[] settings)
    {
        var (first, second) = (0.0, 0.0);
        for (var round = 0; round < 100; round++)
        {
            first = Duty(10, 10 * (1 - settings[0]), 20 * settings[2], 180 - (40 + (second / 20)));
            second = Duty(5, 10, 20 * (1 - settings[1]), 180 - (first / 10) - 40);
        }
        var third = Duty(6, 15, 20 * (1 - settings[2]), 150 - (40 + (second / 20)));
        var cooled = Duty(2, 10, settings[3], 180 - ((first + second) / 10) - 10);
        var heated = first + second + third + settings[4];
        return (
            [first, second, third, cooled, settings[4]],
            [180 - ((first + second + cooled) / 10), 150 - (third / 15), 40 + (heated / 20)]);
    }
}
