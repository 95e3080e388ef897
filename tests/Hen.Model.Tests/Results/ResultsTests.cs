using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hen.Model.Tests;

public class ResultsTests
{
    [Fact]
    public void Costs_gap_and_temperatures_match_the_hand_calculation()
    {
        var capital = 3000 + (100 * Plants.PairDesign.Network.Exchangers.Sum(unit => unit.Area!.Value));

        var result = DesignResults.Describe(Plants.Header with { LowerBound = 50_000 }, Plants.Pair, Plants.PairDesign);

        Assert.Empty(Verifier.Faults(Plants.Pair, Plants.PairDesign));
        Assert.Equal(82_000, result.OperatingCost);
        Assert.Equal(capital, result.CapitalCost!.Value, 6);
        Assert.Equal(82_000 + capital, Costs.Of(Plants.Pair, Plants.PairDesign).Total, 6);
        Assert.Equal(1 - (50_000 / (82_000 + capital)), result.Gap!.Value, 12);
        Assert.Equal(
            new(150, 70, 40, 80, 1, 1, 1)
            {
                Control = ExchangerControl.None,
                Bypass = 0,
                BypassSide = Side.Hot,
                HotExit = 70,
                ColdExit = 80,
                Approach = 30,
            },
            result.Periods[0].Exchangers["E1"]);
        Assert.Equal(new MeanTargets(600, 0), result.Targets);
    }

    [Theory]
    [InlineData(1.01)]
    [InlineData(2)]
    [InlineData(50)]
    public void The_bypass_gives_the_duty_by_the_effectiveness_formula(double oversize)
    {
        var design = Plants.PairDesign.With(0, unit => unit with { Area = unit.Area * oversize });

        var state = DesignResults.Describe(Plants.Header, Plants.Pair, design).Periods[0].Exchangers["E1"];

        var (bypassed, other) = state.BypassSide == Side.Hot ? (10, 20) : (20, 10);
        var through = bypassed * (1 - state.Bypass!.Value);
        var (units, ratio) = (0.5 * design.Network.Exchangers[0].Area!.Value / through, through / other);
        var decay = Math.Exp(-units * (1 - ratio));
        Assert.Equal(800, (1 - decay) / (1 - (ratio * decay)) * through * (150 - 40), tolerance: 1e-3);
        Assert.Equal(1 / oversize, state.AreaUsed, 6);
    }

    [Fact]
    public void A_datasheet_is_that_of_the_period_which_needs_the_most_area()
    {
        var plant = Plants.Pair with
        {
            Streams = [new("H", Side.Hot, 150, 60, 1, 10) { Fouling = 0.5 }, new("C", Side.Cold, 20, 110, 1, 10)],
            ExchangerCost = new(1000, 100, 1) { Type = ExchangerType.ShellAndTube },
            Periods =
            [
                Plants.Period("large and wide", 9, ("H", new(250, 160, 20)), ("C", new(Cp: 20))),
                Plants.Period("tight", 1),
            ],
        };
        var design = Plants.Lone(plant, new("E", "H", "C", Area: 63) { Shells = 3 }, 1800, 900);

        var sheet = Plants.Described(plant, design).Exchangers[0].Datasheet!;

        Assert.Equal(
            (ExchangerType.ShellAndTube, 3, 63, "tight", false, 900),
            (sheet.Type, sheet.Shells, sheet.Area, sheet.Period, sheet.IsCriticalPoint, sheet.Duty));
        Assert.Equal(
            [40, 0.897945, 0.5, 0.4],
            new[] { sheet.MeanDifference, sheet.Correction, sheet.UClean, sheet.UFouled }
                .Select(x => Math.Round(x, 6)));
        Assert.Equal(new("H", 150, 60, 10, 0) { Share = 1 }, sheet.Hot);
        Assert.Equal(new("C", 20, 110, 10, 0) { Share = 1 }, sheet.Cold);
    }

    [Fact]
    public void Only_what_is_bought_has_a_datasheet_which_gives_the_flow_of_steam()
    {
        var plant = Plants.Pair with { Existing = Plants.PairDesign.With(1, unit => unit with { Area = 5 }).Network };

        var sheets = Plants.Described(plant, Plants.PairDesign).Exchangers.Select(unit => unit.Datasheet).ToList();

        Assert.Equal((null, null), (sheets[0], sheets[2]));
        Assert.Equal(new("Steam", 200, 200, null, 800), sheets[1]!.Hot with { TonnesPerHour = null });
        Assert.Equal(3.6 * 800 / 1939.67, sheets[1]!.Hot.TonnesPerHour!.Value, 1e-5);
    }

    [Fact]
    public void Critical_points_take_their_share_of_the_operating_cost()
    {
        var point = new PointResult(
            "nominal", new Dictionary<string, StreamOverride> { ["H"] = new(Cp: 0) }, 0.25,
            new Dictionary<string, double> { ["Heater"] = 1600 });

        var result = DesignResults.Describe(
            Plants.Header with { CriticalPoints = [point] }, Plants.Pair, Plants.PairDesign);

        Assert.Equal((0.75 * 82_000) + (0.25 * 160_000), result.OperatingCost);
        var steam = result.Utilities[0];
        Assert.Equal(("Steam", 1000, 1600, 100_000), (steam.Name, steam.MeanDuty, steam.PeakDuty, steam.Cost));
    }

    [Fact]
    public void The_file_keeps_required_nulls_and_drops_the_others()
    {
        var point = new PointResult(
            "nominal", new Dictionary<string, StreamOverride> { ["H"] = new(Supply: 151) }, 0,
            new Dictionary<string, double>());
        var result = DesignResults.Describe(
            Plants.Header with { CriticalPoints = [point] }, Plants.Pair, Plants.PairDesign);
        using var file = new MemoryStream();

        HenJson.Write(file, result);

        var json = JsonNode.Parse(file.ToArray())!.AsObject();
        Assert.Equal(("feasible", "timeLimit"), ((string?)json["status"], (string?)json["stopReason"]));
        Assert.True(json.ContainsKey("lowerBound") && json["lowerBound"] is null);
        Assert.False(json["network"]!["exchangers"]![1]!.AsObject().ContainsKey("stage"));
        Assert.Equal("""{"H":{"supply":151}}""", json["criticalPoints"]![0]!["streams"]!.ToJsonString());
        Assert.Equivalent(
            result, JsonSerializer.Deserialize<DesignResult>(file.ToArray(), HenJson.Options), strict: true);
        Assert.Equivalent(result.Network, NetworkFile.Parse(file.ToArray(), "result", Plants.Pair), strict: true);
    }

    [Fact]
    public void A_file_with_paths_is_of_format_two_and_gives_its_design_back()
    {
        using var file = new MemoryStream();

        HenJson.Write(file, DesignResults.Describe(Plants.Header, Plants.Pair, Plants.NestedDesign));

        var json = JsonNode.Parse(file.ToArray())!;
        var result = json.Deserialize<DesignResult>(HenJson.Options)!;
        Assert.Equal((2, null), ((int)json["formatVersion"]!, json["network"]!["stages"]));
        Assert.Equal("""[[["E1",[["E2"],["S1"]]],["E3"],[]],"S2"]""", json["network"]!["paths"]!["C"]!.ToJsonString());
        Assert.Equal("""{"C":[[0.5,0.25,0.25],[0.5,0.5]]}""", json["periods"]![0]!["splits"]!.ToJsonString());
        Assert.Equal(Plants.NestedDesign.Fractions![0], Paths.InOrder(Plants.Pair, result.Periods[0].Splits));
        Assert.All([result.Network, NetworkFile.Parse(file.ToArray(), "result", Plants.Pair)], network => Assert.Equal(
            json["network"]!.ToJsonString(), JsonSerializer.Serialize(network, HenJson.Options)));
    }

    [Fact]
    public void A_stored_result_that_lacks_newer_fields_gets_their_defaults()
    {
        var result = JsonSerializer.Deserialize<DesignResult>(
            """{"status": "unknown", "stopReason": "cancelled"}""", HenJson.Options)!;

        Assert.Equal(1, result.FormatVersion);
        Assert.Empty(result.Utilities);
    }
}
