using Hen.Optimization.Bounds.Multipliers;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>
/// Splits nodes: on whether an exchanger exists until the structure is settled, and then on area costs.
/// </summary>
internal sealed class Branching(Superstructure plant, Match[] places, DualMethod dual)
{
    public const int MostPlaces = 128;

    /// <summary>The part of what a node lacks that each step of its shares aims for.</summary>
    public const double Ambition = 0.4;

    public TreeNode Root() => new()
    {
        Installed = 0,
        Undecided = places.Length == 0 ? 0 : UInt128.MaxValue >> (MostPlaces - places.Length),
        Bound = double.NegativeInfinity,
    };

    public Match[] MatchesOf(UInt128 set)
    {
        var matches = new Match[(int)UInt128.PopCount(set)];
        for (var i = 0; set != 0; set &= set - 1)
            matches[i++] = places[(int)UInt128.TrailingZeroCount(set)];
        return matches;
    }

    /// <summary>The fixed charges of these exchangers and of required ones that are of no use, and of splits.</summary>
    public double Charges(Match[] installed) => plant.FixedCharges(installed.Concat(plant.Required.Except(plant.Pairs)))
        + (plant.Case.SplitCost == 0 ? 0 : plant.Case.AnnualSplitCost * Splits(installed));

    /// <summary>Decides the exchanger that the relaxation leans on most.</summary>
    public IEnumerable<TreeNode> OnStructure(TreeNode node)
    {
        var use = node.Use!;
        var chosen = Array.IndexOf(use, use.Max());
        var bit = UInt128.One << Array.IndexOf(places, MatchesOf(node.Undecided)[chosen]);
        var rest = node.Undecided ^ bit;
        var with = new TreeNode { Installed = node.Installed | bit, Undecided = rest, Bound = node.Bound };
        var without = new TreeNode { Installed = node.Installed, Undecided = rest, Bound = node.Bound };

        // Taking away what no period used changes nothing, so there is nothing to solve again.
        if (use[chosen] == 0)
            (without.Screened, without.Use) = (true, use[1..]);
        TreeNode[] children = [.. new[] { with, without }.Where(HoldsCompactStructure).Where(KeepsRules)];
        ProofStep.Referee?.Invoke(new NodeSplit(node, null, children));
        return children;
    }

    /// <summary>Splits the range of the area cost on which the periods disagree most.</summary>
    public IEnumerable<TreeNode> OnArea(TreeNode node, double[] ceilings)
    {
        var pricing = node.Pricing!;
        var (e, centre, spread) = pricing.Ascent.WidestDisagreement();
        if (!(spread > 1e-9 * centre) || centre <= pricing.Floors[e] || centre >= ceilings[e])
        {
            e = Enumerable.Range(0, ceilings.Length).MaxBy(i => ceilings[i] - pricing.Floors[i]);
            centre = (pricing.Floors[e] + ceilings[e]) / 2;
        }
        double[] raised = [.. pricing.Floors], lowered = [.. ceilings];
        raised[e] = lowered[e] = centre;
        TreeNode[] children = [Child(pricing.Floors, lowered), Child(raised, ceilings)];
        ProofStep.Referee?.Invoke(new NodeSplit(node, ceilings, children));
        return children;

        TreeNode Child(double[] least, double[] greatest)
        {
            var ascent = DualAscent.Start(dual, pricing.Ascent.Best, Ambition);
            ascent.Inherit(pricing.Ascent, least, greatest);
            return new TreeNode
            {
                Installed = node.Installed,
                Undecided = 0,
                Bound = node.Bound,
                Screened = true,
                Pricing = new(ascent, least, greatest, pricing.KnownCost, pricing.Depth + 1)
                {
                    Effort = pricing.Effort,
                },
            };
        }
    }

    /// <summary>The branches beyond the first, over all streams and stages.</summary>
    private static int Splits(Match[] installed) => installed.Where(match => !match.UsesUtility)
        .SelectMany(match => new[] { (match.Stage, match.Hot), (match.Stage, match.Cold) })
        .CountBy(place => place).Sum(place => place.Value - 1);

    /// <summary>Whether the case's limits and required matches leave the node any network.</summary>
    private bool KeepsRules(TreeNode node)
    {
        var rules = plant.Case;
        if (rules.Limits == DesignLimits.None && rules.Required.Count == 0)
            return true;
        var (installed, possible) = (MatchesOf(node.Installed), MatchesOf(node.Installed | node.Undecided));
        return !(installed.Length > rules.Limits.Units || Splits(installed) > rules.Limits.Splits)
            && rules.Required.All(pair => Joins(possible, pair) || !Joins(places, pair));

        bool Joins(Match[] matches, RequiredMatch pair) =>
            Array.Exists(matches, match => (plant.Names[match.Hot], plant.Names[match.Cold]) == (pair.Hot, pair.Cold));
    }

    /// <summary>
    /// A group of parallel exchangers that shares no stream with the stage before it can move there, and nothing
    /// changes. So the tree keeps only structures in which no group can, and drops a node that has none of those.
    /// </summary>
    private bool HoldsCompactStructure(TreeNode node)
    {
        var possible = MatchesOf(node.Installed | node.Undecided);
        foreach (var stage in MatchesOf(node.Installed).Where(match => match.Stage > 1).GroupBy(match => match.Stage))
        {
            var groups = new Groups(new int[plant.Streams]);
            foreach (var match in possible.Where(match => match.Stage == stage.Key))
                groups.Join(match.Hot, match.Cold);
            var anchored = new bool[plant.Streams];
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

internal sealed record NodeSplit(TreeNode Node, double[]? Ceilings, TreeNode[] Children) : ProofStep;
