using System.Runtime.CompilerServices;

namespace Hen.Optimization.Bounds.Multipliers;

/// <summary>
/// A proximal bundle method with one cutting-plane model for each period. Distance from the best shares is relative
/// entropy, which keeps shares on their simplex and treats 3 periods and 8,760 alike. The master problem is solved in
/// its dual: blend each period's solutions, and every share grows exponentially with the blend's need.
/// </summary>
internal sealed class BundleAscent(double[][] shares, double ambition) : DualAscent(shares)
{
    /// <summary>The part of every cost that is spread evenly, so that no share is too small to grow again.</summary>
    private const double ShareFloor = 1e-4;

    /// <summary>The reach is how much a share's logarithm moves for a need as large as the typical one.</summary>
    private const double LongestReach = 300;

    /// <summary>How far one exchanger's reach may be above or below the common one.</summary>
    private const double MostBoldness = 20;

    /// <summary>By exchanger, a factor on the reach.</summary>
    private readonly double[] boldness = Array.ConvertAll(shares[0], _ => 1.0);

    private double reach = 0.2;
    private double[][] origin = shares;
    private double[] sharpness = [], totals = [];
    private double[][] blends = [], unscaled = [];

    protected override double[][] Step(double value, double gain, double goal)
    {
        if (double.IsFinite(gain))
        {
            reach = Math.Min(LongestReach, reach * Trust(gain));
            AdaptBoldness();
        }
        origin = Best;
        var next = SolveMaster();

        // A step that promises little of what is needed may only be too timid.
        while (Promise < ambition * (goal - Value) && reach < LongestReach && Ceiling() - Value > 2 * Promise)
        {
            reach *= 3;
            next = SolveMaster();
        }
        return next;
    }

    /// <summary>The reach grows after a step that kept its promise, and shrinks after one that lost.</summary>
    private double Trust(double gain) => gain > 0.5 * Promise ? 2 : gain > 0 ? 1.1 : gain > -Promise ? 0.85 : 0.55;

    /// <summary>
    /// Exchangers that periods swap for one another bear only short steps, which would hold back all the others. So an
    /// exchanger goes further while the sum still rises at the end of its own step, and less far once it falls.
    /// </summary>
    private void AdaptBoldness()
    {
        for (var e = 0; e < Exchangers; e++)
        {
            var (slope, promised) = (0.0, 0.0);
            for (var p = 0; p < Cuts.Length; p++)
            {
                var move = Current[p][e] - origin[p][e];
                (slope, promised) = (slope + (move * Cuts[p][^1].Needs[e]), promised + (move * blends[p][e]));
            }
            var growth = slope < 0 ? 0.7 : promised > 1e-3 * Promise / Exchangers ? 1.4 : 1;
            boldness[e] = Math.Clamp(growth * boldness[e], 1 / MostBoldness, MostBoldness);
        }
    }

    private double[][] SolveMaster()
    {
        Prepare();
        var sweeps = Math.Clamp(3000 / Cuts.Length, 20, 200);
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            if (sweep % 8 == 0)
                Exponentiate();
            var (error, modelled) = (0.0, 0.0);
            for (var p = 0; p < Cuts.Length; p++)
            {
                var (own, lowest) = Reblend(p);
                (error, modelled) = (error + own, modelled + lowest);
            }
            if (error <= 0.03 * (modelled - Value) || error <= 1e-9 * Math.Abs(Value))
                break;
        }
        Exponentiate();
        var next = Shares.Normalised(unscaled, ShareFloor);

        // The blends' own view of the step does not depend on how well the master problem was solved.
        Promise = Math.Max(0, Cuts.Select((cuts, p) => cuts.Sum(cut => cut.Weight * cut.At(next[p]))).Sum() - Value);
        return next;
    }

    /// <summary>
    /// No shares can give more than the blends cost when each exchanger is as large as any of them needs.
    /// </summary>
    private double Ceiling() =>
        Cuts.Sum(cuts => cuts.Sum(cut => cut.Weight * cut.OwnCost))
        + Enumerable.Range(0, Exchangers).Sum(e => blends.Max(blend => blend[e]));

    private void Prepare()
    {
        blends = Array.ConvertAll(Cuts, _ => new double[Exchangers]);
        unscaled = Array.ConvertAll(Cuts, _ => new double[Exchangers]);
        (sharpness, totals) = (new double[Exchangers], new double[Exchangers]);
        for (var p = 0; p < Cuts.Length; p++)
        {
            foreach (var cut in Cuts[p])
            {
                for (var e = 0; e < Exchangers && cut.Weight > 0; e++)
                    blends[p][e] += cut.Weight * cut.Needs[e];
            }
            for (var e = 0; e < Exchangers; e++)
                totals[e] += Best[p][e] * blends[p][e];
        }
        var typical = Math.Max(totals.Average(), 1e-300);
        for (var e = 0; e < Exchangers; e++)
            sharpness[e] = reach * boldness[e] / (totals[e] + typical);
    }

    /// <summary>The shares that answer the blends, before each exchanger's are scaled to sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate()
    {
        Span<double> largest = new double[Exchangers];
        foreach (var blend in blends)
        {
            for (var e = 0; e < blend.Length; e++)
                largest[e] = double.MaxNative(largest[e], blend[e]);
        }
        Array.Clear(totals);
        for (var p = 0; p < blends.Length; p++)
        {
            for (var e = 0; e < totals.Length; e++)
            {
                var growth = Math.Exp(double.MaxNative(-500, sharpness[e] * (blends[p][e] - largest[e])));
                totals[e] += unscaled[p][e] = (Best[p][e] + 1e-30) * growth;
            }
        }
    }

    /// <summary>
    /// Shifts weight from the dearest solution in a period's blend to its cheapest one, by a Newton step. Returns how
    /// far the blend was from the cheapest, and what that one costs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Error, double Lowest) Reblend(int period)
    {
        var (cuts, own) = (Cuts[period], unscaled[period]);
        Span<double> shares = stackalloc double[Math.Min(own.Length, 256)];
        shares = own.Length > shares.Length ? new double[own.Length] : shares;
        for (var e = 0; e < own.Length; e++)
            shares[e] = own[e] / totals[e];
        var (cheapest, dearest, low, high, blended) = (cuts[0], cuts[0], double.MaxValue, double.MinValue, 0.0);
        foreach (var cut in cuts)
        {
            var cost = cut.OwnCost + Shares.Price(shares, cut.Needs);
            blended += cut.Weight * cost;
            if (cost < low)
                (cheapest, low) = (cut, cost);
            if (cost > high && cut.Weight > 0)
                (dearest, high) = (cut, cost);
        }
        if (!(high > low))
            return (0, low);

        var (curvature, steepest) = (1e-300, 1e-300);
        for (var e = 0; e < own.Length; e++)
        {
            var change = cheapest.Needs[e] - dearest.Needs[e];
            curvature += sharpness[e] * shares[e] * (1 - shares[e]) * change * change;
            steepest = double.MaxNative(steepest, sharpness[e] * Math.Abs(change));
        }
        var shift = Math.Min(dearest.Weight, Math.Min((high - low) / curvature, 1.5 / steepest));
        (dearest.Weight, cheapest.Weight) = (dearest.Weight - shift, cheapest.Weight + shift);
        for (var e = 0; e < own.Length; e++)
        {
            var change = shift * (cheapest.Needs[e] - dearest.Needs[e]);
            if (change == 0)
                continue;
            var grown = own[e] * Math.Exp(sharpness[e] * change);
            blends[period][e] += change;
            totals[e] = Math.Max(grown, totals[e] + grown - own[e]);
            own[e] = grown;
        }
        return (blended - low, low);
    }
}
