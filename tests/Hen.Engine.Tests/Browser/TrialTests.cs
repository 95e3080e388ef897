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
        Assert.Equal(Today.Exchangers, trial.Network.Exchangers.Take(2));
        foreach (var other in new[] { 0.9 * area, 1.1 * area })
        {
            var network = Piped("N", [.. Today.Exchangers, new("N", "H", "C", Area: other)]);
            Assert.True(Try(Pair, network, "false").TotalAnnualCost > trial.TotalAnnualCost);
        }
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
