using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>A stretch of an exchanger in which neither side changes phase, and which so has one F.</summary>
/// <param name="First">The temperature difference at its hot end.</param>
/// <param name="HotChange">The K by which the hot side cools in it.</param>
internal readonly record struct ShellPart(ByNozzles First, ByNozzles Last, ByNozzles HotChange)
{
    /// <summary>One shell has an F of about 0.8 where the changes are this many log means.</summary>
    private const double OneShell = 1.4;

    /// <summary>Shells cost about as much as an area that grows with twice this power of their number.</summary>
    private const double GuessedGrowth = 0.3;

    private ByNozzles Change
    {
        get
        {
            var coldChange = HotChange - First + Last;
            var change = ShellMean.Change(HotChange.Value, coldChange.Value);
            return new(change.Value, (change.ByFirst * HotChange.Slopes) + (change.ByLast * coldChange.Slopes));
        }
    }

    /// <summary>Each run of zones that all change phase, or of which none does. Only the latter have a part.</summary>
    public static IEnumerable<(List<Zone> Zones, ShellPart? Part)> Runs(List<Zone> zones)
    {
        for (int from = 0, to; from < zones.Count; from = to)
        {
            var (changesPhase, change) = (zones[from].ChangesPhase, default(ByNozzles));
            for (to = from; to < zones.Count && zones[to].ChangesPhase == changesPhase; to++)
                change += zones[to].HotChange;
            yield return (zones[from..to], changesPhase ? null : new(zones[from].First, zones[to - 1].Last, change));
        }
    }

    /// <summary>The m² that a kW needs, with every difference wider by some K; and the slope by that shift.</summary>
    public static (ByNozzles Area, double PerKelvin) AreaPerKilowatt(
        Surface surface, List<Zone> zones, double least = 0, double movedTo = 0)
    {
        if (surface is { Shells: 0, GuessesShells: false })
            return CounterCurrentArea(surface.Mean, zones, least, movedTo);
        var (area, perKelvin) = (default(ByNozzles), 0.0);
        foreach (var (run, part) in Runs(zones))
        {
            var (plain, byShift) = CounterCurrentArea(surface.Mean, run, least, movedTo);
            var (factor, factorByShift) = part?.Moved(least, movedTo).AreaFactor(surface) ?? (new(1, default), 0);
            if (double.IsNaN(factor.Value))
                return (new(double.PositiveInfinity, default), double.NaN);
            var slopes = plain.Slopes + (plain.Value * factor.Slopes);
            area += new ByNozzles(factor.Value * plain.Value, factor.Value * slopes);
            perKelvin += factor.Value * (byShift + (plain.Value * factorByShift));
        }
        return (area, perKelvin);
    }

    /// <summary>1 / F of all zones together, with the slopes of its logarithm.</summary>
    public static ByNozzles AreaFactor(Surface surface, List<Zone> zones)
    {
        var (area, plain) = (AreaPerKilowatt(surface, zones).Area, CounterCurrentArea(surface.Mean, zones, 0, 0).Area);
        return double.IsFinite(area.Value)
            ? new(area.Value / plain.Value, (area.Slopes / area.Value) - (plain.Slopes / plain.Value))
            : new(double.NaN, default);
    }

    /// <summary>The least among the parts, whose F may be the lower the more area a phase change takes at 1.</summary>
    public static ByNozzles SpareCorrection(Surface surface, List<Zone> zones, double least)
    {
        double AreaOf(List<Zone> some) => CounterCurrentArea(surface.Mean, some, 0, 0).Area.Value;
        var share = AreaOf(zones.FindAll(zone => !zone.ChangesPhase)) / AreaOf(zones);
        var own = share is > 0 and <= 1 ? 1 / (1 + (((1 / least) - 1) / share)) : least;
        own = Math.Max(own, Math.Min(least, Fitting.LowestCorrection));
        var withoutPart = new ByNozzles((1 - least) * zones[0].First.Value, (1 - least) * zones[0].First.Slopes);
        return Runs(zones).Select(run => run.Part?.SpareCorrection(surface.Shells, own)).OfType<ByNozzles>()
            .DefaultIfEmpty(withoutPart).MinBy(spare => spare.Value);
    }

    /// <summary>
    /// 1 / F, with the slopes of its logarithm, also by a shift of both ends. NaN if it is out of reach.
    /// </summary>
    public (ByNozzles Factor, double PerKelvin) AreaFactor(Surface surface)
    {
        if (!(First.Value > 0 && Last.Value > 0))
            return (new(double.NaN, default), double.NaN);
        var (change, log) = (Change, MeanShape.At(MeanKind.Log, First.Value, Last.Value));
        var (byFirst, byLast) = (log.HotShare / First.Value, (1 - log.HotShare) / Last.Value);
        double factor, byChange;
        if (surface.GuessesShells)
        {
            var square = 1 / (OneShell * OneShell * log.Value * log.Value);
            var growth = 1 + (square * change.Value * change.Value);
            (factor, byChange) = (Math.Pow(growth, GuessedGrowth), 2 * GuessedGrowth * square * change.Value / growth);
            (byFirst, byLast) = (-byChange * change.Value * byFirst, -byChange * change.Value * byLast);
        }
        else
        {
            var mean = ShellMean.At(surface.Shells, First.Value, Last.Value, change.Value);
            (factor, byChange) = (mean.Value > 0 ? log.Value / mean.Value : double.NaN, -mean.ByChange / mean.Value);
            (byFirst, byLast) = (byFirst - (mean.ByHotEnd / mean.Value), byLast - (mean.ByColdEnd / mean.Value));
        }
        var slopes = (byFirst * First.Slopes) + (byLast * Last.Slopes) + (byChange * change.Slopes);
        return (new(factor, double.IsNaN(factor) ? default : slopes), byFirst + byLast);
    }

    /// <summary>About the K by which both ends could shrink before F is down to a least one. It never jumps.</summary>
    public ByNozzles SpareCorrection(int shells, double least)
    {
        var (change, scale) = (Change, 0.5 / shells);
        if (!(First.Value > 0 && Last.Value > 0))
        {
            var crossed = First + Last - change;
            return new(scale * crossed.Value, scale * crossed.Slopes);
        }
        var span = ShellMean.Span(shells, First.Value, Last.Value);
        var log = MeanShape.At(MeanKind.Log, First.Value, Last.Value);
        var means = 2 * shells * least * log.Value;
        var needed = ShellMean.SpanNeeded(change.Value, means);
        var byFirst = span.ByFirst - (needed.ByLast * means * log.HotShare / First.Value);
        var byLast = span.ByLast - (needed.ByLast * means * (1 - log.HotShare) / Last.Value);
        return new(
            scale * (span.Value - needed.Value),
            scale * ((byFirst * First.Slopes) + (byLast * Last.Slopes) - (needed.ByFirst * change.Slopes)));
    }

    /// <summary>With all differences moved so that one which was the least is a given one.</summary>
    private static (ByNozzles Area, double PerKelvin) CounterCurrentArea(
        MeanKind kind, List<Zone> zones, double least, double movedTo)
    {
        var (area, slopes, perKelvin) = (0.0, Vector256<double>.Zero, 0.0);
        foreach (var zone in zones)
        {
            var (first, last) = (zone.First.Value - least + movedTo, zone.Last.Value - least + movedTo);
            if (!(first > 0 && last > 0))
                return (new(double.PositiveInfinity, default), double.NaN);
            var mean = MeanShape.At(kind, first, last);
            var own = zone.Resistance / mean.Value;
            var (byFirst, byLast) = (mean.HotShare / first, (1 - mean.HotShare) / last);
            var fall = (byFirst * zone.First.Slopes) + (byLast * zone.Last.Slopes);
            area += own * zone.Width.Value;
            slopes += own * (zone.Width.Slopes - (zone.Width.Value * fall));
            perKelvin -= own * zone.Width.Value * (byFirst + byLast);
        }
        return (new(area, slopes), perKelvin);
    }

    private ShellPart Moved(double least, double movedTo) => this with
    {
        First = First with { Value = First.Value - least + movedTo },
        Last = Last with { Value = Last.Value - least + movedTo },
    };
}
