using Hen.Optimization.Exchangers;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// The limits that come with what is built: the F and the room of shells, and the least duty of an area.
/// </summary>
internal sealed partial class PeriodFlowsheet
{
    /// <summary>
    /// Adds them, and is called once the approaches hold, since they have no meaning where temperatures cross. False if
    /// nothing has changed.
    /// </summary>
    public bool AddHardwareLimits(int period)
    {
        var (first, wasAffine) = (Quantities, IsAffine);
        var keepsCorrection = !Piping.Space.Case.Periods[period].IsWithinRanges;
        for (var e = 0; e < Piping.Count && (Piping.Space.HasShells || Piping.SettledAreas.Length > 0); e++)
        {
            var (match, unit) = (Piping.Matches[e], Piping.Hardware[e]);
            if (!carries[e])
                continue;
            if (Piping.SurfaceOf(e).Corrects(States[match.Hot], States[match.Cold]))
            {
                IsAffine = false;
                var least = Math.Max(Fitting.LowestCorrection, keepsCorrection ? unit.LeastCorrection : 0);
                if (unit.Shells is not null)
                    Limits.Add(new(FurtherKind.Correction, e, At: least));
            }
            if (unit.Shells is not null && (unit.Today is null || unit.IsEnlarged)
                && double.IsFinite(unit.LargestShell))
                Limits.Add(new(FurtherKind.Capacity, e, At: unit.MostUsableArea));
        }
        foreach (var (e, area, _) in Piping.SettledAreas)
        {
            if (!carries[e])
                continue;
            Limits.Add(new(FurtherKind.Capacity, e, At: area * (1 + (Tolerance.Overloaded / 2))));
            if (InnerLimitsOf(e) is not null)
                Limits.Add(new(FurtherKind.Turndown, e, At: area * (1 - (Tolerance.Turndown / 4))));
        }
        AddQuantities(first);
        IsAffine &= Quantities == first;
        return Quantities > first || IsAffine != wasAffine;
    }

    /// <summary>What an exchanger does at the current point.</summary>
    public Service ServiceOf(int exchanger, bool keepsCorrection) => new(
        States[Piping.Matches[exchanger].Hot], States[Piping.Matches[exchanger].Cold], nozzles.HeatsAt(exchanger),
        Duty(exchanger), keepsCorrection);

    /// <summary>
    /// Comes before <see cref="ServiceOf"/> and <see cref="LargestAreaFor"/>, since sheets share nozzles.
    /// </summary>
    public void Follow() => FollowStreams(withSlopes: false);

    /// <summary>The least temperature difference in an exchanger, at an end or a kink.</summary>
    public double ApproachIn(int exchanger)
    {
        var least = Math.Min(values[Quantity.HotEndOf(exchanger)], values[Quantity.ColdEndOf(exchanger)]);
        for (var i = 0; i < Limits.Count; i++)
        {
            if (Limits[i].Kind == FurtherKind.Kink && Limits[i].Number == exchanger)
                least = Math.Min(least, values[FirstLimit + i]);
        }
        return least;
    }

    /// <summary>The most usable m² that can be turned down to an exchanger's duty within its sides' limits.</summary>
    /// <param name="isUntouched">Whether it is one of today's that ends up as it stands.</param>
    public double LargestAreaFor(int exchanger, bool isUntouched) =>
        Duty(exchanger) > 0 && InnerLimitsOf(exchanger, isUntouched) is { } limits
            ? Duty(exchanger) / ZonesOf(exchanger, secants: false).FluxAtLimits(limits).Value
            : double.PositiveInfinity;

    /// <summary>Null where they cannot bind.</summary>
    public InnerLimits? InnerLimitsOf(int exchanger, bool? isUntouched = null) => InnerLimits.ThatCanBind(
        States[Piping.Matches[exchanger].Hot], States[Piping.Matches[exchanger].Cold],
        isUntouched ?? Piping.Hardware[exchanger].IsUntouched);

    /// <summary>What it is by the nozzles, and its slope by the duty.</summary>
    private (ByNozzles Found, double PerDuty) HardwareMargin(FurtherKind kind, int e, double at)
    {
        var zones = ZonesOf(e, secants: false);
        if (kind == FurtherKind.Correction)
            return (zones.SpareCorrection(at), 0);
        var (flux, sign) = kind == FurtherKind.Capacity
            ? (zones.FluxOrMore(), 1)
            : (zones.FluxAtLimits(InnerLimitsOf(e)!.Value), -1);
        return (new(sign * at * flux.Value, sign * at * flux.Slopes), -sign);
    }
}
