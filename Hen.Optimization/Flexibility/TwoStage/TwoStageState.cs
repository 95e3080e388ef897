using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Flexibility.Expectation;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>
/// What the two-stage loop knows: its points, the best flexible network and the bound. It does the reporting.
/// </summary>
/// <param name="boundIsForPoints">
/// Whether costs and bounds hold for one set of critical points only. They then start afresh when the set grows.
/// </param>
internal sealed class TwoStageState(
    Case plant, DesignOptions options, bool boundIsForPoints, Run run, IDesignObserver? observer,
    DesignCheckpoint start)
{
    /// <summary>
    /// Relative. A network may fall a hair short of the ranges and still count, so a bound may pass its cost by about
    /// as much. More is a defect.
    /// </summary>
    private const double LargestUndercut = 2 * (1 - Precision.Covered);

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(0.5);

    /// <summary>Sizing reports from one thread while the heartbeat does from another.</summary>
    private readonly Lock gate = new();
    private readonly List<HistoryPoint> history = [.. start.History];
    private double? bound = start.LowerBound;
    private bool isBoundWithdrawn = start.IsBoundWithdrawn;
    private double? credits = start.Credits;
    private long multiplierRounds = start.Rounds;
    private RootMultipliers? multipliers = start.Multipliers;

    /// <summary>Whether a withdrawn bound ends the run with an exception, as in every test.</summary>
    public bool IsStrict { get; init; } = AppContext.TryGetSwitch("Hen.StrictBounds", out var on) && on;

    public PointSet Points { get; private set; } =
        new(plant, SampleAt(plant, options, start), options.AverageCriticalPoints, start.CriticalPoints);

    public FlexibleDesign? Best { get; private set; } = start.Flexible;

    public List<FlexibilityRound> Rounds { get; } = [.. start.FlexibilityRounds];

    public IEnumerable<OperatingPoint> BestPoints => Best?.Points.Select(point => point.Point) ?? [];

    /// <summary>What a network must cost less than to be of use.</summary>
    public double Cutoff => Current is null || boundIsForPoints ? double.PositiveInfinity : Current.Cost;

    public bool GapIsReached =>
        Current is { } best && best.Cost - Bound <= options.Gap * (best.Cost + (2 * credits ?? 0));

    /// <summary>The best network, unless it was costed for other points than the bound.</summary>
    public FlexibleDesign? Current => Best?.Samples.Count == Points.Sample.Points.Length
        && (!boundIsForPoints || BestPoints.SequenceEqual(Points.Points, PointSet.Same)) ? Best : null;

    public double? Bound => bound > Current?.Cost ? Current.Cost : bound;

    public static CostSample SampleAt(Case plant, DesignOptions options, DesignCheckpoint start) => CostSample.Of(
        plant, options.OperatingCost == CostBasis.Nominal ? SampleRule.None : start.Sample ?? SampleRule.First(plant));

    /// <summary>All that the next multiperiod design can start from.</summary>
    public DesignCheckpoint StartOfRound(Network? lastCandidate) => new()
    {
        Rounds = multiplierRounds,
        Multipliers = multipliers,
        Incumbent = Current is { } best ? Points.Extend(best) : null,
        Seeds = [.. new[] { lastCandidate, Best?.Design.Network }.OfType<Network>(), .. start.Seeds],
        LowerBound = bound,
        IsBoundWithdrawn = isBoundWithdrawn,
    };

    /// <summary>Takes the bound of the multiperiod design under way.</summary>
    public void Follow(DesignCheckpoint round) => Change(() =>
    {
        (multiplierRounds, multipliers) = (round.Rounds, round.Multipliers);
        bound = isBoundWithdrawn || round.LowerBound < bound ? bound : round.LowerBound ?? bound;
        if (round.IsBoundWithdrawn)
            WithdrawBound();
    });

    public void Add(IEnumerable<OperatingPoint> points) => Change(() =>
    {
        var (before, after) = (Points, Points = Points.With(points));
        if (before != after && boundIsForPoints)
            ForgetBound();
    });

    /// <summary>Costs and bounds hold for one sample, so they start afresh.</summary>
    public void Take(CostSample sample) => Change(() =>
    {
        Points = Points.With(sample);
        ForgetBound();
    });

    public void Take(OperatingCostCheck check) => Change(() => Best = Best! with { Check = check });

    public void Offer(FlexibleDesign? flexible) => Change(() =>
    {
        if (flexible is null || flexible.Cost >= Current?.Cost)
            return;
        Best = flexible;
        Record(flexible);
        credits = flexible.Credits > 0 ? flexible.Credits : null;
        if (Current is null || !(bound > flexible.Cost + (LargestUndercut * flexible.Magnitude)))
            return;
        if (IsStrict)
            throw new InvalidOperationException($"A bound of {bound} is above a network that costs {flexible.Cost}.");
        WithdrawBound();
    });

    public void Record(double cost, double index, bool proven, int points) =>
        Change(() => Rounds.Add(new(Math.Round(run.Seconds, 3), cost, index, proven, points)
        {
            AreasIgnored = options.Areas == AreaMode.Unlimited,
        }));

    public async Task ReportWhileAsync(Task work)
    {
        while (await Task.WhenAny(work, Task.Delay(Heartbeat)) != work)
            Change(() => { });
        await work;
    }

    public DesignResult Infeasible(IReadOnlyList<string> reasons) =>
        Header(DesignStatus.Infeasible, StopReason.ProvenInfeasible) with
        {
            Messages = Points.Points.Length == 0 ? reasons : ["No network can cover the uncertain ranges.", .. reasons],
            CriticalPoints =
                [.. Points.Points.Select(point => PointResult.At(point, 0, new Dictionary<string, double>()))],
        };

    /// <param name="otherwise">Why the loop ended, unless the gap is reached or the run is over.</param>
    /// <param name="caveats">Of the best network's cost.</param>
    public DesignResult Conclude(StopReason otherwise, Func<FlexibleDesign, IEnumerable<string>> caveats)
    {
        var reason = GapIsReached ? StopReason.GapReached : run.End ?? otherwise;
        if (Best is not { } best)
        {
            return Header(DesignStatus.Unknown, reason) with
            {
                LowerBound = boundIsForPoints ? null : bound,
                Messages =
                [
                    "No network was proven flexible before the run ended, and it is not proven that there is none.",
                    .. Caveats(),
                ],
            };
        }

        // The last row of the rounds is the network that is returned.
        if (Rounds[^1].Cost != best.Cost)
            Record(best);
        var header = Header(GapIsReached ? DesignStatus.Optimal : DesignStatus.Feasible, reason) with
        {
            LowerBound = Current is null ? null : Bound,
            CriticalPoints = best.Points,
            Samples = best.Samples.Count > 0 ? best.Samples : null,
            OperatingCostCheck = best.Check,
            Flexibility = best.Flexibility,
            Messages = [.. IndexReport.AreasIgnored(plant, options.Areas), .. Caveats(), .. caveats(best)],
        };
        return DesignResults.Describe(header, plant, best.Design);
    }

    private void Record(FlexibleDesign design) =>
        Record(design.Cost, design.Flexibility.Index, design.Flexibility.Proven, design.Points.Count);

    private string[] Caveats() =>
        isBoundWithdrawn ? [Designer.WithdrawnBound]
        : boundIsForPoints && Current is not null
            ? ["The bound holds for networks that serve these critical points, not for every flexible network."]
        : [];

    private void ForgetBound()
    {
        bound = null;
        history.Clear();
    }

    private void WithdrawBound()
    {
        (bound, isBoundWithdrawn) = (null, true);
        for (var i = 0; i < history.Count; i++)
            history[i] = history[i] with { LowerBound = null };
    }

    private DesignResult Header(DesignStatus status, StopReason reason) => new()
    {
        Status = status,
        StopReason = reason,
        Seconds = run.Seconds,
        Work = run.Work,
        FlexibilityRounds = [.. Rounds],
        History = [.. history],
    };

    /// <summary>Makes a change, and tells the observer where the run then stands.</summary>
    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            var now = new HistoryPoint(Math.Round(run.Seconds, 3), Bound, Current?.Cost);
            if (now with { Seconds = 0 } != (history.LastOrDefault() ?? new(0, null, null)) with { Seconds = 0 })
                history.Add(now);
            observer?.Save(new DesignCheckpoint
            {
                Seconds = run.Seconds,
                Work = run.Work,
                Rounds = multiplierRounds,
                Multipliers = multipliers,
                Incumbent = Best?.Design,
                Credits = credits,
                LowerBound = Bound,
                IsBoundWithdrawn = isBoundWithdrawn,
                History = [.. history],
                Seeds = start.Seeds,
                CriticalPoints = Points.Points,
                Sample = Points.Sample.Rule,
                Flexible = Best,
                FlexibilityRounds = [.. Rounds],
            });
            observer?.Report(
                new(run.Seconds, Bound, Current?.Cost, multiplierRounds, Rounds.Count, Rounds.LastOrDefault()?.Index)
                {
                    Credits = credits,
                    AreasIgnored = options.Areas == AreaMode.Unlimited,
                });
        }
    }
}
