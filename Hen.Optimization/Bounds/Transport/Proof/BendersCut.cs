namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>
/// What some periods prove of every network: their utilities, their part of the fixed charges and their shares of each
/// pair's area cost add up to the constant at least. Utilities are counted from the most that credits can earn, so that
/// no cost is negative.
/// </summary>
/// <param name="PairShares">By pair. Not negative.</param>
/// <param name="AreaCosts">By pair, all that the periods' solutions use under fixed shares. It only steers.</param>
internal sealed record BendersCut(double Constant, double[] PairShares, double[] AreaCosts)
{
    public static BendersCut None(int pairs) => new(0, new double[pairs], new double[pairs]);

    /// <summary>What the periods cost at least, beyond these area costs.</summary>
    public double At(double[] areaCosts) => Constant - Shares.Price(PairShares, areaCosts);

    public BendersCut Plus(BendersCut other) => new(
        Constant + other.Constant,
        [.. PairShares.Zip(other.PairShares, (a, b) => a + b)],
        [.. AreaCosts.Zip(other.AreaCosts, (a, b) => a + b)]);
}
