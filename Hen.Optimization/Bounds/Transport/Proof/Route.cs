using System.Runtime.CompilerServices;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>A point on a curve: part of the way along a slice.</summary>
internal readonly record struct Spot(int Knot, double Along);

/// <summary>Heat moving between two spots, and by how much their prices together exceed what that costs.</summary>
internal readonly record struct Transfer(Route Route, Spot Hot, Spot Cold, double AreaCost, double Excess);

/// <summary>
/// What it costs at least to move a kW between two streams that exchange Q ≤ Qmax: its <see cref="AreaRate"/>, and
/// of the fixed charge the part Q / Qmax.
/// </summary>
internal sealed class Route
{
    private readonly double approach;

    /// <param name="pair">Its number among <see cref="TransportPairs.All"/>.</param>
    public Route(DesignSpace space, int pair, PairTerms terms, int period, double leastMostDuty)
    {
        (Pair, Match, EndsAtTarget) = (pair, terms.Match, terms.EndsAtTarget);
        var smallerDuty = Math.Min(space[period][Match.Hot].Duty, space[period][Match.Cold].Duty);
        MostDuty = Math.Max(space.MaxDuty(Match, period, terms.Approach), leastMostDuty * smallerDuty);
        approach = terms.Approach - Tolerance.ShortfallAllowed;
        AreaRate = terms.CostBetween(space[period]).PerKilowatt(MostDuty);
        UnitsPerKw = Shares.Plain(space, period) / MostDuty;
        FixedCharge = terms.Law.Fixed;
    }

    public int Pair { get; }

    public Match Match { get; }

    public bool EndsAtTarget { get; }

    /// <summary>Qmax, in kW.</summary>
    public double MostDuty { get; }

    /// <summary>This period's share of the fraction of an exchanger that one kW takes.</summary>
    public double UnitsPerKw { get; }

    public double FixedCharge { get; }

    /// <summary>Before the share is applied.</summary>
    public AreaRate AreaRate { get; }

    /// <summary>
    /// For each knot of one curve, keeps the transfers to the other curve with the largest excess. Along a fixed
    /// difference the excess is linear, so over both orders of the curves this meets the largest excess of any two
    /// temperatures.
    /// </summary>
    /// <param name="share">Of the pair's area cost.</param>
    /// <param name="unitPrice">What the count of units pays for each exchanger.</param>
    /// <param name="best">
    /// By knot of <paramref name="from"/>: receives its best transfer; none where the route is null.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindBestTransfers(
        DualCurve from, DualCurve to, bool fromHot, double share, double unitPrice, Span<Transfer> best)
    {
        Work.Add(Step.Transfer, from.Knots * to.Knots);
        best.Clear();
        var charge = (FixedCharge - unitPrice) * UnitsPerKw;
        for (var slice = 0; slice < Math.Max(1, to.Knots - 1); slice++)
        {
            var start = to.Positions[slice];
            var end = to.Positions[Math.Min(slice + 1, to.Knots - 1)];
            var width = end - start;
            var rise = width > 0 ? (to.Prices[slice + 1] - to.Prices[slice]) / width : 0;

            // Where the price rises as fast as the cost does.
            var ideal = rise > 0 ? AreaRate.WhereItFallsBy(rise / share) : double.MaxValue;
            for (var knot = 0; knot < from.Knots; knot++)
            {
                var widest = -from.Positions[knot] - start;
                if (widest < approach)
                    break;
                var narrowest = -from.Positions[knot] - end;
                var difference = double.MinNative(
                    widest, double.MaxNative(ideal, double.MaxNative(approach, narrowest)));

                // The next slice starts with this very number, so it cannot round to the other side of the approach.
                if (difference == narrowest && slice < to.Knots - 2)
                    continue;
                var surplus = from.Prices[knot] + to.Prices[slice] + (rise * (widest - difference)) - charge;
                if (best[knot].Route is not null && surplus <= best[knot].Excess)
                    continue;
                var areaCost = AreaRate.At(difference);
                if (best[knot].Route is not null && surplus - (share * areaCost) <= best[knot].Excess)
                    continue;
                var (own, other) = (new Spot(knot, 0), new Spot(slice, width > 0 ? (widest - difference) / width : 0));
                best[knot] = new Transfer(
                    this, fromHot ? own : other, fromHot ? other : own, areaCost, surplus - (share * areaCost));
            }
        }
    }
}

internal sealed record RouteSearched(
    Route Route, DualCurve From, DualCurve To, double Share, double UnitPrice, Transfer[] Best) : ProofStep;
