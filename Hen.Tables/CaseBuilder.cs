using Hen.Tables.Columns;
using Hen.Tables.Equipment;
using Hen.Tables.Rows;
using Hen.Tables.Sheets;

namespace Hen.Tables;

/// <summary>
/// Puts a case together from tables, and holds it to the rules of a case file with faults at their cells.
/// </summary>
internal sealed class CaseBuilder
{
    private readonly Import import;
    private readonly ImportLog log;
    private readonly PeriodBuilder periods;
    private readonly UtilityBuilder utilities;
    private readonly CostBuilder costs;
    private readonly OfferBuilder offers;
    private readonly RangeBuilder ranges;
    private readonly ExistingBuilder existing;

    public CaseBuilder(Import import)
    {
        (this.import, log, periods) = (import, import.Log, new(import));
        (utilities, costs) = (new(import, periods), new(import));
        (offers, ranges) = (new(import, costs), new(import, periods, utilities));
        existing = new(import, offers);
    }

    /// <summary>What only a design needs may be missing, as NaN.</summary>
    public Case Build(IReadOnlyList<TableFile> files, CaseUse use)
    {
        periods.Build();
        var streams = new Case
        {
            Name = Path.GetFileNameWithoutExtension(files[0].Name),
            Source = $"Imported from {Words.List(files.Select(file => Path.GetFileName(file.Name)))}.",
            TemperatureUnit = import.Values.CaseUnit,
            MinApproach = MinApproach(),
            Stages = Case.DefaultStages(periods.Streams),
            Structure = NetworkStructure.Free,
            Streams = periods.Streams,
            Utilities = [],
            ExchangerCost = new(double.NaN, double.NaN, double.NaN),
            Periods = periods.Periods.Count > 0 ? periods.Periods : [Period.Nominal],
        };
        var plant = log.ForDesign(() => Equipped(streams, use));
        Check(plant, files[0].Name);
        new UnusedColumns(import, periods).Fault();
        foreach (var fault in use == CaseUse.Design ? log.DesignFaults.Distinct() : [])
            log.Faults.Add(fault);
        log.Faults.ThrowIfAny();

        Leftovers.NoteCells(import.Blocks, log);
        if (log.DesignFaults is [var first, ..])
        {
            log.Assume("The targets are of the streams alone, since the rest of the tables has a fault.",
                $"A design would stop at {first}");
            plant = ForTargets(streams);
        }
        return plant with { Assumptions = log.Assumptions };
    }

    private Case Equipped(Case plant, CaseUse use)
    {
        plant = utilities.AddTo(new PowerBuilder(import, periods).AddTo(plant));
        plant = costs.AddTo(offers.AddTo(plant), utilities.RowOf, use);
        plant = Sides.AddRules(import, plant, periods.Rows.Concat(periods.Utilities));
        NoteMissing(plant);

        // Ranges and areas are worked out from the streams, which must be sound for that.
        if (log.Faults.All.Count == 0)
        {
            plant = existing.AddTo(ranges.AddTo(plant));
            new UnusedRanges(import, periods, ranges).Fault();
        }
        var structure = import.Text(Role.Structure);
        if (structure is not null && !Vocabulary.Mentions(structure, "free stage"))
            log.Fault(null, $"The structure {Words.Quote(structure)} is not known. Write \"free\" or \"stagewise\".");
        var (stages, isFree) = ((int?)import.Setting(Role.Stages)?.Value, Vocabulary.Mentions(structure, "free"));
        if (!isFree && Vocabulary.Mentions(structure, "stage") && plant.NeedsFreeStructure)
            log.Fault(null, "The structure is stage-wise, but stages cannot hold segments, heat pumps, loops or an "
                + "existing network. Write \"free\", or remove the row.");
        var isStagewise = !isFree && (structure is not null || stages is not null) && !plant.NeedsFreeStructure;
        return plant with
        {
            Stages = stages ?? plant.Stages,
            Structure = isStagewise ? NetworkStructure.Stagewise : NetworkStructure.Free,
        };
    }

    private double MinApproach()
    {
        var contributions = periods.Streams.ConvertAll(stream => stream.Contribution);
        var given = import.Setting(Role.MinApproach)?.Value;
        if (contributions.Count > 0 && !contributions.Contains(null))
        {
            if (given is not null)
                log.Assume("Every stream has its own contribution, so the minimum approach holds only for utilities "
                    + "that have none.");
            return given ?? (2 * contributions.Min()!.Value);
        }
        if (given is null)
            log.Fault(null, "The tables give no minimum approach. Give --min-approach, such as --min-approach 10.",
                new("--min-approach"));
        return given ?? double.NaN;
    }

    private void NoteMissing(Case plant)
    {
        List<(string Name, StreamRow? Row)> lacking =
        [
            .. plant.Streams.Where(stream => stream.H is double.NaN)
                .Select(stream => (stream.Name, periods.RowOf(stream.Name))),
            .. plant.Utilities.Select((utility, index) => (utility, Row: utilities.RowOf(index)))
                .Where(entry => double.IsNaN(entry.utility.H)).Select(entry => (entry.utility.Name, entry.Row)),
        ];
        if (lacking.Count > 0)
            log.Gap(lacking[0].Row?.CellOf(Role.H),
                $"There is no film coefficient for {Words.List(lacking.Select(entry => entry.Name))}. "
                + "Fill in a column \"h\", or give --film-coefficient.", new("--film-coefficient"));
        if (plant.Streams.All(stream => stream.Contribution is not null)
            && plant.Utilities.Where(utility => utility.Contribution is null).ToList() is [_, ..] without)
            log.Assume($"With no contribution of their own, {Words.List(without.Select(utility => utility.Name))} "
                + $"have {Words.Number(plant.MinApproach / 2)} K, half of the minimum approach.");
    }

    private void Check(Case plant, string source)
    {
        // Missing hours are a gap already, and any would do for the rules.
        var hours = plant.Economics with { HoursPerYear = plant.Economics.HoursPerYear ?? double.NaN };
        new CaseRules(plant with { Economics = hours }, new(source, (path, message) =>
        {
            var fault = CellAt(path, plant)?.Fault(message) ?? new(source, "", message);
            if (IsOfTargets(path))
                log.Faults.Add(fault);
            else
                log.DesignFaults.Add(fault);
            return fault;
        })).Check();
    }

    private static bool IsOfTargets(FieldPath path) =>
        path.Field is not ("h" or "fouling" or "flowExponent" or "limit" or "location" or "utilities"
            or "electricity")
        && (path.Parent!.Parent is null ? path.Field is "streams" or "periods" or "minApproach"
            : IsOfTargets(path.Parent));

    private static Case ForTargets(Case plant)
    {
        static List<Segment>? Bare(IReadOnlyList<Segment>? pieces) =>
            pieces?.Select(piece => piece with { H = null, Fouling = null }).ToList();
        return plant with
        {
            Streams = [.. plant.Streams.Select(stream => stream with
            {
                H = double.NaN, Fouling = 0, FlowExponent = 0, Limit = null, Location = null,
                Segments = Bare(stream.Segments),
            })],
            Periods = [.. plant.Periods.Select(period => period with
            {
                Streams = period.Streams.ToDictionary(
                    own => own.Key,
                    own => own.Value with { H = null, Fouling = null, Segments = Bare(own.Value.Segments) }),
            })],
        };
    }

    /// <summary>The cell that a field of the case came from; null for one from a flag.</summary>
    private Cell? CellAt(FieldPath path, Case plant)
    {
        var role = Roles.Named(path.Field switch { "pricePerMWh" => "price", var field => field ?? "" }) ?? Role.Name;
        var steps = new List<FieldPath>();
        for (var step = path; step.Parent is not null; step = step.Parent)
            steps.Insert(0, step);
        return steps switch
        {
            [{ Field: "streams" }, var stream, ..] => periods.RowOf(plant.Streams[stream.Index].Name).CellOf(role),
            [{ Field: "utilities" }, var utility, ..] => utilities.RowOf(utility.Index)?.CellOf(role),
            [{ Field: "periods" }, var period, { Field: "streams" }, { Field: { } stream }, ..] =>
                periods.RowOf(stream, plant.Periods[period.Index].Name).CellOf(role),
            [{ Field: "periods" }, var period, { Field: "utilities" }, { Field: { } utility }, ..] =>
                utilities.RowOf(utility, plant.Periods[period.Index].Name)?.CellOf(role),
            [{ Field: "limits" }, { Field: "investment" }] => import.Setting(Role.Budget)?.Cell,
            [{ Field: "limits" }, { Field: "co2" }] => import.Setting(Role.Co2Cap)?.Cell,
            [{ Field: "economics" }, { Field: "co2Price" }] => import.Setting(Role.Co2Price)?.Cell,
            [{ Field: "heatPumps" }, var pump, ..] => offers.CellOf(plant.HeatPumps[pump.Index], path.Field),
            [{ Field: "loops" }, var loop, ..] => offers.CellOf(plant.Loops[loop.Index], path.Field),
            [{ Field: "pipeCost" }] => import.Setting(Role.PipeCost)?.Cell,
            [{ Field: "periods" }, var period, _] =>
                periods.Weights.ByPeriod.GetValueOrDefault(plant.Periods[period.Index].Name).Cell,
            [{ Field: "uncertainty" }, var range, ..] => ranges.CellOf(plant.Uncertainty[range.Index], path.Field),
            [{ Field: "existing" }, { Field: "exchangers" }, var exchanger, ..] =>
                existing.CellOf(exchanger.Index, role),
            [.., { Field: { } law }, _] => costs.CellOf(law),
            _ => null,
        };
    }
}
