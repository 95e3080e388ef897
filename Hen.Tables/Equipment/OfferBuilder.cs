using Hen.Tables.Columns;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables.Equipment;

/// <summary>Reads the heat pumps and loops on offer. Temperatures that are left open come from the curves.</summary>
internal sealed class OfferBuilder(Import import, CostBuilder costs)
{
    private readonly ImportLog log = import.Log;
    private readonly Dictionary<string, StreamRow> rows = [];
    private readonly HashSet<string> taken = [];

    /// <summary>The cell that a field of an offer came from; null for one from a flag.</summary>
    public Cell? CellOf(Offer offer, string? field) => rows.GetValueOrDefault(offer.Name) is not { } row ? null
        : field == OfferFields.Of(offer).Low ? row.CellOf(row.Has(Role.Low) ? Role.Low : Role.LowMin)
        : field == OfferFields.Of(offer).High ? row.CellOf(row.Has(Role.High) ? Role.High : Role.HighMin)
        : row.CellOf(field == "coefficient" ? Role.CapacityCost : Roles.Named(field ?? "") ?? Role.Name);

    public Case AddTo(Case plant)
    {
        taken.UnionWith([.. plant.Streams.Select(one => one.Name), .. plant.Utilities.Select(one => one.Name)]);
        plant = With(plant, BlockKind.HeatPumps, import.Options.HeatPumps, Limits.HeatPumps);
        plant = With(plant, BlockKind.Loops, import.Options.Tanks, Limits.Loops);
        if (plant is { HeatPumps: [_, ..], Electricity.Co2: null } && plant.Utilities.Any(one => one.Co2 is not null))
            log.Assume("The power for heat pumps emits no CO2.", "A row \"Electricity CO2 [kg/MWh]\" says otherwise.");
        if (plant is not { HeatPumps: [var first, ..], Electricity.Price: null })
            return plant;
        log.Gap(CellOf(first, null), $"{Words.Excerpt(first.Name)} has no price of power to run on. Add a row "
            + "\"Electricity price [€/MWh]\", or give --power-price.", new("--power-price"));
        return plant with { Electricity = plant.Electricity with { Price = new(double.NaN) } };
    }

    /// <summary>Those that have a capacity today, or that one of today's exchangers names.</summary>
    public List<Installation> Installed(Case plant, HashSet<string> named)
    {
        var installed = new List<Installation>();
        foreach (var offer in plant.Offers)
        {
            var row = rows.GetValueOrDefault(offer.Name);
            var capacity = CapacityOf(row, Role.Capacity);
            if (capacity is null && !named.Contains(offer.Name))
                continue;
            if (offer.Low.Min < offer.Low.Max || offer.High.Min < offer.High.Max
                || (capacity is null && offer.Cost is not null))
                log.Fault(row?.Row.First, $"{Words.Excerpt(offer.Name)} exists today. Give it its two temperatures as "
                    + "single values and, unless it is a loop without a tank, an \"Existing capacity\".");
            else if (capacity > 0 && offer.Cost is null)
                log.Fault(row?.Row.First, $"{Words.Excerpt(offer.Name)} has a tank. Give it the cost of enlarging it.");
            installed.Add(offer.Install(offer.Low.Min, offer.High.Min, capacity ?? 0));
        }
        return installed;
    }

    private Case With(Case plant, BlockKind kind, List<CostLaw> flags, int limit)
    {
        var listed = import.Of(kind).SelectMany(block => block.Rows.Select(entry =>
            new StreamRow(new(block, block.Columns, import.Values), entry.Row))).ToList();
        if (listed.Count + flags.Count > limit)
            log.Fault(listed.ElementAtOrDefault(limit)?.Row.First, $"There are {listed.Count + flags.Count} "
                + $"{(kind == BlockKind.HeatPumps ? "heat pumps" : "loops")}, and the limit is {limit}. Offer fewer.");
        List<(StreamRow? Row, CostLaw? Law)> all =
            [.. listed.Select(row => (row, costs.CapacityLaw(row))), .. flags.Select(law => ((StreamRow?)null, law))];
        foreach (var (row, law) in all.Take(limit))
        {
            var offer = OfferOf(plant, kind == BlockKind.HeatPumps, row, law);
            plant = offer is HeatPump pump
                ? plant with { HeatPumps = [.. plant.HeatPumps, pump] }
                : plant with { Loops = [.. plant.Loops, (HeatLoop)offer] };
        }
        return plant;
    }

    /// <param name="row">Null for one from a flag.</param>
    private Offer OfferOf(Case plant, bool isPump, StreamRow? row, CostLaw? law)
    {
        var name = row?.Block.Names?.Take(row.Row) ?? RowReader.Unique(isPump ? "Heat pump" : "Tank", taken);
        taken.Add(name);
        var (subject, cell) = (Words.Excerpt(name), row?.Row.First);
        if (row is not null)
            rows[name] = row;
        if (isPump && law is null && row?.Has(Role.Fixed) == false)
            log.Fault(row.CellOf(Role.Fixed), $"{subject} has no cost. Fill in its fixed part, its coefficient and its "
                + "exponent, on the kW that it delivers.");
        if (!isPump && law is not null && plant.Periods.Any(period => period.Hours is null))
        {
            log.Fault(cell, $"{subject} has a tank, and the tables do not say how long each period lasts. Give the "
                + "streams start and end times, or list the periods in their order with a column \"Hours\".");
            law = null;
        }

        var (low, high) = (EndsOf(row, Role.Low), EndsOf(row, Role.High));
        var isOpen = low.Min + low.Max + high.Min + high.Max is null;

        // The curves of streams that have faults would be no guide.
        var hint = isOpen && log.Faults.All.Count == 0 && Suggestions.For(plant) is var all
            ? (isPump ? all.HeatPumps : all.Loops).ElementAtOrDefault(0)
            : null;
        if (isOpen && hint is null && log.Faults.All.Count == 0)
            log.Fault(cell, $"The streams' curves suggest no temperatures for {subject}, since they leave it no "
                + $"further heat to {(isPump ? "lift" : "keep")}. Leave it out, or give its temperatures in a table.");
        var (lows, highs) = (RangeOf(low, hint?.Low), RangeOf(high, hint?.High));
        if (hint is not null)
            log.Assume(
                $"{subject} may {(isPump ? "evaporate" : "cool")} {Choice(lows, isPump, plant)} and "
                + $"{(isPump ? "condense" : "warm")} {Choice(highs, isPump, plant)}, as the streams' curves suggest.",
                $"A table of {(isPump ? "heat pumps" : "tanks")} gives other temperatures.");

        var given = row?[Role.H] ?? import.Options.Film;
        var film = given ?? (isPump ? Suggestions.PumpFilm : Suggestions.LoopFilm);
        if (given is null)
            log.Assume($"{subject} has a film coefficient of {Words.Number(film)} kW/(m² K), which is usual.");
        var offer = isPump ? Pump(new(name, lows, highs, film, law ?? CostLaw.Free), row)
            : (Offer)new HeatLoop(name, lows, highs, film, law);
        return offer with { Contribution = row?[Role.Contribution], MaxCapacity = CapacityOf(row, Role.MaxCapacity) };
    }

    private HeatPump Pump(HeatPump pump, StreamRow? row)
    {
        var (cop, carnot) = (row?[Role.Cop], row?[Role.Carnot]);
        if (cop is not null && carnot is not null)
            log.Fault(row!.CellOf(Role.Carnot), $"{Words.Excerpt(pump.Name)} has both a COP and a Carnot fraction. "
                + "Keep one.");
        else if (cop is null && carnot is null)
            log.Assume($"{Words.Excerpt(pump.Name)} has {HeatPump.UsualCarnot} times Carnot's COP.",
                "A column \"Carnot fraction\" or \"COP\" says otherwise.");
        return pump with { Cop = cop, Carnot = carnot ?? HeatPump.UsualCarnot };
    }

    /// <summary>From the columns of its least and its most, or from one with cells such as 85 and 60-90.</summary>
    private (double? Min, double? Max) EndsOf(StreamRow? row, Role role)
    {
        if (row?.ColumnOf(role) is not { } column || !row.Has(role))
            return (row?[role + 1], row?[role + 2]);
        var second = column.Copy(column.Heading);
        (column.Part, second.Part) = (0, 1);
        return (row[role], import.Values.Read(second, row.Row) ?? row[role]);
    }

    private static TemperatureRange RangeOf((double? Min, double? Max) given, TemperatureRange? hint) => new(
        given.Min ?? Math.Min(hint?.Min ?? double.NaN, given.Max ?? double.PositiveInfinity),
        given.Max ?? Math.Max(hint?.Max ?? double.NaN, given.Min ?? double.NegativeInfinity));

    private static string Choice(TemperatureRange range, bool isPump, Case plant) => (isPump ? "" : "to ")
        + (range.Min < range.Max ? $"between {Words.Number(range.Min)} and " : isPump ? "at " : "")
        + Words.Temperature(range.Max, plant.TemperatureUnit);

    private double? CapacityOf(StreamRow? row, Role role)
    {
        if (row?.Measure(role) is not ({ } value, var unit))
            return null;
        var isPump = row.Block.Kind == BlockKind.HeatPumps;
        if (unit is not null && import.Values.UnitTextOf(row.ColumnOf(role)!) is not null
            && isPump != (unit.Dimension == Dimension.Power))
            log.Fault(row.CellOf(role), isPump ? "A heat pump's capacity is the heat that it delivers. Give it in kW."
                : "A tank's capacity is the heat that it holds. Give it in kWh.");
        return value;
    }
}
