using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Synthesis;

/// <summary>The best network and the best proof so far, which all subsolvers share.</summary>
internal sealed class Ledger
{
    /// <summary>The tree aims at this part of the gap asked for, so that rounding cannot leave it just short.</summary>
    private const double GapMargin = 0.99;

    /// <summary>Gaps below this are lost in what the bounds must allow for the verifier's tolerances.</summary>
    private const double SmallestGap = 2e-5;

    private readonly Case plant;
    private readonly DesignCheckpoint start;
    private readonly DesignOptions options;
    private readonly Run run;
    private readonly List<HistoryPoint> history;
    private readonly List<Alternative> alternatives;

    public Ledger(Case plant, DesignOptions options, Run run, DesignCheckpoint start)
    {
        (this.plant, this.options, this.run, this.start) = (plant, options, run, start);
        (history, Rounds, Multipliers) = ([.. start.History], start.Rounds, start.Multipliers);
        (Bound, IsBoundWithdrawn) = (start.LowerBound ?? double.NegativeInfinity, start.IsBoundWithdrawn);
        alternatives = [.. start.Alternatives];
        if (start.Incumbent is { } known)
            Keep(known);
    }

    /// <summary>Whether a withdrawn bound ends the run with an exception. Every test project turns it on.</summary>
    public bool IsStrict { get; init; } = AppContext.TryGetSwitch("Hen.StrictBounds", out var on) && on;

    /// <inheritdoc cref="Run.Work"/>
    public double Work => run.Work;

    /// <inheritdoc cref="Run.Width"/>
    public int Width => run.Width;

    public long Rounds { get; private set; }

    public Design? Incumbent { get; private set; }

    /// <summary>Of the incumbent; infinite without one.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>What gaps are relative to: the incumbent's <see cref="Costs.Magnitude"/>.</summary>
    public double Magnitude { get; private set; } = double.PositiveInfinity;

    /// <summary>Networks that are cheaper than all simpler ones, from the simplest to the incumbent.</summary>
    public IReadOnlyList<Alternative> Alternatives => alternatives;

    /// <summary>The incumbent's units or, in a retrofit, changes.</summary>
    public int? Complexity => alternatives.LastOrDefault()?.CountIn(plant);

    /// <summary>
    /// The pairs of streams that the bound's latest solution joins, and the more of one the more often. They only steer
    /// the search.
    /// </summary>
    public Match[] Favoured { get; set; } = [];

    public RootMultipliers? Multipliers { get; set; }

    /// <summary>Proven. It is −∞ at first, and +∞ once it is proven that there is no network.</summary>
    public double Bound { get; private set; }

    /// <summary>A valid network has undercut a bound. That is a defect, so no later bound is believed either.</summary>
    public bool IsBoundWithdrawn { get; private set; }

    /// <summary>The bound that would prove the gap asked for.</summary>
    public double Target =>
        Incumbent is null ? Cost : Cost - (GapMargin * Math.Max(options.Gap, SmallestGap) * Magnitude);

    public bool IsProvenInfeasible => double.IsPositiveInfinity(Bound);

    public bool GapIsReached => Incumbent is not null && Cost - Bound <= options.Gap * Magnitude;

    /// <summary>Nothing is left to prove, though a gap below the smallest may have been asked for.</summary>
    public bool TargetIsProven => Incumbent is not null && Bound >= Target - (2 * Tolerance.BoundRounding * Magnitude);

    /// <summary>Whether either bound has moved since the last entry of the history.</summary>
    public bool HasImproved => (history.LastOrDefault()?.LowerBound, history.LastOrDefault()?.UpperBound)
        != (ReportedBound, Incumbent is null ? null : Cost);

    public void CountRounds(int count) => Rounds += count;

    public void Offer(SizeAnswer answer)
    {
        if (answer.Best is { } design)
            Keep(design);
    }

    /// <summary>
    /// Of the best network with at most so many units or, in a retrofit, changes; infinite without one.
    /// </summary>
    public double CostWithin(int complexity) =>
        alternatives.FindLast(one => one.CountIn(plant) <= complexity)?.TotalAnnualCost ?? double.PositiveInfinity;

    public void Prove(double bound)
    {
        var safe = bound * (1 - double.CopySign(Tolerance.BoundRounding, bound));
        if (safe > Bound && !IsBoundWithdrawn)
            Bound = safe;
        WithdrawIfUndercut();
    }

    /// <summary>Adds the bounds to the history if they have improved, and returns all that is known.</summary>
    public DesignCheckpoint Record()
    {
        if (HasImproved)
            history.Add(new(Math.Round(run.Seconds, 3), ReportedBound, Incumbent is null ? null : Cost));
        return start with
        {
            Seconds = run.Seconds,
            Work = run.Work,
            Rounds = Rounds,
            Multipliers = Multipliers,
            Incumbent = Incumbent,
            Alternatives = [.. alternatives],
            Credits = Magnitude > Cost ? (Magnitude - Cost) / 2 : null,
            LowerBound = ReportedBound,
            History = [.. history],
            IsBoundWithdrawn = IsBoundWithdrawn,
        };
    }

    private double? ReportedBound => double.IsFinite(Bound) && (Bound != 0 || Incumbent is not null) ? Bound : null;

    private void Keep(Design design)
    {
        var costs = Costs.Of(plant, design);
        var found = Alternative.Of(plant, design.Network, costs);
        if (found.CountIn(plant) is var count && costs.Total < CostWithin(count))
        {
            alternatives.RemoveAll(one => one.CountIn(plant) >= count && one.TotalAnnualCost >= costs.Total);
            alternatives.Insert(alternatives.Count(one => one.CountIn(plant) < count), found);
        }
        if (costs.Total < Cost)
            (Incumbent, Cost, Magnitude) = (design, costs.Total, costs.Magnitude);
        WithdrawIfUndercut();
    }

    /// <summary>A verified network is a stronger witness than any chain of floating-point arguments.</summary>
    private void WithdrawIfUndercut()
    {
        if (Bound <= Cost)
            return;
        if (IsStrict)
            throw new InvalidOperationException($"A lower bound of {Bound} is above a network that costs {Cost}.");
        (Bound, IsBoundWithdrawn) = (double.NegativeInfinity, true);
        for (var i = 0; i < history.Count; i++)
            history[i] = history[i] with { LowerBound = null };
    }
}
