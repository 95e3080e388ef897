using System.Runtime.Intrinsics;

namespace Hen.Optimization.Exchangers;

/// <summary>The temperature differences and the area of a given exchanger, from its loads in one period.</summary>
internal sealed class HeatTransfer
{
    /// <summary>K. An area that needs a smaller least difference than this is no limit.</summary>
    private const double Vanishing = 1e-12;

    private const int MostNewtonSteps = 60;

    private readonly SideCurve hot, cold;
    private readonly Vector256<double> targets;

    public HeatTransfer(SideCurve hot, SideCurve cold, Surface surface)
    {
        (this.hot, this.cold, Surface) = (hot, cold, surface);
        var ((hotIn, hotOut), (coldIn, coldOut)) = (HeatsOf(Side.Hot), HeatsOf(Side.Cold));
        targets = Vector256.Create(hotIn.Constant, hotOut.Constant, coldIn.Constant, coldOut.Constant);
        (HotEnd, ColdEnd) = EndsAt(default);
        HotChange = LoadForm.Touching(Inside(default).HotChange, default);
    }

    public Surface Surface { get; }

    /// <summary>Whether its films differ from point to point of the ranges, with the flows.</summary>
    public bool FilmsVary { get; init; }

    /// <summary>Whether the two ends and <see cref="AreaPlanes"/>, which are convex, tell what it can carry.</summary>
    public bool IsStraight => !HasKinks && !FilmsVary && !(IsCorrected && Surface.Mean == MeanKind.Chen);

    public bool HasKinks => hot.HasKinks || cold.HasKinks;

    /// <summary>Whether F can be below 1.</summary>
    public bool IsCorrected => Surface.Corrects(hot, cold);

    /// <summary>Exact between sides without kinks, as are the next three.</summary>
    public LoadForm HotEnd { get; }

    public LoadForm ColdEnd { get; }

    /// <summary>The K by which the hot side cools.</summary>
    public LoadForm HotChange { get; }

    public LoadForm ColdChange => HotChange - HotEnd + ColdEnd;

    /// <summary>U, in kW/(m² K). With kinks, the best of any zone.</summary>
    public double Coefficient => 1 / Surface.LeastResistance(hot, cold);

    /// <summary>The kW of its smaller side.</summary>
    public double MostDuty => Math.Min(hot.Size, cold.Size);

    public ref readonly SideCurve On(Side side) => ref side == Side.Hot ? ref hot : ref cold;

    /// <summary>How far along its curve a side is at the two nozzles.</summary>
    public (LoadForm Inlet, LoadForm Outlet) HeatsOf(Side side) => On(side).IsUtility
        ? (new(0), new(1))
        : (LoadForm.Inlet(side) + On(side).Duty, LoadForm.Outlet(side) + On(side).Duty);

    /// <summary>The tangents of the two end differences.</summary>
    public (LoadForm HotEnd, LoadForm ColdEnd) EndsAt(ExchangerLoad loads)
    {
        var inside = Inside(loads);
        return (LoadForm.Touching(inside.HotEnd, loads), LoadForm.Touching(inside.ColdEnd, loads));
    }

    /// <summary>The tangents of the differences at the kinks inside, where the approach can be least.</summary>
    public List<LoadForm> PinchesAt(ExchangerLoad loads)
    {
        var (heats, pinches) = (loads.Heats + targets, new List<LoadForm>());
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            foreach (var heat in On(side).HasKinks ? On(side).PinchingKinks() : [])
            {
                if (heats[ExchangerLoad.Inlet(side)] < heat && heat < heats[ExchangerLoad.Outlet(side)])
                    pinches.Add(LoadForm.Touching(Inside(loads).DifferenceAtKink(side, heat), loads));
            }
        }
        return pinches;
    }

    /// <summary>With so many times the resistance in each side's film.</summary>
    public HeatTransfer WithFilms(double hotFactor, double coldFactor) =>
        FilmsVary ? new(hot.WithFilms(hotFactor), cold.WithFilms(coldFactor), Surface) : this;

    public Service ServiceAt(ExchangerLoad loads, bool keepsCorrection) =>
        new(hot, cold, loads.Heats + targets, loads.Duty, keepsCorrection);

    /// <summary>The tangent of <see cref="ExchangerZones.SpareCorrection"/>.</summary>
    public LoadForm SpareCorrectionAt(ExchangerLoad loads, double least) =>
        LoadForm.Touching(Inside(loads).SpareCorrection(least), loads);

    /// <summary>The tangent of the least duty to which an area can be turned down.</summary>
    public LoadForm LeastDutyAt(ExchangerLoad loads, double area, InnerLimits limits) =>
        area * LoadForm.Touching(Inside(loads).FluxAtLimits(limits), loads);

    /// <summary>
    /// No less than that duty, for any loads whose inlets are no nearer to the supplies. With kinks it takes the best
    /// films and F = 1, under which the flux only falls as the inlets move on.
    /// </summary>
    public double MostLeastDuty(ExchangerLoad earliest, double area, InnerLimits limits)
    {
        var best = HasKinks
            ? new Surface(MeanKind.Log, Surface.LeastResistance(hot, cold))
            : Surface with { Mean = MeanKind.Log };
        return area * new ExchangerZones(in hot, in cold, best, earliest.Heats + targets).FluxAtLimits(limits).Value;
    }

    /// <summary>
    /// The tangent of the K by which all differences could shrink before an area is just enough. Unlike the area
    /// needed, that has a value where temperatures cross. Null where the area is far from any limit.
    /// </summary>
    public LoadForm? SpareKelvinAt(ExchangerLoad loads, double area)
    {
        if (!(loads.Duty > 0))
            return null;
        var zones = Inside(loads).Zones();
        var least = zones.Min(zone => Math.Min(zone.First.Value, zone.Last.Value));
        var allowed = area / loads.Duty;
        var (low, high) = (Vanishing, zones.Sum(zone => zone.Width.Value * zone.Resistance) / allowed);

        // F is above one half once every difference is as large as the two changes together.
        var changes = Math.Abs(
            (2 * zones.Sum(zone => zone.HotChange.Value)) - zones[0].First.Value + zones[^1].Last.Value);
        high = IsCorrected ? Math.Max(2 * high, changes) : high;
        if (AreaPerKilowatt(zones, least, low).Area.Value <= allowed)
            return null;

        // Newton's method in the logarithm of the least difference that is left, within a bracket.
        var left = high;
        var (found, perKelvin) = AreaPerKilowatt(zones, least, left);
        for (var step = 0; step < MostNewtonSteps && Math.Abs(found.Value - allowed) > 1e-13 * allowed; step++)
        {
            (low, high) = found.Value > allowed ? (left, high) : (low, left);
            left *= Math.Exp(found.Value * (1 - (found.Value / allowed)) / (perKelvin * left));
            left = low < left && left < high ? left : Math.Sqrt(low * high);
            (found, perKelvin) = AreaPerKilowatt(zones, least, left);
        }
        if (!double.IsFinite(found.Value))
            (found, perKelvin) = AreaPerKilowatt(zones, least, left = high);
        return LoadForm.Touching(
            new(least - left, found.Slopes / perKelvin), loads, found.Value / (loads.Duty * perKelvin));
    }

    private ExchangerZones Inside(ExchangerLoad loads) => new(in hot, in cold, Surface, loads.Heats + targets);

    /// <summary>With all differences moved so that the least is a given one; and the slope by that move.</summary>
    private (ByNozzles Area, double PerKelvin) AreaPerKilowatt(List<Zone> zones, double least, double movedTo) =>
        ShellPart.AreaPerKilowatt(Surface, zones, least, movedTo);
}
