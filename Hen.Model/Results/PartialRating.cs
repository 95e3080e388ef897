using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>
/// What a rating found where some periods fail. Every duty and cost in it holds for the periods that run, and for no
/// others: the network does not meet the case.
/// </summary>
public sealed record PartialRating
{
    /// <summary>The periods that are proven to fail.</summary>
    public required IReadOnlyList<string> Failed { get; init; }

    /// <summary>Those that no way was found to run, without proof that there is none.</summary>
    public required IReadOnlyList<string> Doubtful { get; init; }

    /// <summary>Of both kinds together, by their number.</summary>
    public required double ShareOfPeriods { get; init; }

    /// <summary>Of both kinds together, by their weights.</summary>
    public required double ShareOfYear { get; init; }

    /// <summary>Of those that are proven to fail.</summary>
    public required double ProvenShareOfYear { get; init; }

    /// <summary>What was done about tanks, a cap on CO2 and areas that were left out.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>What the periods that run spend in their own part of a year.</summary>
    public required double OperatingCost { get; init; }

    /// <summary>What they would spend if they filled the year. The summaries below are means in that sense.</summary>
    public required double MeanOperatingCost { get; init; }

    public required double CapitalCost { get; init; }

    /// <summary>By period that runs, what a whole year of it would cost to operate.</summary>
    public required IReadOnlyDictionary<string, double> PeriodCosts { get; init; }

    /// <summary>An area that was left out is the one that these periods need.</summary>
    public required Network Network { get; init; }

    public required IReadOnlyList<ExchangerSummary> Exchangers { get; init; }

    public required IReadOnlyList<UtilitySummary> Utilities { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<PumpSummary>? HeatPumps { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LoopSummary>? Loops { get; init; }

    public required MeanTargets Targets { get; init; }

    public required IReadOnlyList<PeriodResult> Periods { get; init; }

    public ControlResult? Control { get; init; }

    /// <summary>
    /// A case with only some of its periods. Offers keep the largest capacities that all periods give them, and a cap
    /// on a whole year's CO2 is lifted.
    /// </summary>
    public static Case CaseOf(Case plant, IReadOnlyList<Period> periods) => plant with
    {
        Periods = periods.Any(period => period.Weight > 0)
            ? periods
            : [.. periods.Select(period => period with { Weight = 1 })],
        HeatPumps = [.. plant.HeatPumps.Select(pump => pump with { MaxCapacity = plant.MostCapacityOf(pump) })],
        Loops = [.. plant.Loops.Select(loop =>
            loop.HasTank ? loop with { MaxCapacity = plant.MostCapacityOf(loop) } : loop)],
        Limits = plant.Limits with { Co2 = null },
    };

    /// <param name="plant">The whole case.</param>
    /// <param name="running">The rating of <see cref="CaseOf"/> the periods that run.</param>
    /// <param name="proven">The names of the other periods, as far as they are proven to fail.</param>
    public static PartialRating Of(
        Case plant, DesignResult running, IReadOnlySet<string> proven, IReadOnlyList<string> notes)
    {
        var runs = running.Periods.ToDictionary(run => run.Name);
        var periods = plant.Periods.Zip(plant.PeriodWeights(), (period, weight) => (period.Name, Weight: weight));
        var failing = periods.Where(period => !runs.ContainsKey(period.Name)).ToList();
        return new()
        {
            Failed = [.. failing.Select(period => period.Name).Where(proven.Contains)],
            Doubtful = [.. failing.Select(period => period.Name).Where(name => !proven.Contains(name))],
            ShareOfPeriods = (double)failing.Count / plant.Periods.Count,
            ShareOfYear = Math.Min(1, failing.Sum(period => period.Weight)),
            ProvenShareOfYear = Math.Min(1, failing.Sum(period => proven.Contains(period.Name) ? period.Weight : 0)),
            Notes = notes,
            OperatingCost = running.OperatingCost!.Value
                * periods.Where(period => runs.ContainsKey(period.Name)).Sum(period => period.Weight),
            MeanOperatingCost = running.OperatingCost.Value,
            CapitalCost = running.CapitalCost!.Value,
            PeriodCosts = plant.Periods.Where(period => runs.ContainsKey(period.Name))
                .ToDictionary(period => period.Name, CostOf),
            Network = running.Network!,
            Exchangers = [.. running.Exchangers.Select(unit => unit with { Datasheet = null })],
            Utilities = running.Utilities,
            HeatPumps = running.HeatPumps,
            Loops = running.Loops,
            Targets = running.Targets!,
            Periods = running.Periods,
            Control = running.Control,
        };

        double CostOf(Period period) => Costs.OperatingIn(
            plant, running.Network!, period,
            [.. running.Network!.Exchangers.Select(unit => runs[period.Name].Duties[unit.Name])]);
    }
}
