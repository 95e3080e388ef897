using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds;

/// <summary>
/// The Lagrange multipliers, by period and then by exchanger: the share of each area cost that each period pays. While
/// an exchanger's shares are not negative and sum to at most 1, the periods' bounds add up to a bound on the whole.
/// </summary>
internal static class Shares
{
    /// <summary>A period's share of what is not priced otherwise: mostly its weight, never 0. They sum to 1.</summary>
    public static double Plain(DesignSpace space, int period) =>
        (0.8 * space.Weights[period]) + (0.2 / space.Periods);

    public static double[] AllPlain(DesignSpace space, int period, int exchangers) =>
        [.. Enumerable.Repeat(Plain(space, period), exchangers)];

    public static double[][] AllPlain(DesignSpace space, int exchangers) =>
        [.. Enumerable.Range(0, space.Periods).Select(period => AllPlain(space, period, exchangers))];

    /// <summary>Whether the periods' bounds under these add up to a bound.</summary>
    public static bool AreValid(double[][] shares) => Enumerable.Range(0, shares[0].Length).All(e =>
        shares.All(period => period[e] >= 0) && shares.Sum(period => period[e]) <= 1 + Tolerance.Rounding);

    /// <summary>A valid copy of any guess. The floor keeps every share able to grow again by multiplication.</summary>
    public static double[][] Normalised(double[][] guess, double floor)
    {
        var shares = Array.ConvertAll(
            guess, period => Array.ConvertAll(period, share => share is > 0 and < 1e100 ? share : 0));
        var sums = new double[shares[0].Length];
        foreach (var period in shares)
        {
            for (var e = 0; e < sums.Length; e++)
                sums[e] += period[e];
        }
        foreach (var period in shares)
        {
            for (var e = 0; e < sums.Length; e++)
                period[e] = sums[e] > 0
                    ? ((1 - floor) * period[e] / sums[e]) + (floor / shares.Length)
                    : 1.0 / shares.Length;
        }
        return shares;
    }

    public static double Price(ReadOnlySpan<double> shares, ReadOnlySpan<double> needs)
    {
        var sum = 0.0;
        for (var e = 0; e < shares.Length; e++)
            sum += shares[e] * needs[e];
        return sum;
    }
}
