using static Hen.Benchmarks.Table;

namespace Hen.Benchmarks;

/// <summary>Whole runs of <c>hen solve</c>, each against a goal and most beside SCIP.</summary>
internal static class DesignSuites
{
    public static Suite Small { get; } = Of(
        "small",
        "default options, beside SCIP",
        new Row("escobar-nominal") { PeerSeconds = 60 },
        new Row("escobar-1-2p") { PeerSeconds = 60 },
        new Row("escobar-2b-4p") { PeerSeconds = 60 },
        new Row("synheat-4s") { PeerSeconds = 60 },
        new Row("floudas-3p") { PeerSeconds = 60 },
        new Row("spec2-6s") { PeerSeconds = 60 },
        new Row("escobar-2b-4p") { Dual = "subgradient" },
        new Row("synheat-4s", Periods: 24));

    public static Suite Plant { get; } = Of(
        "plant",
        "default options, beside SCIP",
        new Row("hydrotreater-3p", Goal: 0.05) { PeerSeconds = 60 },
        new Row("hydrotreater-3p", 0.05, 52) { PeerSeconds = 60 },
        new Row("aromatics-9s", 0.05) { PeerSeconds = 60 },
        new Row("aromatics-9s", 0.05, 12),
        new Row("spec3-10s", 0.05) { PeerSeconds = 60 });

    public static Suite Proof { get; } = Of(
        "proof",
        "a gap of 0.1 % on one thread, beside SCIP",
        new Row("escobar-2b-4p", 0.001) { Gap = 0.001, Threads = 1, PeerSeconds = 120 },
        new Row("floudas-3p", 0.001) { Gap = 0.001, Threads = 1, PeerSeconds = 120 },
        new Row("synheat-4s", 0.001, 4) { Gap = 0.001, Threads = 1, PeerSeconds = 120 });

    public static Suite Large { get; } = Of(
        "large",
        "many periods, each until its goal",
        new Row("hydrotreater-3p", 0.05, 1000) { Gap = 0.05, Seconds = 300 },
        new Row("hydrotreater-3p", 0.1, 8760) { Gap = 0.1, Seconds = 1200 });

    public static Suite Gaps { get; } = Of(
        "gaps",
        "the gap that is proven in a given time, or with many periods the time to a gap",
        new Row("aromatics-9s", 0.015) { Gap = 0 },
        new Row("bjork-15s", 0.03) { Gap = 0, Seconds = 120 },
        new Row("bjork-39s", 0.05) { Gap = 0, Seconds = 300 },
        new Row("crude-13s", 0.03) { Gap = 0, IsFree = true },
        new Row("dairy-3p", 0.03) { Gap = 0, IsFree = true },
        new Row("aromatics-9s", 0.04, 12) { Gap = 0 },
        new Row("bjork-15s", 0.08, 52) { Gap = 0, Seconds = 120 },
        new Row("hydrotreater-3p", 0.025, 1000) { Gap = 0.02, Seconds = 300 },
        new Row("hydrotreater-3p", 0.025, 8760) { Gap = 0.025, Seconds = 300 });

    /// <summary>Periods from another random seed than any that the settings were chosen on.</summary>
    public static Suite Unseen { get; } = Of(
        "unseen",
        "the same plants with other random periods, each until its goal",
        new Row("synheat-4s", 0.01, 24, PeriodSeed: 7),
        new Row("floudas-3p", 0.01, 8, PeriodSeed: 7),
        new Row("hydrotreater-3p", 0.05, 52, PeriodSeed: 7) { Gap = 0.05 },
        new Row("aromatics-9s", 0.05, 12, PeriodSeed: 7) { Gap = 0.05 },
        new Row("hydrotreater-3p", 0.05, 1000, PeriodSeed: 7) { Gap = 0.05, Seconds = 300 });

    private static Suite Of(string name, string title, params Row[] rows) => new(name, title, async bench =>
    {
        Header("case", "solver", "cost", "bound", "gap", "time", "goal", "time to goal", "peak memory", "SCIP / hen");
        foreach (var row in rows.Where(row => bench.Wants(row.Name)))
            await MeasureAsync(bench, name, row);
    });

    private static async Task MeasureAsync(Bench bench, string suite, Row row)
    {
        var path = row.Periods == 0
            ? Bench.Example(row.Example)
            : Bench.WithPeriods(row.Example, row.Periods, row.PeriodSeed);
        path = row.IsFree ? path : Bench.InStages(path);
        string[] options = ["--time-limit", $"{row.Seconds}", "--gap", $"{row.Gap}", "--dual", row.Dual];
        var runs = await bench.SolveAsync(path, $"{suite}-{row.Dual}",
            row.Threads is { } threads ? [.. options, "--threads", $"{threads}"] : options);
        double? Typical(Func<Solved, double?> figure) => Median(runs.Select(figure));

        // A run that stops at its goal has reached it only when the process has ended.
        var toGoal = Typical(run =>
            row.Goal == row.Gap && run.Result.Gap <= row.Goal ? run.Process.Seconds : run.SecondsToGap(row.Goal));
        Table.Row(
            row.Name, row.Dual == "bundle"
                ? "hen"
                : $"hen, {row.Dual}", Money(Typical(run => run.Result.TotalAnnualCost)),
            Money(Typical(run => run.Result.LowerBound)), Percent(Typical(run => run.Result.Gap)),
            Seconds(Typical(run => run.Process.Seconds)), $"{100 * row.Goal:G3} %", Seconds(toGoal),
            Megabytes(runs.Max(run => run.Process.PeakBytes)), "");
        if (!bench.WithPeer || row.PeerSeconds is not { } cap)
            return;

        // SCIP does the same work each time, so only a short run is repeated, against the noise of the clock.
        List<(PeerOutcome Outcome, TimedProcess Process)> tries = [await PeerProcess.RunAsync(path, cap, row.Goal)];
        while (tries.Count < bench.Seeds && tries[0].Process.Seconds < 10)
            tries.Add(await PeerProcess.RunAsync(path, cap, row.Goal));
        var (peer, process) = tries.OrderBy(each => each.Process.Seconds).ElementAt(tries.Count / 2);
        var reached = peer.Gap <= row.Goal * (1 + 1e-6);
        Table.Row(
            "", "SCIP", Money(peer.Cost), Money(peer.Bound), Percent(peer.Gap), Seconds(process.Seconds), "",
            Seconds(reached ? process.Seconds : null), Megabytes(process.PeakBytes),
            toGoal is null ? "" : $"{(reached ? "" : "over ")}{process.Seconds / toGoal:F1}");
    }

    /// <param name="Goal">The gap whose time is compared.</param>
    /// <param name="Periods">0 keeps the example's own.</param>
    private sealed record Row(string Example, double Goal = 0.01, int Periods = 0, int PeriodSeed = 1)
    {
        public string Name => $"{Example}{(Periods == 0 ? "" : $", {Periods} periods")}{(IsFree ? ", free" : "")}";

        /// <summary>Of an example that is free. All others are run in stages, which SCIP can be given too.</summary>
        public bool IsFree { get; init; }

        public double Seconds { get; init; } = 60;

        public double Gap { get; init; } = 0.01;

        public string Dual { get; init; } = "bundle";

        public int? Threads { get; init; }

        public double? PeerSeconds { get; init; }
    }
}
