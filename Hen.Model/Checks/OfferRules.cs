namespace Hen.Model.Checks;

/// <summary>What heat pumps and loops must obey, on offer and in a network. NaN passes.</summary>
internal sealed class OfferRules(Case plant, FaultList faults, CaseUse use)
{
    private static readonly FieldPath Root = FieldPath.Root;

    private readonly ValueRules values = new(plant.TemperatureUnit, faults);

    /// <param name="names">Those of the streams and utilities.</param>
    public void Check(HashSet<string> names)
    {
        foreach (var (index, pump) in plant.HeatPumps.Index())
        {
            if (Check(Root["heatPumps"][index], pump, names))
                CheckCop(Root["heatPumps"][index], pump);
        }
        foreach (var (index, loop) in plant.Loops.Index())
            Check(Root["loops"][index], loop, names);
        if (use == CaseUse.Targets)
            return;

        if (plant is { HeatPumps: [var first, ..], Electricity.Price: null })
            faults.Add(Root["electricity"], $"{Subject(first)} has no price of power to run on. Add "
                + "\"electricity\": {\"pricePerMWh\": 120}, with your own.");
        var untimed = plant.Periods.Index().FirstOrDefault(entry => entry.Item.Hours is null);
        if (plant.Loops.FirstOrDefault(loop => loop.HasTank) is { } tank && untimed.Item is { } period)
            faults.Add(
                ReferenceEquals(period, Period.Nominal) ? Root["periods"] : Root["periods"][untimed.Index]["hours"],
                $"{Subject(tank)} has a tank, which fills and empties from one period to the next, but period "
                + $"{Words.Excerpt(period.Name)} has no \"hours\". List the periods in their order, each with its "
                + "length in \"hours\", or remove the \"tankCost\".");
    }

    /// <summary>Of the pumps and loops that a network lists, each with the field that is to blame.</summary>
    /// <param name="root">Where the network stands in its file.</param>
    public static IEnumerable<(FieldPath Field, string Message)> Faults(Case plant, Network network, FieldPath root)
    {
        var names = new HashSet<string>();
        (string Field, IReadOnlyList<Installation>? Installed, IReadOnlyList<Offer> Offers)[] kinds =
            [("heatPumps", network.HeatPumps, plant.HeatPumps), ("loops", network.Loops, plant.Loops)];
        foreach (var (field, all, offers) in kinds)
        {
            foreach (var (index, installed) in (all ?? []).Index())
            {
                var (at, name) = (root[field][index], Words.Quote(installed.Name));
                if (offers.FirstOrDefault(one => one.Name == installed.Name) is not { } offer)
                    yield return (at["name"], $"{name} is not among the case's \"{field}\". Add it there, with its "
                        + "film coefficient and its cost, or correct the name.");
                else if (!names.Add(installed.Name))
                    yield return (at["name"], $"{name} is listed twice. Keep one.");
                else if (Fault(plant, offer, installed) is var (own, fault))
                    yield return (at[own], $"{Subject(offer)} {fault}");
            }
        }
    }

    private static (string, string)? Fault(Case plant, Offer offer, Installation installed)
    {
        var ((low, high, size), (lowField, highField, _)) = (installed, OfferFields.Of(offer));
        foreach (var (field, chosen, range) in new[] { (lowField, low, offer.Low), (highField, high, offer.High) })
        {
            if (!range.Holds(chosen) && !double.IsNaN(chosen + range.Min + range.Max))
                return (field, $"has {Degrees(chosen)} as its \"{field}\", and is on offer "
                    + (range.Min == range.Max ? "at" : $"from {Degrees(range.Min)} to")
                    + $" {Degrees(range.Max)}. Keep within that, or widen the offer.");
        }
        if (low >= high)
            return (highField,
                $"has a \"{highField}\" that is no warmer than its \"{lowField}\". Correct one of them.");
        var most = offer.Cost is null ? 0 : offer.MaxCapacity ?? Limits.Largest;
        if (size < 0 || size > most * (1 + Tolerance.Relative))
            return ("capacity", $"has a \"capacity\" of {Words.Number(size)}. " + (offer.Cost is null
                ? "Remove it, or give the offer a \"tankCost\"."
                : $"Give one from 0 to {Words.Number(most)}."));
        return plant.InstalledToday(offer) is var (wasLow, wasHigh, had)
            && (size < had * (1 - Tolerance.Rounding) || Math.Abs(low - wasLow) + Math.Abs(high - wasHigh) > 0)
            ? ("name", "exists, and so keeps its temperatures and at least its capacity. Give it those of today.")
            : null;

        string Degrees(double value) => Words.Temperature(value, plant.TemperatureUnit);
    }

    private static string Subject(Offer offer) =>
        $"{(offer is HeatPump ? "Heat pump" : "Loop")} {Words.Excerpt(offer.Name)}";

    /// <returns>Whether it has temperatures to choose from.</returns>
    private bool Check(FieldPath path, Offer offer, HashSet<string> names)
    {
        var (subject, (low, high, cost), before) = (Subject(offer), OfferFields.Of(offer), faults.All.Count);
        foreach (var (field, range) in new[] { (low, offer.Low), (high, offer.High) })
        {
            values.Temperature(path[field], subject, range.Min);
            values.Temperature(path[field], subject, range.Min == range.Max ? null : range.Max);
            if (range.Min > range.Max)
                faults.Add(path[field], $"{subject} has a \"min\" above its \"max\" for its \"{field}\". Swap them.");
        }
        if (offer.Low.Min >= offer.High.Max)
            faults.Add(path[high], $"{subject} has a \"{high}\" that is never warmer than its \"{low}\". Swap them, "
                + "or correct one.");
        var hasTemperatures = faults.All.Count == before;

        values.Name(path["name"], offer.Name, "stream, utility, heat pump or loop", names);
        values.Positive(path["h"], subject, offer.H, Limits.Largest);
        values.Between(path["contribution"], subject, offer.Contribution, 0, Limits.Temperature);
        values.Between(path["maxCapacity"], subject, offer.MaxCapacity, 0, Limits.Largest);
        if (offer is { MaxCapacity: not null, Cost: null } and HeatLoop)
            faults.Add(path["maxCapacity"], $"{subject} has a \"maxCapacity\", which is the kWh of its tank, but no "
                + $"\"{cost}\". Add that, or remove this.");
        return hasTemperatures;
    }

    /// <summary>The design may choose any temperatures on offer, so one COP must be possible at the widest.</summary>
    private void CheckCop(FieldPath path, HeatPump pump)
    {
        var unit = plant.TemperatureUnit;
        var most = HeatPump.CarnotCop(pump.Low.Min, pump.High.Max, unit);
        if (pump.Carnot is <= 0 or > 1)
            faults.Add(path["carnot"], $"{Subject(pump)} has {Words.Number(pump.Carnot)} as its \"carnot\". No COP is "
                + "above Carnot's, so give a fraction above 0 and up to 1, such as 0.5.");
        if (pump.Cop < 1)
            faults.Add(path["cop"], $"{Subject(pump)} has a \"cop\" of {Words.Number(pump.Cop.Value)}. It is the heat "
                + "delivered over the power drawn, so give 1 or more.");
        else if (pump.Cop > most)
            faults.Add(path["cop"], $"{Subject(pump)} has a \"cop\" of {Words.Number(pump.Cop.Value)}, above Carnot's "
                + $"{most:G3} from {Words.Temperature(pump.Low.Min, unit)} to {Words.Temperature(pump.High.Max, unit)}."
                + " Lower it, narrow the temperatures, or give \"carnot\" in its place.");
    }
}
