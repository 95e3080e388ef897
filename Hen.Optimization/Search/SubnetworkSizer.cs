using Hen.Optimization.Flowsheet;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Sizing.Quick;

namespace Hen.Optimization.Search;

/// <summary>What sizing on the sample has shown of a structure, or of a part of one.</summary>
/// <param name="Cost">Without units only an estimate of the least; infinite if it cannot run.</param>
internal sealed record SampleSizing(double Cost)
{
    /// <summary>A period in which it cannot run, or −1.</summary>
    public int FailedPeriod { get; init; } = -1;

    /// <summary>By exchanger; null if it cannot run, or was too dear to be sized to the end.</summary>
    public SampledUnit[]? Units { get; init; }

    /// <summary>See <see cref="Sizer.Overgrown"/>.</summary>
    public int Overgrown { get; init; }

    public double Capital { get; init; }

    /// <summary>See <see cref="Costs.Magnitude"/>.</summary>
    public double Magnitude { get; init; }

    /// <summary>The structure that it is of, with what was chosen for it.</summary>
    public Match[] Chosen(Match[] structure) => structure.Where((match, e) => match.Shells != Units![e].Shells).Any()
        ? [.. structure.Select((match, e) => match with { Shells = Units![e].Shells })]
        : structure;
}

/// <param name="Duty">kW, as a mean over the sample.</param>
/// <param name="Area">The m² that it needs.</param>
/// <param name="Shells">What the structure is to keep of the sizer's choice: see <see cref="Match.Shells"/>.</param>
internal readonly record struct SampledUnit(double Duty, double Area, bool IsIdle, int Shells);

/// <summary>
/// Sizes structures for the search. A large network mostly falls into subnetworks that share no stream, and an edit
/// changes only one or two of them. So each is sized by itself, and remembered.
/// </summary>
internal sealed class SubnetworkSizer(
    DesignSpace space, PeriodSample sample, Mixing mixing, double? budget, bool isQuick, CancellationToken cancellation)
{
    private readonly Sizer sizer = new(space) { Budget = budget };
    private readonly QuickSizer? quick = isQuick ? new(space, sample) : null;
    private readonly Dictionary<Match[], SampleSizing> known = new(Structures.Comparer);
    private readonly int[] partOf = new int[space.Streams];

    /// <summary>With credits a subnetwork may earn money, so the others cannot be held to what is left.</summary>
    private readonly bool hasCredits = sample.Periods.Any(period =>
        Enumerable.Range(space.Streams, space.Case.Utilities.Count).Any(u => space.PriceOf(u, period) < 0));

    /// <param name="piping">The structure's, if there is one at hand.</param>
    public SampleSizing Size(Match[] structure, Piping? piping, double cutoff)
    {
        if (Split(structure) is not { } parts)
            return new(double.PositiveInfinity) { FailedPeriod = sample.Periods[0] };
        var sizings = Array.ConvertAll(parts, known.GetValueOrDefault);
        if (Array.Find(sizings, sizing => sizing is { FailedPeriod: >= 0 }) is { } failed)
            return failed;
        var (cost, open) = (0.0, 0);
        foreach (var sizing in sizings)
            (cost, open) = (cost + (sizing?.Cost ?? 0), open + (sizing?.Units is null ? 1 : 0));
        for (var i = 0; i < parts.Length; i++)
        {
            if (sizings[i]?.Units is not null)
                continue;
            var allowed = hasCredits && --open > 0 ? double.PositiveInfinity : cutoff - cost + (sizings[i]?.Cost ?? 0);
            if (sizings[i]?.Cost > allowed)
                return new(cost);
            var sized = known[parts[i]] = Estimate(parts[i], allowed) ?? Size(
                parts.Length > 1 ? new(space, parts[i]) { IsSubnetwork = true } : piping ?? new(space, structure),
                allowed);
            (cost, sizings[i]) = (cost + sized.Cost - (sizings[i]?.Cost ?? 0), sized);
            if (sized.Units is null)
                return sized with { Cost = cost };
        }
        return parts.Length > 1 ? Joined(structure, sizings!, cost) : sizings[0]!;
    }

    /// <summary>Those that were sized to the end.</summary>
    public IEnumerable<Subnetwork> Met() => known.Where(entry => entry.Value.Units is not null)
        .Select(entry => new Subnetwork(entry.Value.Chosen(entry.Key), entry.Value.Cost));

    /// <summary>
    /// Null if the full sizer is to tell. A quick walk asks that only about the structure that it must start from.
    /// </summary>
    private SampleSizing? Estimate(Match[] part, double cutoff)
    {
        var outcome = quick?.Size(part, mixing == Mixing.Free, cutoff);
        if (quick is null || (outcome is null or SizingOutcome.CannotRun && double.IsInfinity(cutoff)))
            return null;
        if (outcome is null or SizingOutcome.CannotRun)
            return new(double.PositiveInfinity) { FailedPeriod = outcome is null ? -1 : quick.FailedPeriod };
        if (outcome == SizingOutcome.TooDear)
            return new(quick.Cost);
        var units = new SampledUnit[part.Length];
        for (var e = 0; e < units.Length; e++)
        {
            var (duty, isIdle) = quick.LoadOf(part[e], e);
            units[e] = new(duty, quick.NeededArea(e), isIdle, Match.Open);
        }
        return new(quick.Cost) { Units = units, Capital = quick.Capital, Magnitude = quick.Magnitude };
    }

    private SampleSizing Size(Piping piping, double cutoff)
    {
        var outcome = sizer.Size(piping, sample, mixing, Precision.SearchCost, cutoff, cancellation);
        if (outcome == SizingOutcome.CannotRun)
            return new(double.PositiveInfinity) { FailedPeriod = sizer.FailedPeriod };
        if (outcome == SizingOutcome.TooDear)
            return new(sizer.LeastCost);
        var units = new SampledUnit[piping.Count];
        for (var e = 0; e < units.Length; e++)
        {
            var duty = 0.0;
            for (var p = 0; p < sample.Periods.Length; p++)
                duty += sample.Weights[p] * sizer.Duty(p, e);
            var shells = space.ChoosesHardware ? sizer.ShellsOf(e) : Match.Open;
            shells = budget is null ? Math.Max(Match.Open, shells) : shells;
            units[e] = new(duty, sizer.NeededArea(e), sizer.IsIdle(e), shells);
        }
        return new(sizer.Cost)
        {
            Units = units,
            Overgrown = sizer.Overgrown,
            Capital = sizer.Capital,
            Magnitude = sizer.Magnitude,
        };
    }

    /// <summary>
    /// A structure stays whole where its parts share charges, a budget, a cap or a scarce utility. Null if a stream
    /// that needs an exchanger has none: the rest must then not pass for a subnetwork that is known to run.
    /// </summary>
    private Match[][]? Split(Match[] structure)
    {
        if (space.Today is not null || budget is not null || space.HasScarceUtility || space.Case.TiesPeriods)
            return [structure];
        var groups = new Groups(stackalloc int[space.Streams]);
        foreach (var match in structure)
        {
            if (!match.UsesUtility)
                groups.Join(match.Hot, match.Cold);
        }
        Span<int> sizes = stackalloc int[space.Streams];
        foreach (var match in structure)
            sizes[groups.Of(match.Stream)]++;
        foreach (var stream in space.Running)
        {
            if (sizes[groups.Of(stream)] == 0 && !space.IsSoft(stream))
                return null;
        }
        if (sizes.Contains(structure.Length))
            return [structure];

        // The largest member stands for its group, and so comes first here.
        var (parts, count) = (new Match[space.Streams - sizes.Count(0)][], 0);
        for (var stream = space.Streams - 1; stream >= 0; stream--)
        {
            if (sizes[stream] > 0)
                parts[partOf[stream] = count++] = new Match[sizes[stream]];
            partOf[stream] = partOf[groups.Of(stream)];
        }
        sizes.Clear();
        foreach (var match in structure)
        {
            var part = partOf[match.Stream];
            parts[part][sizes[part]++] = match;
        }
        return parts;
    }

    private SampleSizing Joined(Match[] structure, SampleSizing[] parts, double cost)
    {
        Span<int> taken = stackalloc int[parts.Length];
        var units = new SampledUnit[structure.Length];
        for (var e = 0; e < units.Length; e++)
        {
            var part = partOf[structure[e].Stream];
            units[e] = parts[part].Units![taken[part]++];
        }
        return new(cost)
        {
            Units = units,
            Capital = parts.Sum(part => part.Capital),
            Magnitude = parts.Sum(part => part.Magnitude),
        };
    }
}
