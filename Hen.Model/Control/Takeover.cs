namespace Hen.Model.Control;

/// <summary>
/// Which spare valves can move a target at one point while its own valve stands still. The other targets must stay
/// held, so their valves answer. One that is at a stop may be helped by another of its exchanger, and by no other.
/// </summary>
internal sealed class Takeover
{
    /// <summary>For each kW of the target's change, what another may be upset by and still count as held.</summary>
    private const double Upset = 1e-3;

    private readonly Response response;
    private readonly ILookup<int, int> byExchanger;
    private readonly Valve[] all;

    /// <summary>The targets that have a valve.</summary>
    private readonly int[] held;

    /// <summary>By loop, its valve; -1 where that does nothing at this point.</summary>
    private readonly int[] valves;

    /// <summary>By loop and spare valve, the kW that the loop's own valve must take back; null if none can.</summary>
    private readonly double[][]? answers;

    /// <summary>By loop and loop, the same for a kW more of the second one's target.</summary>
    private readonly double[][]? inverse;

    /// <param name="paired">By target, its valve or -1.</param>
    public Takeover(Response response, Valve[] all, int[] paired)
    {
        (this.all, byExchanger) = (all, Enumerable.Range(0, all.Length).ToLookup(v => all[v].Exchanger));
        var gains = response.Gains;
        (this.response, held) = (response, [.. Enumerable.Range(0, paired.Length).Where(t => paired[t] >= 0)]);
        var largest = response.Loads.Max();
        valves = Array.ConvertAll(held, t => Math.Abs(gains[t][paired[t]]) > Tolerance.Idle * largest ? paired[t] : -1);
        inverse = Matrix.Inverse(Matrix.Of(held.Length, held.Length, (i, j) =>
            i == j ? 1 : valves[j] < 0 ? 0 : gains[held[i]][valves[j]] / gains[held[j]][valves[j]]));
        answers = inverse is null ? null : Matrix.Product(inverse, Array.ConvertAll(held, t => gains[t]));
    }

    /// <summary>Each with the share of the target's duty that its whole travel would move.</summary>
    /// <param name="direction">1 for more duty, -1 for less.</param>
    public IEnumerable<(int Valve, double Authority)> Of(int target, int direction)
    {
        var (own, states) = (Array.IndexOf(held, target), response.Positions.States);
        if (inverse is null || answers is null || inverse[own][own] == 0)
            yield break;
        foreach (var spare in Enumerable.Range(0, states.Length).Except(valves))
        {
            var gain = answers[own][spare] / inverse[own][own];
            var authority = Math.Abs(gain) / response.Loads[target];
            if (authority >= Pairing.LeastAuthority && states[spare].CanMove(direction * gain)
                && Enumerable.Range(0, held.Length).All(loop =>
                    loop == own || CanGive(loop, direction * (inverse[loop][own] - (answers[loop][spare] / gain)))))
                yield return (spare, authority);
        }
    }

    private bool CanGive(int loop, double heat)
    {
        if (Math.Abs(heat) <= Upset || valves[loop] < 0)
            return Math.Abs(heat) <= Upset;
        var (own, gains) = (valves[loop], response.Gains[held[loop]]);
        return (all[own].Split is null ? byExchanger[all[own].Exchanger] : [own]).Any(v =>
            Math.Abs(gains[v]) >= Upset * Math.Abs(gains[own])
            && response.Positions.States[v].CanMove(heat * gains[v]));
    }
}
