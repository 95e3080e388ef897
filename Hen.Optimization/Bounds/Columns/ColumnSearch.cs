using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>A local search for columns of large excess. It proves nothing.</summary>
internal static class ColumnSearch
{
    /// <summary>
    /// The best exchanger with about these ends. Under a concave cost it has the most duty, or just fills the least
    /// area of its class. Outlets are pulled back to keep the approach and the least F. Returns its excess, or −∞ if there is none.
    /// </summary>
    public static double Try(this Pricing pricing, Ends ends, out Column column)
    {
        Work.Add(Step.ColumnTrial);
        var (candidate, low, high) = (pricing.Candidate, pricing.Low, pricing.High);
        var hotIn = Math.Clamp(ends.HotIn, low.HotIn, high.HotIn);
        var coldIn = Math.Clamp(ends.ColdIn, low.ColdIn, high.ColdIn);
        var hotOut = Outlet(pricing.Hot, ends.HotOut, low.HotOut, pricing.Cold.LevelAt(coldIn));
        var coldOut = Outlet(pricing.Cold, ends.ColdOut, low.ColdOut, pricing.Hot.LevelAt(hotIn));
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

    /// <summary>The best of a few exchangers at random, most of them with the whole flow on both sides.</summary>
    public static double Sample(Pricing pricing, Random random, int count, out Column best)
    {
        var (most, high) = (double.NegativeInfinity, pricing.High);
        best = default;

        // Large ones would nearly always win, so each sampling keeps to one order of size.
        var size = Math.Pow(3, -random.Next(3));
        for (var i = 0; i < count; i++)
        {
            var duty = pricing.MostDuty * Math.Min(1, 1.3 * size * random.NextDouble());
            var (hotIn, hotOut) = Range(pricing.Hot, high.HotOut, duty);
            var (coldIn, coldOut) = Range(pricing.Cold, high.ColdOut, duty);
            if (pricing.Try(new(hotIn, hotOut, coldIn, coldOut), out var column) is var excess && excess > most)
                (most, best) = (excess, column);
        }
        return most;

        (double, double) Range(LevelCurve curve, double reach, double duty)
        {
            var width = random.Next(3) > 0 ? duty : duty / (0.1 + (0.9 * random.NextDouble()));
            var room = Math.Max(0, Math.Min(reach, curve.Duty) - width);
            var inlet = room * Math.Clamp((1.5 * random.NextDouble()) - 0.25, 0, 1);
            return (inlet, inlet + width);
        }
    }

    /// <summary>
    /// The best of a few exchangers that begin at two knots which only just keep the approach. Prices jump there, and
    /// can overpay an exchanger that is too small to be met at random.
    /// </summary>
    public static double SampleAtKnots(Pricing pricing, Random random, int count, out Column best)
    {
        var (most, hot, cold) = (double.NegativeInfinity, pricing.Hot, pricing.Cold);
        var (hotKnots, coldKnots) = (pricing.HotPrices.Knots, pricing.ColdPrices.Knots);
        best = default;
        for (var i = 0; i < count; i++)
        {
            var hotIn = hotKnots[random.Next(hotKnots.Length)];
            var coldReach = cold.HeatUpTo(-hot.LevelAt(hotIn) - pricing.Approach);
            var below = Array.BinarySearch(coldKnots, coldReach) is var at && at < 0 ? ~at : at;
            if (below == 0)
                continue;
            var coldIn = coldKnots[Math.Max(0, below - 1 - random.Next(2))];
            var hotReach = hot.HeatUpTo(-cold.LevelAt(coldIn) - pricing.Approach);
            var duty = double.Lerp(0.3, 1, random.NextDouble())
                * Math.Min(hot.MostDuty(hotIn, hotReach), cold.MostDuty(coldIn, coldReach));
            if (pricing.Try(new(hotIn, hotIn + duty, coldIn, coldIn + duty), out var column) is var excess
                && excess > most)
                (most, best) = (excess, column);
        }
        return most;
    }

    /// <summary>A pattern search. Returns the excess of the column that it leaves.</summary>
    public static double Climb(Pricing pricing, ref Column column)
    {
        Span<Ends> directions = stackalloc Ends[11];
        directions = directions[..Directions(pricing, column.Ends, directions)];
        var (excess, trials) = (pricing.Excess(column), 0);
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
                && pricing.Try(from.Ends + (step * from.Duty * direction), out var next) is var found && found > excess)
                (excess, from, step) = (found, next, 2 * step);
            return excess > before;
        }
    }

    /// <summary>Shortens the ranges of the streams until F is high enough. It is 0 if that cannot be done.</summary>
    private static (Ends Ends, double Correction) WithinCorrection(Pricing pricing, BestShells shells, Ends ends)
    {
        var least = Math.Max(shells.LeastCorrection, LowestCorrection);
        Work.Add(Step.ShellTrial);
        if (shells.CorrectionAt(ends) is var whole && whole >= least)
            return (ends, whole);
        var shortest = new Ends(
            ends.HotIn, Math.Max(ends.HotIn, pricing.Low.HotOut), ends.ColdIn, Math.Max(ends.ColdIn, pricing.Low.ColdOut));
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
                (low, spare, lack, best) = (middle, correction - least, lack < least ? lack / 2 : lack, (tried, correction));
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
            count = joint.Length;
        }
        foreach (var curve in (ReadOnlySpan<LevelCurve>)[hot, cold])
        {
            if (curve.IsPinned)
                continue;
            directions[count++] = Plane.On(curve.Side, 0, 1, 1).Slopes;
            directions[count++] = Plane.On(curve.Side, 0, -1, 0).Slopes;
            directions[count++] = Plane.On(curve.Side, 0, 0, 1).Slopes;
        }
        return count;
    }
}
