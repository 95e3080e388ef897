using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>A point of the ranges around a period.</summary>
/// <param name="Shifts">See <see cref="Ranges"/>.</param>
internal sealed record RangePoint(int Period, double[] Shifts);

/// <summary>A point just past which a network cannot be run. Its size is an upper bound on the index.</summary>
internal sealed record Boundary(RangePoint Point, double Size)
{
    /// <summary>Whether it is so near that no other can be told from it.</summary>
    public bool IsAtNominal => Precision.JustInside(Size) == 0;

    public static Boundary? Nearer(Boundary? one, Boundary? other) =>
        one is null || other?.Size < one.Size ? other : one;
}

/// <summary>
/// A network and the ranges around one period: runs it at any point of them. One instance serves one thread.
/// </summary>
internal sealed class PeriodStudy
{
    /// <summary>Unless the corners decide, a direction is tried at sizes that grow by this factor.</summary>
    private const double ScanGrowth = 1.15, FirstScanSize = 0.02;

    private readonly OperationSearch search = new();
    private readonly CancellationToken cancellation;
    private readonly RatedPeriod whole;

    /// <summary>The conditions that were last asked for, since most points of a search or a proof share them.</summary>
    private (double[] Shifts, SideCurve[] Sides) conditions;
    private (RatedPeriod? From, RatedPeriod? To) lastMoved;

    public PeriodStudy(RatedNetwork network, int period, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (Period, this.cancellation) = (period, cancellation);
        var own = network.Plant.Periods[period];
        whole = new RatedPeriod(network, own, Allowance.None, new Ranges(network.Plant, own, network).Swings());
        var streams = whole.Nominal;
        Nominal = search.Safest(whole, streams, -Tolerance.ShortfallUsed);
        if (Nominal.Margin < -Tolerance.ShortfallUsed)
        {
            var widest =
                Nominal with { Sheet = Nominal.Sheet.With(Allowance.Widest).Touching(Nominal.States(), streams) };
            streams = FlowErrors.ThatHelp(search.Problem, widest, streams);
            if (streams != whole.Nominal)
                Nominal = search.Safest(whole, streams, -Tolerance.ShortfallUsed, Nominal);
        }

        // A margin spreads a miss over all limits alike, but the verifier tolerates only some of them.
        RunsAtNominal = OperationSearch.Runs(Nominal) || (Nominal.Margin >= -Tolerance.ShortfallUsed
            && new Rater(network, cancellation).Cheapest(whole.Period) is not null);
        Ranges = new Ranges(network.Plant, own, network) { FlowErrors = [.. streams.Select(stream => stream.Error)] };
        conditions = (new double[Ranges.Conditions.Length], whole.States);
        CutsBothWays = Array.ConvertAll(
            Ranges.Conditions, condition => whole.Watched.Any(exchanger => condition.IsFeltBy(network, exchanger)));
        LeastMargin = Math.Min(Nominal.Margin, 0) - Allowance.Trace;

        // A utility can move so far that it pays to shut off any of its exchangers.
        var mayShut = network.Piping.IsFree && (Ranges.MoveUtilities
            || whole.Units.Any(unit => unit.Transfer is not null && network.GainsByShutting(unit.Edge, whole.States)));
        IsConvex = whole.IsConvex && Nominal.Sheet.Shut.IsEmpty && !mayShut && !CutsBothWays.Contains(true);
    }

    public int Period { get; }

    /// <summary>That of the nominal operation.</summary>
    public RatedPeriod Sheet => Linearization?.Sheet ?? Nominal.Sheet;

    public Ranges Ranges { get; }

    /// <summary>The safest operation in the period itself.</summary>
    public Operation Nominal { get; }

    public bool RunsAtNominal { get; }

    /// <inheritdoc cref="RatedPeriod.Unwatched"/>
    public double Unwatched => whole.Unwatched;

    /// <summary>A point can be run if its margin is at least this, which is just below 0.</summary>
    public double LeastMargin { get; }

    /// <summary>Whether running a point is a convex problem. If not, a point that is found to fail may not.</summary>
    public bool IsConvex { get; }

    /// <summary>By condition: whether its richest end can fail, by making an exchanger too large.</summary>
    public bool[] CutsBothWays { get; }

    /// <summary>
    /// Whether a box can be run if its corners can: its poorest conditions decide, and under them the operable points
    /// form a convex set.
    /// </summary>
    public bool CornersDecide => IsConvex && !Ranges.MoveFlows;

    /// <summary>Once set, it stands in for the flowsheet at every point.</summary>
    public Linearization? Linearization { get; private set; }

    /// <summary>
    /// Linearises around the cheapest operation of the period. That changes nothing where the corners decide.
    /// </summary>
    public Linearization Linearize()
    {
        var around = IsConvex ? search.Problem.Cheapest(Nominal.Sheet, Nominal.Response, LeastMargin) : null;
        return Linearization = new Linearization(around ?? Nominal, Ranges);
    }

    /// <summary>The points that decide for a size of the ranges.</summary>
    /// <param name="dutiesHold">See <see cref="Ranges.Frontier"/>.</param>
    public Box BoxOf(double size, bool dutiesHold) => new(
        Ranges.Frontier(size, dutiesHold),
        [.. Ranges.Poorest().Zip(Ranges.Richest(), CutsBothWays)
            .Select(ends => new Band(size * ends.First, size * (ends.Third ? ends.Second : ends.First)))]);

    /// <summary>A sheet under the conditions of a point. If those are new to it, it loses its tangents.</summary>
    public RatedPeriod SheetAt(double[] shifts, RatedPeriod sheet)
    {
        if (!shifts.AsSpan(Ranges.FirstCondition).SequenceEqual(conditions.Shifts))
            conditions = (shifts[Ranges.FirstCondition..], Ranges.SidesAt(shifts, whole.States));
        if (!ReferenceEquals(lastMoved.From, sheet) || lastMoved.To!.States != conditions.Sides)
            lastMoved = (sheet, sheet.With(conditions.Sides));
        return lastMoved.To!;
    }

    /// <summary>That of the nominal operation under the conditions of a point, with any tangents there.</summary>
    public RatedPeriod SheetAt(double[] shifts) => SheetAt(shifts, Sheet) is var moved
        && moved.Curved.Length > 0 && moved.States != Sheet.States
        ? moved.Touching(Nominal.States(), whole.Nominal)
        : moved;

    /// <summary>Of an operation's sheet, with its fractions held. No condition changes it.</summary>
    public Response ResponseAt(double[] shifts, RatedPeriod sheet) =>
        Linearization?.At(shifts) ?? sheet.At(Ranges.At(shifts));

    /// <param name="near">An operation at a similar point; by default the nominal one.</param>
    public Operation Safest(double[] shifts, Operation? near = null)
    {
        cancellation.ThrowIfCancellationRequested();
        return IsConvex || Linearization is not null
            ? search.Problem.Safest(SheetAt(shifts), ResponseAt(shifts, Sheet))
            : search.Safest(SheetAt(shifts, whole), Ranges.At(shifts), LeastMargin, near ?? Nominal);
    }

    /// <summary>Where no operation with this margin was found: whether it is proven that none has.</summary>
    public bool ProvenToMiss(double[] shifts, double margin) =>
        IsConvex || Refutation.Holds(search.Problem, SheetAt(shifts, whole), Ranges.At(shifts), margin);

    /// <summary>The safest operation that shuts off what another does, and mixes evenly where it can.</summary>
    public Operation MixingEvenly(Operation other, double[] shifts)
    {
        var (sheet, controls) = Starts.Like(other, SheetAt(shifts, other.Sheet));
        double[] fractions = [.. sheet.Fractions];
        foreach (var branch in sheet.FreeSplits.Where(split => split.MayMixEvenly).SelectMany(split => split.Branches))
            fractions[branch] = LoadMap.Even;
        return SuccessiveLp.Safest(
            search.Problem, sheet.With(fractions), Ranges.At(shifts), controls, double.PositiveInfinity);
    }

    /// <summary>Goes outwards along a direction of size 1, up to a size; null if the network never fails.</summary>
    public Boundary? Follow(double[] direction, double farthest)
    {
        var convex = Linearization is not null || CornersDecide;
        var (size, growth) = convex ? (1, 4) : (FirstScanSize, ScanGrowth);
        for (var passed = 0.0; passed < farthest; (passed, size) = (size, size * growth))
        {
            size = Math.Min(size, farthest);
            if (Safest(Ranges.Scaled(direction, size)).Margin < LeastMargin)
                return BoundaryBefore(Ranges.Scaled(direction, size), passed / size);
        }
        return null;
    }

    /// <summary>Finds where the network stops working on the straight way to a point at which it fails.</summary>
    /// <param name="works">A fraction of the way at which it is known to work.</param>
    public Boundary BoundaryBefore(double[] failing, double works = 0)
    {
        var precision = Precision.Root / Math.Min(1, Ranges.SizeOf(failing));
        var (fails, shortfall) = (1.0, ShortfallAt(1));
        var slope = 0.0;
        for (var step = 1; fails - works > precision; step++)
        {
            // The margin is often flat where the network works, so the secant is taken through two failing points.
            var guess = slope > 0 ? fails - Math.Max(shortfall / slope, 0.9 * precision) : works;
            guess = guess > works - precision && slope > 0 && step % 8 != 0
                ? Math.Max(guess, works + (0.9 * precision))
                : (works + fails) / 2;
            var missed = ShortfallAt(guess);
            if (missed > 0)
                (slope, fails, shortfall) = ((shortfall - missed) / (fails - guess), guess, missed);
            else
                (slope, works) = (guess < works + precision ? 0 : slope, guess);
        }
        var shifts = Ranges.Scaled(failing, fails);
        return new(new(Period, shifts), Ranges.SizeOf(shifts));

        double ShortfallAt(double fraction) => LeastMargin - Safest(Ranges.Scaled(failing, fraction)).Margin;
    }
}
