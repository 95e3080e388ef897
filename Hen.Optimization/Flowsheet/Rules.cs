using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// What a case's required matches, limits and retrofit terms make of a piping, before it is sized. Those of today's
/// exchangers that it leaves out are taken to stand idle in their places, as far as the case lets them.
/// </summary>
internal static class Rules
{
    /// <summary>Units are those in use.</summary>
    public static NetworkCounts CountsOf(Piping piping)
    {
        var changes = 0;
        foreach (var unit in piping.Hardware)
            changes += unit.Today is null || unit.IsMoved ? 1 : 0;
        return new(piping.Count, piping.NewBranches, changes);
    }

    /// <summary>The number by which alternatives differ: units or, in a retrofit, changes.</summary>
    public static int ComplexityOf(Piping piping) =>
        piping.Space.Today is null ? piping.Count : CountsOf(piping).Changes;

    /// <summary>Whether a piping can have any <see cref="Violations"/>.</summary>
    public static bool Any(DesignSpace space, DesignLimits limits) =>
        limits != DesignLimits.None || space.Required.Length > 0 || space.Today is not null;

    /// <summary>
    /// How far a piping is from one that may be built: what it has beyond the limits, the required matches that it
    /// lacks, and its moves that are not allowed.
    /// </summary>
    public static int Violations(Piping piping, DesignLimits limits)
    {
        var (space, counts) = (piping.Space, CountsOf(piping));
        var idleLocked = Enumerable.Range(1, limits.Units is null ? 0 : space.Today?.Count ?? 0)
            .Count(tag => space.Today![tag].Locked && !Array.Exists(piping.Matches, match => match.Tag == tag));
        var found = Beyond(counts.Units + idleLocked, limits.Units) + Beyond(counts.Splits, limits.Splits)
            + Beyond(counts.Changes, limits.Changes);
        foreach (var pair in space.Required)
            found += Array.Exists(piping.Matches, pair.JoinsSameSidesAs) ? 0 : 1;
        for (var e = 0; e < piping.Count && space.Today is { } today; e++)
            found += piping.Hardware[e].IsMoved && !today.MayMove(piping.Matches[e].Tag) ? 1 : 0;
        return found;
    }

    /// <summary>
    /// What a year bears of new exchangers without their area, pumps and tanks without their
    /// capacity, splits, moves and removals.
    /// </summary>
    public static double ChargesOf(Piping piping)
    {
        var space = piping.Space;
        var charges = space.Case.AnnualSplitCost * piping.NewBranches;
        foreach (var unit in piping.Hardware)
            charges += unit.Today is null ? unit.Law.Fixed : unit.MoveCost;
        foreach (var offer in space.InUse)
            charges += offer.MayGrow ? offer.Terms.Law.Fixed : 0;
        if (space.Today is not { } today || space.Case.AnnualRemovalCost == 0)
            return charges;
        var unused = Enumerable.Range(1, today.Count).Except(piping.Matches.Select(match => match.Tag)).ToList();
        var room = Math.Max(0, (space.Case.Limits.Units ?? int.MaxValue) - piping.Count);
        var idle = Math.Min(room, unused.Count(tag => space.CanMeet(today.MatchOf(tag))));
        return charges + (space.Case.AnnualRemovalCost * (unused.Count - idle));
    }

    /// <summary>
    /// The exchangers that a piping can do without, of those that are idle: a required match keeps one.
    /// </summary>
    public static bool[] Needless(Piping piping, Func<int, bool> isIdle)
    {
        var needless = new bool[piping.Count];
        for (var e = 0; e < needless.Length; e++)
            needless[e] = isIdle(e);
        foreach (var pair in piping.Space.Required)
        {
            int[] own = [.. Enumerable.Range(0, piping.Count).Where(e => pair.JoinsSameSidesAs(piping.Matches[e]))];
            if (own.Length > 0 && Array.TrueForAll(own, e => needless[e]))
                needless[own.MaxBy(e => piping.Matches[e].Tag)] = false;
        }
        return needless;
    }

    private static int Beyond(int count, int? most) => Math.Max(0, count - most ?? 0);
}
