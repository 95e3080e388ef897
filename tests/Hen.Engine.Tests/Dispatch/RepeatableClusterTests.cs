using Hen.Cli;

namespace Hen.Engine.Tests;

public sealed class RepeatableClusterTests
{
    [Fact]
    public async Task Designs_under_a_work_limit_are_those_of_one_thread_though_a_worker_dies_midway()
    {
        Case[] plants = [Example("spec3-10s"), Example("ciric-floudas-5s"), Example("escobar-2b"), InManyPeriods()];
        await using var cluster = await TestCluster.StartAsync();
        await cluster.AddWorkerAsync(1);
        var doomed = await cluster.AddWorkerAsync(2);

        var designs = Task.WhenAll(plants.Select(plant => cluster.DesignAsync(plant, OptionsFor(plant))));
        await Until(() => doomed.Contexts.Count > 10, "the worker is at work");
        await doomed.System.Terminate();
        await using var engine = await LocalEngine.StartAsync(threads: 1);
        var alone = await Task.WhenAll(
            plants.Select(plant => engine.DesignAsync(plant, OptionsFor(plant), _ => { }, Token)));

        Assert.All(alone, result => Assert.Equal((StopReason.WorkLimit, true), (result.StopReason, result.Gap > 0)));
        Assert.Equal(alone.Select(Timeless.Json), (await designs.Soon()).Select(Timeless.Json));
    }

    /// <summary>A flexible design takes more work to its first network, and to the check of its cost.</summary>
    private static DesignOptions OptionsFor(Case plant) =>
        new() { WorkLimit = plant.Uncertainty.Count > 0 ? 1.2 : 0.4, Gap = 0 };

    private static Case Example(string name) => CaseFile.Read(Repository.Example(name));

    private static Case InManyPeriods()
    {
        var plant = Example("escobar-2b-4p");
        return plant with
        {
            Periods = [.. Enumerable.Range(0, 200)
                .Select(p => plant.Periods[p % 4] with { Name = $"{p}", Weight = 1 + p })],
        };
    }
}
