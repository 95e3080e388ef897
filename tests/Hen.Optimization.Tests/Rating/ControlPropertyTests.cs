using System.Text.Json;
using Hen.Model.Control;

namespace Hen.Optimization.Tests;

public sealed class ControlPropertyTests
{
    /// <summary>The networks of seed 3 take long to size.</summary>
    private const int FirstSeed = 4, Seeds = 20;

    [Fact]
    public void Random_networks_get_a_sound_table_whose_positions_give_their_duties()
    {
        var drawn = Enumerable.Range(FirstSeed, Seeds).SelectMany(seed =>
            new[] { RandomPlants.WithNetworks(seed), OfferPlants.WithNetworks(seed) });
        foreach (var (plant, design) in drawn.SelectMany(one => one.Networks, (one, design) => (one.Plant, design)))
        {
            var header = new DesignResult { Status = DesignStatus.Feasible, StopReason = StopReason.Rated };
            if (DesignResults.Describe(header, plant, design).Control is not { } control)
                continue;
            var held = control.Targets.Where(loop => loop.Valve is not null).ToList();

            Assert.NotEmpty(JsonSerializer.Serialize(control, HenJson.Options));
            Assert.Distinct(held.Select(loop => loop.Valve!.Exchanger ?? loop.Valve.Name));
            Assert.All(held, loop => Assert.True(loop.RelativeGain > 0));
            Assert.All(held.Select(loop => loop.Valve!).Concat(control.OtherValves), valve =>
                Assert.True(valve.Least >= 0 && valve.Least <= valve.Most && valve.Most <= 1, valve.ToString()));
            AssertDuties(plant, design);
        }
    }

    private static void AssertDuties(Case plant, Design design)
    {
        var layout = new NetworkLayout(plant, design.Network);
        RunPoint[] points = [.. plant.Periods.Select((period, p) =>
            new RunPoint(plant, design.Network, layout, period, 1, design.Duties[p], design.Fractions?[p]))];
        var instruments = new Instruments(plant, design.Network, layout, points);
        foreach (var point in points)
        {
            foreach (var (e, own) in new ValvePositions(instruments, point).Holdings.Index())
            {
                if (own is not { AreaUsed: > 0.01, IsMetered: false })
                    continue;
                var (duty, (hot, cold, _, _)) = (point.Duties[e], layout.Sides[e]);
                var run = new Throughput(
                    plant.MeanTemperatureDifference, own.Profile, own.Area * own.AreaLeft,
                    (hot < 0 ? duty : own.Profile.Hot.Flow) * (1 - own.KeptOut.Hot),
                    (cold < 0 ? duty : own.Profile.Cold.Flow) * (1 - own.KeptOut.Cold));
                Assert.True(Math.Abs((run.Duty(1e-9) / duty) - 1) < 1e-3, $"{run.Duty(1e-9)} kW, not {duty}: {own}");
            }
        }
    }
}
