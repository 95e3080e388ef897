using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// Sizing where an exchanger is too large to be turned down to some period's duty within its temperature limits. That
/// is rare, so it is mended afterwards: the exchanger gets a fixed area, and carries enough for that or is shut.
/// </summary>
internal sealed partial class Sizer
{
    /// <summary>Each settles all that are too large, which can leave others so.</summary>
    private const int MostTurndownRounds = 4;

    /// <summary>A duty that suits less than this part of the area is better shut off than catered for.</summary>
    private const double NearlyIdle = 0.02;

    /// <summary>The part of the way down to an area that suits every period, and below which part it is shut.</summary>
    private static readonly (double Shrink, double ShutBelow)[] Remedies =
        [(0, NearlyIdle), (0, 1), (0.5, NearlyIdle), (0.8, NearlyIdle), (1, NearlyIdle), (1, 0)];

    private SizingOutcome TurnDown()
    {
        for (var round = 0; Oversized() is [var first, ..] oversized; round++)
        {
            var (start, best, cost) = (prices.Save(), default(Choices), double.PositiveInfinity);
            var failing = request.Sample.Periods[Array.IndexOf(first.Largest, first.Largest.Min())];
            foreach (var (shrink, shutBelow) in round < MostTurndownRounds ? Remedies : [])
            {
                prices.Restore(start);
                SettledArea[] settled = [.. oversized.Select(unit => Settle(unit, shrink, shutBelow))];
                prices.Settle([.. settled.UnionBy(Piping.SettledAreas, area => area.Exchanger)]);
                if ((prices.IsBuilt ? Minimise(cost) : AtTruePrices(cost)) == SizingOutcome.Sized && Cost < cost)
                    (best, cost) = (prices.Save(), Cost);
            }
            if (best is null || SizeAgain(best) != SizingOutcome.Sized)
            {
                FailedPeriod = failing;
                return SizingOutcome.CannotRun;
            }
        }
        return SizingOutcome.Sized;
    }

    private SettledArea Settle(OversizedUnit unit, double shrink, double shutBelow)
    {
        var hardware = Piping.Hardware[unit.Exchanger];
        var suited = unit.Largest.Where(area => area >= shutBelow * unit.Area).Append(unit.Area).Min();
        var area = prices.IsBuilt ? unit.Area
            : Math.Max(hardware.UsableArea(hardware.LeastArea), unit.Area * Math.Pow(suited / unit.Area, shrink));
        var shut = request.Sample.Periods.Where((_, p) => unit.Largest[p] < shutBelow * area || unit.Duties[p] == 0);
        return new(unit.Exchanger, area, [.. shut]);
    }

    private List<OversizedUnit>? Oversized()
    {
        var (oversized, largest) = (default(List<OversizedUnit>), default(double[]?[]));
        for (var p = 0; p < periods; p++)
        {
            var (sheet, isFollowed) = (blocks[p].Sheet, false);
            for (var e = 0; e < count; e++)
            {
                if (sheet.InnerLimitsOf(e, isUntouched: false) is null)
                    continue;
                if (!isFollowed)
                    sheet.Follow();
                (isFollowed, largest) = (true, largest ?? new double[count][]);
                var isUntouched = Piping.Hardware[e].IsUntouched && !prices.Grows(e, NeededArea(e));
                largest[e] ??= [.. Enumerable.Repeat(double.PositiveInfinity, periods)];
                largest[e]![p] = sheet.LargestAreaFor(e, isUntouched);
            }
        }
        foreach (var (e, own) in (largest ?? []).Index())
        {
            if (own is not null && prices.Usable(e, NeededArea(e)) is < double.PositiveInfinity and var area
                && own.Min() < area * (1 - (Tolerance.Turndown / 2)))
                (oversized ??= []).Add(new(e, area, own, [.. own.Select((_, p) => Duty(p, e))]));
        }
        return oversized;
    }

    /// <param name="Area">Usable m².</param>
    /// <param name="Largest">By place in the sample, the most that could be turned down to its duty there.</param>
    private sealed record OversizedUnit(int Exchanger, double Area, double[] Largest, double[] Duties);
}
