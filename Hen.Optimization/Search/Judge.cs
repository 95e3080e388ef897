using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>A structure that runs in the sampled periods, with its cost and mean duties there.</summary>
internal sealed record Priced(Match[] Structure, double Cost, double[] Duties)
{
    /// <summary>What an average exchanger costs, or at least stands for: the scale of one move.</summary>
    public required double CostOfUnit { get; init; }

    /// <summary>
    /// Those of <see cref="Rules.Violations"/>, and the exchangers that pass their most area. A walk never adds to
    /// them, and pays any price to lose one.
    /// </summary>
    public int Violations { get; init; }

    /// <summary>In a retrofit, the m² that each exchanger needs.</summary>
    public double[]? Areas { get; init; }

    public bool IsBetterThan(Priced other) => (Violations, Cost).CompareTo((other.Violations, other.Cost)) < 0;
}

/// <summary>Prices structures for the search, and remembers its findings.</summary>
/// <param name="limits">The case's, or tighter ones.</param>
/// <param name="isQuick">See <see cref="AnnealTask.IsQuick"/>.</param>
internal sealed class Judge(
    DesignSpace space, PeriodSample sample, Mixing mixing, DesignLimits limits, bool isQuick,
    CancellationToken cancellation)
{
    /// <summary>
    /// An exchanger that ends up idle takes its fixed charge with it, so a structure is sized to the end while it is
    /// within this part of a charge of the cutoff.
    /// </summary>
    private const double IdleAllowance = 0.5;

    private readonly SubnetworkSizer sizer = new(space, sample, mixing, limits.Investment, isQuick, cancellation);
    private readonly DenseLp lp = new();
    private readonly Draft draft = new(space);
    private readonly Dictionary<Match[], Finding> findings = new(Structures.Comparer);

    /// <summary>Of an ordinary new exchanger, per year.</summary>
    public double FixedCharge => space.Case.Economics.Annuity * space.Case.ExchangerCost.Fixed;

    /// <summary>
    /// The structure, or what is left of it without its idle exchangers, if that has fewer violations than given, or as
    /// many and costs less than the cutoff.
    /// </summary>
    /// <param name="failedPeriod">A period in which the structure cannot run, or −1.</param>
    public Priced? Price(Match[] structure, double cutoff, int violations, out int failedPeriod)
    {
        var (piping, hasRules) = (default(Piping), Rules.Any(space, limits));
        if (!findings.TryGetValue(structure, out var finding))
        {
            var own = hasRules ? Rules.Violations(piping = new Piping(space, structure), limits) : 0;
            finding = new Finding(own, null, double.NegativeInfinity, -1);
        }
        if (finding.Priced is null && finding.DearerThan < CutoffFor(finding.Violations))
        {
            finding = Examine(structure, piping, CutoffFor(finding.Violations), finding.Violations);

            // The sizer remembers the rest in parts, which are far fewer to keep.
            if (finding.Priced is not null || hasRules)
                findings[structure] = finding;
        }
        failedPeriod = finding.FailedPeriod;
        return finding.Priced is { } found && found.Cost < CutoffFor(found.Violations) ? found : null;

        double CutoffFor(int own) =>
            own < violations ? double.PositiveInfinity : own > violations ? double.NegativeInfinity : cutoff;
    }

    public IEnumerable<Subnetwork> SubnetworksMet() => sizer.Met();

    /// <summary>The fraction of each stream's duty that a structure misses in a period.</summary>
    public double[] Missing(Match[] structure, int period) =>
        Shortfall.ByStream(new Piping(space, structure), period, lp, cancellation);

    private Finding Examine(Match[] structure, Piping? piping, double cutoff, int violations)
    {
        var allowance = IdleAllowance * FixedCharge;
        var sized = sizer.Size(structure, piping, cutoff + allowance);
        if (sized.Units is not { } units)
            return new Finding(violations, null, Math.Max(cutoff, sized.Cost - allowance), sized.FailedPeriod);
        if (sized.Cost > cutoff && !Array.Exists(units, unit => unit.IsIdle))
            return new Finding(violations, null, sized.Cost, -1);

        piping ??= new Piping(space, structure);
        structure = space.ChoosesHardware ? sized.Chosen(structure) : structure;

        // The penalty for passing a cap on CO2 would freeze a walk that took no note of it.
        var scale = Math.Max(Math.Max(sized.Capital, 0.05 * sized.Magnitude), sized.Cost - sized.Magnitude);
        var priced = new Priced(structure, sized.Cost, Array.ConvertAll(units, unit => unit.Duty))
        {
            CostOfUnit = scale / Math.Max(1, Rules.ComplexityOf(piping)),
            Violations = violations + sized.Overgrown,
            Areas = space.Today is null ? null : Array.ConvertAll(units, unit => unit.Area),
        };
        var sameCost = sized.Cost + (Precision.SearchCost * sized.Magnitude);

        // A heater or cooler that is there costs nothing, and lets the next edit shift heat.
        bool Stays(int e) => structure[e] is { UsesUtility: true, Tag: > 0 } && !piping.Hardware[e].IsMoved;
        var needless = Rules.Needless(piping, e => units[e].IsIdle && !(Stays(e) && limits.Units is null));
        draft.Load(structure);
        for (var e = structure.Length - 1; e >= 0; e--)
        {
            if (needless[e])
                draft.RemoveAt(e);
        }
        if (draft.Count < structure.Length && draft.ToStructure() is { } leaner)
            priced = Price(leaner, sameCost, priced.Violations, out _) ?? priced;
        return new Finding(violations, priced, 0, -1);
    }

    private readonly record struct Finding(int Violations, Priced? Priced, double DearerThan, int FailedPeriod);
}
