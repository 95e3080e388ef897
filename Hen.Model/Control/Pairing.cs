namespace Hen.Model.Control;

/// <summary>A point with its gains.</summary>
/// <param name="Gains">By target and valve, in kW for each unit of its position.</param>
/// <param name="Loads">By target, its kW; 0 where it is off.</param>
internal sealed record Response(ValvePositions Positions, double[][] Gains, double[] Loads);

/// <summary>
/// Gives as many targets as can be a valve of their own, by an assignment. A pair that would work against the others,
/// or add nothing to them, is struck out and the assignment made again.
/// </summary>
internal sealed class Pairing
{
    /// <summary>A valve whose whole travel moves less than this share of a target's duty does not count.</summary>
    public const double LeastAuthority = 1e-3;

    /// <summary>A split with less is near its best shares, where room to move is worth little.</summary>
    private const double AmpleAuthority = 0.05;

    /// <summary>Of a pair's gain, the least that must be left once other targets are held.</summary>
    private const double LeastIndependence = 1e-3;

    // What each merit, from 0 to 1, adds to a pair's score. To be held at all outweighs them, a balance most: until it
    // is held, no valve of its heat pump or loop is free.
    private const double Held = 100, KeepsItsSign = 4, IsDirect = 3, IsClearOfStops = 6;
    private const double IsUtility = 1, IsStrong = 1, StandsAlone = 1;

    private readonly Instruments instruments;
    private readonly IReadOnlyList<Response> responses;

    /// <summary>The valves of one exchanger do the same in a steady state, so each group holds one target.</summary>
    private readonly int[][] groups;

    /// <summary>By target and valve, the mean gain as a share of the target's duty.</summary>
    private readonly double[][] gains;

    public Pairing(Instruments instruments, IReadOnlyList<Response> responses)
    {
        (this.instruments, this.responses) = (instruments, responses);
        var (targets, valves) = (instruments.Targets, instruments.Valves);
        groups = [.. Enumerable.Range(0, valves.Length).GroupBy(v => valves[v].Split is null ? valves[v].Exchanger : ~v)
            .Select(group => group.ToArray())];
        double[] loads = [.. targets.Select((_, t) => responses.Sum(response => response.Loads[t]) is > 0 and var own
            ? own
            : responses.Sum(response => response.Positions.Sides.Max(side => side.Duty)))];
        gains = Matrix.Of(targets.Length, valves.Length, (t, v) => responses.Sum(one => one.Gains[t][v]) / loads[t]);
        var relative = RelativeGainsOfAll();
        (int Valve, double Score)[][] best = [.. targets.Select((_, t) => groups.Select((group, g) =>
            group.Select(v => (v, Score: Score(t, v, relative[t][g]))).MaxBy(one => one.Score)).ToArray())];
        var scores = Matrix.Of(targets.Length, groups.Length, (t, g) => best[t][g].Score);
        for (var isSound = false; !isSound;)
        {
            var chosen = Assignment.Best(scores, groups.Length);
            Valves = [.. chosen.Select((g, t) => g < 0 ? -1 : best[t][g].Valve)];
            int[] order = [.. Enumerable.Range(0, chosen.Length).Where(t => chosen[t] >= 0)
                .OrderByDescending(t => scores[t][chosen[t]])];
            var faults = Dependent(order) is [_, ..] dependent ? dependent : Reversed(order);
            foreach (var (t, isTied) in faults)
            {
                scores[t][chosen[t]] = 0;
                if (isTied)
                    Array.Clear(scores[t]);
            }
            isSound = faults.Count == 0;
        }
    }

    /// <summary>By target; -1 without one.</summary>
    public int[] Valves { get; } = [];

    /// <summary>By target, of the mean gains.</summary>
    public double[] RelativeGains { get; private set; } = [];

    /// <summary>Whether a target's duty rises (1) or falls (-1) with its valve's position.</summary>
    public int SignOf(int target) => Math.Sign(gains[target][Valves[target]]);

    /// <summary>The targets whose valves move one.</summary>
    public IEnumerable<int> Moving(int target) => Enumerable.Range(0, Valves.Length)
        .Where(other => Valves[other] >= 0 && Math.Abs(gains[target][Valves[other]]) >= LeastAuthority);

    /// <summary>0 for a pair that will not do.</summary>
    private double Score(int t, int v, double relativeGain)
    {
        var (target, valve, gain) = (instruments.Targets[t], instruments.Valves[v], gains[t][v]);
        if (!(Math.Abs(gain) >= LeastAuthority))
            return 0;
        double Mean(Func<Response, double> merit) =>
            responses.Where(one => one.Loads[t] > 0).Select(merit).DefaultIfEmpty().Average();
        double Grip(Response one) =>
            valve.Split is null ? 1 : Math.Min(1, Math.Abs(one.Gains[t][v]) / (AmpleAuthority * one.Loads[t]));
        return (target.Stream < 0 ? 2 * Held : Held)
            + (KeepsItsSign * Mean(one => Math.Sign(gain) * one.Gains[t][v] >= LeastAuthority * one.Loads[t] ? 1 : 0))
            + (IsDirect * instruments.Directness(target, valve))
            + (IsClearOfStops * Mean(one => one.Positions.States[v].Room * Grip(one)))
            + (valve.Kind == ValveKind.Utility ? IsUtility : 0)
            + (IsStrong * (1 - Math.Max(0, Math.Log(Math.Abs(gain), LeastAuthority))))
            + (StandsAlone * Math.Clamp(relativeGain, 0, 1));
    }

    /// <summary>By target and group, the relative gain array G ∘ (G⁺)ᵀ of all valves together.</summary>
    private double[][] RelativeGainsOfAll()
    {
        const double ridge = 1e-8;
        var own = Matrix.Of(gains.Length, groups.Length, (t, g) =>
            gains[t][Array.Find(groups[g], v => instruments.Valves[v].IsFirst)]);
        var square = Matrix.Product(own, Matrix.Of(groups.Length, gains.Length, (g, t) => own[t][g]));
        for (var t = 0; t < square.Length; t++)
            square[t][t] += ridge * (1 + square[t][t]);
        var inverse = Matrix.Solve(square, Array.ConvertAll(own, row => row.ToArray()));
        return Matrix.Of(gains.Length, groups.Length, (t, g) => own[t][g] * (inverse?[t][g] ?? 0));
    }

    /// <summary>
    /// Closes the loops in turn. Returns those whose gain is then gone or reversed, each with whether no other valve
    /// moves its target either.
    /// </summary>
    private List<(int Target, bool IsTied)> Dependent(int[] order)
    {
        var (left, faults) = (Array.ConvertAll(gains, row => row.ToArray()), new List<(int, bool)>());
        foreach (var (k, t) in order.Index())
        {
            var v = Valves[t];
            if (!(left[t][v] / gains[t][v] >= LeastIndependence))
            {
                faults.Add((t, left[t].Max(Math.Abs) < LeastIndependence * LeastAuthority));
                continue;
            }
            foreach (var later in order.Skip(k + 1))
                Matrix.Add(left[later], -left[later][v] / left[t][v], left[t]);
        }
        return faults;
    }

    /// <summary>The last pair with a negative relative gain, which turns unstable when another loop opens.</summary>
    private List<(int Target, bool IsTied)> Reversed(int[] order)
    {
        var inverse =
            Matrix.Inverse(Matrix.Of(order.Length, order.Length, (i, j) => gains[order[i]][Valves[order[j]]]));
        RelativeGains = new double[gains.Length];
        foreach (var (k, t) in order.Index())
            RelativeGains[t] = gains[t][Valves[t]] * (inverse?[k][k] ?? 0);
        return [.. order.Where(t => !(RelativeGains[t] > 0)).TakeLast(1).Select(t => (t, false))];
    }
}
