using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hen.Optimization.Problem;
using static Hen.Optimization.Sizing.Quick.AffineSheet;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Hen.Optimization.Sizing.Quick;

/// <summary>
/// Estimates what a plain structure costs, for the search. It is a primal-dual barrier method like <see cref="Sizer"/>,
/// but works on eight periods at once in single precision, and starts outside the limits instead of looking for a point
/// inside. It makes no network, and knows no limit inside an exchanger.
/// </summary>
internal sealed class QuickSizer
{
    /// <summary>
    /// Relative. Its costs are about this close to <see cref="Sizer"/>'s, where both find the same minimum.
    /// </summary>
    public const double Error = 3e-4;

    /// <summary>In all, and before every period must be inside its limits.</summary>
    private const int MostIterations = 30, MostOutside = 10;

    /// <summary>
    /// Of the cost that can vary, what the first barrier stands for; and what is left of one after a cut.
    /// </summary>
    private const float FirstBarrierShare = 0.2f, BarrierCut = 0.2f;

    /// <summary>
    /// Of the cost, what the last barrier stands for; and the part of that which the cost is too high by.
    /// </summary>
    private const float Accuracy = 5e-4f, BindingPart = 0.3f;

    /// <summary>The part of the first errors below which a period runs, and a step too short to get there.</summary>
    private const float Inside = 1e-4f, Blocked = 0.01f;

    /// <summary>Of an area's logarithm in one step.</summary>
    private const float MostFall = 2, MostRise = 1;

    private readonly DesignSpace space;
    private readonly LaneBarrier[] blocks;
    private readonly AreaSystem areas = new();

    /// <summary>By moving exchanger, the logarithm of its area.</summary>
    private readonly float[] installed = new float[MostExchangers];

    /// <summary>By exchanger, the logarithms of its largest need and of its installed area.</summary>
    private readonly float[] needs = new float[MostExchangers], logs = new float[MostExchangers];

    /// <summary>By exchanger, its cost law, and what that gave last.</summary>
    private readonly float[] coefficients = new float[MostExchangers], exponents = new float[MostExchangers];
    private readonly float[] costs = new float[MostExchangers];
    private int count;
    private double charges;

    public QuickSizer(DesignSpace space, PeriodSample sample)
    {
        this.space = space;
        blocks = [.. sample.Periods.Zip(sample.Weights).Chunk(Floats.Count)
            .Select(members => new LaneBarrier(space, new(space, members)))];
    }

    /// <summary>After <see cref="SizingOutcome.TooDear"/>, an estimate of the least.</summary>
    public double Cost { get; private set; }

    public double Capital { get; private set; }

    public double Magnitude { get; private set; }

    public int FailedPeriod { get; private set; }

    /// <summary>Whether all exchangers are new and counter-current, between straight sides that always run.</summary>
    public static bool Suits(DesignSpace space) =>
        space.Today is null && !space.ChoosesHardware && !space.HasScarceUtility && !space.Case.TiesPeriods
        && !space.Running.Any(space.IsSoft)
        && Enumerable.Range(0, space.Periods).Select(period => space[period]).All(sides =>
            !Array.Exists(sides, side => side.HasKinks) && !Array.Exists(space.Running, s => sides[s].IsOff));

    public double NeededArea(int exchanger) => Math.Exp(needs[exchanger]);

    /// <summary>Its mean kW, and whether it carries next to nothing in every period.</summary>
    public (double Duty, bool IsIdle) LoadOf(Match match, int exchanger)
    {
        var (duty, isIdle) = (0.0, true);
        foreach (var block in blocks)
        {
            var (own, sides) = (block.Duty(exchanger), block.Sheet.Periods.Sides);
            duty += Vector256.Dot(own, block.Sheet.Periods.Weights);
            isIdle &= Vector256.LessThanAll(
                own, (float)Precision.IdleDuty * Vector256.MinNative(sides[match.Hot].Duty, sides[match.Cold].Duty));
        }
        return (duty, isIdle);
    }

    /// <summary>Null if the structure is beyond it.</summary>
    public SizingOutcome? Size(Match[] structure, bool mixesFreely, double cutoff)
    {
        foreach (var block in blocks)
        {
            Work.Add(Step.QuickOpening, structure.Length);
            if (block.Sheet.Open(structure, mixesFreely && space.IsFree) is not { } runs)
                return null;
            if (!runs)
                return Fail(block, block.Sheet.Failed);
        }
        (count, charges) = (structure.Length, space.Case.AnnualSplitCost * blocks[0].Sheet.NewBranches);
        for (var e = 0; e < count; e++)
        {
            var law = space.LawOf(structure[e]);
            (charges, coefficients[e], exponents[e]) =
                (charges + law.Fixed, (float)law.Coefficient, (float)law.Exponent);
        }
        var constraints = 0;
        foreach (var block in blocks)
        {
            block.Start(structure);
            constraints += block.Constraints;
        }
        FindCost();
        return blocks[0].Sheet.Variables == 0 ? SizingOutcome.Sized : FollowPath(constraints, cutoff);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SizingOutcome FollowPath(int constraints, double cutoff)
    {
        var barrier = (float)(FirstBarrierShare * Math.Max(Magnitude - charges, Accuracy * Magnitude) / constraints);
        Centre(barrier);
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            if (Iterate(barrier, out var shortest) is not { } promise)
                break;
            var worst = WorstBlock();
            if (Lanes.Largest(worst.Left) is > Inside and var left)
            {
                if (iteration >= MostOutside || shortest < Blocked)
                    return Fail(
                        worst, Vector256.Equals(worst.Left, Vector256.Create(left)).ExtractMostSignificantBits());
                continue;
            }
            FindCost();
            var distance = constraints * barrier;
            if (Cost - (BindingPart * distance) - promise is var least && least > cutoff)
            {
                Cost = least;
                return SizingOutcome.TooDear;
            }
            if (promise > distance)
                continue;
            if (distance <= Accuracy * Magnitude)
                break;
            barrier = Math.Max(BarrierCut * barrier, (float)(0.9 * Accuracy * Magnitude / constraints));
        }
        FindCost();
        var runs = double.IsFinite(Cost) && Lanes.Largest(WorstBlock().Left) <= Inside;
        return runs ? SizingOutcome.Sized : Fail(blocks[0], 1);
    }

    private void Centre(float barrier)
    {
        var moving = blocks[0].Moving;
        for (var i = 0; i < moving.Length; i++)
        {
            var e = moving[i];
            installed[i] = needs[e] + Math.Min(1, blocks.Length * Floats.Count * barrier / (exponents[e] * costs[e]));
        }
        foreach (var block in blocks)
            block.Centre(barrier, installed);
    }

    /// <summary>
    /// Takes a step, and returns about what it promised and what it has overdrawn; null if there is none.
    /// </summary>
    /// <param name="shortest">The least part of it that a period outside its limits could take.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? Iterate(float barrier, out float shortest)
    {
        var moving = blocks[0].Moving;
        var (size, promise, length) = (moving.Length, 0.0, 0f);
        var variables = blocks[0].Sheet.Variables;
        Work.Add(Step.QuickExchanger + (Step.QuickProduct * (size + variables) * variables), blocks.Length * size);
        for (var i = 0; i < size; i++)
            logs[moving[i]] = installed[i];
        AreaCosts(logs);
        areas.Clear(size);
        for (var i = 0; i < size; i++)
        {
            var slope = exponents[moving[i]] * costs[moving[i]];
            areas.Add(i, (exponents[moving[i]] * slope) + (1e-3f * barrier), -slope, isOwn: true);
        }
        foreach (var block in blocks)
            promise += block.Eliminate(barrier, installed, areas);
        (promise, shortest) = (promise + areas.Solve(), 1);

        Span<Floats> lengths = stackalloc Floats[blocks.Length];
        for (var b = 0; b < blocks.Length; b++)
        {
            lengths[b] = blocks[b].FindStep(areas.Steps);
            length += Vector256.Sum(lengths[b]) / (Floats.Count * blocks.Length);
            var isOutside = Vector256.GreaterThan(blocks[b].Left, Vector256.Create(Inside));
            shortest = Math.Min(
                shortest, -Lanes.Largest(-Vector256.ConditionalSelect(isOutside, lengths[b], Floats.One)));
        }
        for (var i = 0; i < size; i++)
            installed[i] += Math.Clamp(length * areas.Steps[i], -MostFall, MostRise);
        for (var b = 0; b < blocks.Length; b++)
        {
            blocks[b].Move(lengths[b], barrier, installed);
            promise += blocks[b].Overdrawn.Areas + blocks[b].Overdrawn.Splits;
        }
        return double.IsFinite(promise) ? promise : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCost()
    {
        for (var e = 0; e < count; e++)
        {
            var largest = blocks[0].Needs[e];
            for (var b = 1; b < blocks.Length; b++)
                largest = Vector256.MaxNative(largest, blocks[b].Needs[e]);
            needs[e] = Lanes.Largest(largest);
        }
        AreaCosts(needs);
        var (capital, operating, credits) = (charges, 0.0, 0.0);
        for (var e = 0; e < count; e++)
            capital += costs[e];
        foreach (var block in blocks)
            (operating, credits) = (operating + block.OperatingCost + block.Overdrawn.Splits, credits + block.Credits);
        (Capital, Cost, Magnitude) = (capital, capital + operating, capital + operating + (2 * credits));
    }

    private void AreaCosts(float[] logAreas)
    {
        for (var e = 0; e < count; e += Floats.Count)
        {
            var powers = Lanes.Exp(Vector256.Create(exponents, e) * Vector256.Create(logAreas, e));
            (Vector256.Create(coefficients, e) * powers).CopyTo(costs, e);
        }
    }

    private LaneBarrier WorstBlock()
    {
        var worst = blocks[0];
        foreach (var block in blocks.AsSpan(1))
            worst = Lanes.Largest(block.Left) > Lanes.Largest(worst.Left) ? block : worst;
        return worst;
    }

    private SizingOutcome Fail(LaneBarrier block, uint lanes)
    {
        FailedPeriod = block.Sheet.Periods.Periods[uint.TrailingZeroCount(lanes)];
        return SizingOutcome.CannotRun;
    }
}
