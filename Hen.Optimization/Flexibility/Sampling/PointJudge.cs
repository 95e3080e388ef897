using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Flowsheet;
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
    private const int OperationsKept = 3, LongestLead = 4;

    /// <summary>For a proof that halves no fraction, and for one that does.</summary>
    private const int FewNodes = 12, ManyNodes = 400;

    /// <summary>About 20 MB of a proof's nodes.</summary>
    private const int SlopesKept = 300_000;

    /// <summary>K.</summary>
    private const double NearMiss = 0.1;

    private static readonly Finding Unwatched =
        new(Outcome.Doubtful, ["an exchanger might pass a temperature limit, which was not tested so far out"]);

    private readonly OperatingProblem problem = new();
    private readonly CancellationToken cancellation;
    private readonly PeriodStudy study;
    private readonly Refutation refutation;
    private readonly double leastMargin, unwatched;

    /// <summary>Those that ran earlier points, the latest first.</summary>
    private readonly List<Operation> kept;

    /// <summary>How many more points have lately run than were refuted. It decides which is tried first.</summary>
    private int lead;

    public PointJudge(RatedNetwork network, int period, CancellationToken cancellation)
    {
        (study, this.cancellation) = (new(network, period, cancellation), cancellation);
        leastMargin = study.RunsAtNominal ? study.LeastMargin : -Tolerance.ShortfallUsed;
        refutation = new(problem, study.Nominal.Sheet.Shutting([]) with { Tangents = [] }, SlopesKept);
        (kept, unwatched) = ([study.Nominal], study.Unwatched);
    }

    /// <summary>Whether a point that <see cref="Glance"/> cannot run is known to fail.</summary>
    public bool IsExact => study.IsConvex;

    /// <summary>
    /// The case with ranges so wide that every limit is watched that could bind up to some deviations.
    /// </summary>
    /// <param name="farthest">From a range and its place.</param>
    public static Case Watching(Case plant, Func<UncertainParameter, int, double> farthest) => plant with
    {
        Uncertainty = [.. plant.Uncertainty.Select((range, i) => range.Minus + range.Plus == 0 ? range : range with
        {
            Minus = Math.Max(range.Minus, farthest(range, i) / Swing.Horizon),
            Plus = Math.Max(range.Plus, farthest(range, i) / Swing.Horizon),
        })],
    };

    /// <summary>False for a range without width, of a stream that is off, or that no exchanger feels.</summary>
    public bool Moves(int parameter) => study.Ranges.Varies(study.Ranges.Parameters[parameter]);

    /// <summary>The multiple of some deviations at which a parameter loses its meaning, as a flow does at 0.</summary>
    public double ReachOf(double[] deviations) => study.Ranges.Reach(study.Ranges.ShiftsOf(deviations)).Multiple;

    /// <summary>For a picture, where a near miss is not worth a proof or further searches.</summary>
    public Finding Glance(double[] deviations) => Settle(deviations, thorough: false);

    public Finding Judge(double[] deviations) => Settle(deviations, thorough: true);

    private static Finding Missing(Outcome outcome, Operation best) =>
        new(outcome, LimitWords.Of(best.Sheet, best.Binding));

    private static HashSet<Split> SplitsOf(Operation operation) =>
    [
        .. operation.Sheet.FreeSplits.Where(split => operation.Binding.Any(binding =>
            split.Exchangers.Any(branch => branch.Contains(operation.Sheet.Units[binding.Limit.Unit].Edge)))),
    ];

    private Finding Settle(double[] deviations, bool thorough)
    {
        cancellation.ThrowIfCancellationRequested();
        var shifts = study.Ranges.ShiftsOf(deviations);
        if (study.Ranges.Reach(shifts) is (var multiple, { } shift) && Reach.UsablePart(multiple) <= 1)
            return new(Outcome.Doubtful, [$"{PointWords.EndOf(study, shift)}, beyond which the case says nothing"]);
        var finding = IsExact ? Solve(shifts) : Search(shifts, thorough);
        return finding.Outcome == Outcome.Runs && study.Ranges.SizeOf(shifts) > unwatched ? Unwatched : finding;
    }

    private Finding Solve(double[] shifts) =>
        study.Safest(shifts) is var safest && Runs(safest) ? Finding.Runs : Missing(Outcome.Fails, safest);

    /// <summary>From the cheapest way to settle a point to the dearest.</summary>
    private Finding Search(double[] shifts, bool thorough)
    {
        var (refutesFirst, best) = (lead < 0, default(Operation));
        if (refutesFirst && Refute(shifts) is { } failure)
            return failure;
        for (var rank = 0; rank < kept.Count; rank++)
        {
            var again = Repeat(kept[rank], shifts);
            if (Runs(again))
                return Keep(again, rank);
            if (rank == 0 && !refutesFirst && Refute(shifts) is { } proven)
                return proven;
            best = best?.Margin >= again.Margin ? best : again;
        }
        best = Improve(Starts.Like(best!, best!.Sheet), shifts, double.PositiveInfinity);
        if (best.Margin < (thorough ? leastMargin : leastMargin - NearMiss))
        {
            if (IsProvenBy(best, shifts))
                return Missing(Outcome.Fails, best);
            var first = best;
            best = study.Safest(shifts, first);
            if (!Runs(best) && !SplitsOf(best).SetEquals(SplitsOf(first)) && IsProvenBy(best, shifts))
                return Missing(Outcome.Fails, best);
        }
        return Runs(best) ? Keep(best, OperationsKept - 1) : Missing(Outcome.Doubtful, best);
    }

    private Finding? Refute(double[] shifts)
    {
        if (Conflict(shifts, _ => false, FewNodes) is not { } conflict)
            return null;
        lead = Math.Max(lead - 1, -LongestLead);
        return Missing(Outcome.Fails, conflict);
    }

    /// <summary>
    /// Halves only the splits that hold the best operation back: each other one would multiply the nodes.
    /// </summary>
    private bool IsProvenBy(Operation best, double[] shifts) =>
        Conflict(shifts, SplitsOf(best).Contains, ManyNodes) is not null;

    private Operation? Conflict(double[] shifts, Func<Split, bool> isHalved, int mostNodes) =>
        refutation.Conflict(study.Ranges.At(shifts), leastMargin, isHalved, mostNodes,
            sheet => study.SheetAt(shifts, sheet));

    /// <summary>
    /// With an earlier operation's fractions held, which takes one LP unless some limit is not convex.
    /// </summary>
    private Operation Repeat(Operation earlier, double[] shifts) =>
        study.SheetAt(shifts, earlier.Sheet) is { Curved.Length: 0 } sheet
            ? problem.Safest(sheet, study.ResponseAt(shifts, sheet))
            : Improve(new(earlier.Sheet, earlier.Variables[..earlier.Sheet.Controls]), shifts, leastMargin);

    private Operation Improve(Start start, double[] shifts, double enough) => SuccessiveLp.Safest(
        problem, study.SheetAt(shifts, start.Sheet), study.Ranges.At(shifts), start.Controls, enough);

    private bool Runs(Operation operation) => operation.Margin >= leastMargin;

    /// <param name="instead">The rank of the one that makes room.</param>
    private Finding Keep(Operation operation, int instead)
    {
        if (instead < kept.Count)
            kept.RemoveAt(instead);
        kept.Insert(0, operation);
        lead = Math.Min(lead + 1, LongestLead);
        return Finding.Runs;
    }
}
