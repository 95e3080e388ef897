namespace Hen.Model.Networks;

/// <summary>
/// Which of today's exchangers count as moved. Of two that have changed their order one must be, so the fewest moves
/// are a least vertex cover of those pairs.
/// </summary>
public static class Moves
{
    /// <summary>Far more than any plant needs. Beyond it, the best cover so far is taken.</summary>
    private const int MostBranchings = 20_000;

    public static bool IsAllowed(Case plant, Exchanger today) =>
        plant.Retrofit.MoveCost is not null && today is { Area: not null, Locked: false };

    /// <summary>
    /// The answer depends on the set of pairs alone. It spares those that may not be moved wherever it can, and among
    /// equally few it spares those with a measured coefficient.
    /// </summary>
    /// <param name="clashes">Pairs that have changed their order, by their numbers in today's network.</param>
    public static int[] Fewest(Case plant, IEnumerable<(int First, int Second)> clashes)
    {
        var today = plant.Existing?.Exchangers ?? [];
        var move = today.Count + 1.0;
        var (best, least, branchings) = (Array.Empty<int>(), double.PositiveInfinity, 0);
        Cover([.. clashes], [], 0);
        return best;

        double Weight(int e) => IsAllowed(plant, today[e]) ? move + (today[e].U is null ? 0 : 1) : move * move * 2;

        // Either the exchanger with the most clashes is moved, or all that it clashes with are.
        void Cover((int First, int Second)[] open, int[] moved, double weight)
        {
            if (weight + (open.Length > 0 ? move : 0) >= least || (++branchings > MostBranchings && best.Length > 0))
                return;
            if (open.Length == 0)
            {
                (best, least) = (moved, weight);
                return;
            }
            var worst = open.SelectMany(pair => new[] { pair.First, pair.Second }).CountBy(e => e)
                .MaxBy(entry => (entry.Value, entry.Key)).Key;
            int[] others = [.. open.Where(pair => pair.First == worst || pair.Second == worst)
                .Select(pair => pair.First + pair.Second - worst).Distinct()];
            int[][] choices = IsAllowed(plant, today[worst]) ? [[worst], others] : [others, [worst]];
            foreach (var taken in choices)
            {
                Cover(
                    Array.FindAll(open, pair => !taken.Contains(pair.First) && !taken.Contains(pair.Second)),
                    [.. moved, .. taken], weight + taken.Sum(Weight));
            }
        }
    }
}
