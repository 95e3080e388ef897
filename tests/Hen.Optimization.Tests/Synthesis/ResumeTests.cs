using Hen.Optimization.Bounds.Columns;

namespace Hen.Optimization.Tests;

public class ResumeTests
{
    [Fact]
    public async Task A_stopped_run_keeps_its_network_and_resumes_without_a_step_back()
    {
        var plant = Solve.Example("hydrotreater-3p");
        var options = new DesignOptions { TimeLimitSeconds = RunLimits.LongestSeconds, Gap = 0 };
        using var stop = new CancellationTokenSource();
        var first = new Observer(progress =>
        {
            if (progress.Gap < 0.1)
                stop.Cancel();
        });

        var stopped = await Designer.SolveAsync(plant, options, new DirectPool(), first, stop: stop.Token);
        var second = new Observer(_ => { });
        var resumed = await Designer.SolveAsync(
            plant, options with { Gap = 0.03 }, new DirectPool(), second, first.Last,
            TestContext.Current.CancellationToken);

        Assert.Equal((DesignStatus.Feasible, StopReason.Cancelled), (stopped.Status, stopped.StopReason));
        Assert.Equal(DesignStatus.Optimal, resumed.Status);
        Assert.Equal(stopped.History, resumed.History.Take(stopped.History.Count));
        Assert.All(second.Seen, progress =>
        {
            Assert.InRange(progress.LowerBound!.Value, stopped.LowerBound!.Value, resumed.TotalAnnualCost!.Value);
            Assert.InRange(progress.UpperBound!.Value, resumed.LowerBound!.Value, stopped.TotalAnnualCost!.Value);
        });
    }

    [Fact]
    public async Task A_run_with_a_work_limit_resumes_to_the_result_that_it_would_have_had()
    {
        var (plant, options) = (Solve.Example("spec3-10s"), new DesignOptions { WorkLimit = 0.6, Gap = 0 });
        var (first, second) = (new Observer(_ => { }), new Observer(_ => { }));
        var stop = TestContext.Current.CancellationToken;
        var whole = await Designer.SolveAsync(plant, options, new DirectPool(), stop: stop);
        var half = await Designer.SolveAsync(
            plant, options with { WorkLimit = 0.3 }, new DirectPool(), first, stop: stop);

        var resumed = await Designer.SolveAsync(plant, options, new DirectPool(), second, first.Last, stop);
        var cancelled = await Designer.SolveAsync(plant, options, new DirectPool(), null, first.Last, new(true));

        Assert.Equal(Timeless.Json(whole), Timeless.Json(resumed));
        Assert.All(second.Seen, progress => Assert.True(progress.LowerBound >= half.LowerBound));
        Assert.Equal((half.TotalAnnualCost, half.LowerBound), (cancelled.TotalAnnualCost, cancelled.LowerBound));
    }

    [Theory]
    [InlineData(DualMethod.Bundle, 0)]
    [InlineData(DualMethod.Bundle, 1)]
    [InlineData(DualMethod.Subgradient, 0)]
    public async Task A_later_run_starts_from_the_multipliers_even_with_another_period(DualMethod dual, int added)
    {
        var whole = Solve.Example("escobar-2b-4p") with { Structure = NetworkStructure.Free };
        var (first, stop) = (new Observer(_ => { }), TestContext.Current.CancellationToken);
        var before = whole with { Periods = [.. whole.Periods.SkipLast(added)] };
        await Designer.SolveAsync(before, new() { WorkLimit = 0.4, Dual = dual }, new DirectPool(), first, stop: stop);

        var (cold, warm) = (await FirstBoundAsync(null), await FirstBoundAsync(first.Last!.Multipliers));

        Assert.InRange(warm, 1.02 * cold, 132_293);

        // The bound of the pinch targets comes before any multipliers, and is under half of the cost.
        async Task<double> FirstBoundAsync(RootMultipliers? kept)
        {
            using var enough = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var observer = new Observer(progress => enough.CancelAfter(progress.LowerBound > 66_000 ? 0 : -1));
            await Designer.SolveAsync(
                whole, new() { WorkLimit = 5, Dual = dual }, new DirectPool(), observer, new() { Multipliers = kept },
                enough.Token);
            return observer.Seen.First(progress => progress.LowerBound > 66_000).LowerBound!.Value;
        }
    }

    [Fact]
    public async Task A_network_that_an_earlier_release_found_under_looser_rules_is_only_a_start()
    {
        var plant = Solve.Example("scalding-branch");
        var loose = plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream.Name == "Milk" ? stream with { Limit = 135 } : stream)],
        };
        var (options, stop) = (new DesignOptions { WorkLimit = 0.5 }, TestContext.Current.CancellationToken);
        var first = new Observer(_ => { });
        var old = await Designer.SolveAsync(loose, options, new DirectPool(), first, stop: stop);

        var resumed = await Designer.SolveAsync(plant, options, new DirectPool(), null, first.Last, stop);

        Assert.True(resumed.TotalAnnualCost > old.TotalAnnualCost);
        Assert.Contains(Designer.Outdated, resumed.Messages);
    }

    [Fact]
    public async Task A_bound_that_took_steam_for_a_straight_line_is_not_kept()
    {
        var resumed = await Designer.SolveAsync(
            Solve.Example("superheated-steam"), new() { Gap = 0.05 }, new DirectPool(), null,
            new() { Seconds = 1, LowerBound = 1e9 }, TestContext.Current.CancellationToken);

        Assert.Equal(DesignStatus.Optimal, resumed.Status);
        Assert.Equal([Designer.Outdated], resumed.Messages);
    }

    [Fact]
    public async Task A_run_that_is_stopped_at_once_claims_nothing()
    {
        var result = await Designer.SolveAsync(
            Solve.Example("synheat-4s"), new DesignOptions(), new DirectPool(), stop: new CancellationToken(true));

        Assert.Equal((DesignStatus.Unknown, StopReason.Cancelled), (result.Status, result.StopReason));
        Assert.Equal((null, null), (result.TotalAnnualCost, result.LowerBound));
    }

    private sealed class Observer(Action<DesignProgress> hear) : IDesignObserver
    {
        public DesignCheckpoint? Last { get; private set; }

        public List<DesignProgress> Seen { get; } = [];

        public void Report(DesignProgress progress)
        {
            Seen.Add(progress);
            hear(progress);
        }

        public void Save(DesignCheckpoint checkpoint) => Last = checkpoint;
    }
}
