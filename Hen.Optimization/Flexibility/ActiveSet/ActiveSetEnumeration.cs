using System.Numerics;
using Hen.Optimization.Flexibility.Periods;

namespace Hen.Optimization.Flexibility.ActiveSet;

/// <summary>
/// The active-set strategy as a series of LPs. The optimality conditions of the safest operation ask for multipliers
/// under which the controls drop out of a sum of limits. Fourier–Motzkin elimination lists every minimal set that has
/// them. Such a set has at most one limit more than there are controls, and fewer in a degenerate network.
/// </summary>
internal static class ActiveSetEnumeration
{
    private const int MostSets = 20_000;

    /// <summary>The active set of least size; null if there are too many to list.</summary>
    public static BindingSet? Least(List<LinearLimit> rows, Ranges ranges, int controls, CancellationToken cancellation)
    {
        var sets = rows.Select((row, i) => new RowSum(row, Only(i, rows.Count))).ToList();
        var left = Enumerable.Range(0, controls).ToList();
        while (left.Count > 0)
        {
            var control = left.MinBy(j =>
                (long)sets.Count(set => set.Sum.PerControl[j] > 0) * sets.Count(set => set.Sum.PerControl[j] < 0));
            left.Remove(control);
            if (Eliminate(sets, control, controls - left.Count + 1, cancellation) is not { } next)
                return null;
            sets = next;
        }
        return sets.Select(set => set.Sum.AsBindingSet(ranges)).MinBy(set => set.Size)
            ?? new(double.PositiveInfinity, ranges.Plus);
    }

    private static List<RowSum>? Eliminate(
        List<RowSum> sets, int control, int mostMembers, CancellationToken cancellation)
    {
        var bySign = sets.ToLookup(set => Math.Sign(set.Sum.PerControl[control]));
        var next = bySign[0].ToList();
        var members = new ulong[sets.FirstOrDefault()?.Members.Length ?? 0];
        foreach (var rising in bySign[1])
        {
            foreach (var falling in bySign[-1])
            {
                cancellation.ThrowIfCancellationRequested();
                var count = 0;
                for (var word = 0; word < members.Length; word++)
                    count += BitOperations.PopCount(members[word] = rising.Members[word] | falling.Members[word]);
                if (count > mostMembers || sets.Exists(set => set != rising && set != falling && set.IsWithin(members)))
                    continue;
                Work.Add(Step.ActiveSet, sets.Count);
                var (rise, fall) = (rising.Sum.PerControl[control], -falling.Sum.PerControl[control]);
                next.Add(new(
                    LinearLimit.Sum(fall / (rise + fall), rising.Sum, rise / (rise + fall), falling.Sum),
                    [.. members]));
                if (next.Count > MostSets)
                    return null;
            }
        }
        return next;
    }

    private static ulong[] Only(int member, int rows)
    {
        var members = new ulong[(rows + 63) / 64];
        members[member / 64] = 1UL << (member % 64);
        return members;
    }

    /// <param name="members">A bit for each limit in the sum.</param>
    private sealed class RowSum(LinearLimit sum, ulong[] members)
    {
        public LinearLimit Sum => sum;

        public ulong[] Members => members;

        public bool IsWithin(ulong[] others)
        {
            for (var word = 0; word < members.Length; word++)
            {
                if ((members[word] & ~others[word]) != 0)
                    return false;
            }
            return true;
        }
    }
}
