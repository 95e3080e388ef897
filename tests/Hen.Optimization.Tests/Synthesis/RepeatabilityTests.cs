using System.Runtime.CompilerServices;
using Hen.Benchmarks;
using Hen.Optimization.Flexibility;

namespace Hen.Optimization.Tests;

public class RepeatabilityTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("spec3-10s", 1, 0.5)]
    [InlineData("ciric-floudas-5s", 1, 0.5)]
    [InlineData("synheat-4s", 300, 0.7)]
    [InlineData("escobar-2b", 1, 1.2)]
    public async Task A_work_limit_gives_one_design_on_any_number_of_threads(string name, int periods, double work)
    {
        var plant = periods > 1 ? SyntheticPeriods.Around(Solve.Example(name), periods, seed: 1) : Solve.Example(name);
        var options = new DesignOptions { WorkLimit = work, Gap = 0 };

        var alone = await Designer.SolveAsync(plant, options, new DirectPool(), stop: Cancellation);
        var shared = await Designer.SolveAsync(plant, options, new RacingPool(8), stop: Cancellation);

        Assert.Equal((DesignStatus.Feasible, StopReason.WorkLimit), (alone.Status, alone.StopReason));
        Assert.NotNull(alone.LowerBound);
        Assert.Equal(Timeless.Json(alone), Timeless.Json(shared));
    }

    [Fact]
    public async Task A_run_that_was_stopped_is_repeated_by_its_own_work()
    {
        var (plant, options) = (Solve.Example("hydrotreater-3p"), new DesignOptions { Gap = 0 });
        using var stop = new CancellationTokenSource();
        var stopped = await Designer.SolveAsync(plant, options, new RacingPool(2, stop), stop: stop.Token);

        var again = await Designer.SolveAsync(
            plant, options with { WorkLimit = stopped.Work }, new DirectPool(), stop: Cancellation);

        Assert.NotNull(stopped.Gap);
        Assert.Equal(Timeless.Json(stopped with { StopReason = StopReason.WorkLimit }), Timeless.Json(again));
    }

    [Fact]
    public async Task A_work_limit_stops_the_samples_at_the_same_count_on_any_number_of_threads()
    {
        var plant = Solve.Example("escobar-2b");
        var network = NetworkFile.Read(Repository.Example("escobar-nominal.network"), plant);
        var options = new FlexibilityOptions { Areas = AreaMode.Unlimited, Samples = 1_000_000, WorkLimit = 0.1 };

        var alone = await FlexibilityAnalysis.RunAsync(plant, network, options, new DirectPool(), Cancellation);
        var shared = await FlexibilityAnalysis.RunAsync(plant, network, options, new RacingPool(8), Cancellation);

        var samples = alone.Probability!.Samples;
        Assert.Equal([$"The run ended after {samples:N0} of 1,000,000 samples."], alone.Probability.Messages);
        Assert.Equal(Timeless.Json(alone), Timeless.Json(shared));
    }

    [Theory]
    [InlineData(0.0002, false)]
    [InlineData(100, true)]
    public async Task A_work_limit_gives_one_analysis_on_any_number_of_threads(double work, bool isProven)
    {
        var plant = Solve.Example("nonvertex");
        var network = NetworkFile.Read(Repository.Example("nonvertex.network"), plant);
        var options = new FlexibilityOptions { WorkLimit = work };

        var alone = await FlexibilityAnalysis.RunAsync(plant, network, options, new DirectPool(), Cancellation);
        var shared = await FlexibilityAnalysis.RunAsync(plant, network, options, new RacingPool(8), Cancellation);

        Assert.Equal(isProven, alone.Proven);
        Assert.Equal(Timeless.Json(alone), Timeless.Json(shared));
    }

    /// <summary>Runs all its tasks at once, on two nodes with their own caches. They end in any order.</summary>
    /// <param name="stop">Is cancelled after some tasks.</param>
    private sealed class RacingPool(int threads, CancellationTokenSource? stop = null) : ISolverPool
    {
        private readonly ConditionalWeakTable<Case, SolverContext>[] nodes = [[], []];
        private int sent;

        public int Threads => threads;

        public bool PrefersOrder => stop is not null;

        public Task<SolverAnswer> SolveAsync(Case plant, SolverTask task, CancellationToken cancellation)
        {
            if (++sent == 100)
                stop?.Cancel();
            var context = nodes[sent % nodes.Length].GetValue(plant, key => new SolverContext(key));
            return Task.Run(() => task.Run(context, cancellation), cancellation);
        }
    }
}
