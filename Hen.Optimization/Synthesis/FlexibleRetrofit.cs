using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.TwoStage;

namespace Hen.Optimization.Synthesis;

/// <summary>
/// A retrofit under uncertainty, where a network counts only once it is proven flexible. Today's is tested first, so
/// that changing nothing can be the answer. Each alternative takes a short design of its own, under a limit on changes.
/// </summary>
internal sealed class FlexibleRetrofit(
    Case plant, DesignOptions options, ISolverPool pool, IDesignObserver? observer, DesignCheckpoint start,
    CancellationToken stop) : IDesignObserver
{
    /// <summary>Parts of the time limit: for the test of today's network, and for all alternatives together.</summary>
    private const double TestShare = 0.1, AlternativesShare = 0.3;

    /// <summary>The first few changes are those that a budget meeting asks about.</summary>
    private const int MostAlternatives = 4;

    private readonly TimeLimit time = new(options.TimeLimitSeconds, stop, start.Seconds);
    private (DesignCheckpoint Checkpoint, DesignProgress Progress) last = (start, new(start.Seconds, null, null, 0));
    private bool isMainDesign = true;

    /// <summary>Not where costs hold for one set of critical points only, so that no two can be compared.</summary>
    public static bool Suits(DesignOptions options) =>
        !options.AverageCriticalPoints && options.Areas == AreaMode.Installed;

    /// <param name="unchanged">Today's network, if it runs in every period and keeps the case's rules.</param>
    public async Task<DesignResult> RunAsync(Design? unchanged)
    {
        var first = start.Flexible is null && unchanged is not null ? await WithTodayAsync(unchanged) : start;
        var sooner = options with { TimeLimitSeconds = (1 - AlternativesShare) * options.TimeLimitSeconds };
        first = first with { Seconds = time.Spent };
        var main = await new TwoStageLoop(plant, sooner, pool, this, first, stop).RunAsync();
        if (main.Network is null)
            return main;

        isMainDesign = false;
        var found = new List<DesignResult> { main };
        var count = Math.Min(MostAlternatives, NetworkCounts.Of(plant, main.Network).Changes);
        var end = Math.Min(options.TimeLimitSeconds, time.Spent + (AlternativesShare * options.TimeLimitSeconds));
        for (var changes = 0; changes < count && time.Left > 0; changes++)
        {
            var limited = plant with { Limits = plant.Limits with { Changes = changes } };
            var brief = options with { TimeLimitSeconds = (end - time.Spent) / (count - changes) };
            var known = new DesignCheckpoint
            {
                Seeds = [found[^1].Network!],
                CriticalPoints = [.. main.CriticalPoints.Select(at => new OperatingPoint(at.Period, at.Streams))],
            };
            var next = await new TwoStageLoop(limited, brief, pool, this, known, stop).RunAsync();
            if (next.Network is not null)
                found.Add(next);
        }
        return Conclude(main, found);
    }

    void IDesignObserver.Save(DesignCheckpoint checkpoint)
    {
        last.Checkpoint = isMainDesign ? checkpoint : last.Checkpoint with { Seconds = time.Spent };
        observer?.Save(last.Checkpoint);
    }

    /// <summary>The bounds under a tighter limit do not hold for the case, so the last ones stand.</summary>
    void IDesignObserver.Report(DesignProgress progress)
    {
        last.Progress = isMainDesign ? progress : last.Progress with { Seconds = time.Spent };
        observer?.Report(last.Progress);
    }

    private async Task<DesignCheckpoint> WithTodayAsync(Design today)
    {
        var brief = new FlexibilityOptions { TimeLimitSeconds = TestShare * time.Left };
        var test = await FlexibilityAnalysis.RunAsync(plant, today.Network, brief, pool, stop);
        var cost = Costs.Of(plant, today).Total;
        return test.LowerBound < FlexibilityTolerances.Covered ? start : start with
        {
            Flexible = new(today, [], test, cost),
            FlexibilityRounds = [.. start.FlexibilityRounds, new(time.Spent, cost, test.Index, test.Proven, 0)],
        };
    }

    /// <summary>A design under a limit may have come out cheapest. The bound is that of the main one.</summary>
    private DesignResult Conclude(DesignResult main, List<DesignResult> found)
    {
        var best = found.MinBy(result => result.TotalAnnualCost)!;
        var bound = main.LowerBound > best.TotalAnnualCost ? best.TotalAnnualCost : main.LowerBound;
        var isBetter = !ReferenceEquals(best, main);
        var header = main with
        {
            Seconds = time.Spent,
            LowerBound = bound,
            CriticalPoints = best.CriticalPoints,
            Flexibility = best.Flexibility,
            History = isBetter ? [.. main.History, new(time.Spent, bound, best.TotalAnnualCost)] : main.History,
            FlexibilityRounds = isBetter
                ? [.. main.FlexibilityRounds, best.FlexibilityRounds[^1] with { Seconds = time.Spent }]
                : main.FlexibilityRounds,
            Alternatives = [.. found.Select(result =>
                Alternative.Of(plant, result.Network!, new(result.OperatingCost!.Value, result.CapitalCost!.Value)))],
        };
        return DesignResults.Describe(header, plant, DesignResults.DesignOf(plant, best));
    }
}
