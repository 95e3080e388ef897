using System.Runtime.CompilerServices;
using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

internal enum SizingOutcome
{
    Sized,

    /// <summary>
    /// The structure runs, but looks dearer than the cutoff. An estimate, good only for steering a search.
    /// </summary>
    TooDear,

    /// <summary>No way was found to run the structure in <see cref="Sizer.FailedPeriod"/>.</summary>
    CannotRun,
}

/// <summary>
/// Finds the duties and areas of a fixed structure at a local minimum of the total cost, by a primal-dual barrier
/// method. Periods are eliminated one by one, so a step takes time linear in their number. Every iterate is a valid
/// network. One thread reuses one sizer for any number of structures.
/// </summary>
internal sealed unsafe partial class Sizer(DesignSpace space)
{
    private const int IterationLimit = 300;

    /// <summary>The first barrier stands for this part of the cost that can vary.</summary>
    private const double FirstBarrierShare = 0.2;

    /// <summary>
    /// What is left of the barrier after each cut: along the central path, and in <see cref="TakeFullSteps"/>.
    /// </summary>
    private const double BarrierCut = 0.12, FullStepCut = 0.2;

    /// <summary>
    /// The barrier is cut once a step promises less than this part of the distance that it stands for.
    /// </summary>
    private const double Centred = 0.3;

    /// <summary>
    /// From this many periods on, <see cref="TakeFullSteps"/> comes first. It gives up after so many on one barrier.
    /// </summary>
    private const int ManyPeriods = 30, MostFullSteps = 20;

    /// <summary>Relative. Full steps that end this near the local minimum are not followed up.</summary>
    private const double GoodEnough = 2e-3;

    private readonly List<PeriodBarrier> blocks = [];
    private readonly InteriorSearch interior = new();
    private readonly Nozzles nozzles = new();
    private readonly AreaPrices prices = new(space);
    private double[] schur = [], installedSteps = [], largestNeed = [], margin = [], sum = [], sumOfSquares = [];
    private Request request;
    private int periods, count;

    /// <summary>The installed costs: those of the exchangers, and then of the heat pumps.</summary>
    private int units;

    /// <summary>Null unless a tank or a cap on CO2 ties the periods.</summary>
    private TieBarrier? ties;

    private double fixedCharges;

    /// <summary>A retrofit may cost nothing, yet its cost is a difference of large numbers.</summary>
    private double leastMagnitude;

    public double Cost { get; private set; }

    /// <summary>What accuracies are relative to: see <see cref="Costs.Magnitude"/>.</summary>
    public double Magnitude { get; private set; }

    /// <summary>A year's part of all that is bought.</summary>
    public double Capital { get; private set; }

    /// <summary>
    /// After <see cref="SizingOutcome.TooDear"/>: an estimate of the least that the structure could cost.
    /// </summary>
    public double LeastCost { get; private set; }

    public int FailedPeriod { get; private set; }

    /// <summary>The one that was sized, with the shells and enlargements that were chosen for it.</summary>
    public Piping Piping => prices.Piping;

    /// <summary>The case's, or a smaller one.</summary>
    public double? Budget { get; init; } = space.Case.Limits.Investment;

    /// <param name="period">Its place in the sample.</param>
    public double Duty(int period, int exchanger) => blocks[period].Sheet.Duty(exchanger);

    /// <param name="period">Its place in the sample.</param>
    public double[] Fractions(int period) => blocks[period].Sheet.Fractions();

    /// <summary>The part of an exchanger's area cost that a period causes: a good first Lagrange multiplier.</summary>
    public double Share(int period, int exchanger) => blocks[period].Units[exchanger].Share * prices.Markup(exchanger);

    /// <summary>The m² to install, which for one that exists are at least today's.</summary>
    public double Area(int exchanger) => prices.Installed(exchanger, NeededArea(exchanger));

    public double AreaCost(int exchanger) => largestNeed[exchanger] / prices.Markup(exchanger);

    /// <summary>Whether an exchanger carries next to nothing in every period.</summary>
    public bool IsIdle(int exchanger)
    {
        for (var p = 0; p < periods; p++)
        {
            if (Duty(p, exchanger) > Precision.IdleDuty * blocks[p].Sheet.Sizes[Quantity.DutyOf(exchanger)])
                return false;
        }
        return true;
    }

    /// <summary>The period of the last sizing that causes the most area cost beyond its weight.</summary>
    public int HardestOf(PeriodSample sample) => sample.Periods[Enumerable.Range(0, periods).MaxBy(
        p => Enumerable.Range(0, count).Sum(e => (Share(p, e) - sample.Weights[p]) * AreaCost(e)))];

    /// <summary>Released fractions can only help, but they also bring local minima of their own.</summary>
    public static Mixing[] WaysToMix(Piping piping) =>
        piping.IsFree && piping.Branches > 0 ? [Mixing.Free, Mixing.Even] : [Mixing.Even];

    public SizingOutcome Size(
        Piping piping, PeriodSample sample, Mixing mixing, double accuracy, double cutoff,
        CancellationToken cancellation)
    {
        (request, periods, count) = (new(sample, mixing, accuracy, cancellation), sample.Periods.Length, piping.Count);
        (operatingWeight, isOverBudget) = (1, false);
        return Budget is { } budget
            ? WithinBudget(piping, budget * space.Case.Economics.Annuity, cutoff)
            : Choose(piping, cutoff);
    }

    /// <summary>Whether installed costs are unknowns of their own, and not just the needs of the one period.</summary>
    private bool IsCoupled => periods > 1 || prices.AnyOwned || ties is not null;

    private bool KeepsTies => ties is null or { KeepsLevels: true, KeepsCap: true };

    /// <summary>The usable m² that its duties need.</summary>
    public double NeededArea(int exchanger)
    {
        var area = 0.0;
        for (var p = 0; p < periods; p++)
            area = Math.Max(area, blocks[p].Units[exchanger].Need.Area);
        return area;
    }

    /// <summary>The place in the sample of the period that needs that.</summary>
    public int PeakOf(int exchanger) => Enumerable.Range(0, periods).MaxBy(p => blocks[p].Units[exchanger].Need.Area);

    /// <summary>With the hardware and the area prices as they are now.</summary>
    private SizingOutcome Minimise(double cutoff)
    {
        var outcome = Descend(cutoff);
        if (outcome != SizingOutcome.Sized || ties is not { KeepsLevels: false })
            return outcome;
        FailedPeriod = request.Sample.Periods[0];
        return SizingOutcome.CannotRun;
    }

    private SizingOutcome Descend(double cutoff)
    {
        var (sample, mixing, accuracy, cancellation) = request;
        (units, ties) = (prices.All.Length, null);
        for (var p = 0; p < periods; p++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (p == blocks.Count)
                blocks.Add(new PeriodBarrier(nozzles));
            FailedPeriod = sample.Periods[p];
            if (!blocks[p].Open(interior, Piping, sample.Periods[p], mixing))
                return SizingOutcome.CannotRun;
        }
        var (constraints, free) = (0, false);
        for (var p = 0; p < periods; p++)
        {
            var weight = operatingWeight * sample.Weights[p];
            blocks[p].Start(sample.Periods[p], weight, prices, request.Ties?.Co2Price ?? 0);
            (constraints, free) = (constraints + blocks[p].Constraints, free || blocks[p].Sheet.Variables > 0);
        }
        Vectors.Reserve(ref schur, Math.Max(1, units * units));
        Vectors.Reserve(ref installedSteps, units + 1);
        Vectors.Reserve(ref largestNeed, units);
        Vectors.Reserve(ref margin, units);
        Vectors.Reserve(ref sum, units);
        Vectors.Reserve(ref sumOfSquares, units);
        Vectors.Reserve(ref owned, units);
        (fixedCharges, leastMagnitude) = (prices.FixedCharges, 0);
        for (var e = 0; e < units; e++)
        {
            owned[e] = new OwnedArea { Cost = prices.All[e].OfOwned };
            constraints += owned[e].Cost > 0 ? 1 : 0;
            leastMagnitude += 1e-6 * owned[e].Cost;
        }
        Evaluate(1);
        if (space.Case.TiesPeriods && new TieRows(Piping, sample, request.Ties) is { Heads: > 0 } rows)
        {
            var isFinal = IsThorough || request.Ties is not null;
            ties = new(rows, Piping, sample, blocks, Magnitude > 0 ? Magnitude : 1, isFinal);
            (constraints, free) = (constraints + ties.Constraints, true);
            Evaluate(1);
        }
        var variableCost = Math.Max(Magnitude - fixedCharges, 1e-9 * Magnitude) + (ties?.Penalties ?? 0);
        if (!(variableCost > 0))
            return SizingOutcome.Sized;
        var barrier = (free ? FirstBarrierShare : accuracy) * variableCost / constraints;
        var merit = Recentre(barrier, resetDuals: true);
        if (free && periods >= ManyPeriods)
        {
            barrier = TakeFullSteps(barrier, constraints, accuracy, cancellation);
            merit = Recentre(barrier, resetDuals: false);
            if (constraints * barrier <= Math.Max(accuracy, GoodEnough) * Magnitude && KeepsTies)
                return SizingOutcome.Sized;
        }
        return free ? FollowPath(barrier, merit, constraints, accuracy, cutoff, cancellation) : SizingOutcome.Sized;
    }

    /// <summary>
    /// With many periods, some period always overshoots and would make a line search on the largest need crawl. So this
    /// takes whole steps, with installed costs of their own, for as long as that converges. It ends at the cheapest
    /// point that it saw, and returns the barrier there.
    /// </summary>
    private double TakeFullSteps(double barrier, int constraints, double accuracy, CancellationToken cancellation)
    {
        double[] installed = [.. Enumerable.Range(0, units).Select(e => largestNeed[e] + margin[e])];
        var (bestCost, bestBarrier) = (Cost, barrier);
        Remember();
        for (var stalled = 0; stalled < MostFullSteps; stalled++)
        {
            Linearise(cancellation);
            if (FindStep(barrier, convexify: true) is not { } promise)
                break;
            for (var e = 0; e < units; e++)
            {
                installed[e] += Math.Clamp(installedSteps[e], -0.5 * installed[e], installed[e]);
                if (owned[e].Cost == 0)
                    continue;
                owned[e].Spare = Math.Max(installed[e] - owned[e].Cost, PeriodBarrier.LeastSpare * owned[e].Spare);
                installed[e] = owned[e].Cost + owned[e].Spare;
            }
            SettleOwned(barrier, resetDuals: false);
            var saving = 0.0;
            for (var p = 0; p < periods; p++)
                saving += blocks[p].TakeFullStep(barrier, installed);
            saving += ties?.TakeFullStep(barrier) ?? 0;
            var (distance, shortBy) = (constraints * barrier, ties?.ShortBy() ?? 0);
            FindCost();
            for (var e = 0; e < units; e++)
                shortBy += Math.Max(0, largestNeed[e] - installed[e]);
            if (Cost < bestCost)
                Remember();
            (bestCost, bestBarrier) = Cost < bestCost ? (Cost, barrier) : (bestCost, bestBarrier);
            if (Math.Abs(promise) + saving > Centred * distance)
                continue;
            if (distance > accuracy * Magnitude)
            {
                (barrier, stalled) = (barrier * FullStepCut, -1);
                ties?.Reprice();
            }
            else if (shortBy <= distance && KeepsTies)
                break;
        }
        for (var p = 0; p < periods; p++)
            blocks[p].Return();
        ties?.Return();
        return bestBarrier;
    }

    private void Remember()
    {
        for (var p = 0; p < periods; p++)
            blocks[p].Remember();
        ties?.Remember();
    }

    /// <summary>On the central path the cost is within constraints × barrier of the local minimum.</summary>
    private SizingOutcome FollowPath(
        double barrier, double merit, int constraints, double accuracy, double cutoff, CancellationToken cancellation)
    {
        var convexSteps = 0;
        for (var iteration = 0; iteration < (periods < ManyPeriods ? IterationLimit : 2 * MostFullSteps); iteration++)
        {
            Linearise(cancellation);
            if (convexSteps-- > 0 || FindStep(barrier, convexify: false) is not { } promise)
            {
                convexSteps = convexSteps < 0 ? 1 : convexSteps;
                if (FindStep(barrier, convexify: true) is not { } safePromise)
                    break;
                promise = safePromise;
            }
            var moved = SearchLine(barrier, promise, ref merit);
            var distance = constraints * barrier;
            if (moved && promise > Centred * distance)
                continue;
            if (distance <= accuracy * Magnitude)
                break;
            LeastCost = Cost - (0.6 * distance) - (2 * promise);
            if (LeastCost > cutoff)
                return SizingOutcome.TooDear;
            barrier *= BarrierCut;
            merit = Recentre(barrier, resetDuals: !moved);
        }
        return SizingOutcome.Sized;
    }

    private void Linearise(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var p = 0; p < periods; p++)
            blocks[p].Linearise();
    }

    /// <summary>
    /// The fall in the barrier function that the Newton step promises; null if there is no such step.
    /// </summary>
    private double? FindStep(double barrier, bool convexify)
    {
        var (coupled, promise) = (IsCoupled, 0.0);
        fixed (double* matrix = schur, steps = installedSteps)
        {
            schur.AsSpan(0, coupled ? units * units : 0).Clear();
            installedSteps.AsSpan(0, units).Fill(-1);
            for (var p = 0; p < periods; p++)
            {
                if (!blocks[p].Factor(barrier, convexify, coupled)
                    && (convexify || !blocks[p].Factor(barrier, true, coupled)))
                    return null;
                if (coupled)
                    blocks[p].Eliminate(barrier, matrix, steps);
            }
            if (coupled && !FindInstalledSteps(barrier, matrix, steps, ref promise))
                return null;
            for (var p = 0; p < periods; p++)
                promise += blocks[p].FindStep(barrier, coupled ? steps : null);
        }
        return promise;
    }

    private bool FindInstalledSteps(double barrier, double* matrix, double* steps, ref double promise)
    {
        for (var e = 0; e < units; e++)
        {
            if (owned[e].Cost == 0)
                continue;
            matrix[e * (units + 1)] += owned[e].Share / owned[e].Spare;
            steps[e] += barrier / owned[e].Spare;
        }
        if (!Cholesky.Factor(matrix, units, units))
            return false;
        Cholesky.Forward(matrix, units, units, steps);
        Cholesky.Backward(matrix, units, units, steps);
        if ((ties is null ? 0 : ties.FindStep(barrier, matrix, steps, units)) is not { } ofTies)
            return false;
        promise += ofTies;
        for (var e = 0; e < units; e++)
        {
            if (owned[e] is { Cost: > 0, Share: var share, Spare: var spare })
                owned[e].Share = PeriodBarrier.Stepped(share, (barrier - (share * steps[e])) / spare);
        }
        return true;
    }

    private bool SearchLine(double barrier, double promise, ref double merit)
    {
        for (var length = 1.0; length > 1e-5; length *= 0.35)
        {
            for (var p = 0; p < periods; p++)
                blocks[p].MoveTo(length);
            ties?.MoveTo(length);
            var trial = Evaluate(barrier);
            if (trial < merit)
            {
                Settle(barrier, resetDuals: length < 0.1);
                merit = trial;
                return true;
            }
            if (promise < 1e-13 * Magnitude)
                break;
        }
        for (var p = 0; p < periods; p++)
            blocks[p].MoveTo(0);
        ties?.MoveTo(0);
        Evaluate(barrier);
        return false;
    }

    private double Recentre(double barrier, bool resetDuals)
    {
        ties?.Reprice();
        var merit = Evaluate(barrier);
        Settle(barrier, resetDuals);
        return merit;
    }

    private void Settle(double barrier, bool resetDuals)
    {
        for (var p = 0; p < periods; p++)
            blocks[p].Settle(barrier, resetDuals);
        SettleOwned(barrier, resetDuals);
        ties?.Settle(barrier, resetDuals);
    }

    private void SettleOwned(double barrier, bool resetDuals)
    {
        for (var e = 0; e < units && prices.AnyOwned; e++)
        {
            if (owned[e].Cost > 0)
                owned[e].Share = PeriodBarrier.Near(owned[e].Share, barrier / owned[e].Spare, resetDuals);
        }
    }

    /// <summary>
    /// Sets <see cref="Cost"/>, and returns the barrier function at its least over the installed costs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double barrier)
    {
        FindCost();
        var (logSlacks, logSpares) = (0.0, default(LogSum));
        FindMargins(barrier);
        for (var p = 0; p < periods; p++)
        {
            var own = blocks[p].Units;
            logSlacks += blocks[p].LogSlacks;
            for (var e = 0; e < units; e++)
            {
                (own[e].Spare, own[e].Infeasibility) = (largestNeed[e] - own[e].Need.Cost + margin[e], 0);
                logSpares.Add(own[e].Spare);
            }
        }
        var margins = 0.0;
        for (var e = 0; e < units; e++)
        {
            margins += margin[e];
            if (owned[e].Cost > 0)
                logSpares.Add(owned[e].Spare = largestNeed[e] - owned[e].Cost + margin[e]);
        }
        return Cost + margins - (barrier * (logSlacks + logSpares.Value)) + (ties?.Merit(barrier) ?? 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCost()
    {
        for (var e = 0; e < units; e++)
            largestNeed[e] = owned[e].Cost;
        var (capital, operating, credits) = (fixedCharges, 0.0, 0.0);
        for (var p = 0; p < periods; p++)
        {
            var block = blocks[p];
            (operating, credits) = (operating + block.OperatingCost, credits + block.Credits);
            for (var e = 0; e < units; e++)
                largestNeed[e] = double.MaxNative(largestNeed[e], block.Units[e].Need.Cost);
        }
        for (var e = 0; e < units; e++)
            capital += largestNeed[e] - owned[e].Cost;
        ties?.Measure();
        Capital = capital + (ties?.Capital ?? 0);
        Cost = Capital + operating + (ties?.Penalties ?? 0);
        Magnitude = double.MaxNative(leastMagnitude, Capital + operating + (2 * credits));
    }

    /// <summary>How far each installed cost lies above the largest need, such that Σ barrier / spare = 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMargins(double barrier)
    {
        margin.AsSpan(0, units).Fill(barrier);
        for (var (round, error) = (0, 1.0); IsCoupled && error > 1e-3 && round < 30; round++)
        {
            for (var e = 0; e < units; e++)
            {
                sum[e] = owned[e].Cost > 0 ? barrier / (largestNeed[e] - owned[e].Cost + margin[e]) : 0;
                sumOfSquares[e] = sum[e] * sum[e];
            }
            for (var p = 0; p < periods; p++)
            {
                var own = blocks[p].Units;
                for (var e = 0; e < units; e++)
                {
                    var share = barrier / (largestNeed[e] - own[e].Need.Cost + margin[e]);
                    (sum[e], sumOfSquares[e]) = (sum[e] + share, sumOfSquares[e] + (share * share));
                }
            }
            error = 0;
            for (var e = 0; e < units; e++)
            {
                // Newton's method on the reciprocal of the sum, which is nearly straight.
                margin[e] += barrier * (sum[e] - 1) * sum[e] / sumOfSquares[e];
                error = double.MaxNative(error, sum[e] - 1);
            }
        }
    }

    private readonly record struct Request(
        PeriodSample Sample, Mixing Mixing, double Accuracy, CancellationToken Cancellation)
    {
        /// <summary>Null unless other periods have settled them.</summary>
        public TieTerms? Ties { get; init; }
    }
}
