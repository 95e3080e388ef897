using System.Runtime.InteropServices;
using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>A local search for columns of large excess. It proves nothing.</summary>
internal static class ColumnSearch
{
    /// <summary>
    /// The best exchanger with about these ends. Under a concave cost it has the most duty, or just fills the least
    /// area of its class. Outlets are pulled back to keep the approach and the least F. Returns its excess, or −∞ if
    /// there is none.
    /// </summary>
    public static double Try(this Pricing pricing, Ends ends, out Column column)
    {
        Work.Add(Step.ColumnTrial);
        var (candidate, low, high) = (pricing.Candidate, pricing.Low, pricing.High);
        var hotIn = Math.Clamp(ends.HotIn, low.HotIn, high.HotIn);
        var coldIn = Math.Clamp(ends.ColdIn, low.ColdIn, high.ColdIn);
        ends = ends with
        {
            HotOut = pricing.Hot.IsIsothermal ? hotIn : ends.HotOut,
            ColdOut = pricing.Cold.IsIsothermal ? coldIn : ends.ColdOut,
        };
        var hotOut = Outlet(pricing.Hot, Math.Min(ends.HotOut, high.HotOut), low.HotOut, pricing.Cold.LevelAt(coldIn));
        var coldOut = Outlet(
            pricing.Cold, Math.Min(ends.ColdOut, high.ColdOut), low.ColdOut, pricing.Hot.LevelAt(hotIn));
        hotIn = pricing.Hot.IsOnOffer ? Math.Min(hotIn, hotOut) : hotIn;
        coldIn = pricing.Cold.IsOnOffer ? Math.Min(coldIn, coldOut) : coldIn;
        (ends, column) = (new(hotIn, hotOut, coldIn, coldOut), default);
        var (duty, smallest) = (pricing.DutyLimit(ends), LeastDuty * pricing.MostDuty);
        var flux = duty > smallest ? pricing.Zones.CounterCurrentFluxAt(ends, pricing.Approach) : 0;
        if (flux > 0 && pricing.Zones.Shells is { } shells)
        {
            (var kept, var correction) = WithinCorrection(pricing, shells, ends);
            flux = correction * (kept == ends ? flux : pricing.Zones.CounterCurrentFluxAt(kept, pricing.Approach));
            (ends, duty) = (kept, pricing.DutyLimit(kept));
        }
        if (!(flux > 0))
            return double.NegativeInfinity;
        duty = Math.Min(duty, candidate.MostArea * flux);
        column = new(pricing.Number, ends, duty, duty / flux);
        var excess = duty > smallest ? pricing.Excess(column) : double.NegativeInfinity;
        var filled = column with { Duty = candidate.PaidArea * flux, Area = candidate.PaidArea };
        if (candidate.LeastArea > 0 && filled.Duty > smallest && filled.Duty < duty && pricing.Excess(filled) > excess)
            (column, excess) = (filled, pricing.Excess(filled));
        return excess;

        double Outlet(LevelCurve curve, double wanted, double least, double otherLevel) =>
            Math.Max(least, Math.Min(wanted, curve.HeatUpTo(-otherLevel - pricing.Approach - Clearance)));
    }

    /// <param name="closeness">Of the ends, as a part of its duty.</param>
    public static bool IsNearAny(this Column column, List<Column> others, double closeness, int first = 0)
    {
        var reach = closeness * column.Reach();
        foreach (ref readonly var other in CollectionsMarshal.AsSpan(others)[first..])
        {
            if (column.Ends - other.Ends is var apart && apart.Dot(apart) < reach * reach)
                return true;
        }
        return false;
    }

    /// <summary>The best of a few exchangers at random, most of them with the whole flow on both sides.</summary>
    public static double Sample(Pricing pricing, Random random, out Column best)
    {
        var (low, high) = (pricing.Low, pricing.High);
        Span<Ends> trials = stackalloc Ends[StraightTrials.Count];

        // Large ones would nearly always win, so each sampling keeps to one order of size.
        var size = Math.Pow(3, -random.Next(3));
        foreach (ref var trial in trials)
        {
            var duty = pricing.MostDuty * Math.Min(1, 1.3 * size * random.NextDouble());
            var (hotIn, hotOut) = Range(pricing.Hot, new(low.HotIn, high.HotIn), new(low.HotOut, high.HotOut), duty);
            var (coldIn, coldOut) =
                Range(pricing.Cold, new(low.ColdIn, high.ColdIn), new(low.ColdOut, high.ColdOut), duty);
            trial = new(hotIn, hotOut, coldIn, coldOut);
        }
        return BestOf(pricing, trials, out best);

        (double, double) Range(LevelCurve curve, Interval inlets, Interval outlets, double duty)
        {
            if (curve.IsOnOffer)
                return (double.Lerp(inlets.Low, inlets.High, Place()), double.Lerp(outlets.Low, outlets.High, Place()));
            var width = Width(duty, random);
            var last = Math.Max(inlets.Low, Math.Min(inlets.High, Math.Min(outlets.High, curve.Duty) - width));
            var inlet = double.Lerp(inlets.Low, last, Place());
            return (inlet, inlet + width);
        }

        double Place() => Math.Clamp((1.5 * random.NextDouble()) - 0.25, 0, 1);
    }

    /// <summary>
    /// The best of a few exchangers that take one stream at its supply or at a knot, and bring the other close to it.
    /// Prices jump there, and can overpay an exchanger that is too small to be met at random.
    /// </summary>
    public static double SampleAtKnots(Pricing pricing, Random random, out Column best)
    {
        Span<Ends> trials = stackalloc Ends[StraightTrials.Count];
        var size = pricing.MostDuty * Math.Pow(SmallestDrawn, random.NextDouble());
        foreach (ref var trial in trials)
        {
            var isHot = random.Next(2) == 0;
            var (own, other) = isHot ? (pricing.Hot, pricing.Cold) : (pricing.Cold, pricing.Hot);
            var knots = (isHot ? pricing.HotPrices : pricing.ColdPrices).Knots;
            var inlet = knots[Math.Max(0, random.Next(-knots.Length, knots.Length - 1))];
            var (apart, duty) = (random.NextDouble(), size * (0.5 + (0.5 * random.NextDouble())));
            var otherOutlet = other.HeatUpTo(
                -own.LevelAt(inlet) - pricing.Approach - (apart * apart * TypicalDifference));
            var (outlet, otherInlet) = (inlet + Width(duty, random), otherOutlet - Width(duty, random));
            trial = isHot ? new(inlet, outlet, otherInlet, otherOutlet) : new(otherInlet, otherOutlet, inlet, outlet);
        }
        return BestOf(pricing, trials, out best);
    }

    /// <summary>A pattern search. Returns the excess of the column that it leaves.</summary>
    public static double Climb(Pricing pricing, ref Column column)
    {
        Span<Ends> directions = stackalloc Ends[11];
        directions = directions[..Directions(pricing, column.Ends, directions)];
        var (excess, trials) = (pricing.Excess(column), 0);
        if (pricing.Zones.Straight is { } flux)
        {
            var found = pricing.Try(ClimbAtOnce(new(pricing, flux), directions, column), out var top);
            column = found > excess ? top : column;
            return Math.Max(found, excess);
        }
        for (var step = FirstStep; step >= LastStep && trials < MostTrials;)
        {
            var before = excess;
            foreach (ref var direction in directions)
            {
                if (!Follow(direction, step, ref column))
                    Follow(direction = -1 * direction, step, ref column);
            }
            step /= excess > before ? 1.3 : 3;
        }
        return excess;

        bool Follow(Ends direction, double step, ref Column from)
        {
            var before = excess;
            while (trials++ < MostTrials
                && pricing.Try(from.Ends + (step * from.Reach() * direction), out var next) is var found
                    && found > excess)
                (excess, from, step) = (found, next, 2 * step);
            return excess > before;
        }
    }

    /// <summary>
    /// Tries all directions both ways in each step, and two more that go on as the last steps did, along a ridge.
    /// </summary>
    private static Ends ClimbAtOnce(in StraightTrials trials, ReadOnlySpan<Ends> directions, Column start)
    {
        Span<float> lanes = stackalloc float[Ends.Count * StraightTrials.Count];
        for (var i = 0; i < directions.Length; i++)
        {
            SetLane(lanes, 2 * i, directions[i]);
            SetLane(lanes, (2 * i) + 1, -1 * directions[i]);
        }
        var (excess, duty, at) = trials.Best(start.Ends, lanes, 0, 0);
        var (before, earlier) = (at, at);
        for (var (step, steps) = (FirstStep, 0); step >= LastStep && steps < MostSteps && duty > 0; steps++)
        {
            var (length, drift) = (step * duty, at - earlier);
            SetLane(lanes, StraightTrials.Count - 2, 0.5 / length * drift);
            SetLane(lanes, StraightTrials.Count - 1, 1.5 / length * drift);
            var next = trials.Best(at, lanes, (float)length, length + (1.5 * Math.Sqrt(drift.Dot(drift))));
            var gains = next.Excess > excess;
            if (gains)
                (earlier, before, (excess, duty, at)) = (before, at, next);
            step = gains ? Math.Min(2 * FirstStep, Grow * step) : Shrink * step;
        }
        return at;
    }

    /// <summary>
    /// Of the range that gives a duty: mostly with the whole flow, and else with a tenth of it or more.
    /// </summary>
    private static double Width(double duty, Random random) => duty / Math.Min(1, 0.1 + (2.4 * random.NextDouble()));

    private static double BestOf(Pricing pricing, ReadOnlySpan<Ends> trials, out Column best)
    {
        Work.Add(Step.DrawnTrial, trials.Length);
        if (pricing.Zones.Straight is { } flux)
        {
            Span<float> lanes = stackalloc float[Ends.Count * StraightTrials.Count];
            for (var i = 0; i < trials.Length; i++)
                SetLane(lanes, i, trials[i]);
            return pricing.Try(
                new StraightTrials(pricing, flux).Best(default, lanes, 1, double.MaxValue).Ends, out best);
        }
        (var most, best) = (double.NegativeInfinity, default(Column));
        foreach (var trial in trials)
        {
            if (pricing.Try(trial, out var column) is var excess && excess > most)
                (most, best) = (excess, column);
        }
        return most;
    }

    private static void SetLane(Span<float> lanes, int lane, Ends ends)
    {
        const int Count = StraightTrials.Count;
        (lanes[lane], lanes[Count + lane]) = ((float)ends.HotIn, (float)ends.HotOut);
        (lanes[(2 * Count) + lane], lanes[(3 * Count) + lane]) = ((float)ends.ColdIn, (float)ends.ColdOut);
    }

    /// <summary>Shortens the ranges of the streams until F is high enough. It is 0 if that cannot be done.</summary>
    private static (Ends Ends, double Correction) WithinCorrection(Pricing pricing, BestShells shells, Ends ends)
    {
        var least = Math.Max(shells.LeastCorrection, LowestCorrection);
        Work.Add(Step.ShellTrial);
        if (shells.CorrectionAt(ends) is var whole && whole >= least)
            return (ends, whole);
        var shortest = new Ends(
            ends.HotIn, Math.Max(ends.HotIn, pricing.Low.HotOut), ends.ColdIn,
            Math.Max(ends.ColdIn, pricing.Low.ColdOut));
        var (low, high, best) = (0.0, 1.0, (Ends: ends, Correction: 0.0));
        var (spare, lack) = (1 - least, least - whole);

        // False position, with the far end's weight halved so that both ends move. F has no slope beyond its reach.
        for (var i = 0; i < MostShortenings && !(best.Correction > 0 && best.Correction < least + SpareCorrection); i++)
        {
            Work.Add(Step.ShellTrial);
            var middle = double.Lerp(low, high, lack < least ? spare / (spare + lack) : i == 0 ? 0.9 : 0.5);
            var tried = shortest + (middle * (ends - shortest));
            var correction = shells.CorrectionAt(tried);
            if (correction >= least)
            {
                (low, spare, best) = (middle, correction - least, (tried, correction));
                lack /= lack < least ? 2 : 1;
            }
            else
                (high, lack) = (middle, least - correction);
        }
        return best;
    }

    /// <summary>Each end alone, and the moves that keep both flows whole or both approaches as they are.</summary>
    private static int Directions(Pricing pricing, Ends ends, Span<Ends> directions)
    {
        var (hot, cold, count) = (pricing.Hot, pricing.Cold, 0);
        if (!hot.IsPinned && !cold.IsPinned)
        {
            var hotSlope = hot.Pieces[hot.PieceAt((ends.HotIn + ends.HotOut) / 2)].Slope;
            var coldSlope = cold.Pieces[cold.PieceAt((ends.ColdIn + ends.ColdOut) / 2)].Slope;
            var part = hotSlope + coldSlope > 0 ? coldSlope / (hotSlope + coldSlope) : 0.5;
            ReadOnlySpan<Ends> joint =
            [
                new(-1, 0, 0, 1), new(0, 1, -1, 0), new(-1, 0, -1, 0), new(0, 1, 0, 1),
                new(part, part, part - 1, part - 1),
            ];
            joint.CopyTo(directions);
            if (hot.IsOnOffer || cold.IsOnOffer)
            {
                // A side on offer has no flow to keep whole, so each end keeps its own approach.
                (directions[0], directions[1]) = (new(-part, 0, 0, 1 - part), new(0, part, part - 1, 0));
            }
            count = joint.Length;
        }
        foreach (var curve in (ReadOnlySpan<LevelCurve>)[hot, cold])
        {
            if (curve.IsPinned)
                continue;
            directions[count++] = Plane.On(curve.Side, 0, 1, 1).Slopes;
            if (curve.IsIsothermal)
                continue;
            directions[count++] = Plane.On(curve.Side, 0, -1, 0).Slopes;
            directions[count++] = Plane.On(curve.Side, 0, 0, 1).Slopes;
        }
        return count;
    }
}
