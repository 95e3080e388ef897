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
    }

    public Surface Surface { get; }

    /// <summary>Whether its only limits are the two ends and <see cref="AreaPlanes"/>, which are convex.</summary>
    public bool IsStraight => Surface.IsStraightBetween(hot, cold);

    /// <summary>Exact if it is straight, as is the next.</summary>
    public LoadForm HotEnd { get; }

    public LoadForm ColdEnd { get; }

    /// <summary>U, in kW/(m² K). With kinks, the best of any zone.</summary>
    public double Coefficient => 1 / Surface.LeastResistance(hot, cold);

    /// <summary>The kW of its smaller side.</summary>
    public double MostDuty => Math.Min(hot.Duty, cold.Duty);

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

    /// <summary>The usable m² that the duty needs; infinite where temperatures meet or cross.</summary>
    public double AreaNeeded(ExchangerLoad loads) => loads.Duty * Inside(loads).Zones().Sum(zone =>
        zone.Width.Value * zone.Resistance / MeanShape.Of(Surface.Mean, zone.First.Value, zone.Last.Value));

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
        return LoadForm.Touching(
            new(least - left, found.Slopes / perKelvin), loads, found.Value / (loads.Duty * perKelvin));
    }

    private ExchangerZones Inside(ExchangerLoad loads) => new(in hot, in cold, Surface, loads.Heats + targets);

    /// <summary>With all differences moved so that the least is a given one; and the slope by that move.</summary>
    private (ByNozzles Area, double PerKelvin) AreaPerKilowatt(List<Zone> zones, double least, double movedTo)
    {
        var (area, slopes, perKelvin) = (0.0, Vector256<double>.Zero, 0.0);
        foreach (var zone in zones)
        {
            var (first, last) = (zone.First.Value - least + movedTo, zone.Last.Value - least + movedTo);
            var mean = MeanShape.At(Surface.Mean, first, last);
            var own = zone.Resistance / mean.Value;
            var (byFirst, byLast) = (mean.HotShare / first, (1 - mean.HotShare) / last);
            var fall = (byFirst * zone.First.Slopes) + (byLast * zone.Last.Slopes);
            area += own * zone.Width.Value;
            slopes += own * (zone.Width.Slopes - (zone.Width.Value * fall));
            perKelvin -= own * zone.Width.Value * (byFirst + byLast);
        }
        return (new(area, slopes), perKelvin);
    }
}
