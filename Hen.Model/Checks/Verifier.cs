namespace Hen.Model.Checks;

/// <summary>
/// Checks a design against its case from first principles. It follows the streams with code of its own, and every test
/// is written so that NaN fails it.
/// </summary>
public static class Verifier
{
    private const int MostFaults = 100;

    /// <summary>
    /// What is wrong with a design, up to the first hundred faults; empty if it is valid in every period.
    /// </summary>
    public static IReadOnlyList<string> Faults(Case plant, Design design) =>
        PeriodFaults(plant, design) is { Count: > 0 } faults ? faults : CycleFaults(plant, design);

    /// <summary>Those of each period by itself, for a part of a case's periods.</summary>
    public static IReadOnlyList<string> PeriodFaults(Case plant, Design design) =>
        [.. AllFaults(plant, design).Take(MostFaults)];

    /// <summary>The others: those of the tanks' levels and of the CO2.</summary>
    public static IReadOnlyList<string> CycleFaults(Case plant, Design design) =>
        [.. CircuitCheck.AcrossPeriods(plant, design).Take(MostFaults)];

    private static IEnumerable<string> AllFaults(Case plant, Design design)
    {
        var exchangers = design.Network.Exchangers;
        List<string> structure =
        [
            .. NetworkRules.Faults(plant, design.Network, FieldPath.Root).Select(fault => fault.Message),
            .. exchangers.Where(exchanger => exchanger.Area is null)
                .Select(exchanger => $"{exchanger.Name} has no area."),
        ];
        if (design.Duties.Length != plant.Periods.Count || design.Duties.Any(row => row.Length != exchangers.Count))
            structure.Add("The design does not give one duty for every exchanger in every period.");
        if (structure.Count > 0)
            return structure;

        var layout = new NetworkLayout(plant, design.Network);
        if (design.Fractions is { } fractions
            && (!layout.IsFree || fractions.Length != plant.Periods.Count
                || fractions.Any(row => row.Length != layout.Fractions)))
            return ["The design does not give one fraction for every branch of its paths in every period."];
        var check = new PeriodCheck(plant, exchangers, layout);
        return plant.Periods.SelectMany((period, p) => check
            .Faults(period, design.Duties[p], design.Fractions?[p])
            .Select(fault => $"In period {period.Name}, {fault}."));
    }

    private sealed class PeriodCheck(Case plant, IReadOnlyList<Exchanger> exchangers, NetworkLayout layout)
    {
        public IEnumerable<string> Faults(Period period, double[] duties, double[]? fractions)
        {
            foreach (var (u, utility) in plant.UtilitiesIn(period).Index())
            {
                if (utility.MaxDuty is { } most && layout.LoadOn(u, duties) is var load
                    && !(load <= (most * (1 + Tolerance.Relative)) + Tolerance.Kilowatt))
                    yield return $"{utility.Name} has a duty of {load:G10} kW, above its maximum of {most:G10} kW";
            }

            var streams = plant.SidesIn(period);
            var heat = layout.Circuits.Length == 0 ? 0 : Math.Max(duties.Sum(), streams.Sum(stream => stream.Duty));
            foreach (var fault in layout.Circuits.SelectMany(one => CircuitCheck.InPeriod(one, period, duties, heat)))
                yield return fault;
            for (var s = 0; s < plant.Streams.Count; s++)
            {
                var (load, duty) = (NetworkLayout.Load(layout.Routes[s], duties), streams[s].Duty);
                var excess = plant.Streams[s].Soft ? load - duty : Math.Abs(load - duty);
                if (!streams[s].IsOff && !(excess <= Tolerance.Relative * duty))
                    yield return $"{plant.Streams[s].Name} exchanges {load:G10} kW but needs {duty:G10} kW";
            }

            foreach (var split in fractions is null ? [] : layout.Splits)
            {
                var shares = fractions![split.FirstFraction..(split.FirstFraction + split.Branches.Length)];
                if (!(shares.Min() >= 0 && Math.Abs(shares.Sum() - 1) <= Tolerance.Rounding))
                    yield return $"the split around {Words.List(split.Exchangers.Select(e => exchangers[e].Name))} has "
                        + $"the fractions {Words.List(shares.Select(Words.Number))}, which are not shares of one flow";
            }

            var profiles = layout.ProfilesAt(streams, duties, fractions);
            for (var e = 0; e < duties.Length; e++)
            {
                var (hot, cold, _, _) = layout.Sides[e];
                var scale = Math.Max(hot < 0 ? 0 : streams[hot].Duty, cold < 0 ? 0 : streams[cold].Duty);
                var noise = Math.Min(Tolerance.Kilowatt, Tolerance.Relative * (hot < 0 && cold < 0 ? heat : scale));
                if (Fault(e, profiles[e], duties[e], noise, period) is { } fault)
                    yield return $"{exchangers[e].Name} {fault}";
            }
        }

        private string? Fault(int e, ExchangerProfile? running, double duty, double noise, Period period)
        {
            var idle = duty <= noise;
            if (!(duty >= -noise))
                return $"has a duty of {duty:G10} kW";
            if (running is not { } profile)
                return idle ? null : $"carries {duty:G10} kW while one of its streams is off";
            if (idle && layout.IsFree)
                return null;
            if (!(profile.Hot.Flow > 0 && profile.Cold.Flow > 0) && !idle)
                return $"carries {duty:G10} kW on a branch without flow";
            if ((Overrun(profile.Hot, exchangers[e].Hot) ?? Overrun(profile.Cold, exchangers[e].Cold)) is { } overrun)
                return overrun;

            var (approach, hardware) = (profile.Approach(), layout.Hardware[e]);
            if (!(approach >= hardware.Approach - Tolerance.ShortfallAccepted))
                return $"has an approach of {approach:G10} K, below the minimum of {hardware.Approach:G10} K";

            var (mean, usable) = (plant.MeanTemperatureDifference, hardware.UsableArea(exchangers[e].Area));
            var perKilowatt = approach < Tolerance.LeastDifference
                ? double.PositiveInfinity
                : profile.AreaPerKilowatt(mean, Tolerance.Generous);
            var capacity = double.IsPositiveInfinity(perKilowatt) ? 0 : usable / perKilowatt;
            if (!(duty <= (capacity * (1 + Tolerance.Relative)) + noise))
                return $"carries {duty:G10} kW but its area allows {capacity:G10} kW";
            if (idle)
                return null;
            if (hardware.LeastCorrection > 0 && !period.IsWithinRanges
                && profile.Correction(mean, Tolerance.Generous) is var correction
                && !(correction >= hardware.LeastCorrection - Tolerance.Correction))
                return $"has an F of {correction:G10}, below the least of {hardware.LeastCorrection:G10}";
            return double.IsFinite(usable) && profile.AtLimits(hardware.IsUntouched) is { } widest
                && widest.Approach() >= Tolerance.LeastDifference
                && !(duty * widest.AreaPerKilowatt(mean) >= usable * (1 - Tolerance.Turndown))
                ? $"cannot be turned down to {duty:G10} kW with both sides within their temperature limits"
                : null;
        }

        /// <summary>On the whole flow that would be a fault of the balance, which is reported as such.</summary>
        private static string? Overrun(Passage passage, string name)
        {
            var stream = passage.Stream;
            var reach = stream.HeatAt(stream.Limit ?? stream.Target) * (1 + Tolerance.Relative);
            return passage.Flow >= 1 || passage.HeatOut <= reach ? null
                : stream.EndsInPhaseChange ? "takes a branch past the end of its stream's last phase change"
                : $"takes a branch of {name} past its {(stream.Limit is null ? "target" : "limit")}, to "
                    + $"{passage.Outlet:G10}";
        }
    }
}
