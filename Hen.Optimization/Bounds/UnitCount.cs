using System.Numerics;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds;

/// <summary>
/// The least number of exchangers. A connected group of streams needs one exchanger for each stream if it uses a
/// utility, and one fewer if it does not, which takes duties that balance in every period. A soft stream
/// counts as a utility, since it need not balance. A retrofit need not buy any.
/// </summary>
internal sealed class UnitCount
{
    private const int MostStreamsToEnumerate = 16, PeriodsToCheck = 6;

    private readonly DesignSpace space;
    private readonly int[] firm;
    private readonly int mostBalancedGroups;

    // Checking fewer periods, or with a looser tolerance, can only find more groups and so a lower count.
    public UnitCount(DesignSpace space)
    {
        this.space = space;
        firm = space.Case.Existing is null ? Array.FindAll(space.Running, s => !space.IsSoft(s)) : [];
        var duties = Enumerable.Range(0, Math.Min(space.Periods, PeriodsToCheck))
            .Select(p => Array.ConvertAll(firm, s => (space.Sides[s] == Side.Hot ? 1 : -1) * space[p][s].Duty))
            .ToArray();
        var slack = Array.ConvertAll(duties, period => Tolerance.PossibleBalance * period.Sum(Math.Abs));
        mostBalancedGroups = firm.Length <= MostStreamsToEnumerate ? Enumerate(duties, slack) : Estimate(duties, slack);
    }

    public static UnitCount Of(SolverContext context) =>
        context.Shared(_ => new UnitCount(DesignSpace.Of(context)));

    /// <summary>How many pairs that are not yet joined must get an exchanger.</summary>
    public int StillNeeded(Match[] installed)
    {
        var groups = new Groups(stackalloc int[space.Streams + 1]);
        foreach (var match in installed)
            groups.Join(Node(match.Hot), Node(match.Cold));
        var withoutUtility = 0;
        foreach (var stream in firm)
            withoutUtility += groups.Of(stream) == stream ? 1 : 0;
        return Math.Max(0, withoutUtility - mostBalancedGroups);

        int Node(int number) => space.IsSoft(number) ? space.Streams : Math.Min(number, space.Streams);
    }

    /// <summary>Disjoint balanced groups give an order of the streams with as many balanced beginnings.</summary>
    private static int Enumerate(double[][] duties, double[] slack)
    {
        var subsets = 1 << duties[0].Length;
        var (unbalanced, sums, most) = (new bool[subsets], new double[subsets], new byte[subsets]);
        for (var p = 0; p < duties.Length; p++)
        {
            for (var subset = 1; subset < subsets; subset++)
            {
                sums[subset] = sums[subset & (subset - 1)] + duties[p][BitOperations.TrailingZeroCount(subset)];
                unbalanced[subset] |= Math.Abs(sums[subset]) > slack[p];
            }
        }
        for (var subset = 1; subset < subsets; subset++)
        {
            for (var rest = subset; rest != 0; rest &= rest - 1)
                most[subset] = Math.Max(most[subset], most[subset ^ (rest & -rest)]);
            if (!unbalanced[subset])
                most[subset]++;
        }
        return most[^1];
    }

    /// <summary>
    /// From above: a group that is not a balanced pair has three streams or more, and each has both kinds.
    /// </summary>
    private int Estimate(double[][] duties, double[] slack)
    {
        var all = Enumerable.Range(0, firm.Length).ToArray();
        var hot = Array.FindAll(all, i => space.Sides[firm[i]] == Side.Hot);
        var cold = all.Except(hot).ToArray();
        var pairs = Math.Min(
            hot.Count(h => cold.Any(c => Balance(h, c))), cold.Count(c => hot.Any(h => Balance(h, c))));
        return Math.Min(Math.Min(hot.Length, cold.Length), pairs + ((all.Length - (2 * pairs)) / 3));

        bool Balance(int h, int c) =>
            duties.Select((period, p) => Math.Abs(period[h] + period[c]) <= slack[p]).All(ok => ok);
    }
}
