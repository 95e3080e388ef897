using Hen.Optimization.Exchangers;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Targets;

/// <summary>
/// The utilities of least cost in one period, by Papoulias and Grossmann's transshipment model. Sides that may meet the
/// same partners form a group. Each cold group's heat in an interval of shifted temperature comes from hot groups, and
/// none of those gives more than it has down to there. Without forbidden matches that is the heat cascade.
/// </summary>
/// <param name="sides">The streams, then the utilities.</param>
/// <param name="costs">By utility.</param>
internal sealed class Transshipment(Case plant, SideCurve[] sides, double[] costs)
{
    /// <summary>A dense LP's work grows with the square of its variables.</summary>
    private const int MostDenseVariables = 300;

    private readonly string[] names =
        [.. plant.Streams.Select(stream => stream.Name), .. plant.Utilities.Select(utility => utility.Name)];

    private readonly Side[] kinds =
        [.. plant.Streams.Select(stream => stream.Kind), .. plant.Utilities.Select(utility => utility.Kind)];

    /// <summary>Heat is counted in parts of this.</summary>
    private readonly double scale = sides.Take(plant.Streams.Count).Sum(stream => stream.Duty);

    private readonly (double Top, double Bottom, double Duty)[]?[] pieces =
        new (double, double, double)[sides.Length][];
    private readonly List<double> uppers = [];
    private readonly List<(Heat Heat, bool IsZero)> rows = [];

    /// <summary>kW by utility; null if they cannot bring every stream to its target.</summary>
    public double[]? Duties()
    {
        if (scale == 0)
            return new double[costs.Length];
        uppers.AddRange(sides.Skip(plant.Streams.Count).Select(utility => Math.Min(1, utility.MaxDuty / scale)));
        var (hot, cold) = (GroupsOf(Side.Hot), GroupsOf(Side.Cold));
        var left = Array.ConvertAll(hot, _ => new Heat());
        var levels = Enumerable.Range(0, sides.Length).SelectMany(PiecesOf)
            .SelectMany(piece => new[] { piece.Top, piece.Bottom }).Distinct().OrderDescending().ToList();

        // Each level has an interval of its own, for what condenses or boils there, and then one down to the next.
        var borders = levels.SelectMany(level => new[] { level, level }).ToList();
        foreach (var (top, bottom) in borders.Zip(borders.Skip(1)))
        {
            foreach (var (g, group) in hot.Index())
                left[g] += HeatOf(group, top, bottom);
            foreach (var group in cold)
                Serve(group, HeatOf(group, top, bottom), hot, left);
            rows.AddRange(left.Select(heat => (heat, false)));
        }
        rows.AddRange(left.Where((_, g) => !IsSoft(hot[g][0])).Select(heat => (heat, true)));
        return Solve();
    }

    private void Serve(int[] cold, Heat demand, int[][] hot, Heat[] left)
    {
        if (demand is { Constant: 0, Terms.Count: 0 })
            return;
        int[] givers = [.. Enumerable.Range(0, hot.Length).Where(g => MayMeet(hot[g][0], cold[0]))];

        // The last giver makes up the rest, which a soft stream can do without.
        var chosen = IsSoft(cold[0]) ? givers.Length : Math.Max(0, givers.Length - 1);
        foreach (var g in givers[..chosen])
        {
            var given = new Heat(0, new() { [uppers.Count] = -1 });
            uppers.Add(1);
            (left[g], demand) = (left[g] + given, demand + given);
        }
        rows.Add((demand, givers.Length == 0 && !IsSoft(cold[0])));
        foreach (var g in givers[chosen..])
            left[g] += demand.Negated();
    }

    private double[]? Solve()
    {
        var lp = uppers.Count <= MostDenseVariables ? new DenseLp() : (ILinearProgram)new GlopLp();
        using var library = lp as IDisposable;
        foreach (var (j, upper) in uppers.Index())
            lp.AddVariable(0, upper, costs.ElementAtOrDefault(j));
        foreach (var ((constant, terms), isZero) in rows)
        {
            if (terms.Count == 0 && (isZero ? Math.Abs(constant) : -constant) > Tolerance.Relative)
                return null;
            var upper = isZero ? Tolerance.Rounding - constant : double.PositiveInfinity;
            if (terms.Count > 0)
                lp.AddRow([.. terms.Keys], [.. terms.Values], -constant - Tolerance.Rounding, upper);
        }
        var digits = Math.Clamp(7 - (int)Math.Ceiling(Math.Log10(scale)), 0, 15);
        return lp.Solve() == LpStatus.Optimal
            ? [.. costs.Select((_, u) => Math.Round(Math.Max(0, scale * lp.Value(u)), digits))]
            : null;
    }

    private bool IsSoft(int side) => side < plant.Streams.Count && plant.Streams[side].Soft;

    private bool MayMeet(int hot, int cold) => !plant.Forbidden.Contains(new(names[hot], names[cold]));

    private int[][] GroupsOf(Side kind)
    {
        var all = Enumerable.Range(0, sides.Length).Where(side => !sides[side].IsOff)
            .ToLookup(side => kinds[side] == kind);
        return [.. all[true].GroupBy(side => (IsSoft(side), PartnersOf(side))).Select(group => group.ToArray())];

        string PartnersOf(int side) =>
            string.Join(',', all[false].Where(other => kind == Side.Hot ? MayMeet(side, other) : MayMeet(other, side)));
    }

    /// <summary>Shifted by its contribution, and rounded so that temperatures which touch share a level.</summary>
    private IEnumerable<(double Top, double Bottom, double Duty)> PiecesOf(int side)
    {
        var shift = (kinds[side] == Side.Hot ? -1 : 1) * plant.ContributionOf(names[side]);
        return sides[side].Pieces.Where(piece => piece.Duty > 0).Select(piece => (
            Math.Round(Math.Max(piece.Supply, piece.Target) + shift, 6),
            Math.Round(Math.Min(piece.Supply, piece.Target) + shift, 6), piece.Duty));
    }

    private Heat HeatOf(int[] group, double top, double bottom)
    {
        var heat = new Heat();
        foreach (var side in group)
        {
            pieces[side] ??= [.. PiecesOf(side)];
            var own = pieces[side]!.Where(piece => piece.Top >= top && piece.Bottom <= bottom).Sum(piece =>
                piece.Top == piece.Bottom ? piece.Duty : piece.Duty * (top - bottom) / (piece.Top - piece.Bottom));
            if (own > 0)
                heat += sides[side].IsUtility
                    ? new Heat(0, new() { [side - plant.Streams.Count] = own })
                    : new(own / scale, []);
        }
        return heat;
    }

    /// <summary>
    /// A constant and multiples of variables: the utilities' duties, then what groups give one another.
    /// </summary>
    private sealed record Heat(double Constant, Dictionary<int, double> Terms)
    {
        public Heat()
            : this(0, [])
        {
        }

        public static Heat operator +(Heat left, Heat right) => new(
            left.Constant + right.Constant,
            right.Terms.Count == 0 ? left.Terms : left.Terms.Concat(right.Terms)
                .AggregateBy(term => term.Key, 0.0, (sum, term) => sum + term.Value).ToDictionary());

        public Heat Negated() => new(-Constant, Terms.ToDictionary(term => term.Key, term => -term.Value));
    }
}
