using Hen.Optimization.Flexibility.Sampling;
using Hen.Optimization.Flexibility.TwoStage;
using Hen.Optimization.Problem;
using Hen.Optimization.Search;

namespace Hen.Optimization.Synthesis;

/// <summary>The entry point for designing a network.</summary>
public static class Designer
{
    internal const string WithdrawnBound = "A valid network cost less than a lower bound of this run, so the bound is "
        + "withdrawn and no gap is stated. The network is verified. This is a defect: please report it with the case.";

    internal const string Outdated = "This run began under the rules of an earlier release, which differ for this "
        + "case. The search went on from the networks that it had, and the bound began again.";

    /// <summary>
    /// Designs the cheapest network that it can find within the limits, and proves a bound on all others. Whatever
    /// the stop reason, a network in the result has passed the verifier and a bound in it is proven.
    /// </summary>
    /// <param name="resume">A checkpoint of an earlier run of the same case and options.</param>
    /// <param name="stop">Ends the run with the best so far, without an exception.</param>
    public static async Task<DesignResult> SolveAsync(
        Case plant, DesignOptions options, ISolverPool pool, IDesignObserver? observer = null,
        DesignCheckpoint? resume = null, CancellationToken stop = default)
    {
        var start = resume ?? new DesignCheckpoint();
        if (start.IsOutdatedFor(plant))
        {
            var result = await RunAsync(plant, options, pool, observer, start.Afresh(), stop);
            return result with { Messages = [.. result.Messages, Outdated] };
        }
        if (options.WorkLimit is null || start.Work == 0)
            return await RunAsync(plant, options, pool, observer, start, stop);

        // A checkpoint holds too little to go on just as the first run would have, so that is made again.
        var replay = new Replay(observer, start);
        var again = await RunAsync(
            plant, options, pool, replay, new() { Seconds = start.Seconds, Seeds = start.Seeds }, stop);
        if (again.Work >= start.Work || again.Status is DesignStatus.Optimal or DesignStatus.Infeasible)
            return again;
        var kept = await RunAsync(plant, options, pool, observer, start with { Seconds = again.Seconds }, new(true));
        return kept.StopReason == StopReason.Cancelled ? kept with { StopReason = again.StopReason } : kept;
    }

    private static async Task<DesignResult> RunAsync(
        Case plant, DesignOptions options, ISolverPool pool, IDesignObserver? observer, DesignCheckpoint start,
        CancellationToken stop)
    {
        var run = new Run(pool, Chances.LimitsBefore(plant, options), stop, start.Seconds, start.Work);
        if (Impossibility.Find(plant) is { Count: > 0 } reasons)
        {
            return new DesignResult
            {
                Status = DesignStatus.Infeasible,
                StopReason = StopReason.ProvenInfeasible,
                Messages = reasons,
                Work = run.Work,
            };
        }

        using var today = new BaselineRun(plant, stop);
        var unchanged = await today.UnchangedIfQuickAsync();
        var result = await (plant.Uncertainty.Count == 0 ? ForPeriodsAsync()
            : plant.Existing is not null && FlexibleRetrofit.Suits(options)
                ? new FlexibleRetrofit(plant, options, run, observer, start).RunAsync(unchanged, today.Prepare)
                : new TwoStageLoop(plant, options, run, observer, start) { OnSample = today.Prepare }.RunAsync());
        return await Chances.AddAsync(plant, options, run, await today.CompareAsync(result, run.SecondsLeft));

        async Task<DesignResult> ForPeriodsAsync()
        {
            var first = start with { Incumbent = start.Incumbent ?? unchanged };
            await using var loop = new DesignLoop(plant, options, run, first, withAlternatives: true);
            return Conclude(plant, await loop.RunAsync(Report));
        }

        void Report(DesignCheckpoint state)
        {
            observer?.Save(state);
            var cost = state.History.Count > 0 ? state.History[^1].UpperBound : null;
            observer?.Report(new DesignProgress(state.Seconds, state.LowerBound, cost, state.Rounds)
            {
                Credits = state.Credits,
            });
        }
    }

    internal static DesignResult Conclude(Case plant, DesignOutcome outcome)
    {
        var (state, reason) = (outcome.State, outcome.Reason);
        var header = new DesignResult
        {
            Status = reason == StopReason.ProvenInfeasible ? DesignStatus.Infeasible
                : reason == StopReason.GapReached ? DesignStatus.Optimal
                : state.Incumbent is null ? DesignStatus.Unknown : DesignStatus.Feasible,
            StopReason = reason,
            Seconds = state.Seconds,
            Work = state.Work,
            LowerBound = state.LowerBound,
            History = state.History,
            Messages = state.IsBoundWithdrawn ? [WithdrawnBound] : [],
        };
        if (state.Incumbent is not { } design)
            return header with { Messages = [.. ExplainFailure(plant, outcome)] };
        if (Verifier.Faults(plant, design) is { Count: > 0 } faults)
            throw new InvalidOperationException($"The best network does not pass the verifier: {faults[0]}");
        var result = DesignResults.Describe(header with { Alternatives = state.Alternatives }, plant, design);
        return result with { Messages = [.. result.Messages, .. IdleRequired(plant, result)] };
    }

    private static IEnumerable<string> IdleRequired(Case plant, DesignResult result) =>
        from match in plant.Required.Distinct()
        where result.Network!.Exchangers.Zip(result.Exchangers).All(unit =>
            (unit.First.Hot, unit.First.Cold) != (match.Hot, match.Cold) || unit.Second.PeakDuty == 0)
        select $"The required match {match.Hot}–{match.Cold} has an exchanger, but no use was found for it.";

    private static IEnumerable<string> ExplainFailure(Case plant, DesignOutcome outcome)
    {
        var stages = plant.Stages == 1 ? "1 stage" : $"{plant.Stages} stages";
        var (kind, rules) = (plant.IsFree ? "" : $", among stage-wise networks of {stages}", RulesOf(plant));
        var (keeping, easing) = rules.Count == 0 ? ("", "") : ($" with {Words.List(rules)}", ", or ease those rules");
        yield return outcome.Reason == StopReason.ProvenInfeasible
            ? $"No network{keeping} brings every stream to its target in every period{kind}."
            : $"No network{keeping} was found before the run ended, and it is not proven that there is none. Allow "
                + $"more time{easing}.";
        if (outcome.Miss is not { Fraction: > Shortfall.Negligible } miss)
            yield break;
        var (stream, period) = (plant.Streams[miss.Stream], plant.Periods[miss.Period]);
        var missing = miss.Fraction * plant.StreamsIn(period)[miss.Stream].Duty;
        var (partner, remedy) = stream.Kind == Side.Hot ? ("cold", "a colder") : ("hot", "a hotter");
        var more = plant.IsFree ? "matches" : "stages or matches";
        yield return $"In the nearest network found, {stream.Name} stays {missing:G4} kW short of its target in period "
            + $"'{period.Name}': the streams and utilities that it may meet are not {partner} enough, or are used up, "
            + $"in any arrangement tried. Add {remedy} utility, allow more {more}, or lower minApproach.";
    }

    /// <summary>The rules of a case that may be what no network could keep.</summary>
    private static List<string> RulesOf(Case plant)
    {
        var (space, (units, splits, changes)) = (new DesignSpace(plant), plant.Limits);
        (int? Most, string Noun)[] limits = [(units, "unit"), (splits, "split"), (changes, "change")];
        return
        [
            .. limits.Where(limit => limit.Most is not null)
                .Select(limit => $"at most {limit.Most} {limit.Noun}{(limit.Most == 1 ? "" : "s")}"),
            .. plant.Required.Select(match => $"the required match {match.Hot}–{match.Cold}"),
            .. plant.Limits.Investment is { } budget
                ? [$"an investment of at most {budget:N0}"]
                : Array.Empty<string>(),
            .. plant.Limits.Co2 is { } cap ? [$"at most {cap:#,0.###} t of CO2 a year"] : Array.Empty<string>(),
            .. plant.Periods.SelectMany(plant.UtilitiesIn).Where(utility => utility.MaxDuty is not null)
                .Select(utility => $"the \"maxDuty\" of {utility.Name}").Distinct(),
            .. (plant.Existing?.Exchangers ?? []).Where(unit => unit.Locked).Select(unit => $"{unit.Name} locked"),
            .. space.Pairs.Where(space.MayBeTooLarge).SelectMany(pair => new[] { pair.Hot, pair.Cold }).Distinct()
                .Select(number => $"the temperature \"limit\" of {space.Names[number]}"),
        ];
    }

    /// <summary>Keeps quiet until the run has caught up with a checkpoint, so that no bound goes back.</summary>
    private sealed class Replay(IDesignObserver? observer, DesignCheckpoint reached) : IDesignObserver
    {
        private bool hasCaughtUp;

        public void Save(DesignCheckpoint checkpoint)
        {
            var (now, then) = (LastOf(checkpoint), LastOf(reached));
            hasCaughtUp |= checkpoint.Work >= reached.Work
                && !(now?.LowerBound < then?.LowerBound) && !(now?.UpperBound > then?.UpperBound);
            if (hasCaughtUp)
                observer?.Save(checkpoint);
        }

        public void Report(DesignProgress progress)
        {
            if (hasCaughtUp)
                observer?.Report(progress);
        }

        private static HistoryPoint? LastOf(DesignCheckpoint state) => state.History is [.., var last] ? last : null;
    }
}
