using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// One group's prices in the master problem. A side's variables are the rise across each slice, and last how far its
/// highest price is below 0, so that all rules on prices are plain bounds.
/// </summary>
internal sealed class PriceVariables
{
    private readonly BlockLp lp;
    private readonly int[][] variables;
    private readonly Front[] blocks;

    public PriceVariables(BlockLp lp, Front parent, DesignSpace space, ScaledGroup group, GroupDuals duals)
    {
        // Streams of one kind never meet, so those of the kind with more knots are eliminated one by one.
        var apart = Enum.GetValues<Side>()
            .MaxBy(kind => duals.Knots.Where((_, n) => space.Sides[n] == kind).Sum(k => k.Length));
        var common = BlockLp.AddBlock(parent);
        blocks = [.. space.Sides.Select((kind, n) =>
            kind == apart && duals.Knots[n].Length > 1 ? BlockLp.AddBlock(common) : common)];
        this.lp = lp;
        variables = [.. duals.Knots.Select((knots, side) =>
        {
            var (gains, prices, unit) = (new double[knots.Length], duals.Prices[side], group.Scales[side]);
            Work.Add(Step.FrontEntry, group.Periods.Length * knots.Length / 4);
            foreach (var (range, heat) in group.Demands(side))
                AddPay(knots, range.From, range.To, heat, gains);
            var weight = unit * Math.Min(group.Heats[side], group.Scale / unit);
            return gains.Select((gain, k) => k + 1 < knots.Length
                ? lp.AddVariable(blocks[side], gain, prices[k + 1] - prices[k], RiseUnit * unit, RiseWeight * weight)
                : lp.AddVariable(blocks[side], gain, -prices[k], unit, weight, !group.IsOptional(side))).ToArray();
        })];
    }

    /// <summary>Adds what each variable pays for so many kW over a range.</summary>
    public static void AddPay(double[] knots, double from, double to, double heat, Span<double> pay)
    {
        for (var k = 1; k < knots.Length; k++)
        {
            // A rise lowers all prices before its slice, and those within it by a part.
            var (start, end) = (knots[k - 1], knots[k]);
            var (first, last) = (double.MaxNative(from, start), double.MinNative(to, end));
            var before = double.MaxNative(0, double.MinNative(to, start) - from);
            var within = last > first ? (last - first) * (end - ((first + last) / 2)) / (end - start) : 0;
            pay[k - 1] -= heat * (before + within) / (to - from);
        }
        if (knots.Length > 0)
            pay[knots.Length - 1] -= heat;
    }

    public int[] Of(int side) => variables[side];

    /// <summary>The one of a pair's blocks that is eliminated first.</summary>
    public Front BlockOf(Match pair) =>
        blocks[pair.Hot].Depth > blocks[pair.Cold].Depth ? blocks[pair.Hot] : blocks[pair.Cold];

    /// <summary>By side and knot.</summary>
    public double[][] Solution() => Array.ConvertAll(variables, own =>
    {
        var (prices, price) = (new double[own.Length], 0.0);
        for (var k = own.Length - 1; k >= 0; k--)
            prices[k] = price -= lp.Value(own[k]);
        return prices;
    });
}
