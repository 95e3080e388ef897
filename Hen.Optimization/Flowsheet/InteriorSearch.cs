using System.Runtime.CompilerServices;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>Whether the branches of a free network's splits must mix at one temperature.</summary>
internal enum Mixing { Even, Free }

/// <summary>
/// Looks for a way to run a network, with all the area that it may have, that is strictly inside every limit which can
/// move: the centre of the largest ball that fits. On a curved flowsheet that takes a few linearisations, and is a
/// local search. A failure is never a proof. One instance serves one thread.
/// </summary>
internal sealed unsafe class InteriorSearch
{
    /// <summary>In units of a loop's largest duty. A space that is thinner has a limit that always binds.</summary>
    private const double Thin = 1e-7;

    /// <summary>A miss that the tolerances might make up for, and one that no linearisation is to blame for.</summary>
    private const double NarrowMiss = 1e-4, HopelessMiss = 0.05;

    /// <summary>Share of its largest that a duty may be without moving a temperature.</summary>
    private const double Negligible = 1e-14;

    private const int MostLinearisations = 12, MostShut = 3;

    private readonly HeatBalance balance = new();
    private readonly DenseLp lp = new();
    private PeriodFlowsheet sheet = null!;
    private bool[] moves = [], shut = [];
    private int[] quantityOfRow = [];
    private double[] step = [];
    private int period, culprit;
    private bool missedNarrowly;

    /// <summary>After a success, by quantity: whether it can change and has a floor.</summary>
    public ReadOnlySpan<bool> Moves => moves.AsSpan(0, sheet.Quantities);

    /// <summary>Opens the flowsheet and leaves it at such a point; false if none was found.</summary>
    public bool Run(PeriodFlowsheet flowsheet, Piping piping, int period, Mixing mixing)
    {
        (sheet, this.period) = (flowsheet, period);
        var states = piping.StatesIn(period);
        Vectors.Reserve(ref shut, piping.Count);
        shut.AsSpan(0, piping.Count).Clear();
        foreach (var e in piping.Shut)
            shut[e] = true;
        foreach (var settled in piping.SettledAreas)
            shut[settled.Exchanger] |= settled.ShutIn.Contains(period);

        // With one period, an exchanger that is shut off is better not built.
        for (var spare = piping.IsFree && piping.Space.Periods > 1 ? MostShut : 0; ; spare--)
        {
            (culprit, missedNarrowly) = (-1, false);
            if ((Attempt(piping, states, mixing, lenient: false)
                    || (missedNarrowly && Attempt(piping, states, mixing, lenient: true)))
                && (!sheet.AddHardwareLimits(period) || FollowCurves(stayIfInside: true)))
                return true;
            if (spare == 0 || culprit < 0)
                return false;
            shut[culprit] = true;
        }
    }

    private bool Attempt(Piping piping, SideCurve[] states, Mixing mixing, bool lenient)
    {
        if (!sheet.Open(piping, states, balance, shut, lenient, period))
            return false;
        if (sheet.IsAffine)
            sheet.Refresh(withSlopes: true);
        var inside = sheet.IsAffine ? Centre(primaryOnly: false) : Centre(primaryOnly: true) && FollowCurves(false);
        if (mixing == Mixing.Even || !piping.IsFree || piping.Branches == 0)
            return inside;
        if (!inside && !(sheet.Open(piping, states, balance, shut, lenient, period) && Centre(primaryOnly: true)))
            return false;
        return sheet.Release() ? FollowCurves(stayIfInside: inside) : inside;
    }

    /// <summary>For affine quantities. Directions with no room at all are removed first.</summary>
    private bool Centre(bool primaryOnly)
    {
        while (CheckConstants(primaryOnly))
        {
            if (sheet.Variables == 0)
                return true;
            var radius = FitBall(-NarrowMiss * 10);
            missedNarrowly |= radius is > -NarrowMiss and <= Thin;
            if (radius < -Thin)
                return false;
            Advance(1);
            if (radius > Thin)
                return true;
            sheet.HoldAtFloor(Binding(primaryToo: true));
        }
        return false;
    }

    /// <summary>From a point where the primary quantities are inside, which they stay.</summary>
    private bool FollowCurves(bool stayIfInside)
    {
        var lastMiss = HopelessMiss;
        for (var round = 0; round < MostLinearisations; round++)
        {
            sheet.Refresh(withSlopes: true, secants: true);
            if (!CheckConstants(primaryOnly: false))
                return false;
            var inside = IsInside();
            if (inside && (round > 0 || stayIfInside || sheet.Variables == 0))
            {
                for (var i = 0; i < sheet.Quantities; i++)
                    moves[i] |= sheet.Variables > 0 && !sheet.IsPrimary(i) && sheet.IsLimited(i);
                return true;
            }
            var radius = FitBall(-HopelessMiss);
            missedNarrowly |= radius is > -NarrowMiss and <= Thin;
            if (radius < -Thin && -radius >= lastMiss)
                return false;
            lastMiss = radius < -Thin ? -0.7 * radius : lastMiss;
            if (Math.Abs(radius) <= Thin)
            {
                Advance(1);
                sheet.HoldAtFloor(Binding(primaryToo: true));
                continue;
            }

            // Whole steps can swing between two linearisations for ever.
            Advance(Math.Min(round < 2 ? 1 : 0.6, LongestPrimaryStep()));
        }
        return false;
    }

    /// <summary>Finds which quantities move. False if one that does not is below its lowest floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CheckConstants(bool primaryOnly)
    {
        var (values, floors, sizes, stride) = (sheet.Values, sheet.Floors, sheet.Sizes, sheet.Stride);
        var rounded = false;
        Vectors.Reserve(ref moves, sheet.Quantities);
        fixed (double* rows = sheet.Slopes)
        {
            for (var i = 0; i < sheet.Quantities; i++)
            {
                var row = rows + (i * stride);
                var counts = sheet.IsLimited(i) && (!primaryOnly || sheet.IsPrimary(i));
                moves[i] = counts && Vectors.Dot(row, row, stride) > 1e-22 * sizes[i] * sizes[i];
                if (moves[i] || !counts)
                    continue;
                Vectors.Clear(row, stride);
                if (values[i] > floors[i] + (Precision.Balance * sizes[i]))
                    continue;
                floors[i] = Math.Min(floors[i], sheet.LowestFloor(i));
                if (!(values[i] > floors[i]) || sheet.IsFraction(i))
                {
                    culprit = sheet.IsPrimary(i) ? -1 : sheet.OwnerOf(i);
                    return false;
                }
                if (!sheet.IsPrimary(i) || sheet.OwnerOf(i) is not (>= 0 and var idle))
                    continue;
                rounded |= Math.Abs(values[i]) > Negligible * sizes[i];
                sheet.MarkIdle(idle);
            }
        }
        if (!rounded || primaryOnly)
            return true;

        // A duty just below 0 widened the differences downstream, which must hold without it.
        sheet.Refresh(withSlopes: true, secants: !sheet.IsAffine);
        return CheckConstants(primaryOnly);
    }

    private bool IsInside()
    {
        for (var i = 0; i < sheet.Quantities; i++)
        {
            if (moves[i] && !(sheet.Values[i] > sheet.Floors[i]))
                return false;
        }
        return true;
    }

    /// <summary>Finds the step to the centre. The radius is negative by how much limits must be missed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FitBall(double leastRadius)
    {
        var (variables, stride) = (sheet.Variables, sheet.Stride);
        Vectors.Reserve(ref quantityOfRow, sheet.Quantities);
        Vectors.Reserve(ref step, stride);
        lp.Clear();
        for (var j = 0; j < variables; j++)
            lp.AddVariable(-1, 1);

        // Giving up early is quicker, but leaves no multipliers to tell which exchanger to shut off.
        var blames = sheet.Piping.IsFree && sheet.Piping.Space.Periods > 1;
        var radius = lp.AddVariable(blames ? -1 : leastRadius, 1, -1);
        Span<double> row = stackalloc double[variables + 1];
        row[variables] = -1;
        fixed (double* rows = sheet.Slopes)
        {
            for (var i = 0; i < sheet.Quantities; i++)
            {
                if (!moves[i])
                    continue;
                var scale = 1 / Math.Sqrt(Vectors.Dot(rows + (i * stride), rows + (i * stride), stride));
                for (var j = 0; j < variables; j++)
                    row[j] = scale * rows[(i * stride) + j];
                quantityOfRow[lp.AddRow(row, scale * (sheet.Floors[i] - sheet.Values[i]), double.PositiveInfinity)] = i;
            }
        }
        if (lp.Solve() != LpStatus.Optimal)
            return double.NegativeInfinity;
        for (var j = 0; j < stride; j++)
            step[j] = j < variables ? lp.Value(j) : 0;
        if (blames && lp.Value(radius) < -Thin)
            culprit = Binding(primaryToo: false) is >= 0 and var quantity ? sheet.OwnerOf(quantity) : -1;
        return lp.Value(radius);
    }

    /// <summary>The quantity with the largest multiplier in the last ball, or −1.</summary>
    private int Binding(bool primaryToo)
    {
        var (binding, largest) = (-1, primaryToo ? -1.0 : 0);
        for (var row = 0; row < lp.Rows; row++)
        {
            if (lp.Dual(row) > largest && (primaryToo || !sheet.IsPrimary(quantityOfRow[row])))
                (binding, largest) = (quantityOfRow[row], lp.Dual(row));
        }
        return binding;
    }

    /// <summary>The part of the step that leaves every primary quantity a twentieth of what it is.</summary>
    private double LongestPrimaryStep()
    {
        var longest = 1.0;
        fixed (double* rows = sheet.Slopes, direction = step)
        {
            for (var i = 0; i < sheet.Quantities; i++)
            {
                if (moves[i] && sheet.IsPrimary(i)
                    && Vectors.Dot(rows + (i * sheet.Stride), direction, sheet.Stride) is < 0 and var change)
                    longest = Math.Min(longest, -0.95 * sheet.Values[i] / change);
            }
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(double length)
    {
        fixed (double* rows = sheet.Slopes, direction = step)
        {
            for (var i = 0; i < sheet.Quantities; i++)
            {
                if (moves[i])
                    sheet.Values[i] += length * Vectors.Dot(rows + (i * sheet.Stride), direction, sheet.Stride);
            }
        }
    }
}
