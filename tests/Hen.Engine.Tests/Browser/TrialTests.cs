using System.Text;
using System.Text.Json;
using Hen.Coordinator.Dashboard;

namespace Hen.Engine.Tests;

public sealed class TrialTests
{
    /// <summary>H gives 1,000 kW and C takes 1,600. With no approach, the last kW would need endless area.</summary>
    private static readonly Case Pair = WorkbenchTests.Pair with { MinApproach = 0.1, ExchangerCost = new(0, 400, 1) };

    private static readonly Network Today =
        Piped(null, new("S", "Steam", "C", Area: 40), new("K", "H", "Water", Area: 40));

    [Fact]
    public void A_new_exchanger_gets_its_cheapest_area_while_the_others_keep_theirs()
    {
        var trial = Try(Pair, Piped("N", [.. Today.Exchangers, new("N", "H", "C")]), "\"new\"");

        var area = trial.Network.Exchangers[2].Area!.Value;
        Assert.Equal(
            Today.Exchangers.Select(unit => unit with { Shells = 1, Type = ExchangerType.CounterCurrent }),
            trial.Network.Exchangers.Take(2));
        foreach (var other in new[] { 0.9 * area, 1.1 * area })
        {
            var network = Piped("N", [.. Today.Exchangers, new("N", "H", "C", Area: other)]);
            Assert.True(Try(Pair, network, "false").TotalAnnualCost > trial.TotalAnnualCost);
        }
    }

    [Fact]
    public void A_network_that_fails_in_one_period_has_no_cost_and_shows_the_other()
    {
        var rush = new Period("rush", 1, new Dictionary<string, StreamOverride> { ["C"] = new(Cp: 2000) });

        var trial = Try(Pair with { Periods = [rush, Period.Nominal with { Weight = 3 }] }, Today, "false");

        Assert.Null(trial.TotalAnnualCost);
        Assert.Contains("fails in 1 of 2 periods (50 %), which are 25 % of the year. That is proven.", trial.Views);
        Assert.Contains("<td>1,600</td>", trial.Views);
    }

    [Fact]
    public void A_move_without_a_move_cost_has_its_cost_and_names_its_rule()
    {
        var plant = Pair with { Existing = Piped("N", [.. Today.Exchangers, new("N", "H", "C", Area: 10)]) };
        var moved = plant.Existing with
        {
            Paths = new Dictionary<string, IReadOnlyList<PathStep>>(plant.Existing.Paths!)
            {
                ["C"] = [PathStep.Through("S"), PathStep.Through("N")],
            },
        };

        var (broken, lifted) =
            (Try(plant, moved, "true"), Try(plant with { Retrofit = new() { MoveCost = 0 } }, moved, "true"));

        Assert.Contains("retrofit.moveCost", Assert.Single(broken.Broken));
        Assert.Equal("The network breaks a rule of the case.", broken.Verdict);
        Assert.Empty(lifted.Broken);
        Assert.Equal(lifted.TotalAnnualCost!.Value, broken.TotalAnnualCost!.Value, 3);
    }

    [Theory]
    [InlineData("the budget is 1,000")]
    [InlineData("N is locked")]
    [InlineData("one shell has at most 30 m²")]
    public void A_size_that_breaks_a_rule_has_its_cost_and_names_the_rule_until_it_is_chosen_anew(string rule)
    {
        var today = new Exchanger("N", "H", "C", Area: 10) { Locked = rule.Contains("locked") };
        var plant = Pair with
        {
            Economics = new() { Years = 1 },
            Limits = new() { Investment = rule.Contains("budget") ? 1000 : null },
            ExchangerCost = Pair.ExchangerCost with { MaxArea = rule.Contains("shell") ? 30 : null },
            Existing = Piped("N", [.. Today.Exchangers, today]),
        };
        var enlarged = Piped("N", [.. Today.Exchangers, new("N", "H", "C", Area: 40)]);
        var unruled = Pair with { Existing = Piped("N", [.. Today.Exchangers, today with { Locked = false }]) };

        var (trial, resized) = (Try(plant, enlarged, "\"new\""), Try(plant, enlarged, "true"));

        Assert.Contains(rule, Assert.Single(trial.Broken));
        Assert.Equal(40, trial.AreasToOrder[2]);
        Assert.Equal(Try(unruled, enlarged, "false").TotalAnnualCost!.Value, trial.TotalAnnualCost!.Value, 3);
        Assert.Empty(resized.Broken);
        Assert.NotNull(resized.TotalAnnualCost);
    }

    [Theory]
    [InlineData("true")]
    [InlineData("\"new\"")]
    public void An_exchanger_without_an_area_gets_the_shells_that_it_needs(string resize)
    {
        var plant = Pair with
        {
            ExchangerCost = new(100, 40, 1) { Type = ExchangerType.ShellAndTube, MaxArea = 50 },
            MinApproach = 10,
        };

        var trial = Try(plant, Piped("N", [.. Today.Exchangers, new("N", "H", "C")]), resize);

        // H leaves near 50 °C and C near 90 °C, a cross that one shell cannot do.
        Assert.Empty(trial.Broken);
        Assert.InRange(trial.Network.Exchangers[2].Shells!.Value, 2, 4);
    }

    [Fact]
    public void Resizing_keeps_a_budget_that_cannot_also_pay_for_enlarging()
    {
        // Either area would pay, but the budget covers only one of their fixed charges.
        var plant = Pair with
        {
            Streams = [.. Pair.Streams, .. Pair.Streams.Select(stream => stream with { Name = $"{stream.Name}2" })],
            ExchangerCost = new(5000, 100, 1),
            Economics = new() { Years = 1 },
            Limits = new() { Investment = 8000 },
            Existing = new(1, [
                .. Today.Exchangers, new("S2", "Steam", "C2", Area: 40), new("K2", "H2", "Water", Area: 40),
                new("Old", "H", "C", 1, 5)]),
        };

        var trial = Try(plant, new(1, [.. plant.Existing.Exchangers, new("N", "H2", "C2", 1)]), "true");

        Assert.Empty(trial.Broken);
        Assert.Equal(5, trial.Network.Exchangers[^2].Area);
        Assert.Equal((8000 - 5000) / 100, trial.Network.Exchangers[^1].Area!.Value, 0.1);
    }

    private static Network Piped(string? match, params Exchanger[] exchangers) => new(0, exchangers)
    {
        Paths = new Dictionary<string, IReadOnlyList<PathStep>>
        {
            ["H"] = [.. new[] { match, "K" }.OfType<string>().Select(PathStep.Through)],
            ["C"] = [.. new[] { match, "S" }.OfType<string>().Select(PathStep.Through)],
        },
    };

    private static Trial Try(Case plant, Network network, string resize)
    {
        var asked = TrialRequest.Read(Encoding.UTF8.GetBytes($$"""
            {"case": {{CaseFile.ToJson(plant)}}, "resize": {{resize}},
             "network": {{JsonSerializer.Serialize(network, HenJson.Options)}} }
            """));
        return asked.Describe(asked.Run(Token));
    }
}
