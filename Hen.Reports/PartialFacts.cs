namespace Hen.Reports;

/// <summary>One period of a rating that fails in some. Its figures are null unless it runs.</summary>
/// <param name="Share">Of the year.</param>
/// <param name="Heating">kW from utilities, as is the cooling.</param>
/// <param name="Cost">Of operating it for a whole year.</param>
public sealed record PeriodOutcome(
    string Name, double Share, string Outcome, double? Heating, double? Cooling, double? Cost);

/// <summary>A <see cref="PartialRating"/>, alike in the terminal and in reports.</summary>
public sealed class PartialFacts
{
    public const int MostPeriodsListed = 24;

    private readonly Case stated;
    private readonly PartialRating partial;

    private PartialFacts(Case plant, DesignResult result, PartialRating partial)
    {
        (stated, this.partial) = (plant, partial);
        Plant = PartialRating.CaseOf(plant, [.. plant.Periods.Where(one => partial.PeriodCosts.ContainsKey(one.Name))]);
        Result = result with
        {
            OperatingCost = partial.MeanOperatingCost,
            CapitalCost = partial.CapitalCost,
            Network = partial.Network,
            Exchangers = partial.Exchangers,
            Utilities = partial.Utilities,
            HeatPumps = partial.HeatPumps,
            Loops = partial.Loops,
            Targets = partial.Targets,
            Periods = partial.Periods,
            Control = partial.Control,
        };
    }

    /// <summary>The case of the periods that run.</summary>
    public Case Plant { get; }

    /// <summary>For drawing only: their figures where a whole rating has its own. It has no total cost.</summary>
    public DesignResult Result { get; }

    public IReadOnlyList<string> Remarks =>
    [
        $"The network fails in {partial.Failed.Count + partial.Doubtful.Count:N0} of {stated.Periods.Count:N0} periods "
            + $"({Figures.Share(partial.ShareOfPeriods)}), which are {Figures.Share(partial.ShareOfYear)} of the year. "
            + Certainty,
        $"Duties and costs hold only for the {Figures.Count(partial.Periods.Count, "other period")}, and means are "
            + "taken over those.",
        .. partial.Notes,
    ];

    public IReadOnlyList<(string Label, double Amount, string Remark)> Costs =>
    [
        (Figures.Operating(Plant), partial.OperatingCost,
            $"in the {Figures.Share(1 - partial.ShareOfYear)} of the year that runs"),
        ("At that rate", partial.MeanOperatingCost, "for a whole year"),
        ("Capital", partial.CapitalCost, "per year"),
    ];

    /// <summary>All of the case's, in its order.</summary>
    public IReadOnlyList<PeriodOutcome> Periods => field ??= [.. Outcomes()];

    private string Certainty => (partial.Failed.Count, partial.Doubtful.Count) switch
    {
        (_, 0) => "That is proven.",
        (0, _) => "That is doubtful: no way was found, nor proof that there is none.",
        var (proven, doubtful) => $"That is proven for {proven:N0} ({Figures.Share(partial.ProvenShareOfYear)} of the "
            + $"year), and doubtful for {doubtful:N0}: no way was found, nor proof that there is none.",
    };

    /// <summary>Null unless some periods fail and others run.</summary>
    public static PartialFacts? Of(Case plant, DesignResult result) =>
        result.Partial is { } partial ? new(plant, result, partial) : null;

    private IEnumerable<PeriodOutcome> Outcomes()
    {
        var (runs, failed) = (partial.Periods.ToDictionary(run => run.Name), partial.Failed.ToHashSet());
        var units = partial.Network.Exchangers.ToLookup(unit => stated.UtilityOf(unit)?.Kind, unit => unit.Name);
        return stated.Periods.Zip(stated.PeriodWeights(), (period, share) => runs.TryGetValue(period.Name, out var run)
            ? new PeriodOutcome(
                period.Name, share, "runs", Duty(run, Side.Hot), Duty(run, Side.Cold), partial.PeriodCosts[period.Name])
            : new(period.Name, share, failed.Contains(period.Name) ? "fails" : "doubtful", null, null, null));

        double Duty(PeriodResult run, Side kind) => Regulation.Tidy(units[kind].Sum(name => run.Duties[name]));
    }
}
