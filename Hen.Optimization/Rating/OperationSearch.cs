namespace Hen.Optimization.Rating;

/// <summary>
/// Finds how to run any network at one point: which exchangers to shut off, the fractions, and the duties. Where that
/// is a convex problem the answer is exact. Elsewhere it is the best of several local searches, so a failure proves
/// nothing. One instance serves one thread.
/// </summary>
internal sealed class OperationSearch
{
    /// <summary>How many starts a rating compares, and how many it takes before it gives up on a point.</summary>
    private const int StartsCompared = 3, MostStarts = 8;

    /// <summary>K. No tolerance makes up for a larger miss.</summary>
    private const double NarrowMiss = 0.01;

    /// <summary>Relative. A smaller saving is no reason to shut an exchanger off or to use up a tolerance.</summary>
    private const double LeastSaving = 1e-6, ToleranceSaving = 1e-3;

    public OperatingProblem Problem { get; } = new();

    /// <summary>Whether an operation is within its sheet's limits.</summary>
    public static bool Runs(Operation operation) => operation.Margin >= -SuccessiveLp.Accuracy;

    /// <summary>With the exchangers shut off that no duty could bring within their approach.</summary>
    public static RatedPeriod WithoutCrossed(RatedPeriod sheet, StreamPoint[] streams) => !sheet.Network.Piping.IsFree
        ? sheet
        : sheet.Shutting(sheet.Shut.Union(sheet.Units
            .Where(unit => unit.Transfer is not null
                && WidestApproach(unit, streams) < Math.Max(
                    sheet.Network.Hardware[unit.Edge].Approach - Tolerance.ShortfallAllowed,
                    Tolerance.LeastDifference - Tolerance.Rounding))
            .Select(unit => unit.Edge)));

    /// <summary>An exchanger's approach if no heat moved at all.</summary>
    public static double WidestApproach(RatedUnit unit, StreamPoint[] streams)
    {
        return unit is { Hot: < 0, Cold: < 0 }
            ? unit.Transfer!.On(Side.Hot).WidestApproachTo(unit.Transfer.On(Side.Cold))
            : Supply(Side.Hot) - Supply(Side.Cold);

        double Supply(Side side)
        {
            var (state, stream) = (unit.Transfer!.On(side), unit.On(side));
            return stream < 0
                ? state.Target
                : state.TemperatureAt(state.Duty - (streams[stream].Duty * streams[stream].Scale));
        }
    }

    /// <summary>The operation with the largest least margin that is found.</summary>
    /// <param name="enough">With this margin, no other start is tried and nothing more is shut off.</param>
    /// <param name="near">An operation at a similar point, to start from.</param>
    public Operation Safest(RatedPeriod sheet, StreamPoint[] streams, double enough, Operation? near = null)
    {
        sheet = WithoutCrossed(sheet, streams);
        Operation? best = null;
        if (near is not null && !near.Sheet.Shut.IsSubsetOf(sheet.Shut))
            best = SafestAsItIs(sheet.Shutting(sheet.Shut.Union(near.Sheet.Shut)), streams, enough, near, 0);
        if (best?.Margin >= enough)
            return best;
        var found = ShutWhileBetter(
            SafestAsItIs(sheet, streams, enough, near, MostStarts),
            (next, from) => SafestAsItIs(next, streams, enough, from, 1),
            (one, other) => one.Margin > other.Margin - Tolerance.Rounding,
            operation => operation.Margin >= enough);
        return best?.Margin > found.Margin ? best : found;
    }

    /// <summary>The operation of least cost that is found; if none runs, the one that misses by least.</summary>
    /// <param name="isValid">The last word on an operation that uses up a tolerance.</param>
    public Operation Cheapest(RatedPeriod sheet, Func<Operation, bool> isValid) => ShutWhileBetter(
        CheapestWithinTolerance(WithoutCrossed(sheet, sheet.Nominal), null, isValid),
        (next, from) => CheapestWithinTolerance(next.With(sheet.Allowance), from, isValid),
        (one, other) => Runs(other) ? Saves(one, other, LeastSaving) : one.Margin > other.Margin - Tolerance.Rounding,
        _ => false);

    private static bool Saves(Operation one, Operation other, double part) =>
        Runs(one) && (!Runs(other) || one.Cost() < other.Cost() - (part * Math.Abs(other.Cost())));

    /// <summary>A better operation must lift a limit that binds, so only those exchangers are tried.</summary>
    private static Operation ShutWhileBetter(
        Operation best, Func<RatedPeriod, Operation, Operation> solve, Func<Operation, Operation, bool> isBetter,
        Func<Operation, bool> isEnough)
    {
        for (Operation? from = null; !ReferenceEquals(from, best) && !isEnough(best);)
        {
            from = best;
            if (!from.Sheet.Network.Piping.IsFree && (Runs(from) || from.Margin < -NarrowMiss)
                && Array.TrueForAll(from.Sheet.Units, unit => unit.InnerLimits is null))
                break;
            foreach (var exchanger in from.WorthShutting().Union(from.Starved()).TakeWhile(_ => !isEnough(best)))
            {
                var next = solve(from.Sheet.Shutting(from.Sheet.Shut.Add(exchanger)), from);
                best = isBetter(next, best) ? next : best;
            }
        }
        return best;
    }

    /// <param name="best">The best operation from the starts so far.</param>
    private IEnumerable<Start> StartsOf(
        RatedPeriod sheet, StreamPoint[] streams, Operation? near, int spread, Func<Operation> best)
    {
        if (near is not null)
            yield return Starts.Like(near, sheet);
        foreach (var start in Starts.Spread(Problem, sheet, streams).Take(spread))
            yield return start;
        foreach (var start in spread == MostStarts ? Starts.Around(best()) : [])
            yield return start;
    }

    private Operation SafestAsItIs(RatedPeriod sheet, StreamPoint[] streams, double enough, Operation? near, int spread)
    {
        if (sheet.IsConvex)
            return Problem.Safest(sheet, sheet.At(streams));
        Operation? best = null;
        foreach (var start in StartsOf(sheet, streams, near, spread, () => best!))
        {
            var found = Widen(start, streams, double.PositiveInfinity);
            best = best?.Margin >= found.Margin ? best : found;
            if (best.Margin >= enough)
                break;
        }
        return best!;
    }

    /// <summary>Raises the margin from a start; if it mixes evenly, first so and then with free fractions.</summary>
    private Operation Widen(Start start, StreamPoint[] streams, double enough)
    {
        var found = SuccessiveLp.Safest(Problem, start.Sheet, streams, start.Controls, enough);
        if (found.Margin >= enough || !MixesEvenly(found.Sheet))
            return found;
        var (sheet, controls) = Starts.Like(found, found.Sheet);
        var released = SuccessiveLp.Safest(Problem, sheet, streams, controls, enough);
        return released.Margin > found.Margin ? released : found;
    }

    private static bool MixesEvenly(RatedPeriod sheet) =>
        sheet.FreeSplits.Any(split => double.IsNaN(sheet.Fractions[split.Branches[0]]));

    /// <summary>Uses no more of the tolerances than it must, unless that is worth real money.</summary>
    private Operation CheapestWithinTolerance(RatedPeriod sheet, Operation? near, Func<Operation, bool> isValid)
    {
        var strict = CheapestAsItIs(sheet, sheet.Nominal, near, near is null ? StartsCompared : 1);
        if (Runs(strict) ? sheet.Curved.Length == 0 : !sheet.IsConvex && strict.Margin < -NarrowMiss)
            return strict;

        // Two phase changes at the minimum approach exchange all of their heat or none.
        var widest = CheapestAsItIs(sheet.With(Allowance.Widest), sheet.Nominal, strict, 0);
        var streams = Runs(widest) ? sheet.Nominal : FlowErrors.ThatHelp(Problem, widest, sheet.Nominal);
        if (streams != sheet.Nominal)
            widest = CheapestAsItIs(widest.Sheet, streams, widest, 0);
        if (!Saves(widest, strict, ToleranceSaving))
            return strict;
        return Allowance.Widening.Select(allowance => CheapestAsItIs(sheet.With(allowance), streams, widest, 0))
            .FirstOrDefault(found => Runs(found) && !Saves(widest, found, ToleranceSaving) && isValid(found)) ?? strict;
    }

    private Operation CheapestAsItIs(RatedPeriod sheet, StreamPoint[] streams, Operation? near, int spread)
    {
        if (sheet.IsConvex)
        {
            var response = sheet.At(streams);
            return Problem.Cheapest(sheet, response) ?? AsFailure(Problem.Safest(sheet, response));
        }
        Operation? best = null;
        var starts = StartsOf(sheet, streams, near, near is null ? MostStarts : spread, () => best!);
        foreach (var (tried, start) in starts.Index())
        {
            var found = Widen(start, streams, 0);
            found = Runs(found) ? Descend(found, streams) : found;
            best = best is null || (Runs(best) ? Saves(found, best, 0) : found.Margin > best.Margin) ? found : best;
            if (tried + 1 >= spread && near is null && Runs(best))
                break;
        }
        return best!;

        // The two LPs may disagree in the last digit, and this one has not been made cheap.
        static Operation AsFailure(Operation safest) =>
            safest with { Margin = Math.Min(safest.Margin, -2 * SuccessiveLp.Accuracy) };
    }

    /// <summary>Lowers the cost; if it mixes evenly, first so, which no freer operation then falls behind.</summary>
    private Operation Descend(Operation from, StreamPoint[] streams)
    {
        var found = SuccessiveLp.Cheapest(Problem, from.Sheet, streams, from.Variables);
        if (!MixesEvenly(found.Sheet))
            return found;
        var released = Widen(Starts.Like(found, found.Sheet), streams, 0);
        released = Runs(released) ? Descend(released, streams) : released;
        return Saves(released, found, 0) ? released : found;
    }
}
