using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>The networks that have some exchangers and may have others. Bit i stands for place i.</summary>
/// <param name="Floors">Like the ceilings, on the installed exchangers' area costs; null for none.</param>
internal sealed record Region(UInt128 Installed, UInt128 Undecided, double[]? Floors = null, double[]? Ceilings = null);

/// <summary>
/// Splits regions: on whether an exchanger exists until the structure is settled, and then on area costs. The argument
/// is "The tree" in docs/method.md.
/// </summary>
internal sealed class Branching(DesignSpace space, Match[] places)
{
    private readonly double mostCredit = HeatTargets.MostCredit(space);

    public static int MostPlaces => (int)UInt128.PopCount(UInt128.MaxValue);

    public Region Root => new(0, places.Length == 0 ? 0 : UInt128.MaxValue >> (MostPlaces - places.Length));

    /// <summary>Below and above an area cost of one exchanger.</summary>
    public static Region[] OnArea(Region region, NetworkFamily family, int exchanger, double cost)
    {
        var whole = region with { Floors = family.Floors, Ceilings = family.Ceilings };
        double[] raised = [.. family.Floors], lowered = [.. family.Ceilings!];
        raised[exchanger] = cost;
        lowered[exchanger] = cost;
        Region[] parts = [whole with { Ceilings = lowered }, whole with { Floors = raised }];
        ProofStep.Referee?.Invoke(new RegionSplit(whole, parts));
        return parts;
    }

    /// <summary>With and without one of the undecided exchangers, as far as either holds a network.</summary>
    public Region[] OnStructure(Region region, int undecided)
    {
        var bit = UInt128.One << Array.IndexOf(places, MatchesOf(region.Undecided)[undecided]);
        var without = new Region(region.Installed, region.Undecided ^ bit);
        var with = without with { Installed = region.Installed | bit };
        Region[] parts = [.. new[] { with, without }.Where(HoldsCompactStructure).Where(KeepsRules)];
        ProofStep.Referee?.Invoke(new RegionSplit(region, parts));
        return parts;
    }

    /// <summary>What the area costs of a network below the target sum to at most.</summary>
    public double Allowance(Match[] installed, double target) => target - Charges(installed) + mostCredit;

    /// <summary>Those of a region's networks that could cost less than the target; null if none can.</summary>
    public NetworkFamily? Below(Region region, double target)
    {
        var installed = MatchesOf(region.Installed);
        var floors = region.Floors ?? new double[installed.Length];
        var spare = Allowance(installed, target) - floors.Sum();
        if (spare <= 0)
            return null;
        var ceilings = floors.Select((floor, e) => Math.Min(floor + spare, region.Ceilings?[e] ?? double.MaxValue));
        return new(installed, MatchesOf(region.Undecided), floors, double.IsInfinity(spare) ? null : [.. ceilings]);
    }

    public Match[] MatchesOf(UInt128 set)
    {
        var matches = new Match[(int)UInt128.PopCount(set)];
        for (var i = 0; set != 0; set &= set - 1)
            matches[i++] = places[(int)UInt128.TrailingZeroCount(set)];
        return matches;
    }

    /// <summary>The fixed charges of these exchangers and of required ones that are of no use, and of splits.</summary>
    public double Charges(Match[] installed) => space.FixedCharges(installed.Concat(space.Required.Except(space.Pairs)))
        + (space.Case.SplitCost == 0 ? 0 : space.Case.AnnualSplitCost * Splits(installed));

    /// <summary>The branches beyond the first, over all streams and stages.</summary>
    private static int Splits(Match[] installed) => installed.Where(match => !match.UsesUtility)
        .SelectMany(match => new[] { (match.Stage, match.Hot), (match.Stage, match.Cold) })
        .CountBy(place => place).Sum(place => place.Value - 1);

    /// <summary>Whether the case's limits and required matches leave the region any network.</summary>
    private bool KeepsRules(Region region)
    {
        var rules = space.Case;
        if (rules.Limits == DesignLimits.None && rules.Required.Count == 0)
            return true;
        var (installed, possible) = (MatchesOf(region.Installed), MatchesOf(region.Installed | region.Undecided));
        return !(installed.Length > rules.Limits.Units || Splits(installed) > rules.Limits.Splits)
            && rules.Required.All(pair => Joins(possible, pair) || !Joins(places, pair));

        bool Joins(Match[] matches, RequiredMatch pair) =>
            Array.Exists(matches, match => (space.Names[match.Hot], space.Names[match.Cold]) == (pair.Hot, pair.Cold));
    }

    /// <summary>
    /// A group of parallel exchangers that shares no stream with the stage before it can move there, and nothing
    /// changes. So the tree keeps only structures in which no group can, and drops a region that has none of those.
    /// </summary>
    private bool HoldsCompactStructure(Region region)
    {
        var possible = MatchesOf(region.Installed | region.Undecided);
        foreach (var stage in MatchesOf(region.Installed).Where(match => match.Stage > 1).GroupBy(match => match.Stage))
        {
            var groups = new Groups(new int[space.Streams]);
            foreach (var match in possible.Where(match => match.Stage == stage.Key))
                groups.Join(match.Hot, match.Cold);
            var anchored = new bool[space.Streams];
            foreach (var match in possible.Where(match => match.Stage == stage.Key - 1))
                anchored[groups.Of(match.Hot)] = anchored[groups.Of(match.Cold)] = true;
            foreach (var match in stage)
            {
                if (!anchored[groups.Of(match.Hot)])
                    return false;
            }
        }
        return true;
    }
}

internal sealed record RegionSplit(Region Whole, Region[] Parts) : ProofStep;
