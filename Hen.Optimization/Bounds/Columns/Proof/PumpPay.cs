namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>A price of power that stands for a part of a group's periods.</summary>
internal readonly record struct PowerPrice(double Price, double Part);

/// <summary>
/// What a kW that a heat pump delivers costs in one group, with the pay on its sides: at the power share k, that is
/// k × power + condenser's price + (1 − k) × evaporator's price. In each period it may run at any of its temperatures.
/// </summary>
internal sealed class PumpPay(OfferBox box, OfferPrices condenser, OfferPrices evaporator)
{
    /// <summary>Each way between two knots. Any number is valid.</summary>
    private const int Cells = 3;

    /// <summary>Money for each kW of capacity, if it runs in full whenever that gains.</summary>
    /// <param name="power">What it earns is convex in the price, so a price may be spread over two around it.</param>
    public double MostEarned(PowerPrice[] power)
    {
        var (lows, highs) = (Grid(box.Low, evaporator), Grid(box.High, condenser));
        var (cold, hot) = (Array.ConvertAll(lows, evaporator.At), Array.ConvertAll(highs, condenser.At));
        double[][] shares = [.. lows.Select(low => Array.ConvertAll(highs, high => box.Terms.PowerShare(low, high)))];
        var least = new double[power.Length];
        Work.Add(Step.PumpCell, lows.Length * highs.Length * power.Length);
        for (var i = 1; i < lows.Length; i++)
        {
            for (var j = 1; j < highs.Length; j++)
            {
                for (var n = 0; n < power.Length && lows[i - 1] < highs[j]; n++)
                    least[n] = Math.Min(least[n], LeastIn(i, j, power[n].Price));
            }
        }
        return power.Select((one, n) => -one.Part * least[n]).Sum();

        double LeastIn(int i, int j, double price)
        {
            var (leastShare, mostShare) = (shares[i][j - 1], shares[i - 1][j]);
            double At(int e, int c, double share) => (share * price) + hot[c] + ((1 - share) * cold[e]);

            // Both prices are least at their best temperatures, and the cost is straight in the share.
            if (leastShare <= 0 || mostShare >= 1 || box.Terms.Offer is HeatPump { Cop: not null })
                return Math.Min(At(i - 1, j, leastShare), At(i - 1, j, mostShare));

            var corners = Math.Min(
                Math.Min(At(i - 1, j - 1, shares[i - 1][j - 1]), At(i - 1, j, mostShare)),
                Math.Min(At(i, j - 1, leastShare), At(i, j, shares[i][j])));
            return corners
                - Sag(new(lows[i - 1], lows[i]), new(highs[j - 1], highs[j]), cold[i] - cold[i - 1], cold[i] - price);
        }
    }

    /// <summary>
    /// How far the cost can lie below its least corner: an eighth of each width squared times the second derivative
    /// that way, where the share is (1 − evaporator / condenser) / η.
    /// </summary>
    /// <param name="rise">Of the evaporator's price across the cell.</param>
    /// <param name="lead">By how much that price can be above the power's.</param>
    private double Sag(Interval low, Interval high, double rise, double lead)
    {
        var (evaporating, condensing) = (box.Terms.Kelvin(low.High), box.Terms.Kelvin(high.Low));
        var alongLow = low.Width * rise;
        var alongHigh = Math.Max(0, lead) * evaporating * high.Width * high.Width / (condensing * condensing);
        return (alongLow + alongHigh) / (4 * ((HeatPump)box.Terms.Offer).Carnot * condensing);
    }

    /// <summary>At least two temperatures, which are the same if the range is one.</summary>
    private static double[] Grid(Interval range, OfferPrices prices)
    {
        var corners = OfferPrices.CornersIn(range, [prices]);
        return corners.Length == 1 ? [range.Low, range.High] :
        [
            .. corners.Zip(corners.Skip(1)).SelectMany(slice =>
                Enumerable.Range(0, Cells).Select(cell =>
                    double.Lerp(slice.First, slice.Second, (double)cell / Cells))),
            range.High,
        ];
    }
}
