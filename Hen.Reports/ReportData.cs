namespace Hen.Reports;

/// <summary>
/// A result with its case, arranged for drawing. A result with no network has an empty one here, and a rating that
/// fails in some periods has the others.
/// </summary>
internal sealed class ReportData
{
    private const string OfEarlierRelease = "An earlier release made this result. It kept no temperature limits and "
        + "took every utility as a straight line, so streams and throttled utilities may go past their targets. Design "
        + "again before you order.";

    private readonly Lazy<ReportPoint[]> samples;

    public ReportData(Case plant, DesignResult result)
    {
        (Stated, Shortfall) = (plant, PartialFacts.Of(plant, result));
        (plant, result) = (Shortfall?.Plant ?? plant, Shortfall?.Result ?? result);
        Network = result.Network ?? new(plant.Stages, []);
        IsSized = result.Periods.Count > 0 && Network.Exchangers.All(unit => unit.Area is not null);

        // The work orders that earlier releases stored can lack a split.
        if (plant.Existing is not null && IsSized && Shortfall is null)
            result = result with { Changes = new WorkOrder(plant, Network).Changes() };
        (Plant, Result, Bill) = (plant, result, new(result));
        (Layout, Circuits) = (new(plant, Network), CircuitFacts.Of(plant, result));
        var (runs, weights) = (result.Periods.ToDictionary(period => period.Name), plant.PeriodWeights());
        var ofPeriods = 1 - result.CriticalPoints.Sum(point => point.Weight);
        var (costed, lived) = (result.Samples is null ? ofPeriods : 0, ofPeriods - (result.Partial?.ShareOfYear ?? 0));
        Points =
        [
            .. plant.Periods.Select((period, p) => new ReportPoint(
                this, p, period, costed * weights[p], WithControl(period, runs.GetValueOrDefault(period.Name)))
            {
                Share = Math.Max(0, lived) * weights[p],
            }),
            .. Described(result.CriticalPoints, PointResult.Critical, plant.Periods.Count),
        ];
        samples = new(() => [.. Described(result.Samples ?? [], PointResult.Sample, Points.Count)]);
    }

    /// <summary>With the periods that are shown.</summary>
    public Case Plant { get; }

    /// <summary>With all of its periods, also those that fail.</summary>
    public Case Stated { get; }

    /// <summary>Null unless some periods fail and others run.</summary>
    public PartialFacts? Shortfall { get; }

    public DesignResult Result { get; }

    public Bill Bill { get; }

    /// <summary>Null where it says nothing.</summary>
    public double? Bound => Figures.IsUseless(Result.LowerBound, Result.Gap) ? null : Result.LowerBound;

    public Network Network { get; }

    public NetworkLayout Layout { get; }

    /// <summary>The heat pumps, then the loops.</summary>
    public CircuitFacts[] Circuits { get; }

    /// <summary>The case's periods, then the critical points.</summary>
    public IReadOnlyList<ReportPoint> Points { get; }

    /// <summary>Those, and then the sample of the ranges, which is too large to choose from.</summary>
    public IEnumerable<ReportPoint> AllPoints => Points.Concat(samples.Value);

    /// <summary>The results of earlier releases lack it, so for those it is worked out here.</summary>
    public ControlResult? Control => field ??= Result.Control ?? (IsSized
        ? DesignResults.Describe(Result, Plant, DesignResults.DesignOf(Plant, Result)).Control
        : null);

    /// <summary>Whether means are taken over a sample of the ranges.</summary>
    public bool IsExpected => Result.Samples is not null;

    /// <summary>Whether a mean and a peak can differ.</summary>
    public bool Varies => Points.Count > 1 || IsExpected;

    /// <summary>The number of the period with the most recovery, in which a network shows best what it does.</summary>
    public int Opening => Points.Take(Plant.Periods.Count)
        .MaxBy(point => IsRun ? point.Recovery : point.Targets.HeatRecovery)!.Index;

    /// <summary>The result's messages, after what the reader must know of one from before temperature limits.</summary>
    public IReadOnlyList<string> Messages => IsRun && Network.Exchangers.Any(unit => unit.Type is null)
        ? [OfEarlierRelease, .. Result.Messages]
        : Result.Messages;

    /// <summary>The exchangers' numbers.</summary>
    public IEnumerable<int> Units => Enumerable.Range(0, Network.Exchangers.Count);

    /// <summary>False if there are no duties and temperatures to show.</summary>
    public bool IsRun => Result.Periods.Count > 0;

    public string Title => Words.Plain(Plant.Name ?? "Heat exchanger network");

    public string Degrees => Plant.TemperatureUnit.Symbol();

    public double TotalArea => Units.Sum(e => AreaToOrder(e) ?? 0);

    private bool IsSized { get; }

    /// <summary>The piping of a network that has not been run, or with none the case alone.</summary>
    public static ReportData Unrun(Case plant, Network? network) => new(plant, ResultOf(network));

    /// <summary>One that says nothing but the network.</summary>
    public static DesignResult ResultOf(Network? network) =>
        new() { Status = DesignStatus.Unknown, StopReason = StopReason.Rated, Network = network };

    /// <summary>Weighted as the result's own means are.</summary>
    public double Mean(Func<ReportPoint, double> value) =>
        AllPoints.Sum(point => point.Weight == 0 ? 0 : point.Weight * value(point));

    public string Money(double? value) => Figures.Money(value, Plant);

    public string PerYear(string what) => Figures.MoneyHeading(what, Plant, "per year");

    public double? AreaToOrder(int e) =>
        Network.Exchangers[e].Area is { } area ? Layout.Hardware[e].AreaToOrder(area) : null;

    public string Area(int e, bool isPriced = true) =>
        Figures.Area(Layout.Hardware[e], Network.Exchangers[e].Area, isPriced);

    public string SideOf(int e, Side side) =>
        Words.SideOf(Plant, side == Side.Hot ? Network.Exchangers[e].Hot : Network.Exchangers[e].Cold, side);

    public string MatchOf(int e) => $"{SideOf(e, Side.Hot)} to {SideOf(e, Side.Cold)}";

    public string TypeOf(int e) => Words.Of(Layout.Hardware[e].Type);

    /// <summary>Null while their number is open.</summary>
    public int? ShellsOf(int e) => Network.Exchangers[e].Shells ?? Layout.Hardware[e].Shells;

    /// <summary>The metres of pipe that are bought for an exchanger; null if none are.</summary>
    public double? PipeOf(int e)
    {
        var (unit, today) = (Network.Exchangers[e], Layout.Hardware[e].Today);
        return (today?.Hot, today?.Cold) != (unit.Hot, unit.Cold)
            && Plant.AnnualPipeCostOf(unit.Hot, unit.Cold) is > 0 and var cost
            ? Regulation.Tidy(cost / (Plant.Economics.Annuity * Plant.PipeCost))
            : null;
    }

    /// <summary>What a retrofit does to an exchanger, in a few words; empty if nothing.</summary>
    public string ChangeOf(int e)
    {
        var (hardware, area) = (Layout.Hardware[e], Network.Exchangers[e].Area ?? 0);
        if (Plant.Existing is null || hardware.Today is null)
            return Plant.Existing is null ? "" : "new";
        var added = hardware.AddedArea(hardware.AreaToOrder(area, isPriced: false));
        return string.Join(", ", new[]
        {
            hardware.IsMoved ? "moved" : null, added > 0 ? $"+{Figures.Amount(added)} m²" : null,
        }.OfType<string>());
    }

    /// <summary>kW that the utilities of one kind give or take.</summary>
    public double UtilityDuty(ReportPoint point, Side kind) =>
        point.Duties.Where((_, e) => Layout.Sides[e].Utility?.Kind == kind).Sum();

    public double[] InOrder(IReadOnlyDictionary<string, double>? duties) =>
        [.. Network.Exchangers.Select(exchanger => duties?.GetValueOrDefault(exchanger.Name) ?? 0)];

    /// <summary>The results of release 0.1.0 do not say what goes on inside an exchanger.</summary>
    private PeriodResult? WithControl(Period period, PeriodResult? run) =>
        run?.Exchangers.Values.FirstOrDefault() is { Control: null }
            ? Run(period, run.Duties, null)
            : run;

    private IEnumerable<ReportPoint> Described(IReadOnlyList<PointResult> points, string kind, int first) =>
        from point in points.Index()
        let period = Plant.PeriodAt(point.Item.Point) with { Name = point.Item.NameAs(kind, point.Index, Plant) }
        let run = Run(period, point.Item.Duties, Paths.InOrder(Plant, point.Item.Splits))
        select new ReportPoint(this, first + point.Index, period, point.Item.Weight, run);

    private PeriodResult Run(Period period, IReadOnlyDictionary<string, double> duties, double[]? fractions) =>
        new RunPoint(Plant, Network, Layout, period, 0, InOrder(duties), fractions).Result;
}
