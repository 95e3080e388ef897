using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Sampling;

internal enum Outcome { Runs, Fails, Doubtful }

/// <param name="Limits">What gives way, in words.</param>
internal sealed record Finding(Outcome Outcome, IReadOnlyList<string> Limits)
{
    public static Finding Runs { get; } = new(Outcome.Runs, []);
}

/// <summary>
/// Tells whether a network can be run at many points around one period, and tries first what has settled earlier
/// ones. A point is given as deviations, in the order and the units of the case's ranges. One instance serves one
/// thread.
/// </summary>
internal sealed class PointJudge
{
    public static long[] Counts = new long[8], Ticks = new long[8];
    private const int OperationsKept = 3;

    private static readonly Finding OutsideModel = new(Outcome.Doubtful,
        ["a flow or film coefficient falls to zero, or a supply reaches its target or the end of its first segment"]);

    private static readonly Finding Unwatched =
        new(Outcome.Doubtful, ["an exchanger might pass a temperature limit, which was not tested so far out"]);

    private readonly OperatingProblem problem = new();
    private readonly CancellationToken cancellation;
    private readonly PeriodStudy study;
    private readonly double leastMargin, unwatched;

    /// <summary>By parameter, the shift for a deviation of 1.</summary>
    private readonly double[] units;

    /// <summary>Those that ran earlier points, the latest first.</summary>
    private readonly List<Operation> kept;

    public PointJudge(RatedNetwork network, int period, CancellationToken cancellation)
    {
        (study, this.cancellation) = (new(network, period, cancellation), cancellation);
        leastMargin = study.RunsAtNominal ? study.LeastMargin : -Tolerance.ShortfallUsed;
        (kept, unwatched) = ([study.Nominal], study.Unwatched);
        units = [.. network.Plant.Uncertainty.Zip(study.Ranges.Parameters, (range, k) =>
            study.Ranges.Varies(k) ? (study.Ranges.Minus[k] + study.Ranges.Plus[k]) / (range.Minus + range.Plus) : 0)];
    }

    /// <summary>Whether a point that <see cref="Glance"/> cannot run is known to fail.</summary>
    public bool IsExact => study.IsConvex;

    /// <summary>The case with ranges so wide that every limit is watched that could bind up to some deviations.</summary>
    /// <param name="farthest">From a range and its place.</param>
    public static Case Watching(Case plant, Func<UncertainParameter, int, double> farthest) => plant with
    {
        Uncertainty = [.. plant.Uncertainty.Select((range, i) => range.Minus + range.Plus == 0 ? range : range with
        {
            Minus = Math.Max(range.Minus, farthest(range, i) / Swing.Horizon),
            Plus = Math.Max(range.Plus, farthest(range, i) / Swing.Horizon),
        })],
    };

    /// <summary>False for a range without width, or of a stream that is off.</summary>
    public bool Moves(int parameter) => units[parameter] > 0;

    /// <summary>With one local search, and no proof.</summary>
    public Finding Glance(double[] deviations) => Settle(deviations, thorough: false);

    public Finding Judge(double[] deviations) => Settle(deviations, thorough: true);

    private static Finding Missing(Outcome outcome, Operation best) =>
        new(outcome, LimitWords.Of(best.Sheet, best.Binding));

    private Finding Settle(double[] deviations, bool thorough)
    {
        cancellation.ThrowIfCancellationRequested();
        var shifts = new double[study.Ranges.Plus.Length];
        foreach (var (i, k) in study.Ranges.Parameters.Index())
            shifts[k] = units[i] * deviations[i];
        if (study.Ranges.Reach(shifts).Multiple <= 1)
            return OutsideModel;
        var finding = IsExact ? Solve(shifts) : Search(shifts, thorough);
        return finding.Outcome == Outcome.Runs && study.Ranges.SizeOf(shifts) > unwatched ? Unwatched : finding;
    }

    private Finding Solve(double[] shifts) =>
        study.Safest(shifts) is var safest && Runs(safest) ? Finding.Runs : Missing(Outcome.Fails, safest);

    private long t0;
    private void Tick(int k) { var t = System.Diagnostics.Stopwatch.GetTimestamp(); Counts[k]++; Ticks[k] += t - t0; t0 = t; }

    private Finding Search(double[] shifts, bool thorough)
    {
        t0 = System.Diagnostics.Stopwatch.GetTimestamp();
        var streams = study.Ranges.At(shifts);
        Operation? best = null;
        foreach (var earlier in kept)
        {
            var held = earlier.Sheet.Curved.Length == 0
                ? problem.Safest(earlier.Sheet, earlier.Sheet.At(streams))
                : SuccessiveLp.Safest(problem, earlier.Sheet, streams, earlier.Variables[..earlier.Sheet.Controls], leastMargin);
            Tick(0);
            if (Runs(held))
                return Keep(held, earlier);
            best = best?.Margin >= held.Margin ? best : held;
        }
        best = SuccessiveLp.Safest(problem, best!.Sheet, streams, best.Variables[..best.Sheet.Controls], double.PositiveInfinity);
        Tick(1);
        if (Runs(best))
            return Keep(best, null);
        if (!thorough)
            return Missing(Outcome.Doubtful, best);
        var proven = study.ProvenToMiss(shifts, leastMargin);
        Tick(proven ? 2 : 3);
        if (proven)
            return Missing(Outcome.Fails, best);
        best = study.Safest(shifts, best);
        Tick(Runs(best) ? 4 : 5);
        return Runs(best) ? Keep(best, null) : Missing(Outcome.Doubtful, best);
    }

    private bool Runs(Operation operation) => operation.Margin >= leastMargin;

    private Finding Keep(Operation operation, Operation? instead)
    {
        if (instead is not null || kept.Count == OperationsKept)
            kept.RemoveAt(instead is null ? kept.Count - 1 : kept.FindIndex(one => ReferenceEquals(one, instead)));
        kept.Insert(0, operation);
        return Finding.Runs;
    }
}
