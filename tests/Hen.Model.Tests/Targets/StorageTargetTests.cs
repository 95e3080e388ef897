namespace Hen.Model.Tests;

public class StorageTargetTests
{
    /// <summary>Kemp's four-stream batch, with ten times its flows.</summary>
    private static readonly Case Batch = Table.Read("""
        Name,Supply [°C],Target [°C],CP [kW/K],Start [h],End [h]
        C1,20,135,100,5,7
        H2,170,60,40,2.5,10
        C3,80,140,80,0,5
        H4,150,30,30,3,8
        """);

    /// <summary>A vapour gives 600 kW at 60 °C, and a reboiler needs 1,000 kW at 80 °C.</summary>
    private static readonly Case Column = Plants.Pair with
    {
        Streams = [new("H", Side.Hot, 60, 60, 1, Duty: 600), new("C", Side.Cold, 80, 80, 1, Duty: 1000)],
    };

    [Fact]
    public void Ideal_storage_brings_the_batch_down_to_its_time_average()
    {
        var (apart, stored) = (Pinch.MeanTargets(Batch), Pinch.MeanTargets(TimeAverage.CaseOf(Batch)));

        Assert.Equal([1980, 2380, 200, 600], new[] { apart, stored }
            .SelectMany(one => new[] { one.MinHotUtility, one.MinColdUtility }).Select(duty => Math.Round(duty, 6)));
    }

    [Fact]
    public void Hours_count_before_weights()
    {
        var plant = Batch with { Periods = [.. Batch.Periods.Select(period => period with { Weight = 1 })] };

        Assert.Equal(200, Pinch.MeanTargets(TimeAverage.CaseOf(plant)).MinHotUtility, 6);
    }

    /// <summary>H starts anywhere from 100 to 200 °C. Above 140 °C it then has a mean of 10 × 60² / 200 kW.</summary>
    [Fact]
    public void A_year_of_different_temperatures_is_averaged_level_by_level()
    {
        var plant = Plants.Pair with
        {
            Streams = [Plants.Pair.Streams[0], new("C", Side.Cold, 130, 130, 1, Duty: 500)],
            Periods = [.. Enumerable.Range(0, 8760).Select(hour =>
                Plants.Period($"{hour}", 1, ("H", new(Supply: 100 + (100 * (hour + 0.5) / 8760)))))],
        };

        var mean = TimeAverage.CaseOf(plant);

        Assert.Equal(500 - 180, Pinch.MeanTargets(mean).MinHotUtility, tolerance: 0.1);
        Assert.InRange(mean.Streams[0].Segments!.Count, 2, 100);
    }

    [Fact]
    public void A_pump_delivers_its_source_and_its_power_across_both_approaches()
    {
        var cop = 0.5 * (90 + 273.15) / (90 - 50);

        var pump = Assert.Single(PumpTargets.Of(Column));

        Assert.Equal((50, 90, Math.Round(cop, 3)), (pump.Evaporator, pump.Condenser, pump.Cop));
        Assert.Equal(600 / (1 - (1 / cop)), pump.Duty, tolerance: 0.01);
    }

    /// <summary>OpenPinch's guide finds a COP of 2.847 between 119.7 and 226 °C.</summary>
    [Fact]
    public void A_larger_pump_needs_a_larger_lift_and_has_the_offers_performance()
    {
        const string streams = "F1,20,180,20\nF2,250,40,15\nF3,140,230,30\nF4,200,80,25";
        var plant = Table.Read($"Name,Ts [°C],Tt [°C],CP [kW/K]\n{streams}") with
        {
            HeatPumps = [new("HP", 100, 200, 1, CostLaw.Free) { Carnot = 0.6065, Contribution = 1 }],
        };

        var sizes = PumpTargets.Of(plant);

        Assert.Equal([187.5, 375, 562.5, 750], sizes.Select(size => size.Duty));
        Assert.Equal(sizes.OrderByDescending(size => size.Cop), sizes);
        Assert.Equal(
            (119.7, 226, 2.85), (Math.Round(sizes[3].Evaporator, 1), sizes[3].Condenser, Math.Round(sizes[3].Cop, 2)));
    }

    [Fact]
    public void Nothing_is_suggested_where_no_heat_is_to_spare()
    {
        var suggested = Suggestions.For(Plants.Pair with { Streams = [Column.Streams[1]] });

        Assert.Equal((0, 0), (suggested.HeatPumps.Count, suggested.Loops.Count));
    }

    /// <summary>By day 1,000 kW are spare from 100 to 50 °C, and by night as much is needed from 30 to 80 °C.</summary>
    [Fact]
    public void A_suggested_tank_lies_between_what_fills_it_and_what_empties_it()
    {
        var plant = Table.Read("Name,Ts [°C],Tt [°C],CP [kW/K],Start [h],End [h]\nH,100,50,20,0,12\nC,30,80,20,12,24");

        var tank = Assert.Single(Suggestions.For(plant).Loops);

        Assert.InRange(tank.Duty, 480, 500);
        Assert.True(tank.Low.Holds(40) && tank.High.Holds(90) && tank.Low.Max < tank.High.Min, $"{tank}");
    }

    [Fact]
    public void The_brewerys_first_pump_recompresses_its_kettles_vapour_and_the_next_lies_elsewhere()
    {
        var plant = Table.Read(File.ReadAllText(Repository.PathOf("examples/brewery.csv")), "!");

        var pumps = Suggestions.For(plant).HeatPumps;

        Assert.True(pumps[0].Low.Holds(96) && pumps[0].High.Holds(104), $"{pumps[0]}");
        var offered = new HeatPump("MVR", pumps[0].Low, pumps[0].High, 1, CostLaw.Free);
        var next = Suggestions.For(plant with { HeatPumps = [offered] }).HeatPumps;
        Assert.Equal(pumps.Skip(1), next);
        Assert.Contains(next, booster => booster.Low.Holds(28) && booster.High.Holds(84));
    }
}
