using Hen.Optimization.Flexibility;
using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Flexibility.TwoStage;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Synthesis;

/// <summary>
/// A retrofit under uncertainty, where a network counts only once it is proven flexible. Today's is tested first, so
/// that changing nothing can be the answer. Each alternative takes a short design of its own, under a limit on changes.
/// </summary>
internal sealed class FlexibleRetrofit(
    Case plant, DesignOptions options, Run run, IDesignObserver? observer, DesignCheckpoint start) : IDesignObserver
{
    /// <summary>Parts of the limit: for the test of today's network, and for all alternatives together.</summary>
    private const double TestShare = 0.1, AlternativesShare = 0.3;

    /// <summary>The first few changes are those that a budget meeting asks about.</summary>
    private const int MostAlternatives = 4;

    private (DesignCheckpoint Checkpoint, DesignProgress Progress) last = (start, new(start.Seconds, null, null, 0));
    private bool isMainDesign = true;

    /// <summary>Not where costs hold for one set of critical points only, so that no two can be compared.</summary>
    public static bool Suits(DesignOptions options) =>
        !options.AverageCriticalPoints && options.Areas == AreaMode.Installed;

    /// <param name="unchanged">Today's network, if it runs in every period and keeps the case's rules.</param>
    /// <param name="onSample">See <see cref="TwoStageLoop.OnSample"/>.</param>
    public async Task<DesignResult> RunAsync(Design? unchanged, Action<CostSample> onSample)
    {
        var first = start.Flexible is null && unchanged is not null ? await WithTodayAsync(unchanged) : start;
        var loop = new TwoStageLoop(plant, options, run, this, first)
        {
            Until = 1 - AlternativesShare,
            OnSample = onSample,
        };
        var main = await loop.RunAsync();
        if (main.Network is null || (main.Samples?.Count ?? 0) != loop.Sample.Points.Length)
            return main;

        isMainDesign = false;
        var found = new List<DesignResult> { main };
        var count = Math.Min(MostAlternatives, NetworkCounts.Of(plant, main.Network).Changes);
        var end = Math.Min(1, run.Progress + AlternativesShare);
        for (var changes = 0; changes < count && run.End is null; changes++)
        {
            var limited = plant with { Limits = plant.Limits with { Changes = changes } };
            var until = run.Progress + ((end - run.Progress) / (count - changes));
            var known = new DesignCheckpoint
            {
                Seeds = [found[^1].Network!],
                CriticalPoints = [.. main.CriticalPoints.Select(at => at.Point)],
                Sample = loop.Sample.Rule,
            };
            var next = await new TwoStageLoop(limited, options, run, this, known) { Until = until, KeepsSample = true }
                .RunAsync();
            if (next.Network is not null)
                found.Add(next);
        }
        return Conclude(main, found);
    }

    void IDesignObserver.Save(DesignCheckpoint checkpoint)
    {
        last.Checkpoint = isMainDesign ? checkpoint : last.Checkpoint with { Seconds = run.Seconds, Work = run.Work };
        observer?.Save(last.Checkpoint);
    }

    /// <summary>The bounds under a tighter limit do not hold for the case, so the last ones stand.</summary>
    void IDesignObserver.Report(DesignProgress progress)
    {
        last.Progress = isMainDesign ? progress : last.Progress with { Seconds = run.Seconds };
        observer?.Report(last.Progress);
    }

    private async Task<DesignCheckpoint> WithTodayAsync(Design today)
    {
        var test = await FlexibilityAnalysis.RunAsync(
            new(today.WithGains(plant), today.Network, options.Areas, run), FlexibilityMethod.Auto,
            until: run.Progress + TestShare);
        if (test.LowerBound < Precision.Covered)
            return start;
        var points = new PointSet(plant, TwoStageState.SampleAt(plant, options, start), averaged: false, []);
        PointResult?[] samples = [null];
        await run.TryAsync(async token =>
            samples = await new PointRating(plant, today, run).ResultsAsync(points.Sample, token));
        if (samples.Contains(null) || Verifier.Faults(points.Case, points.With(today, samples!)).Count > 0)
            return start;
        var flexible = points.AsFlexible(points.With(today, samples!), [], test);
        return start with
        {
            Flexible = flexible,
            FlexibilityRounds =
            [
                .. start.FlexibilityRounds,
                new(run.Seconds, flexible.Cost, test.Index, test.Proven, 0) { AreasIgnored = test.AreasIgnored },
            ],
        };
    }

    /// <summary>A design under a limit may have come out cheapest. The bound is that of the main one.</summary>
    private DesignResult Conclude(DesignResult main, List<DesignResult> found)
    {
        var best = found.MinBy(result => result.TotalAnnualCost)!;
        var bound = main.LowerBound > best.TotalAnnualCost ? best.TotalAnnualCost : main.LowerBound;
        var isBetter = !ReferenceEquals(best, main);
        string[] ofBound = [Designer.WithdrawnBound];
        var header = main with
        {
            Seconds = run.Seconds,
            Work = run.Work,
            LowerBound = bound,
            Messages = [.. main.Messages.Intersect(ofBound), .. best.Messages.Except(ofBound)],
            CriticalPoints = best.CriticalPoints,
            Samples = best.Samples,
            OperatingCostCheck = best.OperatingCostCheck,
            Flexibility = best.Flexibility,
            History = isBetter ? [.. main.History, new(run.Seconds, bound, best.TotalAnnualCost)] : main.History,
            FlexibilityRounds = isBetter
                ? [.. main.FlexibilityRounds, best.FlexibilityRounds[^1] with { Seconds = run.Seconds }]
                : main.FlexibilityRounds,
            Alternatives = [.. found.Select(result =>
                Alternative.Of(plant, result.Network!, new(result.OperatingCost!.Value, result.CapitalCost!.Value)))],
        };
        return DesignResults.Describe(header, plant, DesignResults.DesignOf(plant, best));
    }
}
