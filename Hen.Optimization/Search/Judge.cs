using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Sizing;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Search;

/// <summary>A structure that runs in the sampled periods, with its cost and mean duties there.</summary>
internal sealed record Candidate(Match[] Structure, double Cost, double[] Duties)
{
    /// <summary>What an average exchanger costs, or at least stands for: the scale of one move.</summary>
    public required double CostOfUnit { get; init; }

    /// <summary>
    /// See <see cref="Rules.Violations"/>. A walk never adds to them, and pays any price to lose one.
    /// </summary>
    public int Violations { get; init; }

    /// <summary>In a retrofit, the m² that each exchanger needs.</summary>
    public double[]? Areas { get; init; }

    public bool IsBetterThan(Candidate other) => (Violations, Cost).CompareTo((other.Violations, other.Cost)) < 0;
}

/// <summary>Prices structures for the search, and remembers its verdicts.</summary>
internal sealed class Judge(Superstructure plant, PeriodSample sample, Mixing mixing, CancellationToken cancellation)
{
    /// <summary>
    /// An exchanger that ends up idle takes its fixed charge with it, so a structure is sized to the end while it is
    /// within this part of a charge of the cutoff.
    /// </summary>
    private const double IdleAllowance = 0.5;

    private readonly Sizer sizer = new(plant);
    private readonly DenseLp lp = new();
    private readonly Draft draft = new(plant);
    private readonly Dictionary<Match[], Verdict> verdicts = new(Structures.Comparer);

    /// <summary>The case's, or tighter ones.</summary>
    public DesignLimits Limits { get; init; } = plant.Case.Limits;

    /// <summary>Of an ordinary new exchanger, per year.</summary>
    public double FixedCharge => plant.Case.Economics.Annuity * plant.Case.ExchangerCost.Fixed;

    /// <summary>
    /// The structure, or what is left of it without its idle exchangers, if that has fewer violations than given, or as
    /// many and costs less than the cutoff.
    /// </summary>
    /// <param name="failedPeriod">A period in which the structure cannot run, or −1.</param>
    public Candidate? Price(Match[] structure, double cutoff, int violations, out int failedPeriod)
    {
        var piping = default(Piping);
        if (!verdicts.TryGetValue(structure, out var verdict))
        {
            var own = Rules.Violations(piping = new Piping(plant, structure), Limits);
            verdict = new Verdict(own, null, double.NegativeInfinity, -1);
        }
        cutoff = verdict.Violations < violations ? double.PositiveInfinity
            : verdict.Violations > violations ? double.NegativeInfinity
            : cutoff;
        if (verdict.Candidate is null && verdict.DearerThan < cutoff)
            verdicts[structure] = verdict = Examine(piping ?? new Piping(plant, structure), cutoff, verdict.Violations);
        failedPeriod = verdict.FailedPeriod;
        return verdict.Candidate?.Cost < cutoff ? verdict.Candidate : null;
    }

    /// <summary>The fraction of each stream's duty that a structure misses in a period.</summary>
    public double[] Missing(Match[] structure, int period) =>
        Shortfall.ByStream(new Piping(plant, structure), period, lp, cancellation);

    private Verdict Examine(Piping piping, double cutoff, int violations)
    {
        var structure = piping.Matches;
        var allowance = IdleAllowance * FixedCharge;
        var outcome = sizer.Size(piping, sample, mixing, Tolerances.SearchCost, cutoff + allowance, cancellation);
        if (outcome == SizingOutcome.CannotRun)
            return new Verdict(violations, null, double.PositiveInfinity, sizer.FailedPeriod);
        if (outcome == SizingOutcome.TooDear)
            return new Verdict(violations, null, Math.Max(cutoff, sizer.LeastCost - allowance), -1);

        var duties = new double[structure.Length];
        for (var p = 0; p < sample.Periods.Length; p++)
        {
            for (var e = 0; e < duties.Length; e++)
                duties[e] += sample.Weights[p] * sizer.Duty(p, e);
        }
        var candidate = new Candidate(structure, sizer.Cost, duties)
        {
            CostOfUnit = Math.Max(sizer.Capital, 0.05 * sizer.Magnitude) / Math.Max(1, Rules.ComplexityOf(piping)),
            Violations = violations,
            Areas = plant.Today is null ? null : [.. structure.Select((_, e) => sizer.NeededArea(e))],
        };
        var sameCost = sizer.Cost + (Tolerances.SearchCost * sizer.Magnitude);

        // A heater or cooler that is there costs nothing, and lets the next edit shift heat.
        bool Stays(int e) => structure[e] is { UsesUtility: true, Tag: > 0 } && !piping.Hardware[e].IsMoved;
        var needless = Rules.Needless(piping, e => sizer.IsIdle(e) && !(Stays(e) && Limits.Units is null));
        draft.Load(structure);
        for (var e = structure.Length - 1; e >= 0; e--)
        {
            if (needless[e])
                draft.RemoveAt(e);
        }
        if (draft.Count < structure.Length && draft.ToStructure() is { } leaner)
            candidate = Price(leaner, sameCost, violations, out _) ?? candidate;
        return new Verdict(violations, candidate, 0, -1);
    }

    private readonly record struct Verdict(int Violations, Candidate? Candidate, double DearerThan, int FailedPeriod);
}
