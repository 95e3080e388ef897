using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Transport.Proof;

/// <summary>
/// The cuts that blocks of periods have sent, and the least cost under them. Every period is in one block. Every cut
/// holds by itself, so the cuts need not be of one round, and nothing waits for a slow block.
/// </summary>
internal class CutPool(int blocks, TransportPairs terms)
{
    /// <summary>By pair. The area costs include today's area, so none need be below what that would cost.</summary>
    protected double[] Owned { get; } = Array.ConvertAll(terms.All, pair => pair.OwnedCost);

    /// <summary>What the cuts count and no network pays, less what they leave out and every network pays.</summary>
    protected double PaidFor { get; } =
        terms.All.Sum(pair => pair.OwnedCost) + terms.MovableCost - terms.ForcedRemovals;

    /// <summary>By block.</summary>
    protected List<BendersCut>[] Cuts { get; } = [.. Enumerable.Range(0, blocks).Select(_ => new List<BendersCut>())];

    protected DenseLp Lp { get; } = new();

    /// <summary>
    /// The least cost that the cuts allow. It is proven unless blocks with cuts stand for those without, which
    /// otherwise count as free.
    /// </summary>
    public double Least(bool extrapolates)
    {
        // No cost is negative, so a network that adds more than this to some pair costs more than this.
        var ceiling = blocks * Cuts.Max(own => own.Select(cut => cut.Constant).DefaultIfEmpty().Max());
        var scale = Formulate(e => (Owned[e], Owned[e] + ceiling), extrapolates);
        Lp.Solve();
        return Math.Min(Owned.Sum() + ceiling, scale * Lp.ProvenBound()) - PaidFor;
    }

    /// <summary>A bound without the LP, for cuts whose shares sum to 1 at most. Every block must have one.</summary>
    public double PlainSum()
    {
        var best = Array.ConvertAll(Cuts, own => own.MaxBy(cut => cut.Constant)!);
        var addUp = Shares.AreValid(Array.ConvertAll(best, cut => cut.PairShares));
        return addUp ? best.Sum(cut => cut.Constant) - PaidFor : double.NegativeInfinity;
    }

    /// <summary>The variables are the area costs and then each block's own cost. Returns their unit.</summary>
    protected double Formulate(Func<int, (double Least, double Most)> limits, bool extrapolates)
    {
        var known = Array.FindAll(Cuts, own => own.Count > 0);
        var typical = known.Average(own => own[^1].Constant) * blocks;
        var scale = typical > 0 ? typical : 1;
        var pairs = Owned.Length;
        Lp.Clear();
        for (var e = 0; e < pairs; e++)
            Lp.AddVariable(limits(e).Least / scale, limits(e).Most / scale, 1);
        int[] variables = [.. Enumerable.Range(0, pairs + 1)];
        var coefficients = new double[pairs + 1];
        foreach (var own in known)
        {
            var most = Math.Max(0, own.Max(cut => cut.Constant)) * blocks / scale;
            variables[pairs] = Lp.AddVariable(0, most, 1.0 / (extrapolates ? known.Length : blocks));
            foreach (var cut in own)
            {
                for (var e = 0; e < pairs; e++)
                    coefficients[e] = blocks * cut.PairShares[e];
                coefficients[pairs] = 1;
                Lp.AddRow(variables, coefficients, cut.Constant * blocks / scale, double.PositiveInfinity);
            }
        }
        return scale;
    }
}
